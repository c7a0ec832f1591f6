"""From a term's total to its grade."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from grader.messages import Message
from sheets.translation import percent


class Scale(StrEnum):
    HUNDRED = "100"
    FIVE = "5"
    TEN = "10"
    LETTERS = "letters"
    PASS = "pass"


SCALE_NAMES = {
    Scale.HUNDRED: Message("100-point"),
    Scale.FIVE: Message("5-point"),
    Scale.TEN: Message("10-point"),
    Scale.LETTERS: Message("Letters"),
    Scale.PASS: Message("Pass or fail"),
}
# The lowest percentage of each grade, the best first. The last is the pass mark.
USUAL_THRESHOLDS: dict[Scale, tuple[float, ...]] = {
    Scale.HUNDRED: (60,),
    Scale.FIVE: (85, 70, 55),
    Scale.TEN: (40,),
    Scale.LETTERS: (90, 80, 70, 60),
    Scale.PASS: (60,),
}
BANDS_OF = {Scale.FIVE: "5432", Scale.LETTERS: "ABCDF"}


@dataclass(frozen=True)
class Grade:
    scale: Scale
    value: float | str  # empty in pass or fail
    is_pass: bool


def grade_of(share: float, scale: Scale, thresholds: Sequence[float]) -> Grade:
    """From the total as it is shown, so that a reader can check it. Halves round up."""
    shown = percent(share)
    if scale in (Scale.HUNDRED, Scale.TEN):
        whole = math.floor(shown + 0.5)
        return Grade(scale, whole if scale is Scale.HUNDRED else whole / 10, whole >= thresholds[-1])
    band = sum(shown < lowest for lowest in thresholds)
    value = BANDS_OF[scale][band] if scale in BANDS_OF else ""
    return Grade(scale, int(value) if scale is Scale.FIVE else value, band < len(thresholds))
