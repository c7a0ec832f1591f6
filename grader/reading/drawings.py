"""A drawn diagram as text, which is how it is stored: `0..2: -1; 2..3: -3 line 5; 3..6: 5 cap 0 peak 7.2 at 4.1`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from grader.messages import Message, Refusal, excerpt, located
from grader.reading.numbers import read_number
from grader.units import Unit

MAX_STRETCHES = 50
MAX_LENGTH = 5000
# How each bulges on the page. A stretch with no shape is constant.
SHAPES = {"line": 0, "cap": 1, "cup": -1}
_SHAPE_SIGNS = {"→": " line ", "->": " line ", "∩": " cap ", "∪": " cup ", "…": "..", "；": ";", "：": ":"}
# drawings.js has the same pattern.
_STRETCH = re.compile(
    r"(.*?)\.\.(.*?):(.*?)(?:\b(line|cap|cup)\b(.*?))?(?:\bpeak\b(.*?)(?:\bat\b(.*))?)?", re.IGNORECASE
)
_LONGEST_STRETCH = 400
_IN_A_CELL = str.maketrans(";；:：\n", "﹔﹔﹕﹕ ")  # small forms part nothing, and read as the signs typed


class StretchTexts(NamedTuple):
    """A row of the table, as typed."""

    start: str = ""
    end: str = ""
    first: str = ""
    shape: str = ""
    last: str = ""
    peak: str = ""
    place: str = ""


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    first: float  # in SI
    last: float
    bulge: int = 0  # 1 if it bulges towards greater values, and −1 if towards smaller ones
    peak: tuple[float, float] | None = None  # its place and value


Drawing = tuple[Stretch, ...]  # from the left. There may be gaps


def rows_in(text: str) -> list[StretchTexts]:
    """What is not of the form stays as a row's first value, so that a form can show it."""
    text = text[:MAX_LENGTH]
    for sign, word in _SHAPE_SIGNS.items():
        text = text.replace(sign, word)
    rows = []
    for part in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        match = _STRETCH.fullmatch(part) if len(part) <= _LONGEST_STRETCH and ":" in part else None
        row = (
            StretchTexts(*(each.strip() for each in match.groups(""))) if match else StretchTexts(first=part)
        )
        rows.append(row._replace(shape=row.shape.lower()))
    return rows


def text_of(rows: Iterable[StretchTexts]) -> str:
    def written(row: StretchTexts) -> str:
        start, end, first, shape, last, peak, place = (each.translate(_IN_A_CELL).strip() for each in row)
        start = start.removesuffix(".")
        rest = f"{shape} {last}" if shape in SHAPES else ""
        extremum = f"peak {peak} at {place}" if peak or place else ""
        return " ".join(f"{start}..{end}: {first} {rest} {extremum}".split())

    return "; ".join(map(written, rows))


def read_drawing(text: str, unit: Unit, axis_unit: Unit, upward: int, language: str) -> Drawing:
    """A stretch with no values is not drawn yet, and one with no length is a doubled cut."""
    if len(text) > MAX_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH)
    rows = rows_in(text)
    if len(rows) > MAX_STRETCHES:
        raise Refusal("A diagram may have at most {limit} stretches.", limit=MAX_STRETCHES)
    numbered = []
    for number, row in enumerate(rows, 1):
        with located(Message("Stretch {number}", number=number)):
            if (row.first or row.last or row.peak) and (
                stretch := _read(row, unit, axis_unit, upward, language)
            ):
                numbered.append((number, stretch))
    numbered.sort(key=lambda each: each[1].start)
    for (one, before), (other, after) in pairwise(numbered):
        if after.start < before.end - 1e-9:
            raise Refusal("Stretches {one} and {other} overlap.", one=min(one, other), other=max(one, other))
    return tuple(stretch for _, stretch in numbered)


def _read(row: StretchTexts, unit: Unit, axis_unit: Unit, upward: int, language: str) -> Stretch | None:
    def number(text: str, wanted: Unit, if_blank: Message) -> float:
        if not text:
            raise Refusal(if_blank)
        return wanted.to_si(read_number(text, wanted, language))

    no_place = Message(
        "“{text}” needs the places where it begins and ends, as in “0..2: 5” or “2..3: 5 line -1”.",
        text=excerpt(row.first),
    )
    start, end = (number(each, axis_unit, no_place) for each in (row.start, row.end))
    if end < start:
        raise Refusal("It ends before it begins.")
    if end == start:
        return None
    values = (row.first, row.last if row.shape else row.first)
    first, last = (number(each, unit, Message("Give the values at both its ends.")) for each in values)
    bulge, peak = SHAPES.get(row.shape, 0) * upward, None
    if row.peak or row.place:
        if not bulge:
            raise Refusal("Only a curved stretch has an extremum.")
        incomplete = Message("Give both the extremum's value and its place.")
        peak = number(row.place, axis_unit, incomplete), number(row.peak, unit, incomplete)
        if not start <= peak[0] <= end:
            raise Refusal(
                "The extremum's place is outside the stretch. Measure it from the left end of the member."
            )
    return Stretch(start, end, first, last, bulge, peak)
