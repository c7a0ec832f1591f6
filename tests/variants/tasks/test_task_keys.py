"""The keys of the tasks that are added by ticking, against closed forms. All is in N, m and Pa."""

from math import ceil, pi

import pytest
from pytest import approx

from grader.marking import mark
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from sheets.problem_check import check_problem
from tests.support.sketches import sketched, with_sketch
from tests.support.tasks import SOURCES, booklet, ticked
from variants.adapting.schemes import as_problem, copy_scheme, in_schemes, renumber_schemes
from variants.adapting.sketched import free_to_sketch
from variants.problem_files.loading import load_problem
from variants.sampling import sample_variant
from variants.simulated_students import SimulatedStudent

a, b, F, q, M1, M2, F1, F2 = 1.5, 3, 20e3, 10e3, 5e3, 1.5e3, 150e3, 60e3
E, G, SIGMA, TAU, THETA = 200e9, 80e9, 160e6, 80e6, 0.025
ROW = {"a": a, "b": b, "F": 20, "q": 10, "M1": 5, "M2": 1.5, "F1": 150, "F2": 60, "A": 6}
# By scheme: the largest moment and shear force, and EI times the deflection at each point.
BEAMS = {
    1: (F * b / 4 + q * b**2 / 8, F / 2 + q * b / 2, {"C": -F * b**3 / 48 - 5 * q * b**4 / 384}),
    2: (F * a + q * a**2 / 2, F + q * a, {"C": -F * a**3 / 3 - q * a**4 / 8}),
    3: (F * a, F, {"D": -F * a**2 * (a + b) / 3, "K": F * a * b**2 / 16}),
}
# GOST 8239: W_x and I_x, S_x, and the web's thickness.
I_BEAMS = {
    "20": (184e-6, 1840e-8, 104e-6, 5.2e-3),
    "22": (232e-6, 2550e-8, 131e-6, 5.4e-3),
    "24": (289e-6, 3460e-8, 163e-6, 5.6e-3),
}


def key(problem, scheme=1, **givens):
    row = {id: value for id, value in (ROW | givens).items() if id in problem.givens}
    return solve(Variant(problem, "1", row | {"scheme": scheme})).values


def up(value, step):
    return ceil(value / step) * step


def section_for(shape, moment):
    """Its modulus, its second moment, and the largest shear stress of a unit force."""
    needed = moment / SIGMA
    if shape == "i-beam":
        modulus, inertia, static, web = next(each for each in I_BEAMS.values() if each[0] >= needed)
        return modulus, inertia, static / (inertia * web)
    if shape == "round":
        d = up((32 * needed / pi) ** (1 / 3), 0.005)
        return pi * d**3 / 32, pi * d**4 / 64, 16 / (3 * pi * d**2)
    width = up((1.5 * needed) ** (1 / 3), 0.005)
    return 2 * width**3 / 3, 2 * width**4 / 3, 0.75 / width**2


@pytest.mark.parametrize("shape", ["i-beam", "round", "rectangle"])
def test_a_beams_section_is_chosen_checked_in_shear_and_bent(shape):
    problem = ticked(booklet("beam"), shape, "shear", "deflections")
    for scheme, (moment, force, deflections) in BEAMS.items():
        found, (modulus, inertia, shear) = key(problem, scheme), section_for(shape, moment)
        assert (found["sigma_max"], found["tau_max"]) == approx((moment / modulus, force * shear))
        assert found["strong_in_shear"] is True
        bent = {id[2:]: value * E * inertia for id, value in found.items() if id.startswith("v_")}
        assert bent == approx(deflections)


@pytest.mark.parametrize(("profile", "is_strong"), [("22", False), ("24", True)])
def test_a_given_i_beam_is_checked(profile, is_strong):
    found = key(ticked(booklet("beam"), "bending-check", "deflections"), 2, profile=profile)
    modulus, inertia, *_ = I_BEAMS[profile]
    assert (found["sigma_max"], found["strong_enough"]) == (approx(BEAMS[2][0] / modulus), is_strong)
    assert found["theta_C"] == approx(-(F * a**2 / 2 + q * a**3 / 6) / (E * inertia))


