"""Line breaking for Chinese. ReportLab's own knows Japanese punctuation, and starts lines with a comma."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.platypus.paragraph import (  # type: ignore[attr-defined]
    Paragraph,
    ParaLines,
    cjkU,
    makeCJKParaLine,
)

_NEVER_FIRST = frozenset("，。、；：？！）］》”’…～·,.;:?!)]%° ")
_NEVER_LAST = frozenset("（［《“‘～([")


def _is_wide(char: str) -> bool:
    return unicodedata.east_asian_width(char) in "WF"


def _may_break(before: str, after: str) -> bool:
    if before in _NEVER_LAST or after in _NEVER_FIRST:
        return False
    return before == " " or _is_wide(before) or _is_wide(after)


def _lines(chars: Sequence[cjkU], width: float) -> Iterator[Sequence[cjkU]]:
    start, chance, used = 0, 0, 0.0
    for at, char in enumerate(chars):
        if at > start and _may_break(chars[at - 1], char):
            chance = at
        used += char.width
        while used > width and at > start and char != " ":
            end = chance if chance > start else at  # a word longer than the line is cut
            yield chars[start:end]
            start, used = end, sum(carried.width for carried in chars[end : at + 1])
    if chars:
        yield chars[start:]


class ChineseParagraph(Paragraph):
    """Needs a style with wordWrap="CJK"."""

    def breakLinesCJK(self, maxWidths: Any) -> Any:
        if getattr(self, "_splitpara", False) and hasattr(self, "blPara"):
            return self.blPara  # the part of a split paragraph that is laid out already
        width = maxWidths[-1]
        chars = [cjkU(char, fragment, "utf8") for fragment in self.frags for char in fragment.text]
        lines = []
        for line in _lines(chars, width):
            used = sum(char.width for char in line)
            lines.append(makeCJKParaLine(line, width, used, width - used, False, False))
        return ParaLines(kind=1, lines=lines)
