"""Section properties and sizing of round bars, solid or hollow."""

import math

from grader.mechanics.limits import require_finite, require_not_negative, require_positive, require_smaller
from grader.messages import Message, Refusal
from grader.units import EPSILON

TORQUE = Message("The torque")
DIAMETER = Message("The diameter")
SHEAR_MODULUS = Message("The shear modulus")
ALLOWABLE_STRESS = Message("The allowable stress")


def polar_moment(d: float, bore: float = 0.0, *, rounded: bool = False) -> float:
    return (0.1 if rounded else math.pi / 32) * _fourth_powers(d, bore)


def polar_modulus(d: float, bore: float = 0.0, *, rounded: bool = False) -> float:
    return (0.2 if rounded else math.pi / 16) * _fourth_powers(d, bore) / d


def _fourth_powers(d: float, bore: float) -> float:
    require_positive(DIAMETER, d)
    if bore == 0:
        return d**4
    require_not_negative(Message("The bore"), bore)
    require_smaller(Message("The bore"), bore, Message("the outer diameter"), d)
    # Factored, so that a thin wall loses no digits.
    return (d - bore) * (d + bore) * (d * d + bore * bore)


def diameter_for_strength(
    torque: float, tau_allow: float, bore_ratio: float = 0.0, *, rounded: bool = False
) -> float:
    require_finite(TORQUE, torque)
    require_positive(ALLOWABLE_STRESS, tau_allow)
    return math.cbrt(abs(torque) / (tau_allow * polar_modulus(1, bore_ratio, rounded=rounded)))


def diameter_for_stiffness(
    torque: float, G: float, theta_allow: float, bore_ratio: float = 0.0, *, rounded: bool = False
) -> float:
    require_finite(TORQUE, torque)
    require_positive(SHEAR_MODULUS, G)
    require_positive(Message("The allowable twist rate"), theta_allow)
    return math.pow(abs(torque) / (G * theta_allow * polar_moment(1, bore_ratio, rounded=rounded)), 1 / 4)


def diameter_for_wall(torque: float, tau_allow: float, wall: float, *, rounded: bool = False) -> float:
    """The outer diameter of the tube with this wall that is stressed just to the limit."""
    require_positive(Message("The wall thickness"), wall)
    solid = diameter_for_strength(torque, tau_allow, rounded=rounded) / (2 * wall)
    if solid < 1 - EPSILON:
        raise Refusal("The wall is too thick: a solid bar thinner than two such walls is enough.")
    # With x = D/(2·wall), the condition is 4x² − 6x + 4 − 1/x = solid³. From x = 1 on the left side
    # rises and is convex, so Newton's steps from above fall steadily to the root.
    wanted = max(solid, 1) ** 3
    x = 1 + math.sqrt(wanted)
    while True:
        closer = x - (4 * x * x - 6 * x + 4 - 1 / x - wanted) / (8 * x - 6 + 1 / (x * x))
        if not closer < x:
            return 2 * wall * max(x, 1)
        x = closer
