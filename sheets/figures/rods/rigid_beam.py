"""A rigid beam on rods, and how it moves."""

from collections.abc import Callable
from itertools import accumulate

import numpy as np

from sheets.figures.beams.supports import SUPPORT_HEIGHT, draw_support
from sheets.figures.drafting import arrow, dimension_chain
from sheets.figures.labels import labels_around
from sheets.figures.rods.description import describe_beam, describe_displaced_beam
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
    write_block,
)
from sheets.figures.scene import FAINT, INK, LOAD, METAL, PLOT, Label, Path, Point, Scene, circle, rectangle
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.springs.parts import ground, stated
from sheets.text import plain, symbol

LENGTH = 320.0
HALF_DEPTH = 6.0
_UPRIGHT_ROD = 88.0
_SLANTED_ROD = 108.0
_FORCE = 42.0
_SPREAD_HEIGHT = 20.0
_SPREAD_PITCH = 13.0
_SHIFTS = sorted(range(-80, 81, 8), key=abs)  # of a label along its load
_LARGEST_MOVE = 84.0
_STUB = 112.0

Scale = Callable[[float], float]


@draws("beam-on-rods")
def draw_beam_on_rods(settings: FigureSettings) -> Scene:
    scene = Scene(description=describe_beam(settings))
    spans = [row.measured("length") for row in settings.rows("spans")]
    places = [0, *accumulate(span.value for span in spans)]
    # Halfway between true scale and equal spans, so that a short span has room for its labels.
    stations = [LENGTH * (at / places[-1] + index / len(spans)) / 2 for index, at in enumerate(places)]

    def x(at: float) -> float:
        return float(np.interp(at, places, stations))

    outline = rectangle(-7, -HALF_DEPTH, LENGTH + 7, HALF_DEPTH)
    scene.area(outline, METAL)
    scene.keep_clear(*outline, outline[0])
    rods = [(row, *_draw_rod(scene, row, x(row.number("at")))) for row in settings.rows("rods")]
    if settings.has("hinge"):
        _draw_hinge(scene, x(settings.number("hinge")), HALF_DEPTH)
    _draw_loads(scene, settings, x)
    for row, joint, _anchor in rods:
        if is_slanted(row):
            mark_angle(scene, joint, heading_of(row), row.equation("angle"))
    for row in settings.rows("points"):
        at = x(row.number("at"))
        scene.area(circle((at, 0), 2), INK, stroke=None)
        scene.place(labels_around((at, HALF_DEPTH), row.text("name"), heading=-45))
    for number, (row, joint, anchor) in enumerate(rods, 1):
        number_rod(scene, joint, anchor, number)
        _label_rod(scene, row, anchor)

    level = scene.bounds(margin=0).bottom + 24
    scene.add_behind(Path([[(each, HALF_DEPTH), (each, level - 20)] for each in stations], FAINT, 0.4))
    dimension_chain(scene, stations, [span.equation for span in spans], level)
    return scene


def _draw_hinge(scene: Scene, x: float, top: float) -> None:
    draw_support(scene, (x, top), "pin")
    side = -1 if x < LENGTH / 2 else 1
    scene.place(Label((x + side * 21, top + y), symbol("O")) for y in (16, SUPPORT_HEIGHT + 16))


def _draw_rod(scene: Scene, row: FigureSettings, x: float) -> tuple[Point, Point]:
    """Gives its ends: on the beam, and at the anchor."""
    side = 1 if direction_of(row)[1] > 0 else -1
    joint = (x, side * HALF_DEPTH)
    anchor = polar(joint, _SLANTED_ROD if is_slanted(row) else _UPRIGHT_ROD, heading_of(row))
    if row.has("misfit") and row.number("misfit"):
        _draw_misfitting_rod(scene, row, joint, anchor)
    else:
        draw_rod(scene, joint, anchor)
    level = anchor[1] + side * 3
    ground(scene, anchor[0] - 15, anchor[0] + 15, level, side)
    scene.keep_clear(*rectangle(anchor[0] - 15, level, anchor[0] + 15, level + side * 8))
    draw_pin(scene, joint)
    draw_pin(scene, anchor)
    return joint, anchor


def _draw_misfitting_rod(scene: Scene, row: FigureSettings, joint: Point, anchor: Point) -> None:
    """In two pieces, which leave a gap if it is too short and pass each other if it is too long."""
    near, far = between(joint, anchor, 0.56), between(joint, anchor, 0.68)
    across = heading_of(row) + (90 if anchor[0] >= joint[0] - 1 else -90) * (
        1 if anchor[1] < joint[1] else -1
    )
    if row.number("misfit") < 0:
        draw_rod(scene, joint, near)
        draw_rod(scene, far, anchor)
    else:
        draw_rod(scene, joint, polar(far, -2.2, across))
        draw_rod(scene, polar(near, 2.2, across), anchor)
    for end in (near, far):
        tick = (polar(end, -5, across), polar(end, 15, across))
        scene.line(*tick, width=0.6)
        scene.keep_clear(*tick)
    middle = polar(between(near, far, 0.5), 15, across)
    scene.place(labels_around(middle, name_of(row, "misfit"), LOAD, across))


