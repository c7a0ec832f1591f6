"""The key of `bar-on-springs`, against the engine's springs and published values."""

import pytest

from grader.solving import Variant, solve
from tests.validation.closed_forms.springs import (
    Correction,
    centre_of_stiffness,
    spring_stiffness,
    spring_stress,
    under_rigid_bar,
)
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("bar-on-springs")


def answers_for(**givens):
    return solved(Variant(PROBLEM, "1", givens))[0].answers


@pytest.mark.parametrize("variant", draw_variants(PROBLEM, 30, "validation"), ids=lambda each: each.label)
def test_the_key_agrees_with_the_engine(variant):
    given, hinged = variant.values, variant.scheme != 1
    P, a, b, c = (given[id] for id in "Pabc")
    places = (a, a + b) if hinged else (0, a, a + b)
    if variant.scheme == 3:
        stiffnesses = [spring_stiffness(given["D"], given["d"], given[n], given["G"]) for n in ("n1", "n2")]
    elif variant.scheme == 4:
        coils = [(given[f"D{number}"], given[f"d{number}"]) for number in (1, 2)]
        stiffnesses = [spring_stiffness(*coil, given[f"n{i}"], given["G"]) for i, coil in enumerate(coils, 1)]
    else:
        stiffnesses = [given[id] for id in ("C1", "C2", "C3") if id in given]
    shared = under_rigid_bar(stiffnesses, places, P, c, hinge=0 if hinged else None)

    expected = {"theta": shared.tilt, "delta_P": shared.deflections[0] + shared.tilt * (c - places[0])}
    for number, (force, deflection) in enumerate(zip(shared.forces, shared.deflections, strict=True), 1):
        expected |= {f"P{number}": force, f"delta{number}": deflection}
    if hinged:
        expected["R_A"] = P - sum(shared.forces)
    else:
        expected["c_level"] = centre_of_stiffness(stiffnesses, places)
        expected["delta_level"] = under_rigid_bar(stiffnesses, places, P, expected["c_level"]).deflections[0]
    if variant.scheme == 2:
        expected["U"] = sum(F * y for F, y in zip(shared.forces, shared.deflections, strict=True)) / 2
    if variant.scheme == 3:
        largest = max(shared.forces)
        expected["tau_max"] = spring_stress(largest, given["D"], given["d"], Correction.DIRECT_SHEAR)
    if variant.scheme == 4:
        expected |= dict(zip(("C_first", "C_second"), stiffnesses, strict=True))
        for number, (force, coil) in enumerate(zip(shared.forces, coils, strict=True), 1):
            expected[f"tau{number}"] = spring_stress(force, *coil, Correction.DIRECT_SHEAR)
    key = solve(variant).values
    assert {id: key[id] for id in expected} == pytest.approx(expected)


def test_the_worked_bar_of_the_course_notes():
    answers = answers_for(scheme=1, P=50, a=0.5, b=1, c=1, C1=5, C2=10, C3=10)
    worked = {"P1": 5.556, "P2": 16.67, "P3": 27.78, "theta": 0.01111}
    assert {id: answers[id] for id in worked} == pytest.approx(worked, rel=5e-4)


def test_the_published_place_of_the_load_that_keeps_the_bar_level():
    """ExpertsMind, question 30128998: one wire; 10, 12 and 15 coils; radii as 1 : 1.2 : 1.5."""
    C1, C2, C3 = (100 / (coils * radius**3) for coils, radius in ((10, 1), (12, 1.2), (15, 1.5)))
    answers = answers_for(scheme=1, P=10, a=1, b=1, c=1, C1=C1, C2=C2, C3=C3)
    assert answers["c_level"] == pytest.approx(0.52, rel=0.015)
