"""What the drawings of rods share: a rod's direction, number and angle, and labels that find room."""

import math
from collections.abc import Sequence

from sheets.figures.beams.supports import draw_hinge
from sheets.figures.drafting import draw_number
from sheets.figures.labels import labels_around
from sheets.figures.scene import INK, Box, Label, Point, Scene, arc, circle
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings
from sheets.text import Text

ROD_WIDTH = 2.4
_SQUARE_HEADINGS = {"right": 0.0, "up": 90.0, "left": 180.0, "down": 270.0}
_ARC_RADIUS = 25.0
_LINE_PITCH = 14.5


def is_slanted(row: FigureSettings) -> bool:
    return row.word("toward") not in _SQUARE_HEADINGS


def heading_of(row: FigureSettings) -> float:
    """In degrees, counterclockwise from the right."""
    if not is_slanted(row):
        return _SQUARE_HEADINGS[row.word("toward")]
    rise, side = row.word("toward").split("-")
    angle = math.degrees(row.number("angle"))
    return (angle if side == "right" else 180 - angle) * (1 if rise == "up" else -1)


def direction_of(row: FigureSettings) -> Point:
    """A unit vector on the page."""
    return polar((0, 0), 1, heading_of(row))


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def name_of(row: FigureSettings, key: str) -> Text:
    """The symbol alone, where there is one."""
    return row.measured(key).symbol or row.equation(key)


def draw_rod(scene: Scene, start: Point, end: Point) -> None:
    scene.line(start, end, width=ROD_WIDTH)
    scene.keep_clear(start, end)


def draw_pin(scene: Scene, at: Point) -> None:
    draw_hinge(scene, at)
    scene.keep_clear(*circle(at, 6))


def number_rod(scene: Scene, start: Point, end: Point, number: int) -> None:
    """In a ring beside the rod, and above it where there is room."""
    across = math.degrees(math.atan2(start[1] - end[1], end[0] - start[0])) % 180 + 90
    sides = sorted((across, across + 180), key=lambda side: round(-math.sin(math.radians(side)), 6))
    spots = [
        polar(between(start, end, share), 14, side) for share in (0.55, 0.7, 0.4, 0.25) for side in sides
    ]
    x, y = next(((x, y) for x, y in spots if scene.is_free(Box(x - 8, y - 8, x + 8, y + 8))), spots[0])
    draw_number(scene, (x, y), number, radius=7.5)
    scene.keep_clear(*circle((x, y), 8))


def mark_angle(scene: Scene, corner: Point, heading: float, text: Text, colour: str = INK) -> None:
    """The acute angle between a line that leaves the corner and the horizontal."""
    level = 180.0 * round(heading / 180)
    scene.extension(corner, polar(corner, _ARC_RADIUS + 14, level))
    curve = arc(corner, _ARC_RADIUS, _ARC_RADIUS, level, heading)
    scene.line(*curve, stroke=colour, width=0.7)
    scene.keep_clear(*curve)
    x, y = polar(corner, _ARC_RADIUS + 3, (level + heading) / 2)
    outward, rises = 1 if x > corner[0] else -1, y < corner[1]
    baseline = corner[1] + (-11 if rises else 19)
    half = Label((0, 0), text).box.right
    inside = (Label((x + outward * (half + gap), baseline), text, colour=colour) for gap in range(0, 30, 3))
    scene.place([*inside, *labels_around((x, y), text, colour)])


def write_block(scene: Scene, edge: Point, lines: Sequence[tuple[Text, str]], side: int) -> None:
    """Coloured lines one under another, above (−1) or below (+1) a point."""
    first = edge[1] + 13 if side > 0 else edge[1] - 6 - _LINE_PITCH * (len(lines) - 1)
    blocks = (
        [
            Label((edge[0] + shift, first + side * away + _LINE_PITCH * row), text, colour=colour)
            for row, (text, colour) in enumerate(lines)
        ]
        for away in range(0, 150, 10)
        for shift in (0, 10, -10, 20, -20, 30, -30)
    )
    for block in blocks:
        if all(scene.is_free(label.box.widened(3)) for label in block):
            break
    for label in block:
        scene.place([label])
