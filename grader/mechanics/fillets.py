"""Stress concentration at the shoulder of a stepped round shaft in torsion."""

import math

from grader.mechanics.limits import require_positive, require_smaller
from grader.messages import Message, Refusal
from grader.units import EPSILON

# The fit holds for these ratios of the shoulder's height to the fillet's radius.
FIT_RANGE = (0.25, 4.0)

# From Pilkey, Formulas for Stress, Strain, and Structural Matrices: each row gives the factor
# of one power of 2h/D, as a constant and multiples of √(h/r) and h/r.
_FIT = (
    (0.905, 0.783, -0.075),
    (-0.437, -1.969, 0.553),
    (1.557, 1.073, -0.578),
    (-1.061, 0.171, 0.086),
)


def shoulder_kt(D: float, d: float, r: float) -> float:
    """Kt, to multiply the nominal stress in the smaller diameter d."""
    require_positive(Message("The larger diameter"), D)
    require_positive(Message("The smaller diameter"), d)
    require_positive(Message("The fillet radius"), r)
    require_smaller(Message("The smaller diameter"), d, Message("the larger diameter"), D)
    x, y = (D - d) / (2 * r), (D - d) / D
    low, high = FIT_RANGE
    if not low * (1 - EPSILON) <= x <= high * (1 + EPSILON):
        raise Refusal(
            "The shoulder's height is {ratio} times the fillet radius, but the fit for Kt holds from {low} to {high}.",
            ratio=float(f"{x:.4g}"),
            low=low,
            high=high,
        )
    return sum((c0 + c1 * math.sqrt(x) + c2 * x) * y**power for power, (c0, c1, c2) in enumerate(_FIT))
