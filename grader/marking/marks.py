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
    UNSUPPORTED = "unsupported"  # a conclusion whose supporting number is blank, or counts for nothing
    REPEATS = "repeats"  # it would follow, but only because invented values leave a number as it was
    NOT_THERE = "not_there"  # left blank, and by the student's own earlier answers there is no such value
    WITHHELD = "withheld"  # it follows, but too few answers fit the student's own givens for full credit
    COPIED = "copied"  # it follows, on a sheet that fits another variant. Students are not shown this


@dataclass(frozen=True)
class StepMark:
    verdict: Verdict
    points: float
    remark: Remark | None = None
    mistakes: tuple[str, ...] = ()  # on follow-through: a repeat, which costs nothing more
    out_of: float = 1
    slip_in: str | None = None  # the given or unasked step whose wrong value explains this answer
    parts: "tuple[StepMark, ...]" = ()  # of a drawing: one for each of the student's own stretches

    @property
    def awaits_its_number(self) -> bool:
        return self.verdict is Verdict.BLANK and self.remark is Remark.UNSUPPORTED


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
    def withheld(self) -> list[str]:
        """The steps whose follow-through staff may grant."""
        return [id for id, step in self.steps.items() if step.remark in (Remark.WITHHELD, Remark.COPIED)]

    @property
    def has_withheld_credit(self) -> bool:
        return bool(self.withheld)
