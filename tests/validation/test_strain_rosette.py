import math
from itertools import product

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.figures.settings import FigureSettings
from tests.validation.round_shafts import answers
from tests.validation.stress_tensors import (
    assert_key_agrees,
    each_sense,
    in_plane,
    keys,
    strain_under,
    tensor,
    unit,
    von_mises,
)
from variants.catalogue import built_in_problem
from variants.vetting.agreement import disagreements

ID = "strain-rosette"


def expected_for(variant, sign):
    """From the plane stress that gives the readings at the angles of the figure."""
    gauges = FigureSettings(variant.layout.figures[0].settings, variant, variant.values).rows("gauges")
    unit_strains = [strain_under(tensor(*each), variant.values) for each in np.eye(3)]
    along = [unit(gauge.number("angle")) for gauge in gauges]
    x, y, xy = np.linalg.solve(
        [[line @ strain @ line for strain in unit_strains] for line in along],
        [gauge.number("strain") for gauge in gauges],
    )
    stress = tensor(x, y, xy)
    strain = strain_under(stress, variant.values)
    (eps_max, eps_min, _), (sigma_max, sigma_min, direction) = in_plane(strain), in_plane(stress)
    return {
        "eps_x": strain[0, 0],
        "eps_y": strain[1, 1],
        "gamma_xy": 2 * sign * strain[0, 1],
        "eps_max": eps_max,
        "eps_min": eps_min,
        "gamma_max": eps_max - eps_min,
        "alpha_0": direction,
        "sigma_x": x,
        "sigma_y": y,
        "tau_xy": sign * xy,
        "sigma_max": sigma_max,
        "sigma_min": sigma_min,
        "sigma_eq4": von_mises(stress),
    }


@each_sense
def test_keys_agree_with_the_stress_that_gives_the_drawn_readings(sense, sign):
    for key in keys(ID, sense):
        assert not list(disagreements(key))
        assert_key_agrees(key, expected_for(key.variant, sign))


@pytest.mark.parametrize("scheme", range(1, 11))
def test_zeros_and_ties_give_a_right_key_or_a_refusal(scheme):
    for a, b, c in product((-300, 0, 300), repeat=3):
        givens = {"scheme": scheme, "eps_a": a, "eps_b": b, "eps_c": c}
        if a == b == c:
            with pytest.raises(Refusal, match="Every direction is principal"):
                answers(ID, **givens)
        else:
            variant = Variant(built_in_problem(ID), "1", givens)
            assert_key_agrees(solve(variant), expected_for(variant, 1))


def test_published_rosette():
    """Pytel and Kiusalaas, Mechanics of Materials, Example 8.14, from FOSSEE's Python Textbook Companions."""
    key = answers(ID, scheme=1, eps_a=100, eps_b=300, eps_c=-200, E=180, nu=0.28)
    published = {"sigma_max": 41.0, "sigma_min": -66.05, "alpha_0": math.degrees(0.58293997)}
    assert {id: key[id] for id in published} == pytest.approx(published, rel=0.015)
