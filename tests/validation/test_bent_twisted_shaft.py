"""The key of `bent-twisted-shaft`, against PyNiteFEA under the forces as drawn, and the stresses at the surface."""

import math

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.figures.shafts.wheels import RADIUS, forces_on
from sheets.text import as_plain
from tests.support.asking import lost
from tests.validation.bent_members import Member, changed, figures_of
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants, sample_variant
from variants.simulated_students import SimulatedStudent
from variants.vetting.self_test import marked
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("bent-twisted-shaft")


def wheel_load(row, number, torque, given, found):
    """The force and the torque from the arrows of the figure, which are sized to give a torque of this magnitude."""
    force, turning, sizes = np.zeros(2), 0.0, {}
    for tail, tip, text in forces_on(row, (0, 0), math.degrees(row.number("angle")), number):
        start, way = (np.array([x, -y]) for x, y in (tail, np.subtract(tip, tail) / math.dist(tail, tip)))
        name = as_plain(text).rstrip("12").replace("_", "")
        sizes[name] = {"kS": given.get("k"), "Fr": math.tan(given.get("gamma", 0))}.get(name, 1)
        force += sizes[name] * way
        turning += sizes[name] * (start[0] * way[1] - start[1] * way[0]) / RADIUS
    unit = row.number("pull") if row.has("pull") else torque / abs(turning * row.number("d") / 2)
    found |= {f"{name}_{number}": size * unit for name, size in sizes.items()}
    found |= {f"F_{number}": np.linalg.norm(force) * unit, f"T_{number}": torque}
    found |= {f"X_{number}": force[0] * unit, f"Y_{number}": force[1] * unit}
    return force * unit, math.copysign(torque, turning)


def equivalent_stress(moment, torque, d, theory):
    sigma, tau = moment / (math.pi * d**3 / 32), torque / (math.pi * d**3 / 16)
    low, middle, high = np.linalg.eigvalsh([[sigma, tau, 0], [tau, 0, 0], [0, 0, 0]])
    return high - low if theory == 3 else math.hypot(high - middle, middle - low, high - low) / math.sqrt(2)


def largest_that(holds, high):
    low = 0
    for _halving in range(50):
        low, high = ((low + high) / 2, high) if holds((low + high) / 2) else (low, (low + high) / 2)
    return low


def expected_for(variant):
    (side,), (ends,), given = figures_of(variant, "shaft"), figures_of(variant, "wheels"), variant.values
    sections = {row.word("name"): row.number("at") for row in side.rows("sections")}
    shaft, found = Member(sections.values()), {}
    left, right = (row.number("at") for row in side.rows("bearings"))
    shaft.hold(left)
    shaft.hold(right, is_first=False)
    torques = []
    for number, row in enumerate(ends.rows("wheels"), 1):
        places = [each.number("at") for each in side.rows("pulleys") if each.word("text") == row.word("text")]
        force, torque = wheel_load(
            row, number, given.get("P", 0) / given.get("n", 1) / len(places), given, found
        )
        for place in places:
            shaft.load(place, force, torque=torque)
            torques.append(torque)
    assert sum(torques) == pytest.approx(0, abs=1e-6)
    shaft.solve()

    found["X_L"], found["Y_L"] = shaft.reaction(left)
    found["X_R"], found["Y_R"] = shaft.reaction(right)
    for name, place in sections.items():
        found[f"M_x{name}"], found[f"M_y{name}"] = shaft.moments(place)
        found[f"M_{name}"] = math.hypot(*shaft.moments(place))
    resultants, allowed = [found[f"M_{name}"] for name in sections], given["sigma_allow"]
    if "d0" in given:
        found["M_allow"] = allowed * math.pi * given["d0"] ** 3 / 32
        for id, theory in (("T_third", 3), ("T_fourth", 4)):
            found[id] = largest_that(
                lambda torque, theory=theory: (
                    equivalent_stress(max(resultants), torque, given["d0"], theory) <= allowed
                ),
                1e6,
            )
        return found, []

    def stress(d):
        pieces = enumerate(shaft.torques())
        return max(
            equivalent_stress(max(resultants[at : at + 2]), each, d, given["theory"]) for at, each in pieces
        )

    d = min(size for size in given["sizes"] if stress(size) <= allowed)
    found |= {"d_min": d * (stress(d) / allowed) ** (1 / 3), "d": d, "sigma_eq": stress(d)}
    return found | {"M_eq": stress(d) * math.pi * d**3 / 32}, shaft.torques()


