"""One segment of a beam under a linear load: Q is a parabola in x, and M a cubic."""

import math
from collections.abc import Iterator

# An extremum nearer than this to an end, as a share of the length, is that end's own ordinate.
_AT_AN_END = 1e-6


def shear_zeros(shear: float, first: float, last: float, length: float) -> Iterator[float]:
    """Where Q changes sign inside the segment, from its start. `first` and `last` are the load's intensities."""
    a, b = (last - first) * length / 2, first * length
    discriminant = b * b - 4 * a * shear
    if discriminant > 1e-12 * b * b:
        half = -(b + math.copysign(math.sqrt(discriminant), b)) / 2  # this form loses no digits
        shares = sorted([shear / half, *([half / a] if a else [])])
        yield from (share * length for share in shares if _AT_AN_END < share < 1 - _AT_AN_END)


def count_extrema(shear: float, first: float, last: float, length: float) -> float:
    return float(sum(1 for _ in shear_zeros(shear, first, last, length)))


def inner_moment(moment: float, shear: float, first: float, last: float, length: float) -> float:
    """The largest magnitude of M at an extremum inside the segment, or 0."""
    return max(
        (
            abs(moment + shear * x + first * x**2 / 2 + (last - first) * x**3 / (6 * length))
            for x in shear_zeros(shear, first, last, length)
        ),
        default=0.0,
    )
