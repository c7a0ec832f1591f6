"""Sizes on the page, and the dimensions of a cross-section."""

import math

from sheets.figures.drafting import arrow, arrowhead
from sheets.figures.scene import INK, Point, Scene
from sheets.figures.settings import Measured


def fitted(*lengths: Measured, size: float, least: float) -> list[float]:
    """To one scale, with the longest at `size`. Any too short to see is drawn at `least`."""
    longest = max(abs(length.value) for length in lengths) or 1
    return [max(least, abs(length.value) / longest * size) for length in lengths]


def share(part: Measured, whole: Measured) -> float:
    return min(1.0, abs(part.value / whole.value)) if whole.value else 1.0


def polar(centre: Point, radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return centre[0] + radius * math.cos(angle), centre[1] - radius * math.sin(angle)


def span(scene: Scene, start: Point, end: Point) -> None:
    scene.line(start, end, width=0.6)
    head = min(7, math.dist(start, end) / 3)
    arrowhead(scene, start, end, length=head)
    arrowhead(scene, end, start, length=head)


def width_dimension(scene: Scene, left: float, right: float, edge: float, y: float, size: Measured) -> None:
    """Carried from the level `edge` to the level y, with the label on the far side."""
    is_below = y > edge
    for x in (left, right):
        scene.extension((x, edge), (x, y + (3 if is_below else -3)))
    span(scene, (left, y), (right, y))
    scene.label(((left + right) / 2, y + (16 if is_below else -8)), size.equation)


def height_dimension(scene: Scene, top: Point, bottom: Point, x: float, size: Measured) -> None:
    """Carried from two corners to x, with the label on the far side."""
    side = 1 if x > top[0] else -1
    for corner in (top, bottom):
        scene.extension(corner, (x + 3 * side, corner[1]))
    span(scene, (x, top[1]), (x, bottom[1]))
    stacked(scene, (x + 6 * side, (top[1] + bottom[1]) / 2), size, side)


def stacked(scene: Scene, at: Point, size: Measured, side: int, colour: str = INK) -> None:
    """The symbol over the amount, to the left (−1) or the right (+1) of a point."""
    for text, drop in ((size.symbol, -4), (size.under_symbol, 12)):
        scene.label((at[0], at[1] + drop), text, "start" if side > 0 else "end", colour)


def level_thickness(scene: Scene, corner: Point, thickness: float, x: float, size: Measured) -> None:
    """Of a level wall whose upper left corner is given, carried left to x."""
    for y, side in ((corner[1], -1), (corner[1] + thickness, 1)):
        scene.extension((corner[0], y), (x - 3, y))
        arrow(scene, [(x, y + 12 * side), (x, y)], width=0.6, head=6)
    scene.label((x - 6, corner[1] + thickness / 2 + 4), size.equation, "end")


def upright_thickness(scene: Scene, outer: Point, inner: Point, x: float, size: Measured) -> None:
    """Square across a wall, between a point on each face, with a leader left to x."""
    length = math.dist(outer, inner) or 1
    dx, dy = (inner[0] - outer[0]) / length * 12, (inner[1] - outer[1]) / length * 12
    tail = (outer[0] - dx, outer[1] - dy)
    arrow(scene, [tail, outer], width=0.6, head=6)
    arrow(scene, [(inner[0] + dx, inner[1] + dy), inner], width=0.6, head=6)
    scene.line(tail, (x - 2, tail[1]), width=0.6)
    scene.label((x - 6, tail[1] + 4), size.equation, "end")