def require_agreement(variant):
    key, (expected, torques) = solved(variant)[0], expected_for(variant)
    for step in variant.layout.asked:
        assert key.values[step.id] == pytest.approx(expected[step.id], rel=1e-6, abs=1e-7), (
            step.id,
            variant.givens,
        )
    drawn = {
        diagram.id: [end.number(key.values, key.convention) for piece in diagram.pieces for end in piece.ends]
        for diagram in variant.layout.diagrams
    }
    assert drawn.get("T", [])[::2] == pytest.approx(torques, abs=1e-6)
    for id in ("M_x", "M_y"):
        moments = [expected[id + name] for name in "ABCDE" if id + name in expected]
        assert drawn[id] == pytest.approx(np.repeat(moments, 2)[1:-1], abs=1e-6)


def test_every_answer_and_diagram_of_every_scheme_agrees_with_the_solver():
    variants = draw_variants(PROBLEM, 36, "validation")
    assert {variant.scheme for variant in variants} == set(PROBLEM.schemes)
    for variant in variants:
        require_agreement(variant)


@pytest.mark.parametrize(
    ("scheme", "givens"),
    [(3, {"alpha1": 90, "alpha2": -90}), (11, {"alpha1": 0, "alpha2": 405}), (5, {"gamma": 0, "alpha1": 90})],
)
def test_a_booklets_odd_rows_have_the_right_key_and_zeros_count(scheme, givens):
    variant = changed(PROBLEM, scheme, **givens)
    require_agreement(variant)
    typed = {id: f"{value:.4f}" for id, value in solve(variant).answers.items()}
    assert marked(variant, typed).score == 1


@pytest.mark.parametrize(
    ("scheme", "givens", "cause"), [(1, {"theory": 2}, "3 or 4"), (17, {"d0": 10}, "Bending alone")]
)
def test_impossible_rows_are_refused(scheme, givens, cause):
    with pytest.raises(Refusal, match=cause):
        solved(changed(PROBLEM, scheme, **givens))


def test_the_statement_tells_the_signs_of_a_beam_and_not_those_of_a_frame():
    assert sample_variant(PROBLEM).layout.sign_rules == ("bending",)


def test_the_published_bar_that_is_bent_already():
    """Pytel and Kiusalaas, Mechanics of Materials, example 12.7, as FOSSEE's Python Textbook Companions (d34b2ae)
    work it: d = 3 in, M = 2.21 kip·ft and 40 ksi. A pull on an overhang of 1 m gives that moment.
    """
    givens = {"F1": 2.9964, "F2": 0, "alpha1": 270, "alpha2": 0, "l1": 1, "l2": 1, "l3": 1}
    key = solved(Variant(PROBLEM, "1", {"scheme": 18, "d0": 76.2, "sigma_allow": 275.79, **givens}))[0].values
    assert (key["T_third"], key["T_fourth"]) == pytest.approx((11605.8016, 13395.4813), rel=0.015)


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_a_radial_force_left_out_costs_one_step_where_that_leaves_a_zero(angle):
    variant, step = changed(PROBLEM, 1, alpha2=angle), "Y_2" if angle % 180 else "X_2"
    sheet = SimulatedStudent(slips={step: lambda _: 0.0}).sheet(variant)
    assert lost(variant, sheet) == {step: (1, "radial-force-left-out")}