def test_a_schemes_own_points_come_before_the_usual_ones():
    source = ticked(booklet("beam"), "deflections").source
    source = source.replace('length = "b"\n', 'length = "b"\npoints = [{ name = "P", at = "0" }]\n')
    found = key(load_problem(source, ""), I_x=2000)
    assert "v_C" not in found
    assert found["theta_P"] == approx(-(F * b**2 / 16 + q * b**3 / 24) / (E * 2000e-8))


def test_a_frames_section_follows_its_largest_moment():
    moment = F * b + q * a**2 / 2
    found = key(ticked(booklet("frame"), "round"))
    assert found["sigma_max"] == approx(moment / section_for("round", moment)[0])
    assert key(ticked(booklet("frame"), "bending-check"), profile="24")["strong_enough"] is False


def test_a_shafts_diameter_is_chosen_and_its_ends_turn():
    problem = ticked(booklet("shaft"), "stiff-diameter", phi="typed")
    for scheme, first, largest in ((1, M1 + M2, M1 + M2), (2, M1 * b / (a + b), M1 * b / (a + b))):
        needed = (16 * largest / (pi * TAU)) ** (1 / 3), (32 * largest / (pi * G * THETA)) ** (1 / 4)
        found, d = key(problem, scheme), up(max(needed), 0.005)
        assert (found["d_tau"], found["d_theta"], found["d"]) == approx((*needed, d))
        assert abs(found["phi1"]) == approx(32 * first * a / (pi * G * d**4))


@pytest.mark.parametrize(("d", "is_strong"), [(70, False), (75, True)])
def test_a_given_diameter_is_checked(d, is_strong):
    found = key(ticked(booklet("shaft"), "torsion-check"), d=d)
    assert found["tau_max"] == approx(16 * (M1 + M2) / (pi * (d / 1000) ** 3))
    assert found["strong_enough"] is is_strong


@pytest.mark.parametrize(
    ("first", "needed"),
    [
        ('d = "2 * d"', (16 * M2 / (pi * TAU)) ** (1 / 3)),
        ('d = "1.2 * d", bore = "0.6 * d"', (16 * (M1 + M2) / (pi * TAU * (1 - 0.5**4))) ** (1 / 3) / 1.2),
    ],
)
def test_a_shaft_that_is_stepped_afterwards_is_sized_by_its_weakest_segment(first, needed):
    source = ticked(booklet("shaft"), "diameter").source
    found = key(load_problem(source.replace('{ length = "a" }', f'{{ length = "a", {first} }}', 1), ""))
    assert found["d_tau"] == approx(needed)


def test_a_bars_area_is_chosen_or_checked():
    chosen, checked = (ticked(booklet("bar"), word) for word in ("area", "axial-check"))
    for scheme, force in ((1, max((F1 + F2) / 2, F2)), (2, F1 * b / (a + b))):
        found = key(chosen, scheme)
        assert (found["A_min"], found["A"]) == approx((force / SIGMA, up(force / SIGMA, 0.5e-4)))
        assert [key(checked, scheme, A=area)["strong_enough"] for area in (6, 7)] == [False, True]
    assert key(chosen)["elongation"] == approx(((F1 + F2) * a / 2 + F2 * b) / (E * 7e-4))


@pytest.mark.parametrize(
    ("kind", "word", "old", "new", "cause"),
    [
        ("bar", "area", 'fixed = "both"', 'fixed = "both"\ngap = "\'1 mm\'"', "forces depend on it"),
        ("bar", "area", '"2 * A"', "\"A + '1 cm^2'\"", "multiple of that one size"),
        ("shaft", "diameter", '{ length = "a" }', '{ length = "a", d = "\'50 mm\'" }', "multiple of that"),
    ],
)
def test_a_later_scheme_that_cannot_be_sized_is_refused(kind, word, old, new, cause):
    with pytest.raises(Refusal, match=cause):
        load_problem(ticked(booklet(kind), word).source.replace(old, new, 1), "")


