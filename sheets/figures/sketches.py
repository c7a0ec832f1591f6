"""A sketch while it is drawn: not to scale, in symbols, and whether or not it can be solved yet."""

import math
from collections.abc import Iterable

from sheets.figures.beams.supports import draw_hinge, draw_support
from sheets.figures.drafting import arrow, hatch
from sheets.figures.scene import INK, LOAD, LOAD_TINT, METAL, PAPER, Label, Point, Scene, arc
from sheets.figures.shafts.loads import TorqueRing
from sheets.text import plain
from sheets.translation import _
from variants.sketching.glyphs import Couple, Force, Glyph, Member, Note, Outline, Spot, Spread, Support

SPOT = 36  # across, so that a finger can hit it on a phone
_SPREAD, _FORCE, _COUPLE, _PITCH = 26, 56, 24, 16


def draw_sketch(glyphs: Iterable[Glyph]) -> Scene:
    scene, captions = Scene(description=_("The sketch. Its parts are listed under it.")), []
    for glyph in glyphs:
        match glyph:
            case Member(start, end, depth):
                scene.area(_band(start, end, depth), METAL)
            case Outline(points, is_hole):
                scene.area(points, PAPER if is_hole else METAL)
            case Support():
                _draw_support(scene, glyph)
            case Force() | Couple() | Spread():
                captions.append((_draw_load(scene, glyph), glyph.text))
            case Note(at, text):
                scene.label(at, plain(_short(text)))
            case Spot((x, y)):
                # Room for it and for a load there, so that the drawing does not move from under the pointer.
                scene.area([(x - SPOT / 2, y - 2 * SPOT), (x + SPOT / 2, y + SPOT)], PAPER, stroke=None)
    for (x, y), text in captions:
        shifts = ((dx, -dy) for dy in range(0, 60, 14) for dx in (0, 16, -16))
        scene.place(Label((x + dx, y + dy), plain(_short(text)), colour=LOAD) for dx, dy in shifts)
    return scene


def _short(formula: str) -> str:
    text = formula.replace(" * ", "·").replace(" ", "").replace("'", "").replace("^2", "²").replace("-", "−")
    return text if len(text) < 14 else text[:12] + "…"


def _moved(point: Point, direction: Point, distance: float) -> Point:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def _across(start: Point, end: Point) -> Point:
    length = math.dist(start, end) or 1
    return (end[1] - start[1]) / length, (start[0] - end[0]) / length


def _band(start: Point, end: Point, depth: float) -> list[Point]:
    across = _across(start, end)
    return [_moved(x, across, side * depth / 2) for x, side in ((start, 1), (end, 1), (end, -1), (start, -1))]


def _draw_support(scene: Scene, support: Support) -> None:
    if support.kind == "hinge":
        draw_hinge(scene, support.at, 6)
    elif support.kind == "fixed":
        face = _band(support.at, _moved(support.at, support.ground, 9), 48)
        hatch(scene, [face], gap=4)
        scene.line(face[0], face[3], stroke=INK, width=1.6)
    else:
        draw_support(scene, support.at, support.kind, support.ground)


def _draw_load(scene: Scene, load: Force | Couple | Spread) -> Point:
    """Returns where its text belongs."""
    if isinstance(load, Spread):
        return _draw_spread(scene, load)
    x, y = load.at
    if isinstance(load, Couple):
        if load.is_torque:
            ring = TorqueRing(x, 32, load.is_counterclockwise)
            ring.draw_far_side(scene)
            ring.draw_near_side(scene)
            return x, y - 40
        points = arc(load.at, _COUPLE, _COUPLE, -48, 228)
        arrow(scene, points[:: 1 if load.is_counterclockwise else -1], LOAD, width=1.9, head=10)
        return x + _COUPLE + 4, y - _COUPLE - 6
    if load.is_along:
        tip = _moved(load.at, load.direction, 34)
        arrow(scene, [load.at, tip], LOAD, width=2.4, head=11)
        return tip[0], y - 22
    # It stands above its point, or to the left of it.
    away = (0, -1) if load.direction[1] else (-1, 0)
    ends = [_moved(load.at, away, 4), _moved(load.at, away, _FORCE)]
    arrow(scene, ends[:: 1 if load.direction == away else -1], LOAD, width=2.2, head=11)
    scene.keep_clear(*ends)
    return ends[1][0], ends[1][1] - 6


def _draw_spread(scene: Scene, load: Spread) -> Point:
    start, end = load.start, load.end
    away = (0, -1) if abs(end[0] - start[0]) >= abs(end[1] - start[1]) else (-1, 0)
    count = max(round(math.dist(start, end) / _PITCH), 1)
    shares = [index / count for index in range(count + 1)]
    feet = [_moved(start, (end[0] - start[0], end[1] - start[1]), share) for share in shares]
    sizes = [load.shares[0] + (load.shares[1] - load.shares[0]) * share for share in shares]
    tops = [_moved(foot, away, 3 + _SPREAD * abs(size)) for foot, size in zip(feet, sizes, strict=True)]
    scene.area([start, *tops, end], LOAD_TINT, LOAD, 0.8)
    for foot, size in zip(feet, sizes, strict=True):
        middle = _moved(foot, away, 3 + _SPREAD * abs(size) / 2)
        is_along = not (load.direction[0] * away[0] + load.direction[1] * away[1])
        half = math.copysign(_PITCH / 3 if is_along else _SPREAD * abs(size) / 2, size)
        if abs(size) > 0.3 and not (is_along and foot in (start, feet[-1])):
            ends = [_moved(middle, load.direction, -half), _moved(middle, load.direction, half)]
            arrow(scene, ends, LOAD, width=0.8, head=5.5)
    x, y = _moved(feet[count // 2], away, _SPREAD + (8 if away[1] else 20))
    return x, y
