"""The key of `pinned-bracket`, against equilibrium solved as a system, and the geometry of a turned beam."""

import math

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.validation.closed_forms.connections import pin_shear_stress
from tests.validation.closed_forms.rods import elongation
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting import solved

PROBLEM = built_in_problem("pinned-bracket")
VARIANTS = draw_variants(PROBLEM, 30, "validation")


@pytest.mark.parametrize("variant", VARIANTS, ids=lambda each: each.label)
def test_the_key_agrees_with_first_principles(variant):
    given, key = variant.values, solve(variant).values
    inner, end = given["a"], given["a"] + given["c"]
    x_B, x_C = (end, inner) if variant.scheme in (2, 5) else (inner, end)
    load, at = (given["q"] * end, end / 2) if "q" in given else (given["P"], x_C)
    D = (0, x_B * math.tan(given["beta"]))
    length = math.dist((x_B, 0), D)
    along = (-x_B / length, D[1] / length)
    N, H, V = np.linalg.solve(
        [[along[0], 1, 0], [along[1], 0, 1], [along[1] * x_B, 0, 0]], [0, load, load * at]
    )
    if "pin_A" in given:
        forces = {"A": math.hypot(H, V), "B": N, "D": N}
        stresses = {
            f"tau_{pin}": pin_shear_stress(force, given[f"pin_{pin}"], given[f"i_{pin}"])
            for pin, force in forces.items()
        }
        expected = {"N": N, "H_A": H, "V_A": V, **stresses}
        assert {id: key[id] for id in expected} == pytest.approx(expected)
        assert key["strong_enough"] == all(stress <= given["tau_allow"] for stress in stresses.values())
        return
    t = next(mm / 1000 for mm in range(1, 100) if N / (given["b"] * mm / 1000) <= given["sigma_allow"])
    stretch = elongation(N, length, given["E"], given["b"] * t)
    tiny = 1e-7
    turn = stretch * tiny / (math.dist((x_B * math.cos(tiny), -x_B * math.sin(tiny)), D) - length)

    expected = {"N": N, "H_A": H, "V_A": V, "t": t, "l": length, "delta_l": stretch}
    expected |= {"sigma": N / (given["b"] * t), "delta_B": turn * x_B, "delta_C": turn * x_C}
    assert {id: key[id] for id in expected} == pytest.approx(expected, rel=1e-5)
    assert pin_shear_stress(math.hypot(H, V), key["d_A"], planes=2) == pytest.approx(given["tau_allow"])
    assert pin_shear_stress(N, key["d_B"], planes=1) == pytest.approx(given["tau_allow"])


@pytest.mark.parametrize("planes", [1.5, 3])
def test_a_pin_has_one_shear_plane_or_two(planes):
    pinned = next(variant for variant in VARIANTS if "i_D" in variant.givens)
    with pytest.raises(Refusal, match="one shear plane or two"):
        solved(Variant(PROBLEM, "1", {**pinned.givens, "i_D": planes}))


def test_a_tie_that_cannot_reach_the_wall_is_refused():
    with pytest.raises(Refusal, match="less than 90"):
        solved(Variant(PROBLEM, "1", {**VARIANTS[0].givens, "beta": 90}))
