"""Text that wraps. ReportLab's own paragraph reads markup, and starts Chinese lines with a comma."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby
from operator import itemgetter

from reportlab.platypus import Flowable

from sheets.figures.scene import INK, SUBSCRIPT_SCALE
from sheets.pdf.canvas import draw_string
from sheets.pdf.fonts import by_face, width_of
from sheets.text import Text, plain

GREY = "#566072"
_CELL_PADDING = 7
_LEADING = 1.32
_SUBSCRIPT_DROP = 2
_SPACES = re.compile(r"[^\S\u00a0]+")
_NEVER_FIRST = frozenset("，。、；：？！）］》”’…～·,.;:?!)]%° ")
_NEVER_LAST = frozenset("（［《“‘～([")

# Text with its face, its size, and how far it drops below the baseline.
Span = tuple[str, tuple[str, float, float]]


@dataclass(frozen=True)
class Style:
    face: str = "text"
    size: float = 9.5
    colour: str = INK
    before: float = 0
    after: float = 0
    is_heading: bool = False
    right: bool = False


TITLE = Style("bold", 15, after=3)
HEADING = Style("bold", 11.5, before=11, after=4, is_heading=True)
SUBHEADING = Style("bold", 9.5, before=8, after=2, is_heading=True)
BODY = Style(after=4)
CELL = Style(size=8.8)
STRONG_CELL = Style("bold", 8.8)
NOTE = Style(size=8.3, colour=GREY)


def paragraph(text: Text | str, style: Style = BODY) -> "_Paragraph":
    spans: list[Span] = []
    for run in plain(text) if isinstance(text, str) else text:
        size = round(style.size * SUBSCRIPT_SCALE, 1) if run.subscript else style.size
        for face, part in by_face(run.text, style.face if run.face == "text" else run.face):
            part = _SPACES.sub(" ", part)
            if part := part.lstrip(" ") if not spans or spans[-1][0].endswith(" ") else part:
                spans.append((part, (face, size, _SUBSCRIPT_DROP if run.subscript else 0)))
    return _Paragraph(spans, style)


def column_for(texts: Iterable[Text], style: Style, least: float, most: float) -> float:
    """The width of a column in which these symbols do not wrap."""
    widths = (sum(map(_width, paragraph(text, style).spans)) + _CELL_PADDING for text in texts)
    return min(max([least, *widths]), most)


class _Paragraph(Flowable):
    def __init__(self, spans: list[Span], style: Style) -> None:
        super().__init__()
        self.spans, self.style = spans, style
        self.spaceBefore, self.spaceAfter, self.keepWithNext = style.before, style.after, style.is_heading

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        if self.width != available_width:
            self.lines = list(_lines(self.spans, available_width))
        self.width, self.height = available_width, len(self.lines) * self.style.size * _LEADING
        return self.width, self.height

    def split(self, available_width: float, available_height: float) -> list[Flowable]:
        self.wrap(available_width, available_height)
        fitting = int(available_height / (self.style.size * _LEADING))
        if fitting < 2:  # a first line is not left alone at the foot of a page
            return []
        parts = self.lines[:fitting], self.lines[fitting:]
        return [_Paragraph(list(chain(*lines)), self.style) for lines in parts if lines]

    def draw(self) -> None:
        self.canv.setFillColor(self.style.colour)
        for number, line in enumerate(self.lines):
            x = self.width - sum(map(_width, line)) if self.style.right else 0
            y = self.height - self.style.size * (1 + number * _LEADING)
            for text, (face, size, drop) in line:
                draw_string(self.canv, x, y - drop, text, face, size)
                x += width_of(text, face, size)


def _width(span: Span) -> float:
    text, (face, size, _drop) = span
    return width_of(text, face, size)


def _lines(spans: list[Span], width: float) -> Iterator[list[Span]]:
    if sum(map(_width, spans)) <= width:
        yield from [spans] if spans else []
        return
    chars = [(char, setting) for text, setting in spans for char in text]
    start, chance, used = 0, 0, 0.0
    for at, char in enumerate(chars):
        if at > start and _may_break(chars[at - 1][0], char[0]):
            chance = at
        used += _width(char)
        while used > width and at > start and char[0] != " ":
            end = chance if chance > start else at  # a word longer than the line is cut
            yield _joined(chars[start:end])
            start, used = end, sum(map(_width, chars[end : at + 1]))
    yield _joined(chars[start:])


def _joined(chars: Sequence[Span]) -> list[Span]:
    return [("".join(char for char, _ in alike), setting) for setting, alike in groupby(chars, itemgetter(1))]


def _may_break(before: str, after: str) -> bool:
    if before in _NEVER_LAST or after in _NEVER_FIRST:
        return False
    return before == " " or any(unicodedata.east_asian_width(char) in "WF" for char in (before, after))