def test_the_key_follows_schemes_that_are_copied_renumbered_and_redrawn():
    problem = ticked(booklet("beam"), "round", "deflections", cleared=["reactions"])
    contents = in_schemes(problem)
    copy_scheme(contents, 2, 9)
    renumber_schemes(contents, {1: 5})
    contents["schemes"]["9"]["beam"] |= {
        "supports": [{"name": "C", "at": "a", "kind": "fixed"}],
        "forces": [],
    }
    changed = as_problem(problem, contents)
    assert key(changed, 5) == key(problem, 1)
    inertia = section_for("round", q * a**2 / 2)[1]
    assert key(changed, 9)["v_D"] == approx(-q * a**4 / (8 * E * inertia))
    assert not {"R_C", "M_C"} & set(changed.asked_ids)


@pytest.mark.parametrize(
    ("kind", "presses", "word", "typed"),
    [
        ("beam", "pin point-0, roller point-2, forces point-1", "i-beam", {}),
        ("bar", "forces point-1, forces point-2", "area", {"segments-0-area": "3 * A"}),
        ("shaft", "torques point-1, torques point-2", "diameter", {"segments-0-d": "2 * d"}),
    ],
)
def test_a_scheme_with_tasks_can_still_be_sketched(kind, presses, word, typed):
    problem = ticked(sketched(kind, presses), word)
    changed = with_sketch(problem, 1, "", typed)
    assert free_to_sketch(in_schemes(changed)) == [1]
    assert changed.asked_ids == problem.asked_ids and not check_problem(changed).faults


TYPICAL = [
    ("beam", ["i-beam", "shear", "deflections", "initial"], {"Q": "none"}, "W_min"),
    ("beam", ["round", "shear", "deflections"], {"M": "write"}, "d_min"),
    ("beam", ["rectangle", "shear", "deflections"], {}, "EI"),
    ("beam", ["bending-check", "shear"], {"M": "draw"}, "sigma_max"),
    ("frame", ["rectangle"], {"N": "none"}, "M_max"),
    ("frame", ["bending-check"], {}, "M_max"),
    ("shaft", ["stiff-diameter"], {"phi": "typed", "tau": "draw"}, "d_theta"),
    ("shaft", ["torsion-check"], {}, "tau_max"),
    ("bar", ["area"], {}, "A_min"),
    ("bar", ["axial-check"], {"u": "none"}, "sigma_max"),
    ("section", ["angle", "radii", "moduli"], {}, "I_max"),
]


@pytest.mark.parametrize(("kind", "words", "diagrams", "slipped"), TYPICAL)
def test_honest_work_gets_full_marks_and_a_slip_costs_one_step(kind, words, diagrams, slipped):
    problem = ticked(booklet(kind), *words, **diagrams)
    findings = check_problem(problem)
    assert (findings.faults, findings.warnings) == ([], [])
    for variant in (sample_variant(problem, scheme) for scheme in problem.schemes):
        for slips in ({}, {slipped: lambda value: 1.23 * value}):
            sheet = read_sheet(variant.layout, SimulatedStudent(slips=slips).sheet(variant), "en")
            marks = mark(variant, sheet).steps
            assert [id for id, each in marks.items() if each.points < each.out_of] == list(slips)


def test_the_middle_of_a_symmetric_span_has_no_slope():
    source = SOURCES["beam"].replace('"b / 2"', '"(a + b) / 2"').replace('= "b"', '= "a + b"')
    problem = ticked(load_problem(source, ""), "deflections")
    variant = sample_variant(problem, 1)
    assert solve(variant).values["theta_C"] == 0
    sheet = SimulatedStudent().sheet(variant) | {"theta_C": "0"}
    assert all(
        x.points == x.out_of for x in mark(variant, read_sheet(variant.layout, sheet, "en")).steps.values()
    )
