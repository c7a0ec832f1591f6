"""A drawing as a list of shapes. x runs right and y runs down; the picture is cropped to what is drawn."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from typing import Literal, NamedTuple

from sheets.text import Text

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

INK = "#1c2430"
FAINT = "#7b8696"
METAL = "#e6eaef"
PAPER = "#ffffff"
LOAD = "#a32a1d"
LOAD_TINT = "#f8e9e6"
PLOT = "#1d4f91"
TINT = "#eef3fa"
FONT_SIZE = 13.0
MAX_EXTENT = 10_000  # some twenty pages across
SUBSCRIPT_SCALE = 0.72
SUBSCRIPT_DROP = 0.22


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def widened(self, gap: float) -> "Box":
        return self._replace(left=self.left - gap, right=self.right + gap)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )

    def is_crossed_by(self, start: Point, end: Point) -> bool:
        if (start[1] < self.top and end[1] < self.top) or (start[1] > self.bottom and end[1] > self.bottom):
            return False  # most lines belong to another diagram
        enters, leaves = 0.0, 1.0
        for low, high, a, b in (
            (self.left, self.right, start[0], end[0]),
            (self.top, self.bottom, start[1], end[1]),
        ):
            if a != b:
                first, last = sorted(((low - a) / (b - a), (high - a) / (b - a)))
                enters, leaves = max(enters, first), min(leaves, last)
            elif not low < a < high:
                return False
        return enters < leaves


@dataclass(frozen=True)
class Path:
    lines: Sequence[Sequence[Point]]
    stroke: str | None = INK
    width: float = 1.0
    fill: str | None = None  # a filled path is closed, and filled even-odd
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Label:
    at: Point  # on the baseline
    text: Text
    anchor: Anchor = "middle"
    colour: str = INK
    size: float = FONT_SIZE

    @cached_property
    def box(self) -> Box:
        width = text_width(self.text, self.size)
        left = self.at[0] - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return Box(left - 1, self.at[1] - 0.8 * self.size, left + width + 1, self.at[1] + 0.28 * self.size)


@dataclass(frozen=True)
class Image:
    box: Box
    content: bytes
    media_type: str


def text_width(text: Text, size: float = FONT_SIZE) -> float:
    """An estimate on the wide side: a browser draws with whatever font it has."""
    return sum(size * (SUBSCRIPT_SCALE if run.subscript else 1) * sum(map(_ems, run.text)) for run in text)


@lru_cache(maxsize=1024)
def _ems(char: str) -> float:
    if unicodedata.east_asian_width(char) == "W" or char in "mMWмМ":
        return 1.0 if char.isalpha() and not char.isascii() else 0.88
    return 0.31 if char in " \u00a0.,·/[]()il" else 0.75 if char in "=−+<>" else 0.59


@dataclass
class Scene:
    shapes: list[Path | Label | Image] = field(default_factory=list, init=False)
    description: str = ""  # for those who cannot see it
    _obstacles: list[tuple[Point, Point]] = field(default_factory=list)
    _label_boxes: list[Box] = field(default_factory=list)
    _outermost: list[Point] = field(default_factory=list)  # all that may yet decide the bounds

    def add(self, shape: Path | Image) -> None:
        self.shapes.append(shape)
        self._reach(shape)

    def add_behind(self, path: Path) -> None:
        self.shapes.insert(0, path)
        self._reach(path)

    def _reach(self, shape: Path | Label | Image) -> None:
        if isinstance(shape, Path):
            self._outermost += chain.from_iterable(shape.lines)
        else:
            self._outermost += (shape.box[:2], shape.box[2:])

    def line(
        self, *points: Point, stroke: str = INK, width: float = 1.0, dashes: tuple[float, ...] = ()
    ) -> None:
        self.add(Path([points], stroke, width, dashes=dashes))

    def extension(self, *points: Point) -> None:
        """The faint line that carries a size out to its dimension."""
        self.line(*points, stroke=FAINT, width=0.6)

    def area(self, points: Sequence[Point], fill: str, stroke: str | None = INK, width: float = 1.2) -> None:
        self.add(Path([points], stroke, width, fill))

    def keep_clear(self, *points: Point) -> None:
        """Makes `place` keep labels off this line."""
        self._obstacles += pairwise(points)

    def write(self, label: Label) -> None:
        self.shapes.append(label)
        self._label_boxes.append(label.box)
        self._reach(label)

    def label(
        self, at: Point, text: Text, anchor: Anchor = "middle", colour: str = INK, size: float = FONT_SIZE
    ) -> None:
        self.write(Label(at, text, anchor, colour, size))

    def is_free(self, box: Box) -> bool:
        return not any(map(box.overlaps, self._label_boxes)) and not any(
            box.is_crossed_by(*line) for line in self._obstacles
        )

    def place(self, candidates: Iterable[Label]) -> Label:
        """Writes the first candidate that is in the clear, or else the last, on a patch of paper."""
        for label in candidates:
            if self.is_free(label.box):
                break
        left, top, right, bottom = label.box
        self.area(rectangle(left + 1, top, right - 1, bottom - 1), PAPER, stroke=None)
        self.write(label)
        return label

    def place_if_free(self, candidates: Iterable[Label]) -> None:
        """For a label that may be left out. It keeps a gap, so that two numbers never read as one."""
        for label in candidates:
            if self.is_free(label.box.widened(4)):
                self.place([label])
                return

    def bounds(self, margin: float = 3) -> Box:
        xs, ys = zip(*self._outermost, strict=True)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
        self._outermost = [(left, top), (right, bottom)]
        return Box(left - margin, top - margin, right + margin, bottom + margin)


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def arc(centre: Point, rx: float, ry: float, start: float = 0, end: float = 360) -> list[Point]:
    """Angles are in degrees, counterclockwise on the page from the right."""
    count = max(2, math.ceil(abs(end - start) / (7.5 if max(rx, ry) > 15 else 18)))
    angles = (math.radians(start + (end - start) * index / count) for index in range(count + 1))
    return [(centre[0] + rx * math.cos(angle), centre[1] - ry * math.sin(angle)) for angle in angles]


def circle(centre: Point, radius: float) -> list[Point]:
    return arc(centre, radius, radius)
