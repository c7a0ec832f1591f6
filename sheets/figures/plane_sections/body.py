"""A section's material on the page: hatched parts, holes, centre lines, numbers, and the axes x and y."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from grader.mechanics.plane_figures import PlaneFigure, Polygon, Pose, edges_of, extent_of
from sheets.figures.drafting import arrow, centre_line, hatch
from sheets.figures.scene import FAINT, METAL, PAPER, Box, Path, Point, Scene, circle
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings
from sheets.text import plain, symbol

AXIS_REACH = 24  # beyond the material
_OUTLINE = 1.3
_BALLOON = 8.0
_SHARES = (0.65, 0.5, 0.35, 0.8, 0.2, 0.92, 0.08)  # of a part's width and height, where its number may go
_LEADER_ANGLES = (30, 150, 210, 330, 60, 120, 240, 300)


def parts_in(settings: FigureSettings) -> list[PlaneFigure]:
    return [
        PlaneFigure(
            row.word("shape"),
            row.number("width"),
            row.number("height"),
            (row.number("x"), row.number("y")),
            Pose(int(row.word("turn")) // 90, row.has("mirror")),
            row.has("hole"),
            *(row.number(key) if row.has(key) else 0 for key in ("s", "t", "z_0")),
        )
        for row in settings.rows("parts")
    ]


class Body:
    """The origin of the axes is that of the page."""

    def __init__(self, parts: Sequence[PlaneFigure], size: float) -> None:
        points = [(0.0, 0.0), *(point for part in parts for point in part.outline)]
        self.parts, self.scene = parts, Scene()
        self.scale = size / max(high - low for low, high in (extent_of(points, axis) for axis in (0, 1)))
        self.outlines = [[self.on_page(point) for point in part.outline] for part in parts]
        (left, right), (top, bottom) = (extent_of([*map(self.on_page, points)], axis) for axis in (0, 1))
        self.box = Box(left, top, right, bottom)
        self._edges = [edge for outline in self.outlines for edge in edges_of(outline)]
        self.outline = self._draw_material()

    def on_page(self, point: Point) -> Point:
        return point[0] * self.scale, -point[1] * self.scale

    def is_material(self, point: Point) -> bool:
        return (
            sum(part.sign for part, x in zip(self.parts, self.outlines, strict=True) if _holds(x, point)) > 0
        )

    def _draw_material(self) -> Path:
        """A part that lies within another is painted after it. The outline is left to go over the faint lines."""
        scene, solids = self.scene, [index for index, part in enumerate(self.parts) if not part.is_hole]
        for index in sorted(range(len(self.parts)), key=self._layer):
            part, outline = self.parts[index], self.outlines[index]
            if part.is_hole:
                scene.area(outline, PAPER, PAPER, _OUTLINE + 0.4)
                continue
            scene.area(outline, METAL, stroke=None)
            hatch(scene, [outline], 135 if solids.index(index) % 2 else 45, 3 if part.web else 6, FAINT)
        real: list[tuple[Point, Point]] = []
        removed: list[tuple[Point, Point]] = []
        for start, end in self._stretches():
            (x, y), length = _between(start, end, 0.5), math.dist(start, end)
            dx, dy = (end[1] - start[1]) / length * 0.05, (start[0] - end[0]) / length * 0.05
            is_real = self.is_material((x + dx, y + dy)) or self.is_material((x - dx, y - dy))
            (real if is_real else removed).append((start, end))
            scene.keep_clear(start, end)
        if removed:
            scene.add(Path(_joined(removed), FAINT, 0.6, dashes=(3.0, 3.0)))
        return Path(_joined(real), width=_OUTLINE)

    def _layer(self, index: int) -> tuple[int, bool]:
        part, inside = self.parts[index], self._inner_point(index)
        around = (x for x, outline in zip(self.parts, self.outlines, strict=True) if _holds(outline, inside))
        larger = [each for each in around if each.area > part.area and each.is_hole]
        return len(larger), part.is_hole

    def _inner_point(self, index: int) -> Point:
        piece = self.parts[index].pieces[0]
        return self.on_page((sum(x for x, _ in piece) / len(piece), sum(y for _, y in piece) / len(piece)))

    def _stretches(self) -> Iterator[tuple[Point, Point]]:
        """The edges, each once, cut wherever another part's corner lies on them."""
        corners = [
            point
            for part, outline in zip(self.parts, self.outlines, strict=True)
            for point in {"circle": [], "half-circle": [outline[0], outline[-1]]}.get(part.shape, outline)
        ]
        seen = set()
        for start, end in self._edges:
            cuts = [point for point in corners if _distance(point, start, end) < 0.05]
            for a, b in pairwise([start, *sorted(cuts, key=lambda each: math.dist(start, each)), end]):
                place = frozenset((round(x, 2), round(y, 2)) for x, y in (a, b))
                if math.dist(a, b) > 0.01 and place not in seen:
                    seen.add(place)
                    yield a, b

    def draw_axes(self) -> None:
        right, top = self.box.right + AXIS_REACH, self.box.top - AXIS_REACH
        for start, tip in (((self.box.left, 0.0), (right, 0.0)), ((0.0, self.box.bottom), (0.0, top))):
            arrow(self.scene, [start, tip], width=0.7)
            self.scene.keep_clear(start, tip)
        self.scene.label((right - 4, -7 if self.box.top < -AXIS_REACH else 16), symbol("x"))
        self.scene.label((7, top + 8), symbol("y"), "start")
        self.scene.area(circle((0, 0), 2.2), PAPER, width=0.9)

    def draw_centre_lines(self) -> None:
        """Of round parts and profiles. None passes through a centroid that the student must find."""
        for part, outline in zip(self.parts, self.outlines, strict=True):
            centre = self.on_page(part.centroid)
            upright = {"circle": (0, 1), "i-beam": (0, 1), "half-circle": (0,), "channel": (1,)}
            for axis in (0, 1):
                if part.pose.source_of(axis)[0] in upright.get(part.shape, ()):
                    low, high = extent_of(outline, 1 - axis)
                    self.centre_line(axis, centre[axis], low - 5, high + 5)

    def centre_line(self, axis: int, level: float, start: float, end: float) -> None:
        ends = [(level, each) if axis == 0 else (each, level) for each in (start, end)]
        centre_line(self.scene, *ends)
        self.scene.keep_clear(*ends)

    def number_parts(self) -> None:
        for index in range(len(self.parts) if len(self.parts) > 1 else 0):
            centre, foot = next(self._places_for_number(index))
            if foot:
                self.scene.line(foot, centre, width=0.6)
                self.scene.keep_clear(foot, centre)
            self.scene.area(circle(centre, _BALLOON), PAPER, width=0.6)
            self.scene.keep_clear(*circle(centre, _BALLOON + 2))
            self.scene.label((centre[0], centre[1] + 4), plain(str(index + 1)), size=11.5)

    def _places_for_number(self, index: int) -> Iterator[tuple[Point, Point | None]]:
        """Within the part where there is room, or else beside it, with a leader that is short and in the clear."""
        points = list(self._points_within(index)) or [self._inner_point(index)]
        room = {point: self._clearance(point) for point in points}
        for point in sorted(points, key=lambda each: -round(room[each], 1)):
            if room[point] > _BALLOON + 1 and self.scene.is_free(_around(point, _BALLOON)):
                yield point, None
        others = [x for at, x in enumerate(self.outlines) if at != index and not self.parts[index].is_hole]
        for is_strict, reach, foot, angle in product(
            (True, False), (22, 34, 52), points[::3], _LEADER_ANGLES
        ):
            centre = polar(foot, reach, angle)
            along = (_between(foot, centre, step / reach) for step in range(0, reach, 2))
            if (
                self.scene.is_free(_around(centre, _BALLOON + 2))
                and not (is_strict and self.is_material(centre))
                and not (is_strict and any(_holds(x, point) for point in along for x in others))
            ):
                yield centre, foot
        yield (self.box.right + 2 * AXIS_REACH, self.box.top + 20 * index), points[0]

    def _points_within(self, index: int) -> Iterator[Point]:
        part = self.parts[index]
        for piece in part.pieces:
            (left, right), (bottom, top) = extent_of(piece, 0), extent_of(piece, 1)
            for across, up in product(_SHARES, _SHARES):
                point = self.on_page((left + (right - left) * across, bottom + (top - bottom) * up))
                if _holds(self.outlines[index], point) and self.is_material(point) != part.is_hole:
                    yield point

    def _clearance(self, point: Point) -> float:
        return min(_distance(point, *edge) for edge in self._edges)


def _around(centre: Point, reach: float) -> Box:
    return Box(*(each + sense * reach for sense in (-1, 1) for each in centre))


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _distance(point: Point, start: Point, end: Point) -> float:
    dx, dy = end[0] - start[0], end[1] - start[1]
    share = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy or 1)
    return math.dist(point, _between(start, end, min(1, max(0, share))))


def _holds(outline: Polygon, point: Point) -> bool:
    x, y = point
    crossings = (
        x < x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in edges_of(outline)
        if (y0 < y) != (y1 < y)
    )
    return sum(crossings) % 2 == 1


def _joined(stretches: Sequence[tuple[Point, Point]]) -> list[list[Point]]:
    lines: list[list[Point]] = []
    for start, end in stretches:
        if lines and math.dist(lines[-1][-1], start) < 0.02:
            lines[-1].append(end)
        else:
            lines.append([start, end])
    return lines
