"""Refuses a quantity that no real part could have, by its name."""

import math
from collections.abc import Sized

from grader.messages import Message, Refusal

SMALLEST = 1e-12
LARGEST = 1e24


def require_finite(name: object, value: float) -> None:
    if not math.isfinite(value):
        raise Refusal("{name} must be a finite number.", name=name)


def require_positive(name: object, value: float) -> None:
    if not 0 < value < math.inf:
        require_finite(name, value)
        raise Refusal("{name} must be greater than zero.", name=name)


def require_not_negative(name: object, value: float) -> None:
    if not 0 <= value < math.inf:
        require_finite(name, value)
        raise Refusal("{name} must not be negative.", name=name)


def require_smaller(name: object, value: float, other_name: object, other: float) -> None:
    if not value < other:
        raise Refusal("{name} must be smaller than {other}.", name=name, other=other_name)


def require_size(name: object, value: float) -> None:
    """Positive, and far enough from the ends of the floats that products of many sizes stay finite."""
    require_positive(name, value)
    if not SMALLEST <= value <= LARGEST:
        raise Refusal("{name} must lie between {low} and {high}.", name=name, low=SMALLEST, high=LARGEST)


def require_bounded(name: object, value: float) -> None:
    require_finite(name, value)
    if abs(value) > LARGEST:
        raise Refusal("{name} must lie between {low} and {high}.", name=name, low=-LARGEST, high=LARGEST)


def entry_place(list_name: str, number: int) -> Message:
    return Message("{list}, entry {number}", list=list_name, number=number)


def require_entries(list_name: str, entries: Sized) -> None:
    if not entries:
        raise Refusal("At least one entry is needed here.").at(list_name)
