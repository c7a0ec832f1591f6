"""The key of `parallel-springs`, against the engine's springs and published values."""

import pytest

from grader.solving import Variant, solve
from tests.validation.closed_forms.springs import Correction, in_parallel, spring_stiffness, spring_stress
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("parallel-springs")


def answers_for(**givens):
    return solved(Variant(PROBLEM, "1", givens))[0].answers


@pytest.mark.parametrize("variant", draw_variants(PROBLEM, 30, "validation"), ids=lambda each: each.label)
def test_the_key_agrees_with_the_engine(variant):
    given = variant.values
    P, gap = given["P"], given.get("Delta", 0)
    if variant.scheme == 2:
        outer, inner = given["C_outer"], given["C_inner"]
    else:
        outer, inner = (spring_stiffness(*(given[x + i] for x in "Ddn"), given["G"]) for i in "12")
    # Pull the inner spring out to the plate, load both, and let it go.
    shared = in_parallel((outer, inner), P + inner * gap)
    forces = shared.forces[0], shared.forces[1] - inner * gap
    travel = shared.deflections[0]
    work = outer * gap**2 / 2 + (outer * gap + P) / 2 * (travel - gap)
    expected = {"P1": forces[0], "P2": forces[1], "delta": travel, "U": work}
    if variant.scheme == 2:
        expected["P_allow"] = (outer + inner) * given["delta_allow"] - inner * gap
    else:
        correction = Correction.WAHL if variant.scheme == 1 else Correction.DIRECT_SHEAR
        stresses = [
            spring_stress(force, given["D" + i], given["d" + i], correction)
            for force, i in zip(forces, "12", strict=True)
        ]
        reserve = given["tau_allow"] / max(stresses)
        expected |= {"tau1": stresses[0], "tau2": stresses[1]}
        expected |= {"P_allow": P * reserve} if variant.scheme == 1 else {"strong_enough": reserve >= 1}
    key = solve(variant).values
    assert {id: key[id] for id in expected} == pytest.approx(expected)


def test_the_worked_springs_of_the_course_notes():
    answers = answers_for(scheme=2, P=50, C_outer=800, C_inner=500, Delta=0, delta_allow=50)
    assert [answers[id] for id in ("P1", "P2", "delta")] == pytest.approx([30.77, 19.23, 38.46], rel=5e-4)


def test_the_published_concentric_springs():
    """FOSSEE, Scilab Textbook Companions, book 764, example 10.18."""
    answers = answers_for(scheme=1, P=2, D1=80, d1=10, n1=8, D2=64, d2=8, n2=12, G=81.37, tau_allow=400)
    published = {"P1": 1.304348, "P2": 0.695652, "delta": 52.526569, "tau1": 314.616701, "tau2": 262.180584}
    assert {id: answers[id] for id in published} == pytest.approx(published, rel=1e-4)


def test_a_load_too_small_to_close_the_gap_leaves_the_inner_spring_idle():
    answers = answers_for(scheme=2, P=4, C_outer=800, C_inner=500, Delta=10, delta_allow=8)
    expected = {"delta": 5, "delta2": 0, "P1": 4, "P2": 0, "U": 10, "P_allow": 6.4}
    assert {id: answers[id] for id in expected} == pytest.approx(expected)
