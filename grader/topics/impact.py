"""Impact of a falling load on an elastic member."""

import math

from grader.formulas.signatures import typed
from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import Topic

_GRAVITY = "gravity"
_SHORTENED, _TWO, _UNITS = "dynamic-factor-shortened", "two-left-out-of-factor", "height-in-other-units"


def _weight(m: float, g: float, rounded: bool = False) -> float:
    return m * (10 if rounded else g)


def _dynamic_factor(h: float, delta: float) -> float:
    return 1 + math.sqrt(1 + 2 * h / delta)


_FUNCTIONS = {
    "weight": typed(
        "The weight of a mass on Earth, where g is about 9.81 m/s²",
        _weight,
        {"m": "kg", "g": "m/s^2"},
        "N",
        shortcut=_GRAVITY,
        written="m*g",
        written_rounded="m*'10 m/s^2'",
    ),
    "dynamic_factor": typed(
        "The dynamic factor for a fall from h, where the load at rest would move the struck point by delta",
        _dynamic_factor,
        {"h": "m", "delta": "m"},
        "",
        written="1 + sqrt(1 + 2*h/delta)",
        mistakes={
            _SHORTENED: ("sqrt(2*h/delta)", "sqrt(1 + 2*h/delta)", "1 + sqrt(2*h/delta)"),
            _TWO: ("dynamic_factor(h/2, delta)",),
            _UNITS: tuple(f"dynamic_factor(h*{factor}, delta)" for factor in (0.001, 0.1, 100)),
        },
    ),
}

_MISTAKES = {
    _SHORTENED: Mistake(
        Message("Dynamic factor shortened"),
        Message("The load goes on doing work after it touches. Keep both ones in 1 + √(1 + 2h/δ)."),
    ),
    _TWO: Mistake(
        Message("The 2 under the root left out"),
        Message("Strain energy is half the force times the displacement. So the root holds 2h/δ, not h/δ."),
    ),
    _UNITS: Mistake(
        Message("Height and displacement in different units"),
        Message("Put the height and the static displacement into one unit before you divide."),
    ),
}

TOPIC = Topic(functions=_FUNCTIONS, roundings={_GRAVITY: Message("$g$ = 10 m/s²")}, mistakes=_MISTAKES)
