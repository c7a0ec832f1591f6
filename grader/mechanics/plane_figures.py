"""The outlines of the parts of a cross-section, and the areas that they share. x runs right and y up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.units import EPSILON

Point = tuple[float, float]
Polygon = Sequence[Point]  # counterclockwise

SIMPLE_SHAPES = ("rectangle", "circle", "triangle", "isosceles", "half-circle")
PROFILE_SHAPES = ("i-beam", "channel", "angle")
_CHORDS = 48  # of a circle


def principal_angle(about_x: float, about_y: float, product: float) -> float:
    if math.isclose(about_x, about_y, rel_tol=EPSILON):
        return math.pi / 4 if abs(product) > EPSILON * abs(about_x) else 0.0
    return math.atan(2 * product / (about_y - about_x)) / 2


@dataclass(frozen=True)
class Pose:
    """Left and right change places first. Then come the quarter turns, counterclockwise."""

    turns: int = 0
    is_mirrored: bool = False

    def moved(self, x: float, y: float) -> Point:
        x = -x if self.is_mirrored else x
        return ((x, y), (-y, x), (-x, -y), (y, -x))[self.turns]

    def source_of(self, axis: int) -> tuple[int, int]:
        """Which axis of the upright part now lies along this one (0 for x, 1 for y), and in which sense."""
        along_x, along_y = self.moved(1, 0)[axis], self.moved(0, 1)[axis]
        return (0, int(along_x)) if along_x else (1, int(along_y))


@dataclass(frozen=True)
class PlaneFigure:
    """Upright, a triangle's right angle and an angle's heel are at the lower left, and a channel's web on the left.

    An isosceles triangle and a half-circle stand on their bases. Profiles have no fillets and no slope.
    """

    shape: str
    width: float
    height: float
    centroid: Point
    pose: Pose
    is_hole: bool
    web: float = 0
    flange: float = 0
    back: float = 0  # from the centroid to a channel's back, or to either outer face of an angle

    @property
    def sign(self) -> int:
        return -1 if self.is_hole else 1

    @cached_property
    def outline(self) -> Polygon:
        b, h, s, t = self.width, self.height, self.web, self.flange
        match self.shape:
            case "rectangle":
                return self._placed(box(0, 0, b, h))
            case "triangle" | "isosceles":
                return self._placed([(0, 0), (b, 0), (0 if self.shape == "triangle" else b / 2, h)])
            case "circle" | "half-circle":
                count, level = (_CHORDS, b / 2) if self.shape == "circle" else (_CHORDS // 2 + 1, 0)
                angles = (math.tau * index / _CHORDS for index in range(count))
                return self._placed(
                    [(b / 2 * (1 + math.cos(x)), level + b / 2 * math.sin(x)) for x in angles]
                )
            case "angle":
                return self._placed([(0, 0), (b, 0), (b, t), (s, t), (s, h), (0, h)])
        face = s if self.shape == "channel" else (b + s) / 2
        right = [(b, 0.0), (b, t), (face, t), (face, h - t), (b, h - t), (b, h)]
        left = [(0.0, h), (0, 0)] if self.shape == "channel" else [(b - x, y) for x, y in reversed(right)]
        return self._placed([*right, *left])

    @cached_property
    def pieces(self) -> list[Polygon]:
        """Convex ones, which make it up. A profile's web comes first."""
        if self.shape in SIMPLE_SHAPES:
            return [self.outline]
        b, h, s, t = self.width, self.height, self.web, self.flange
        left = (b - s) / 2 if self.shape == "i-beam" else 0
        if self.shape == "angle":
            return [self._placed(box(0, t, s, h)), self._placed(box(0, 0, b, t))]
        return [self._placed(box(*x)) for x in ((left, t, left + s, h - t), (0, 0, b, t), (0, h - t, b, h))]

    @cached_property
    def area(self) -> float:
        return area_of(self.outline)

    def _placed(self, upright: Polygon) -> Polygon:
        """From coordinates that start at the lower left."""
        b, h = self.width, self.height
        left, below = {
            "triangle": (b / 3, h / 3),
            "isosceles": (b / 2, h / 3),
            "half-circle": (b / 2, 2 * b / (3 * math.pi)),
            "channel": (self.back, h / 2),
            "angle": (self.back, self.back),
        }.get(self.shape, (b / 2, h / 2))
        moved = (self.pose.moved(x - left, y - below) for x, y in upright)
        points = [(self.centroid[0] + x, self.centroid[1] + y) for x, y in moved]
        return points[::-1] if self.pose.is_mirrored else points


def box(left: float, bottom: float, right: float, top: float) -> Polygon:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def edges_of(polygon: Polygon) -> list[tuple[Point, Point]]:
    return list(zip(polygon, [*polygon[1:], *polygon[:1]], strict=True))


def extent_of(points: Sequence[Point], axis: int) -> tuple[float, float]:
    return min(point[axis] for point in points), max(point[axis] for point in points)


def area_of(polygon: Polygon) -> float:
    x, y = polygon[0] if polygon else (0, 0)
    return sum((x0 - x) * (y1 - y) - (x1 - x) * (y0 - y) for (x0, y0), (x1, y1) in edges_of(polygon)) / 2


def left_of(polygon: Polygon, start: Point, end: Point) -> Polygon:
    """What lies to the left of a line."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    sides = [dx * (y - start[1]) - dy * (x - start[0]) for x, y in polygon]
    if min(sides, default=0) >= 0:
        return polygon
    kept = []
    for index, (x, y) in enumerate(polygon):
        (x0, y0), before, here = polygon[index - 1], sides[index - 1], sides[index]
        if (before < 0) != (here < 0):
            share = before / (before - here)
            kept.append((x0 + (x - x0) * share, y0 + (y - y0) * share))
        if here >= 0:
            kept.append((x, y))
    return kept


def shared(first: Sequence[Polygon], second: Sequence[Polygon]) -> list[Polygon]:
    """What two sets of convex pieces have in common. The second set has no degenerate edges."""
    found = []
    for piece in first:
        for other in second:
            common = piece
            for edge in edges_of(other):
                if not (common := left_of(common, *edge)):
                    break
            else:
                found.append(common)
    return found
