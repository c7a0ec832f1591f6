"""The key of `helical-spring`, against the engine's springs and worked values."""

from itertools import count

import pytest

from grader.marking import mark
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from tests.validation.closed_forms.springs import Correction, spring_stiffness, spring_stress
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent

PROBLEM = built_in_problem("helical-spring")
CORRECTIONS = {1: Correction.DIRECT_SHEAR, 2: Correction.CURVATURE, 3: Correction.WAHL}


def first(candidates, holds):
    return next(filter(holds, candidates))


@pytest.mark.parametrize("variant", draw_variants(PROBLEM, 30, "validation"), ids=lambda each: each.label)
def test_the_key_agrees_with_the_engine(variant):
    given, correction = variant.values, CORRECTIONS[variant.scheme]
    P, G, allowed = given["P"], given["G"], given["tau_allow"]
    if variant.scheme == 3:
        wires = (steps * 0.5e-3 for steps in count(1))
        d = first(wires, lambda d: spring_stress(P, given["index"] * d, d, correction) <= allowed)
        D = given["index"] * d
        n = first(count(1), lambda n: P / spring_stiffness(D, d, n, G) >= given["delta_req"])
        expected = {"d_wire": d, "D_coil": D, "n_coils": n, "delta1": P / spring_stiffness(D, d, 1, G)}
    else:
        D, d, n = given["D"], given["d"], given["n"]
        expected = {
            "strong_enough": spring_stress(P, D, d, correction) <= allowed,
            "P_allow": allowed / spring_stress(1, D, d, correction),
            "n_req": first(count(1), lambda n: spring_stiffness(D, d, n, G) <= given["C_req"]),
        }
    C = spring_stiffness(D, d, n, G)
    expected |= {"tau_max": spring_stress(P, D, d, correction), "C": C, "delta": P / C, "U": P**2 / (2 * C)}
    key = solve(variant).values
    assert {id: key[id] for id in expected} == pytest.approx(expected)


@pytest.mark.parametrize(("scheme", "stress"), [(1, 165.5), (2, 191.0)])
def test_the_worked_spring_of_the_course_notes(scheme, stress):
    givens = {"scheme": scheme, "P": 1000, "D": 60, "d": 10, "n": 10, "G": 80, "C_req": 30, "tau_allow": 300}
    answers = solve(Variant(PROBLEM, "1", givens)).answers
    assert (answers["C"], answers["tau_max"]) == pytest.approx((46.30, stress), rel=5e-4)


def test_a_wire_sized_with_the_rounded_modulus_counts():
    variant = Variant(PROBLEM, "1", {"scheme": 3, "P": 2350, "index": 6, "delta_req": 60, "tau_allow": 400})
    # With W = 0.2d³, d² = kPi/(0.4[τ]) gives 10.51 mm, and 10.49 is over 1% below the exact 10.60.
    answers = SimulatedStudent().sheet(variant) | {"d_min": "10.49"}
    assert mark(variant, read_sheet(variant.layout, answers, "en")).steps["d_min"].points == 1