def _label_rod(scene: Scene, row: FigureSettings, anchor: Point) -> None:
    lines = [(text, INK) for text in stated(row, "length", "area", "d")]
    if row.has("heating"):
        heating = row.measured("heating")
        lines.append((plain(("−" if heating.value < 0 else "+") + heating.amount), LOAD))
    side = 1 if anchor[1] > 0 else -1
    write_block(scene, (anchor[0], anchor[1] + side * 12), lines, side)


def _draw_loads(scene: Scene, settings: FigureSettings, x: Scale) -> None:
    def load_arrow(at: float, height: float, row: FigureSettings, width: float, head: float) -> None:
        ends = [(at, -HALF_DEPTH - height), (at, -HALF_DEPTH)]
        arrow(scene, ends[:: 1 if row.number("value") < 0 else -1], LOAD, width, head)
        scene.keep_clear(*ends)

    for row in settings.rows("forces"):
        at = x(row.number("at"))
        load_arrow(at, _FORCE, row, 2, 11)
        scene.place(labels_around((at, -HALF_DEPTH - _FORCE), row.equation("value"), LOAD))
    for row in settings.rows("distributed"):
        left, right = sorted(x(row.number(key)) for key in ("start", "end"))
        top = -HALF_DEPTH - _SPREAD_HEIGHT
        scene.line((left, top), (right, top), stroke=LOAD, width=0.8)
        scene.keep_clear((left, top), (right, top))
        for at in np.linspace(left, right, max(2, round((right - left) / _SPREAD_PITCH))).tolist():
            load_arrow(at, _SPREAD_HEIGHT, row, 0.8, 5.5)
        middle, text = (left + right) / 2, row.equation("value")
        level = (Label((middle + shift, top - 6), text, colour=LOAD) for shift in _SHIFTS)
        clear = (label for label in level if scene.is_free(label.box.widened(8)))
        scene.place([*clear, *labels_around((middle, top), text, LOAD)])


@draws("displaced-beam-on-rods")
def draw_displaced_beam(settings: FigureSettings) -> Scene:
    scene, rods = Scene(description=describe_displaced_beam(settings)), settings.rows("rods")

    def x(row: FigureSettings, key: str = "at") -> float:
        return LENGTH * min(max(row.number(key) / settings.number("length"), 0), 1)

    # A point of the beam moves straight up or down, and only the part along its rod stretches that.
    (x1, y1), (x2, y2) = ((x(row), -row.number("stretch") / direction_of(row)[1]) for row in rods[:2])
    ends = [y1 + (y2 - y1) * (at - x1) / (x2 - x1) for at in (0, LENGTH)]
    zoom = _LARGEST_MOVE / (max(map(abs, ends)) or 1)
    left, right = (0.0, ends[0] * zoom), (LENGTH, ends[1] * zoom)

    def moved(at: float) -> Point:
        return between(left, right, at / LENGTH)

    scene.line((0, 0), (LENGTH, 0), stroke=FAINT, width=1.2, dashes=(6, 4))
    scene.line(left, right, width=3)
    scene.keep_clear((0, 0), (LENGTH, 0))
    scene.keep_clear(left, right)
    if settings.has("hinge"):
        _draw_hinge(scene, x(settings, "hinge"), -2.5)
    feet = [_draw_stretch(scene, row, moved(x(row))) for row in rods]
    for row in settings.rows("points"):
        end = moved(x(row))
        arrow(scene, [(end[0], 0), end], INK, head=min(8, abs(end[1])))
        scene.keep_clear((end[0], 0), end)
    for row, foot in zip(rods, feet, strict=True):
        middle, heading = between((x(row), 0), foot, 0.5), 180 if foot[0] < x(row) - 1 else 0
        text = row.text("text") if row.has("text") else name_of(row, "stretch")
        scene.place(labels_around(middle, text, PLOT, heading))
    for row in settings.rows("points"):
        scene.place(labels_around((x(row), moved(x(row))[1] / 2), row.text("text"), heading=0))
    for number, row in enumerate(rods, 1):
        start, end = (polar((x(row), 0), reach, heading_of(row)) for reach in (_STUB - 25, _STUB))
        number_rod(scene, start, end, number)
    return scene


def _draw_stretch(scene: Scene, row: FigureSettings, moved: Point) -> Point:
    """Lays the stretch off along the rod, and gives the point where it ends."""
    joint, heading = (moved[0], 0.0), heading_of(row)
    rod = (joint, polar(joint, _STUB, heading))
    foot = polar(joint, moved[1] * direction_of(row)[1], heading)
    scene.line(*rod, stroke=FAINT, width=1.2)
    if is_slanted(row):
        scene.line(joint, moved, width=0.8)
        scene.line(foot, moved, width=0.8, dashes=(3, 2))
    scene.line(joint, foot, stroke=PLOT, width=ROD_WIDTH + 0.8)
    scene.keep_clear(*rod[::-1], foot, moved, joint)
    draw_pin(scene, moved)
    return foot
