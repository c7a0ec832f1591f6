"""A frame's nodes and members on the page, and labels beside them."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from sheets.figures.beams.supports import draw_hinge
from sheets.figures.scene import INK, Box, Label, Point, Scene
from sheets.figures.settings import FigureSettings
from sheets.text import symbol

_MARGIN = 82  # that labels keep within, to either side of the frame
_LEADER = 13
_NEAR_SPOTS = 220
_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8)  # sixteenths


def moved(point: Point, way: Point, distance: float) -> Point:
    return point[0] + way[0] * distance, point[1] + way[1] * distance


def dot(one: Point, other: Point) -> float:
    return one[0] * other[0] + one[1] * other[1]


@dataclass(frozen=True)
class Line:
    start: Point
    end: Point

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def along(self) -> Point:
        return (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length

    @property
    def up(self) -> Point:
        """Away from its dashed side."""
        return self.along[1], -self.along[0]

    def offsets(self, point: Point) -> Point:
        """How far the point is along it, and above it."""
        way = (point[0] - self.start[0], point[1] - self.start[1])
        return dot(way, self.along), dot(way, self.up)

    def distance_to(self, point: Point) -> float:
        return math.dist(point, self.at(min(max(self.offsets(point)[0] / self.length, 0), 1)))

    def at(self, share: float, height: float = 0) -> Point:
        return moved(moved(self.start, self.along, share * self.length), self.up, height)


class Outline:
    """To scale, within that width and height. Its top left corner is at (0, top)."""

    def __init__(self, settings: FigureSettings, key: str, size: Point, top: float = 0) -> None:
        """`key` is that of the rows that name the members."""
        places = {row.word("name"): (row.number("x"), row.number("y")) for row in settings.rows("nodes")}
        xs, ys = zip(*places.values(), strict=True)
        self.scale = 1 / max((max(xs) - min(xs)) / size[0], (max(ys) - min(ys)) / size[1])
        self.width, self.height = ((max(each) - min(each)) * self.scale for each in (xs, ys))
        self.nodes = {
            name: ((x - min(xs)) * self.scale, top + (max(ys) - y) * self.scale)
            for name, (x, y) in places.items()
        }
        self.members = [row.word("member").split() for row in settings.rows(key)]
        self.lines = [self.line(*names) for names in self.members]
        self._hinges = [row.word("names").split() for row in settings.rows("hinges")]
        self._reach = (self.width / 2 - size[0] / 2 - _MARGIN, self.width / 2 + size[0] / 2 + _MARGIN)
        self.taken = {  # the ways from each node in which something is drawn
            node: [
                self.line(node, other).along
                for x in self.members
                if node in x
                for other in x
                if other != node
            ]
            for node in self.nodes
        }

    def line(self, start: str, end: str) -> Line:
        return Line(self.nodes[start], self.nodes[end])

    def crowding(self, node: str, way: Point) -> float:
        """1 if something is drawn that way from the node."""
        return round(max((dot(way, each) for each in self.taken[node]), default=-1), 3)

    def open_side(self, node: str) -> Point:
        ways = [
            (math.cos(turn * math.pi / 4), math.sin(turn * math.pi / 4)) for turn in (5, 7, 3, 1, 6, 4, 0, 2)
        ]
        return min(ways, key=lambda way: self.crowding(node, way))

    def is_beside(self, line: Line, side: float, box: Box) -> bool:
        """On that side of the member, and nearer to it than to any other. Elsewhere a label may mislead."""
        middle = ((box.left + box.right) / 2, (box.top + box.bottom) / 2)
        along, height = line.offsets(middle)
        is_nearest = all(abs(height) <= each.distance_to(middle) + 1 for each in self.lines)
        return side * height > 0 and -6 < along < line.length + 6 and is_nearest

    def draw(self, scene: Scene, width: float) -> None:
        for line in self.lines:
            scene.line(line.start, line.end, width=width)
            scene.keep_clear(line.start, line.end)
        for node, *toward in self._hinges:
            way = self.line(node, toward[0]).along if toward else (0, 0)
            draw_hinge(scene, moved(self.nodes[node], way, 5.5), 2.2 + width * 0.7)

    def name_nodes(self, scene: Scene, colour: str = INK) -> None:
        for name, point in self.nodes.items():
            scene.place(
                [
                    self._clear(
                        scene, _spots(point, self.open_side(name), Label(point, symbol(name), colour=colour))
                    )
                ]
            )

    def label(self, scene: Scene, label: Label, way: Point, suits: Callable[[Box], bool] = bool) -> None:
        """Beside its point: that way from it if there is room, or else as near as there is, with a leader."""
        point = label.at
        suited = (each for each in islice(_spots(point, way, label), _NEAR_SPOTS) if suits(each.box))
        label = self._clear(scene, chain(suited, _spots(point, way, label)))
        left, top, right, bottom = label.box
        nearest = (min(max(point[0], left), right), min(max(point[1], top), bottom))
        if math.dist(nearest, point) > _LEADER:
            scene.extension(point, nearest)
        scene.place([label])

    def _clear(self, scene: Scene, spots: Iterable[Label]) -> Label:
        for label in spots:
            is_inside = self._reach[0] <= label.box.left and label.box.right <= self._reach[1]
            if is_inside and scene.is_free(label.box.widened(5)):
                break
        return label


def _spots(point: Point, way: Point, label: Label) -> Iterator[Label]:
    left, top, right, bottom = replace(label, at=(0, 0)).box
    for gap, turn in _PLACES:
        angle = math.atan2(way[1], way[0]) + turn * math.pi / 8
        x, y = math.cos(angle), math.sin(angle)
        # The side or the corner of its box that faces the point.
        across, down = (max(-1, min(1, 1.5 * each)) for each in (x, y))
        middle = (
            point[0] + gap * x + across * (right - left) / 2,
            point[1] + gap * y + down * (bottom - top) / 2,
        )
        yield replace(label, at=(middle[0], middle[1] - (top + bottom) / 2))


_PLACES = sorted(
    ((gap, turn) for gap in range(4, 160, 6) for turn in _TURNS), key=lambda x: x[0] + 2 * abs(x[1])
)
