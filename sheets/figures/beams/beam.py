"""A straight beam with its supports and loads, and with its lengths to scale."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.topics import TopicSettings
from grader.topics.bending import SHEAR_FORCE
from sheets.figures.beams.description import describe
from sheets.figures.beams.supports import SUPPORT_HEIGHT, draw_hinge, draw_support
from sheets.figures.drafting import arrow, dimension_chain, draw_number, hatch, wall
from sheets.figures.plots import LENGTH, stations_of
from sheets.figures.scene import (
    FAINT,
    INK,
    LOAD,
    LOAD_TINT,
    METAL,
    PAPER,
    PLOT,
    Box,
    Label,
    Path,
    Point,
    Scene,
    arc,
    circle,
    rectangle,
)
from sheets.figures.settings import FigureSettings, draws, draws_sign_rule
from sheets.text import Text, symbol
from sheets.translation import _

HALF_DEPTH = 3.5
_SPREAD_HEIGHT = 24.0
_SPREAD_PITCH = 13.0
_FORCE = 30.0  # above the distributed loads
_COUPLE = 21.0
_WALL = 24.0
_REACTION = 24.0
_OVERHANG = 36.0  # of a label, beyond the beam's end

Scale = Callable[[float], float]


class _Caption(NamedTuple):
    target: Point
    text: Text
    leeway: float = 0  # how far to either side it still stands over its load


@draws("beam")
def draw_beam(settings: FigureSettings) -> Scene:
    scene = Scene(description=describe(settings))
    lengths = [row.number("length") for row in settings.rows("segments")]
    stations = stations_of(lengths)

    def x(z: float) -> float:
        return min(max(z * LENGTH / sum(lengths), 0), LENGTH)

    labels: list[_Caption] = []
    top = _draw_spreads(scene, settings.rows("distributed"), x, labels)
    scene.area(rectangle(0, -HALF_DEPTH, LENGTH, HALF_DEPTH), METAL)
    scene.keep_clear(*rectangle(0, -HALF_DEPTH, LENGTH, HALF_DEPTH))
    for row in settings.rows("supports"):
        _draw_held_place(scene, row, x(row.number("at")))
    for row in settings.rows("hinges"):
        draw_hinge(scene, (x(row.number("at")), 0), 4.6)
    for row in settings.rows("points"):
        scene.area(circle((x(row.number("at")), 0), 2), INK, stroke=None)

    forces: dict[int, int] = {}
    for row in settings.rows("forces"):
        at = x(row.number("at"))
        # Forces in one place stand one above the other.
        tier = forces[round(at)] = forces.get(round(at), -1) + 1
        far = min(top, -_COUPLE) - _FORCE - tier * (_FORCE + 22)
        ends = [(at, far), (at, far + _FORCE if tier else -HALF_DEPTH - 1)]
        arrow(scene, ends[:: 1 if row.number("value") < 0 else -1], LOAD, width=2, head=10)
        scene.keep_clear(*ends)
        labels.insert(0, _Caption((at, far), _text(row, "value")))
    for row in settings.rows("couples"):
        at = x(row.number("at"))
        _draw_couple(scene, at, row.number("value") > 0)
        labels.insert(len(settings.rows("forces")), _Caption((at, -_COUPLE), _text(row, "value")))
    _name_places(scene, settings, x)
    for caption in labels:
        _label_above(scene, *caption)

    for number, (left, right) in enumerate(pairwise(stations), 1):
        if settings.numbers_segments:
            _number_segment(scene, number, left, right)
    rows = settings.rows("dimensions") or settings.rows("segments")
    marks = stations_of([row.number("length") for row in rows])
    level = scene.bounds(margin=0).bottom + 24
    scene.add_behind(Path([[(each, HALF_DEPTH), (each, level - 20)] for each in marks], FAINT, 0.4))
    dimension_chain(scene, marks, [row.equation("length") for row in rows], level)
    return scene


def _text(row: FigureSettings, key: str) -> Text:
    return row.text("text") if row.has("text") else row.equation(key)


def _draw_spreads(scene: Scene, rows: Sequence[FigureSettings], x: Scale, labels: list[_Caption]) -> float:
    """Loads that overlap stand on one another. Returns the top of them all."""
    keys = [("from", "to" if row.has("to") else "from") for row in rows]
    largest = max(
        (abs(row.number(key)) for row, pair in zip(rows, keys, strict=True) for key in pair), default=0
    )
    drawn: list[tuple[float, float, float]] = []
    for row, pair in zip(rows, keys, strict=True):
        ends = [
            (x(row.number(at)), row.number(key), key) for at, key in zip(("start", "end"), pair, strict=True)
        ]
        ends.sort()
        (left, first), (right, last) = (each[:2] for each in ends)
        if right == left or not (first or last):
            continue
        base = min((top - 20 for a, b, top in drawn if a < right - 1 and left < b - 1), default=-HALF_DEPTH)
        peak = max(abs(first), abs(last))
        scale = max(_SPREAD_HEIGHT * peak / largest, 15) / peak
        zeros = [(left + (right - left) * first / (first - last), base)] if first * last < 0 else []
        outline = [
            (left, base),
            (left, base - abs(first) * scale),
            *zeros,
            (right, base - abs(last) * scale),
            (right, base),
        ]
        scene.area(outline, LOAD_TINT, LOAD, 0.8)
        scene.keep_clear(*outline)
        count = max(1, round((right - left) / _SPREAD_PITCH))
        for share in (index / count for index in range(count + 1)):
            at, value = left + (right - left) * share, first + (last - first) * share
            if abs(value) * scale > 6:
                points = [(at, base - abs(value) * scale), (at, base)]
                arrow(scene, points[:: 1 if value < 0 else -1], LOAD, width=0.8, head=5.5)
                scene.keep_clear(*points)
        if first == last:
            ends = [((left + right) / 2, first, pair[0])]
        leeway = (right - left) / 2 if first == last else 0
        labels += [
            _Caption((at, base - abs(value) * scale), _text(row, key), leeway)
            for at, value, key in ends
            if value
        ]
        drawn.append((left, right, base - peak * scale))
    return min((top for *_span, top in drawn), default=-HALF_DEPTH)


def _draw_couple(scene: Scene, x: float, is_counterclockwise: bool) -> None:
    """Its head is under the beam, clear of the distributed loads and to the side of a support."""
    points = arc((x, 0), _COUPLE, _COUPLE, -48, 228)[:: 1 if is_counterclockwise else -1]
    scene.line(*points[3:-3], stroke=PAPER, width=4.5)
    arrow(scene, points, LOAD, width=1.9, head=10)
    scene.area(circle((x, 0), 2), LOAD, stroke=None)
    scene.keep_clear(*points)


def _draw_held_place(scene: Scene, row: FigureSettings, x: float) -> None:
    """The support, and its reactions in the sense in which the form counts them."""
    is_wall, side = row.word("kind") == "fixed", -1 if x < LENGTH / 2 else 1
    if not is_wall:
        draw_support(scene, (x, HALF_DEPTH), row.word("kind"))
    elif 0 < x < LENGTH:
        for sign in (-1, 1):
            wall_face = rectangle(x - 7, sign * HALF_DEPTH, x + 7, sign * 14)
            scene.area(wall_face, PAPER)
            hatch(scene, [wall_face], gap=3)
    else:
        wall(scene, x, _WALL, side)
        scene.keep_clear(*rectangle(x, -_WALL, x + side * 11, _WALL), (x, -_WALL))
    if row.has("name"):
        top = (_WALL if is_wall else HALF_DEPTH + SUPPORT_HEIGHT) + 3
        arrow(scene, [(x, top + _REACTION), (x, top)], PLOT, width=1.2, head=9)
        scene.keep_clear((x, top), (x, top + _REACTION))
    if row.has("name") and is_wall:
        points = arc((x, 0), _WALL + 7, _WALL + 7, *((125, 235) if side < 0 else (-55, 55)))
        arrow(scene, points, PLOT, width=1.2, head=9)
        scene.keep_clear(*points)


def _name_places(scene: Scene, settings: FigureSettings, x: Scale) -> None:
    for row in (*settings.rows("supports"), *settings.rows("points")):
        at, name = x(row.number("at")), row.text("name")
        inward = 1 if at < LENGTH / 2 else -1
        shifts = (0, 10, -10, 21, -21, 30, -30)
        scene.place(Label((at + inward * shift, y), name) for y in range(18, 200, 14) for shift in shifts)
    for row in (each for each in settings.rows("supports") if each.has("name")):
        at, letter, is_wall = x(row.number("at")), row.word("name"), row.word("kind") == "fixed"
        inward, low = (
            1 if at < LENGTH / 2 else -1,
            (_WALL if is_wall else HALF_DEPTH + SUPPORT_HEIGHT) + _REACTION,
        )
        spots = (
            (at + inward * shift, low + drop) for drop in range(0, 130, 16) for shift in (14, -14, 20, -20)
        )
        scene.place(Label(spot, symbol(f"R_{{{letter}}}"), colour=PLOT) for spot in spots)
        if is_wall:
            spots = ((at - inward * shift, -_WALL - rise) for rise in range(8, 120, 8) for shift in (20, 26))
            scene.place(Label(spot, symbol(f"M_{{{letter}}}"), colour=PLOT) for spot in spots)


def _number_segment(scene: Scene, number: int, left: float, right: float) -> None:
    middle = (left + right) / 2
    places = (
        (middle + shift, y)
        for y in range(21, 200, 15)
        for shift in (0, 6, -6, 12, -12)
        if abs(shift) * 4 < right - left or not shift
    )
    for x, y in places:
        if scene.is_free(Box(x - 8, y - 12, x + 8, y + 4)):
            break
    draw_number(scene, (x, y - 4), number, radius=7.5)


def _label_above(scene: Scene, target: Point, text: Text, leeway: float) -> None:
    """As near its load as there is room. One that had to move away gets a leader."""
    x, y = target
    half = Label(target, text).box.right - x
    shifts: Iterable[tuple[float, float]] = sorted(
        (
            (shift * half / 4, rise)
            for shift in range(-16, 17)
            if abs(shift) * half / 4 <= max(1.5 * half, leeway)
            for rise in range(0, 200, 6)
        ),
        key=lambda each: abs(each[0]) / (20 if abs(each[0]) < leeway else 3) + each[1],
    )
    for shift, rise in shifts:
        middle = min(max(x + shift, half - _OVERHANG), LENGTH + _OVERHANG - half)
        label = Label((middle, y - 6 - rise), text, colour=LOAD)
        if scene.is_free(label.box.widened(9)):
            break
    if rise > 12 or abs(middle - x) > max(half + 8, leeway):
        foot = min(max(x, label.box.left + 6), label.box.right - 6)
        scene.add_behind(Path([[target, (foot, label.box.bottom)]], FAINT, 0.6))
    scene.place([label])


@draws_sign_rule("bending")
def draw_sign_rule(signs: TopicSettings) -> Scene:
    """A piece of a beam under a positive shear force, and one under a positive moment."""
    scene = Scene(
        description=_("A positive shear force turns a piece clockwise, and a positive moment sags it.")
    )
    scene.area(rectangle(0, -8, 44, 8), METAL)
    for x, sense in ((-7, -1), (51, 1)):
        arrow(scene, [(x, -13 * sense), (x, 13 * sense)], LOAD, width=1.6, head=8)
    scene.label((22, -22), symbol(signs.option(SHEAR_FORCE).letter + " > 0"), colour=LOAD)
    scene.area([*arc((124, -70), 78, 78, 253, 287), *arc((124, -70), 62, 62, 287, 253)], METAL)
    for centre, start, end in (((104, -3), 235, 110), ((144, -3), -55, 70)):
        arrow(scene, arc(centre, 15, 15, start, end), LOAD, width=1.6, head=8)
    scene.label((124, -22), symbol("M > 0"), colour=LOAD)
    return scene
