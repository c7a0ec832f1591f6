"""Columns under an axial force. φ falls as the slenderness grows, and is read from a table on straight lines."""

import math
from collections.abc import Sequence
from itertools import pairwise

from grader.messages import Refusal
from grader.tables import interpolate
from grader.units import EPSILON


def euler_stress(modulus: float, slenderness: float, rounded: bool = False) -> float:
    return (10 if rounded else math.pi**2) * modulus / slenderness**2


def euler_force(modulus: float, moment: float, length: float, rounded: bool = False) -> float:
    return euler_stress(modulus, length, rounded) * moment


def least_size(
    area: float,
    length: float,
    k_area: float,
    k_radius: float,
    slenderness: Sequence[float],
    phi: Sequence[float],
) -> float:
    """The d at which φA is the area that strength alone requires, where A = k_area·d² and i = k_radius·d."""
    # With d = length/(k_radius·λ) that is φ(λ) = kλ²: a quadratic between any two rows.
    k = area / k_area * (k_radius / length) ** 2
    for (x0, y0), (x1, y1) in pairwise(zip(slenderness, phi, strict=True)):
        if y0 >= k * x0**2 and y1 <= k * x1**2:
            slope = (y1 - y0) / (x1 - x0)
            at_zero = y0 - slope * x0
            return length / k_radius * (math.sqrt(slope**2 + 4 * k * at_zero) - slope) / (2 * at_zero)
    raise Refusal("The slenderness of the section that this force needs is outside the table of φ.")


def lightest_row(
    area: float,
    length: float,
    areas: Sequence[float],
    radii: Sequence[float],
    slenderness: Sequence[float],
    phi: Sequence[float],
) -> float:
    """Its position, from 1. A row too slender for the table of φ is not enough."""
    for position, (own, radius) in sorted(
        enumerate(zip(areas, radii, strict=True), 1), key=lambda row: row[1]
    ):
        is_in_table = length / radius <= max(slenderness) * (1 + EPSILON)
        if is_in_table and interpolate(length / radius, slenderness, phi) * own >= area * (1 - EPSILON):
            return float(position)
    raise Refusal("No row of the table is large enough.")
