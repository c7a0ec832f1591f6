"""A table of named rows, such as the rolled I-beams of one standard. In a formula a row is its position, from 1."""

import operator
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from grader.messages import Refusal, excerpt
from grader.units import EPSILON, Unit

_LONGEST_NAME = 100
# Cyrillic letters as they stand in the names of profiles, and the other ways to write 100x8 or 6.5.
_ONE_SPELLING = str.maketrans("абвсух×*,", "abvcuxxx.")
_NUMBER_SIGN = re.compile(r"(?:n[or]?[.°]?|#|номер|số(?:hiệu)?|(?<=[^\W\d])[-–.])(?=\d)|(?<=\w)[号#]")
# What may stand before or after a name. Another shape's word may not: channel 20 is not I-beam 20.
SHAPES = {
    "i-beam": ("i-beam", "двутавр", "балка", "thép chữ i", "chữ i", "工字钢", "工", "i"),
    "channel": ("channel", "швеллер", "thép chữ c", "thép chữ u", "槽钢", "[", "c", "u"),
    "angle": ("angle", "уголок", "thép góc", "等边角钢", "角钢", "∟", "∠", "└", "l"),
}
_ANY_SHAPE = ("profile", "профиль", "thép")


@dataclass(frozen=True, eq=False)
class Column:
    """One property of every row. It is also a node of a formula, where it is a list."""

    table: str  # the name that the problem's file gives the table
    name: str
    symbol: str
    unit: Unit
    values: tuple[float, ...]  # in SI


@dataclass(frozen=True, eq=False)
class Table:
    id: str
    title: str
    names: tuple[str, ...]
    columns: Mapping[str, Column]
    credit: str = ""
    shape: str = ""  # of its profiles, where a section can be drawn of them
    doubtful: frozenset[str] = field(default_factory=frozenset)  # rows that books are likely to differ on

    @cached_property
    def _positions(self) -> Mapping[str, list[int]]:
        """By each way to write a name: in full, and as its number alone."""
        positions: dict[str, list[int]] = {}
        for position, name in enumerate(map(spelling, self.names), 1):
            positions.setdefault(name, []).append(position)
        full = set(positions)
        for position, name in enumerate(map(spelling, self.names), 1):
            if (number := re.sub(r"^\D+|u$", "", name)) not in full:
                positions.setdefault(number, []).append(position)
        return positions

    @cached_property
    def _words_around(self) -> re.Pattern[str]:
        words = [re.escape(spelling(word)) for word in (*SHAPES.get(self.shape, ()), *_ANY_SHAPE)]
        # After a number, a single letter belongs to the name.
        return re.compile(f"^(?:{'|'.join(words)})+|(?:{'|'.join(x for x in words if len(x) > 1)})$")

    def position_of(self, text: str) -> float:
        name = spelling(text[:_LONGEST_NAME])
        if name not in self._positions:
            name = self._words_around.sub("", name)
        found = self._positions.get(name, [])
        if len(found) == 1:
            return float(found[0])
        kindred = re.compile(re.escape(name) + r"(?:[a-z]+|x.+)")
        found = found or [
            at for key, each in self._positions.items() if kindred.fullmatch(key) for at in each
        ]
        if name and len(set(found)) > 1:
            raise Refusal(
                "“{text}” may mean any of these rows: {names}. Write the name in full.",
                text=excerpt(text),
                names=excerpt(", ".join(map(self.name_at, sorted(set(found)))), 200),
            )
        raise Refusal(
            "“{text}” is not a row of the table. Its rows run from {first} to {last}.",
            text=excerpt(text),
            first=self.names[0],
            last=self.names[-1],
        )

    def name_at(self, position: float) -> str:
        return self.names[index_of(position, len(self.names))]


def index_of(position: float, count: int) -> int:
    if position != int(position) or not 1 <= position <= count:
        raise Refusal("The formula gives {value}, which is no row's position.", value=position)
    return int(position) - 1


def stretch_of(x: float, xs: Sequence[float]) -> int:
    """The index of the first of the two neighbouring rows that x lies between."""
    if len(xs) < 2 or any(map(operator.ge, xs, xs[1:])):
        raise Refusal("To interpolate, the table needs two or more rows in ascending order.")
    if not xs[0] - EPSILON * abs(xs[0]) <= x <= xs[-1] + EPSILON * abs(xs[-1]):
        raise Refusal(
            "{value} is outside the table, which runs from {first} to {last}.",
            value=float(f"{x:.4g}"),
            first=xs[0],
            last=xs[-1],
        )
    return bisect_right(xs, x, 1, len(xs) - 1) - 1


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    at = stretch_of(x, xs)
    (x0, y0), (x1, y1) = list(zip(xs, ys, strict=True))[at : at + 2]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def spelling(name: str) -> str:
    """The same for №20а and 20a, and for 100×100×8 and 100x8."""
    bare = _NUMBER_SIGN.sub("", "".join(unicodedata.normalize("NFKC", name).casefold().split()))
    # A spreadsheet may write 20 as 20.0, and 6.5 as 6.50.
    bare = re.sub(
        r"(?<=\d)\.\d+", lambda part: part[0].rstrip("0").rstrip("."), bare.translate(_ONE_SPELLING)
    )
    return re.sub(r"(?<![\d.])(\d+)x\1x", r"\1x", bare)
