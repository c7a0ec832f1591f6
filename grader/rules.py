"""What an instructor decides about marking."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from grader.conventions import EXACT, Convention, mixes
from grader.messages import Message, require_within

# Counts the changes to how sheets are marked. Stored marks stay until staff regrade them.
EDITION = 2
TOLERANCE = 0.01
TOLERANCE_PERCENT_LIMITS = (0.1, 20.0)
# Of a diagram's largest ordinate. It covers zeros, and sums that nearly cancel.
DIAGRAM_FLOOR = 0.005


class Accepted(StrEnum):
    ANY = "any"  # exact and rounded formulas, in any mix
    EXACT = "exact"
    ROUNDED = "rounded"

    def of(self, shortcuts: Convention) -> tuple[Convention, ...]:
        return _accepted(self, shortcuts)


@cache
def _accepted(accepted: Accepted, shortcuts: Convention) -> tuple[Convention, ...]:
    if accepted is Accepted.ANY:
        return tuple(mixes(shortcuts))
    return (EXACT if accepted is Accepted.EXACT else shortcuts,)


@dataclass(frozen=True)
class Rules:
    tolerance: float = TOLERANCE
    conventions: Accepted = Accepted.ANY
    follow_through: float = 1.0  # the share of a step's points

    @property
    def floor_share(self) -> float:
        return min(DIAGRAM_FLOOR, self.tolerance / 2)

    def __post_init__(self) -> None:
        for name, share, (low, high) in (
            (Message("Tolerance, %"), self.tolerance, TOLERANCE_PERCENT_LIMITS),
            (Message("Worth of follow-through, %"), self.follow_through, (0.0, 100.0)),
        ):
            require_within(round(share * 100, 9), low, high, name)
