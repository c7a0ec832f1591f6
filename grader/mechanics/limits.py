"""Refuses a quantity that no real part could have, by its name."""

import math

from grader.messages import Message, Refusal


def require_finite(name: object, value: float) -> None:
    if not math.isfinite(value):
        raise Refusal(Message("{name} must be a finite number.", name=name))


def require_positive(name: object, value: float) -> None:
    if not 0 < value < math.inf:
        require_finite(name, value)
        raise Refusal(Message("{name} must be greater than zero.", name=name))


def require_not_negative(name: object, value: float) -> None:
    if not 0 <= value < math.inf:
        require_finite(name, value)
        raise Refusal(Message("{name} must not be negative.", name=name))


def require_smaller(name: object, value: float, other_name: object, other: float) -> None:
    if not value < other:
        raise Refusal(Message("{name} must be smaller than {other}.", name=name, other=other_name))
