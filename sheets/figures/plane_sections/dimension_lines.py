"""Sets a section's dimensions in rows around it, the shortest nearest."""

from collections.abc import Sequence
from dataclasses import dataclass

from sheets.figures.drafting import arrow
from sheets.figures.plane_sections.body import AXIS_REACH, Body
from sheets.figures.scene import FAINT, Label, Path, Point, text_width
from sheets.figures.sections.dimensions import span
from sheets.figures.settings import FigureSettings, Measured
from sheets.text import Text

_SAME = 0.02
_SHORT = 16  # arrowheads no longer fit within it
_LINE = 14
_SIDES = {"left": -1, "above": -1, "right": 1, "below": 1}


@dataclass(frozen=True)
class _Dimension:
    """In the page's coordinates."""

    axis: int
    low: float
    high: float
    side: int
    size: Measured

    @property
    def lines(self) -> list[Text]:
        size = self.size
        if not size.symbol or (self.axis == 0 and text_width(size.equation) + 8 < self.high - self.low):
            return [size.equation]
        return [size.symbol, size.under_symbol]

    @property
    def label_size(self) -> tuple[float, float]:
        """Along the line, and across it."""
        width, height = max(map(text_width, self.lines)) + 2, _LINE * len(self.lines) + 2
        return (width, height) if self.axis == 0 else (height, width)

    @property
    def label_reach(self) -> tuple[float, float]:
        middle, half = (self.low + self.high) / 2, self.label_size[0] / 2 + 4
        return middle - half, middle + half

    def clashes_with(self, other: "_Dimension") -> bool:
        pairs = (((self.low, self.high), (other.low, other.high)), (self.label_reach, other.label_reach))
        return any(min(a[1], b[1]) - max(a[0], b[0]) > _SAME for a, b in pairs)


def draw_dimensions(body: Body, rows: Sequence[FigureSettings]) -> None:
    placed: list[_Dimension] = []
    spans = [(*_span(body, row), row) for row in rows]
    for axis, low, high, row in sorted(spans, key=lambda each: each[2] - each[1]):
        if high - low > _SAME:
            sides = (
                [_SIDES[row.word("side")]]
                if row.word("side") in _SIDES
                else [1, -1]
                if axis == 0
                else [-1, 1]
            )
            choices = (_Dimension(axis, low, high, side, row.measured("length")) for side in sides)
            placed.append(min(choices, key=lambda each: _cost(body, each, placed)))
    for axis, side in ((0, 1), (0, -1), (1, -1), (1, 1)):
        beside = [each for each in placed if (each.axis, each.side) == (axis, side)]
        has_axis = side == (-1, 1)[axis]
        level = _border(body, axis, side) + side * (AXIS_REACH + 8 if has_axis else 16)
        for lane in _lanes(beside):
            for dimension in lane:
                _draw(body, dimension, level)
            level += side * (max(each.label_size[1] for each in lane) + 10)


def _span(body: Body, row: FigureSettings) -> tuple[int, float, float]:
    axis = "xy".index(row.word("along"))
    low, high = sorted(body.on_page((row.number(key),) * 2)[axis] for key in ("from", "to"))
    return axis, low, high


def _border(body: Body, axis: int, side: int) -> float:
    return body.box[1 - axis + (2 if side > 0 else 0)]


def _features(body: Body, axis: int, station: float) -> list[float]:
    """How far across lie the corners and centres at this station."""
    points: list[Point] = []
    for part, outline in zip(body.parts, body.outlines, strict=True):
        is_round = part.shape in ("circle", "half-circle")
        points += outline[:: len(outline) // (4 if part.shape == "circle" else 2)] if is_round else outline
        points += [body.on_page(part.centroid)] if part.shape in ("circle", "i-beam", "channel") else []
    return [point[1 - axis] for point in points if abs(point[axis] - station) < _SAME]


def _cost(body: Body, dimension: _Dimension, placed: Sequence[_Dimension]) -> float:
    """Long extension lines are hard to follow, and each further row takes room."""
    axis, side = dimension.axis, dimension.side
    border, ends = _border(body, axis, side), (dimension.low, dimension.high)
    lengths = (min((abs(border - each) for each in _features(body, axis, end)), default=0) for end in ends)
    beside = [each for each in placed if (each.axis, each.side) == (axis, side)]
    crossed = sum(each.low < end - _SAME and end + _SAME < each.high for each in beside for end in ends)
    return round(sum(lengths)) + 40 * (len(_lanes([*beside, dimension])) - len(_lanes(beside))) + 60 * crossed


def _lanes(dimensions: Sequence[_Dimension]) -> list[list[_Dimension]]:
    lanes: list[list[_Dimension]] = []
    for dimension in dimensions:
        taken = [index for index, lane in enumerate(lanes) if any(map(dimension.clashes_with, lane))]
        if (index := max(taken, default=-1) + 1) == len(lanes):
            lanes.append([])
        lanes[index].append(dimension)
    return lanes


def _draw(body: Body, dimension: _Dimension, level: float) -> None:
    scene, axis, side, low, high = body.scene, dimension.axis, dimension.side, dimension.low, dimension.high

    def at(along: float, across: float) -> Point:
        return (along, across) if axis == 0 else (across, along)

    for station in (low, high):
        start = min(_features(body, axis, station), key=lambda each: side * each, default=0)
        scene.add_behind(
            Path([(at(station, _border(body, axis, side)), at(station, level + 3 * side))], FAINT, 0.6)
        )
        scene.extension(at(station, start), at(station, _border(body, axis, side)))
        scene.keep_clear(at(station, start), at(station, level))
    if high - low < _SHORT:
        scene.line(at(low, level), at(high, level), width=0.6)
        for tip, outward in ((low, -1), (high, 1)):
            arrow(scene, [at(tip + 11 * outward, level), at(tip, level)], width=0.6, head=6)
    else:
        span(scene, at(low, level), at(high, level))
    scene.keep_clear(at(low, level), at(high, level))

    lines, middle = dimension.lines, (low + high) / 2
    x, y = at(middle, level + side * (dimension.label_size[1] / 2 + 4))
    for index, text in enumerate(lines):
        label = Label((x, y + 3.5 + (_LINE + 0.2) * (index - (len(lines) - 1) / 2)), text)
        scene.place([label])
