"""Section properties and sizing of solid round bars."""

import math
from collections.abc import Sequence

from grader.messages import Message, Refusal

# Values this close are the same value, whatever floats say.
HAIR = 1e-9


def polar_moment(d: float, *, rounded: bool = False) -> float:
    return (0.1 if rounded else math.pi / 32) * d**4


def polar_modulus(d: float, *, rounded: bool = False) -> float:
    return (0.2 if rounded else math.pi / 16) * d**3


def diameter_for_strength(torque: float, tau_allow: float, *, rounded: bool = False) -> float:
    return math.cbrt(abs(torque) / (tau_allow * polar_modulus(1, rounded=rounded)))


def diameter_for_stiffness(torque: float, G: float, theta_allow: float, *, rounded: bool = False) -> float:
    return math.pow(abs(torque) / (G * theta_allow * polar_moment(1, rounded=rounded)), 1 / 4)


def next_size(required: float, sizes: Sequence[float]) -> float:
    """The smallest standard size that is enough. An exact hit stays."""
    enough = [size for size in sizes if size >= required * (1 - HAIR)]
    if not enough:
        raise Refusal(
            Message(
                "{required} mm is needed, but the largest standard size is {largest} mm.",
                required=float(f"{required * 1000:.4g}"),
                largest=float(f"{max(sizes) * 1000:.4g}"),
            )
        )
    return min(enough)
