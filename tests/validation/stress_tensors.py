"""Stress and strain as tensors in three dimensions, for the problems on the state at a point."""

import math
from dataclasses import replace

import numpy as np
import pytest

from grader.solving import solve
from grader.topics import TopicSettings
from tests.support.catalogue import drawn

# With the sign that turns a stated shear into the tensor's component.
each_sense = pytest.mark.parametrize(("sense", "sign"), [("counterclockwise", 1), ("clockwise", -1)])


def keys(id, sense="counterclockwise"):
    return [solve(replace(each, signs=TopicSettings(shear_stress_sense=sense))) for each in drawn(id)[:48]]


def tensor(x, y, xy=0):
    return np.array([[x, xy, 0], [xy, y, 0], [0, 0, 0]], dtype=float)


def unit(angle):
    return np.array([math.cos(angle), math.sin(angle), 0])


def strain_under(stress, given):
    return ((1 + given["nu"]) * stress - given["nu"] * np.trace(stress) * np.eye(3)) / given["E"]


def von_mises(stress):
    return math.sqrt(1.5) * np.linalg.norm(stress - np.trace(stress) / 3 * np.eye(3))


def tresca(stress):
    return np.ptp(np.linalg.eigvalsh(stress))


def in_plane(state):
    """The greater and the smaller principal value, and the direction of the greater."""
    (least, greatest), vectors = np.linalg.eigh(state[:2, :2])
    return greatest, least, math.atan2(vectors[1, 1], vectors[0, 1])


def assert_key_agrees(key, expected):
    """`expected` is in SI, and covers every asked step."""
    for step in key.variant.layout.asked:
        found, wanted = key.values[step.id], expected[step.id]
        if step.id == "alpha_0":
            found, wanted = math.sin(found - wanted), 0
        assert found == pytest.approx(wanted, rel=1e-7, abs=1e-10 * step.unit.factor), (
            step.id,
            key.variant.givens,
        )
