import math
from itertools import count

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.validation.round_shafts import answers
from tests.validation.stress_tensors import (
    assert_key_agrees,
    keys,
    strain_under,
    tensor,
    tresca,
    unit,
    von_mises,
)
from variants.catalogue import built_in_problem

ID = "pressure-vessel"


def wall_stress(given, p, t):
    """With x along the axis and y around it. Each stress balances what acts on a part that is cut off."""
    radius = given["D"] / 2
    points, weights = np.polynomial.legendre.leggauss(12)
    on_half_ring = p * radius * math.pi / 2 * weights @ np.cos(points * math.pi / 2)
    on_end = p * math.pi * radius**2 + given.get("F", 0)
    return tensor(
        on_end / (math.pi * ((radius + t / 2) ** 2 - (radius - t / 2) ** 2)), on_half_ring / (2 * t)
    )


def weld_direction(variant):
    given = variant.values
    if "h" in given:
        return math.atan2(math.pi * given["D"], given["h"])
    is_from_axis = variant.layout.figures[0].settings["measured_from"] == "axis"
    assert is_from_axis == ("axis" in variant.layout.givens["beta"].label)
    return given["beta"] if is_from_axis else math.pi / 2 - given["beta"]


def expected_for(variant):
    given, expected = variant.values, {}
    p, t = given.get("p"), given.get("t")
    if p is None:
        p = expected["p_found"] = given["epsilon"] / strain_under(wall_stress(given, 1, t), given)[1, 1]
    if t is None:
        theory = tresca if "the third" in variant.layout.statement else von_mises
        required = expected["t_req"] = theory(wall_stress(given, p, 0.01)) * 0.01 / given["sigma_allow"]
        t = expected["t_chosen"] = next(mm for mm in count(1) if mm / 1000 >= required * (1 - 1e-6)) / 1000
    stress = wall_stress(given, p, t)
    strain, weld = strain_under(stress, given), weld_direction(variant)
    traction = stress @ unit(weld + math.pi / 2)
    expected |= {
        "sigma_axial": stress[0, 0],
        "sigma_hoop": stress[1, 1],
        "tau_max": tresca(stress) / 2,
        "sigma_eq4": von_mises(stress),
        "eps_axial": strain[0, 0],
        "eps_hoop": strain[1, 1],
        "delta_D": strain[1, 1] * given["D"],
        "sigma_w": traction @ unit(weld + math.pi / 2),
        "tau_w": abs(traction @ unit(weld)),
    }
    if "tau_w_allow" in given:
        limits = {"sigma_eq4": "sigma_allow", "sigma_w": "sigma_w_allow", "tau_w": "tau_w_allow"}
        expected["p_allow"] = min(p * given[limit] / expected[id] for id, limit in limits.items())
    return expected


def test_keys_agree_with_equilibrium_and_the_tensor():
    for key in keys(ID):
        assert_key_agrees(key, expected_for(key.variant))


@pytest.mark.parametrize("force", [-3000, 0, 3000])
@pytest.mark.parametrize("beta", [0, 30, 90])
def test_any_axial_force_and_any_weld(force, beta):
    givens = {"scheme": 8, "p": 2, "D": 600, "t": 8, "F": force, "beta": beta}
    variant = Variant(built_in_problem(ID), "1", givens)
    assert_key_agrees(solve(variant), expected_for(variant))


def test_an_obtuse_weld_is_refused():
    with pytest.raises(Refusal, match="from 0° to 90°"):
        answers(ID, scheme=1, p=2, D=600, t=8, beta=120)


def test_published_cylinder():
    """Gere, Mechanics of Materials, Example 8.2, from FOSSEE's Python Textbook Companions."""
    key = answers(ID, scheme=1, p=0.8, D=3600, t=20, beta=55, E=200, nu=0.3)
    published = {"sigma_hoop": 72, "sigma_axial": 36, "eps_hoop": 306e-6, "eps_axial": 72e-6}
    assert {id: key[id] for id in published} == pytest.approx(published, rel=0.015)
