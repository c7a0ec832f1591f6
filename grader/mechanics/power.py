"""Torque and power of a turning shaft. Power is in watts, speed in radians per second."""

import math

from grader.mechanics.limits import require_finite, require_positive
from grader.mechanics.round_bars import TORQUE
from grader.messages import Message

_RPM = math.pi / 30
_METRIC_HORSEPOWER = 735.49875

# The textbooks' T = 9740·P/n and T = 7162·P/n, as multiples of the exact P/ω.
_ROUNDED_KILOWATTS = 9740 * _RPM / 1000
_ROUNDED_HORSEPOWER = 7162 * _RPM / _METRIC_HORSEPOWER

_SPEED = Message("The speed")


def torque_from_power(power: float, speed: float, *, rounded: bool = False) -> float:
    require_finite(Message("The power"), power)
    require_positive(_SPEED, speed)
    return (_ROUNDED_KILOWATTS if rounded else 1) * power / speed


def torque_from_horsepower(power: float, speed: float, *, rounded: bool = False) -> float:
    """For a power that the statement gives in metric horsepower; `power` is still in watts."""
    return (_ROUNDED_HORSEPOWER if rounded else 1) * torque_from_power(power, speed)


def power_from_torque(torque: float, speed: float, *, rounded: bool = False) -> float:
    require_finite(TORQUE, torque)
    require_positive(_SPEED, speed)
    return torque * speed / (_ROUNDED_KILOWATTS if rounded else 1)
