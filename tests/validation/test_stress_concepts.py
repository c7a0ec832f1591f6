"""The keys of the concept questions on stress, against tensors and equilibrium."""

import math

import numpy as np
import pytest

from tests.validation.stress_tensors import in_plane, strain_under, tensor, tresca, unit, von_mises
from tests.validation.test_concept_banks import key

STEEL = {"E": 1, "nu": 0.3}
STATE = tensor(70, -20, 35)
RATIOS = {"zero": 0, "half": 0.5, "same": 1, "whole": 1, "double": 2}


def ratio(question):
    (option,) = key("stress", question)
    return pytest.approx(RATIOS[option])


def holding(statements):
    return {id for id, holds in statements.items() if holds}


def turned(state, angle):
    axes = np.array([unit(angle), unit(angle + math.pi / 2), [0, 0, 1]])
    return axes @ state @ axes.T


def test_what_turning_an_element_keeps():
    def quantities(state):
        return {
            "normal": state[0, 0],
            "shear": state[0, 1],
            "sum": np.trace(state),
            "principal": in_plane(state)[:2],
        }

    before, after = quantities(STATE), quantities(turned(STATE, 0.4))
    assert key("stress", "turned_element") == holding(
        {id: np.allclose(before[id], after[id]) for id in before}
    )


def test_the_planes_of_the_largest_shear():
    greatest, least, _ = in_plane(STATE)
    state = max((turned(STATE, math.radians(angle)) for angle in range(180)), key=lambda each: each[0, 1])
    options = {"zero": 0, "mean": (greatest + least) / 2, "greatest": greatest}
    assert key("stress", "largest_shear") == holding(
        {id: abs(state[0, 0] - x) < 1 for id, x in options.items()}
    )


def test_two_tensions():
    assert tresca(tensor(1, 1)) / 2 == ratio("equal_tension")
    assert strain_under(tensor(1, 1), STEEL)[0, 0] < strain_under(tensor(1, 0), STEEL)[0, 0]
    assert key("stress", "second_tension") == {"smaller"}


def test_pure_shear():
    stress = tensor(0, 0, 1)
    strain = strain_under(stress, STEEL)
    statements = {
        "volume": np.trace(strain) == 0,
        "thickness": strain[2, 2] == 0,
        "third": math.isclose(tresca(stress), 2),
        "fourth": von_mises(stress) > tresca(stress),
    }
    assert key("stress", "pure_shear") == holding(statements)


def test_vessels():
    def hoop(d, t):
        return d / (2 * t)

    sphere = (math.pi / 4) / (math.pi * 1)  # the pressure on a great circle, over the ring that is cut
    assert hoop(2, 2) / hoop(1, 1) == ratio("larger_vessel")
    assert sphere / hoop(1, 1) == ratio("sphere")
