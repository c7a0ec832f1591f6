"""Keys of the problems on tubes and cones, and the engine's view of the same shafts."""

import math

import pytest

from grader.mechanics.shafts.model import Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.solver import solve_shaft
from grader.solving import Variant, solve
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting.soundness import solved


def answers(id, **givens):
    """The exact key, in the problem's units. Impossible givens are refused."""
    return solved(Variant(built_in_problem(id), "1", givens))[0].answers


def drawn_keys(id):
    return [solve(variant) for variant in draw_variants(built_in_problem(id), 32, "validation")]


def assert_key_is(key, expected):
    """`expected` is in SI, and covers every asked step."""
    asked = [step.id for step in key.variant.layout.asked]
    assert {id: key.values[id] for id in asked} == pytest.approx(
        {id: expected[id] for id in asked}, rel=1e-7, abs=0
    ), key.variant.givens


def cantilever(*segments):
    """Fixed at the left. Each segment is its length, section, G, and the torque at its right end."""
    shaft = Shaft(Supports.LEFT, tuple(Segment(*segment[:3]) for segment in segments))
    torques = tuple(Torque(at, segment[3]) for at, segment in zip(shaft.joints[1:], segments, strict=True))
    return solve_shaft(Shaft(Supports.LEFT, shaft.segments, torques))


def ring_moment(outer, inner=0):
    """∫ρ² dA by Simpson's rule, which is exact for a cubic."""
    a, b = inner / 2, outer / 2
    return math.tau * (b - a) / 6 * (a**3 + 4 * ((a + b) / 2) ** 3 + b**3)
