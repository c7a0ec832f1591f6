"""What marking yields. It holds no value of the key."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from grader.conventions import Convention


class Verdict(StrEnum):
    BLANK = "blank"
    UNREADABLE = "unreadable"
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    WRONG = "wrong"

    @property
    def is_fault(self) -> bool:
        return self not in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)


class Remark(StrEnum):
    UNSUPPORTED = "unsupported"  # a yes, a no or a choice whose supporting number is missing or wrong
    WITHHELD = "withheld"  # it would be follow-through, but too many steps before it are faults


@dataclass(frozen=True)
class StepMark:
    verdict: Verdict
    points: float
    remark: Remark | None = None
    mistakes: tuple[str, ...] = ()  # on follow-through: a repeat, which costs nothing more
    out_of: float = 1


@dataclass(frozen=True)
class Marks:
    steps: Mapping[str, StepMark]
    points: float
    max_points: float
    convention: Convention  # the one that the answers fit best

    @property
    def score(self) -> float:
        return self.points / self.max_points

    @property
    def has_withheld_credit(self) -> bool:
        return any(step.remark is Remark.WITHHELD for step in self.steps.values())
