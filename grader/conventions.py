"""Where courses differ: how they round constants, and how they sign torques."""

from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations


class Shortcut(StrEnum):
    """One rounding that textbooks teach. Students use any mix of them."""

    MODULUS = "modulus"  # W = 0.2 d³
    MOMENT = "moment"  # J = 0.1 d⁴
    POWER = "power"  # T = 9740 P/n for kW, 7162 P/n for metric horsepower
    TABLE = "table"  # a rectangle's coefficients, interpolated in the printed table


Convention = frozenset[Shortcut]
EXACT: Convention = frozenset()
ROUNDED: Convention = frozenset(Shortcut)
NAMED_CONVENTIONS = {"exact": EXACT, "rounded": ROUNDED}


def mixes(shortcuts: Convention) -> list[Convention]:
    """Every way to take some of the shortcuts: none first, all second."""
    ordered = sorted(shortcuts)
    partial = [frozenset(taken) for size in range(1, len(ordered)) for taken in combinations(ordered, size)]
    return [EXACT, shortcuts, *partial] if shortcuts else [EXACT]


class Sense(StrEnum):
    """Which way a positive torque turns, seen from the right end. It changes arrows, not numbers."""

    COUNTERCLOCKWISE = "counterclockwise"
    CLOCKWISE = "clockwise"


class CutSide(StrEnum):
    """Which side of a cut is summed for the internal torque. Left reverses every T, τ and φ."""

    RIGHT = "right"
    LEFT = "left"


@dataclass(frozen=True)
class SignRule:
    sense: Sense = Sense.COUNTERCLOCKWISE
    cut_side: CutSide = CutSide.RIGHT
