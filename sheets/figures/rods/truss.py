"""Bars that meet in a loaded joint, and where the joint moves to."""

import math
from collections.abc import Sequence

from sheets.figures.drafting import arrow, hatch
from sheets.figures.labels import labels_around
from sheets.figures.rods.description import describe_displaced_joint, describe_truss
from sheets.figures.rods.parts import (
    ROD_WIDTH,
    between,
    direction_of,
    draw_pin,
    draw_rod,
    heading_of,
    is_slanted,
    mark_angle,
    name_of,
    number_rod,
)
from sheets.figures.scene import FAINT, INK, LOAD, METAL, PLOT, Point, Scene, circle, rectangle
from sheets.figures.sections.dimensions import height_dimension, polar, width_dimension
from sheets.figures.settings import FigureSettings, draws
from sheets.text import symbol

JOINT = (0.0, 0.0)
_WIDTH, _HEIGHT = 270.0, 190.0
_FORCE = 62.0
_LARGEST_MOVE = 140.0
_STUB = 135.0
# The coordinate that is the same all along a support, and its sign.
_SUPPORTS = {"ceiling": (1, -1), "floor": (1, 1), "left-wall": (0, -1), "right-wall": (0, 1)}


@draws("bars-at-joint")
def draw_truss(settings: FigureSettings) -> Scene:
    scene, bars = Scene(description=describe_truss(settings)), settings.rows("bars")
    axis, side = _SUPPORTS[settings.word("support")]
    anchors = _anchors(bars, axis, side)
    _draw_support(scene, anchors, axis, side)
    for anchor in anchors:
        draw_rod(scene, JOINT, anchor)
    if settings.has("mass"):
        _draw_mass(scene, settings)
    for row in settings.rows("forces"):
        _draw_force(scene, row)
    for at in (JOINT, *anchors):
        draw_pin(scene, at)
    _dimension(scene, settings, anchors, axis)
    for row, anchor in zip(bars, anchors, strict=True):
        if is_slanted(row):
            mark_angle(scene, anchor, heading_of(row) + 180, row.equation("angle"))
    scene.place(labels_around(JOINT, symbol("C"), heading=45))
    for number, anchor in enumerate(anchors, 1):
        number_rod(scene, JOINT, anchor, number)
    return scene


def _anchors(bars: Sequence[FigureSettings], axis: int, side: int) -> list[Point]:
    """To scale, as large as there is room for."""
    directions = [direction_of(row) for row in bars]
    if any(each[axis] * side < 1e-9 for each in directions):
        raise ValueError("a bar never reaches the support")
    ends = [between(JOINT, each, side / each[axis]) for each in directions]
    width, height = (max(each) - min(each) for each in zip(JOINT, *ends, strict=True))
    return [between(JOINT, end, 1 / max(width / _WIDTH, height / _HEIGHT)) for end in ends]


def _draw_support(scene: Scene, anchors: Sequence[Point], axis: int, side: int) -> None:
    along, face = [anchor[1 - axis] for anchor in anchors], anchors[0][axis] + side * 3
    corners = rectangle(face, min(along) - 18, face + side * 9, max(along) + 18)
    body = [(y, x) for x, y in corners] if axis else corners
    hatch(scene, [body])
    scene.line(body[0], body[3], width=1.6)
    scene.keep_clear(*body, body[0])


def _draw_mass(scene: Scene, settings: FigureSettings) -> None:
    body = rectangle(-13, 44, 13, 66)
    scene.line(JOINT, (0, 44))
    scene.area(body, METAL)
    scene.keep_clear(JOINT, (0, 44), *body, body[0])
    scene.place(labels_around((0, 69), settings.equation("mass"), LOAD, 270))


def _draw_force(scene: Scene, row: FigureSettings) -> None:
    heading = _force_heading(row)
    tip = polar(JOINT, _FORCE, heading)
    arrow(scene, [JOINT, tip], LOAD, width=2.1, head=13)
    scene.keep_clear(JOINT, tip)
    if is_slanted(row):
        mark_angle(scene, JOINT, heading, row.equation("angle"), LOAD)
    scene.place(labels_around(tip, row.equation("value"), LOAD, 90 if tip[1] < 1 else 270))


def _force_heading(row: FigureSettings) -> float:
    return heading_of(row) + (180 if row.number("value") < 0 else 0)


def _dimension(scene: Scene, settings: FigureSettings, anchors: Sequence[Point], axis: int) -> None:
    """On the side that the load leaves free."""
    pulls = [polar(JOINT, 1, _force_heading(row)) for row in settings.rows("forces")]
    distance, box = settings.measured("distance"), scene.bounds(margin=0)
    if axis:
        is_right = any(x < -1e-9 for x, _y in pulls)
        anchor, x = (max(anchors), box.right + 14) if is_right else (min(anchors), box.left - 14)
        height_dimension(scene, JOINT, anchor, x, distance)
        scene.keep_clear(JOINT, (x, 0), (x, anchor[1]))
    else:
        y = box.bottom + 12 if any(y < -1e-9 for _x, y in pulls) else box.top - 12
        width_dimension(scene, anchors[0][0], 0, 0, y, distance)
        scene.keep_clear(JOINT, (0, y), (anchors[0][0], y))


@draws("displaced-joint")
def draw_displaced_joint(settings: FigureSettings) -> Scene:
    scene, bars = Scene(description=describe_displaced_joint(settings)), settings.rows("bars")[:2]
    (x1, y1), (x2, y2) = map(direction_of, bars)
    first, second = (row.number("stretch") for row in bars)
    turn = x1 * y2 - y1 * x2
    move = ((second * y1 - first * y2) / turn, (first * x2 - second * x1) / turn)
    zoom = _LARGEST_MOVE / (math.hypot(*move) or 1)
    moved = between(JOINT, move, zoom)

    ends = [polar(JOINT, _STUB, heading_of(row)) for row in bars]
    feet = [polar(JOINT, -row.number("stretch") * zoom, heading_of(row)) for row in bars]
    for end, foot in zip(ends, feet, strict=True):
        scene.line(JOINT, end, stroke=FAINT, width=1.2)
        scene.line(foot, moved, width=0.8, dashes=(3, 2))
        scene.line(JOINT, foot, stroke=PLOT, width=ROD_WIDTH + 0.8)
        scene.keep_clear(end, JOINT, foot, moved)
    arrow(scene, [JOINT, moved], LOAD, width=1.4, head=10)
    scene.keep_clear(JOINT, moved)
    scene.area(circle(moved, 2), INK, stroke=None)
    draw_pin(scene, JOINT)
    onward = math.degrees(math.atan2(-moved[1], moved[0]))
    scene.place(labels_around(polar(moved, 4, onward), symbol("C′"), heading=onward))
    for row, foot in zip(bars, feet, strict=True):
        outward = math.degrees(math.atan2(moved[1] - foot[1], foot[0] - moved[0]))
        scene.place(
            labels_around(
                polar(between(JOINT, foot, 0.6), 2, outward), name_of(row, "stretch"), PLOT, outward
            )
        )
    scene.place(labels_around(JOINT, symbol("C"), heading=onward + 180))
    for number, end in enumerate(ends, 1):
        number_rod(scene, between(JOINT, end, 0.75), end, number)
    return scene
