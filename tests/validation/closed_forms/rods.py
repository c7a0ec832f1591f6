"""Rods in tension, and what they do for the parts that they hold."""

import math

from grader.mechanics.limits import require_positive
from grader.mechanics.round_bars import DIAMETER
from grader.messages import Message, Refusal
from grader.units import EPSILON


def round_area(d: float) -> float:
    require_positive(DIAMETER, d)
    return math.pi * d**2 / 4


def axial_stress(force: float, area: float) -> float:
    require_positive(Message("The rod's area"), area)
    return force / area


def elongation(force: float, length: float, E: float, area: float) -> float:
    require_positive(Message("The rod's length"), length)
    require_positive(Message("Young's modulus"), E)
    return axial_stress(force, area) * length / E


def pulley_restraint(length: float, E: float, area: float, radius: float) -> float:
    """The torsional stiffness that two equal rods, tangent to a rigid pulley, give it."""
    require_positive(Message("The pulley's radius"), radius)
    return 2 * radius**2 / elongation(1, length, E, area)


def tie_force(moment: float, arm: float, angle: float) -> float:
    """In a tie that holds a pinned beam against a moment, `arm` from the pin and at `angle` to the beam."""
    require_positive(Message("The distance from the pin to the tie"), arm)
    return moment / (arm * _sine(angle))


def drop_at_tie(stretch: float, angle: float) -> float:
    return stretch / _sine(angle)


def _sine(angle: float) -> float:
    if not EPSILON < angle < math.pi - EPSILON:
        raise Refusal(Message("The angle between the tie and the beam must lie between 0° and 180°."))
    return math.sin(angle)
