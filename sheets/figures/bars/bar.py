"""A stepped bar with its walls and loads, its lengths to scale and its areas in proportion."""

import math
from collections.abc import Callable, Sequence
from itertools import count, pairwise

from sheets.figures.bars.description import describe, load_text, notes_on
from sheets.figures.drafting import arrow, arrowhead, centre_line, dimension_chain, draw_number, wall
from sheets.figures.plots import LENGTH, stations_of
from sheets.figures.scene import (
    FAINT,
    INK,
    LOAD,
    LOAD_TINT,
    METAL,
    PLOT,
    Box,
    Label,
    Path,
    Point,
    Scene,
    circle,
    rectangle,
)
from sheets.figures.settings import FigureSettings, draws
from sheets.text import Text, plain, symbol
from sheets.translation import _

_THICKEST, _THINNEST, _PLAIN = 22.0, 6.0, 14.0  # half-heights
_WALL = 30.0
_GAP = 8.0  # never to scale
_FORCE = 30.0
_SPREAD_PITCH = 15.0
_GRAPH = 14.0
_OVERHANG = 30.0  # of a label, beyond the bar's end
_NOTE_SIZE, _NOTE_SPACING = 12.0, 15.0
_WARM, _COLD = "#f9e0d2", "#d9e9f8"

Scale = Callable[[float], float]


@draws("bar")
def draw_bar(settings: FigureSettings) -> Scene:
    scene = Scene(description=describe(settings))
    lengths, parts = [row.number("length") for row in settings.rows("segments")], settings.rows("parts")
    stations, heights = stations_of(lengths), _half_heights(parts)
    spans = list(pairwise(stations_of([row.number("length") for row in parts])))

    def x(z: float) -> float:
        return min(max(z * LENGTH / sum(lengths), 0), LENGTH)

    def half_height(at: float) -> float:
        here = (
            half
            for (left, right), half in zip(spans, heights, strict=True)
            if left - 0.5 <= at <= right + 0.5
        )
        return max(here, default=_PLAIN)

    for row, (left, right), half in zip(parts, spans, heights, strict=True):
        outline = rectangle(left, -half, right, half)
        heating = row.number("heating") if row.has("heating") else 0
        scene.area(outline, _WARM if heating > 0 else _COLD if heating else METAL)
        scene.keep_clear(*outline, outline[0])
    for at in stations[1:-1]:
        scene.line((at, -half_height(at)), (at, half_height(at)), width=0.5)
    centre_line(scene, (0, 0), (LENGTH, 0))
    _draw_walls(scene, settings)
    labels = _draw_spreads(scene, settings.rows("distributed"), x, -max(heights) - 8)
    labels += (
        ((at, lane - 3), min(lane, -half_height(at)), text)
        for (at, lane), text in _draw_forces(scene, settings, x)
    )
    written: list[Box] = []
    for target, floor, text in labels:
        written.append(_label_above(scene, target, floor, text, written))
    if settings.has("gap"):
        _dimension_gap(scene, settings.equation("gap"), heights[-1], written)
    if settings.word("gravity") != "none":
        _draw_gravity(scene, 1 if settings.word("gravity") == "right" else -1)

    below = max(heights) + 13
    for number, (left, right) in enumerate(pairwise(stations), 1):
        if settings.numbers_segments:
            _number_segment(scene, number, (left + right) / 2, below)
    for row, span, half in zip(parts, spans, heights, strict=True):
        left, right = span
        if any(left + 1 < each < right - 1 for each in stations):  # its notes hold for several segments
            y = below + 11
            scene.extension((left + 4, y - 4), (left + 4, y), (right - 4, y), (right - 4, y - 4))
        _write_notes(scene, list(notes_on(row)), span, half, below + 25)
    level = scene.bounds(margin=0).bottom + 22
    scene.add_behind(Path([[(each, 0), (each, level - 20)] for each in stations], FAINT, 0.4))
    dimension_chain(scene, stations, [row.equation("length") for row in settings.rows("segments")], level)
    return scene


def _half_heights(parts: Sequence[FigureSettings]) -> list[float]:
    """Unknown areas are in proportion only if all are multiples of one."""
    is_one_unknown = len({row.word("area_text") for row in parts}) == 1
    key = "factor" if is_one_unknown and all(row.has("factor") for row in parts) else "area"
    sizes = [abs(row.number(key)) if row.has(key) else 0 for row in parts]
    if len(set(sizes)) == 1:
        return [_PLAIN] * len(sizes)
    return [max(_THICKEST * size / max(sizes), _THINNEST) if size else _PLAIN for size in sizes]


def _draw_walls(scene: Scene, settings: FigureSettings) -> None:
    """Each with its reaction, in the sense in which the form counts it."""
    face = LENGTH + _GAP * settings.has("gap")
    for name, at, side, tail, reaction in (("left", 0, -1, -32, "R_A"), ("right", face, 1, face + 12, "R_B")):
        if settings.word("fixed") in (name, "both"):
            wall(scene, at, _WALL, side)
            scene.keep_clear(*rectangle(at, -_WALL, at + side * 11, _WALL), (at, -_WALL))
            arrow(scene, [(tail, 0), (tail + 20, 0)], PLOT, width=1.2, head=9)
            scene.label((tail + 10, -9), symbol(reaction), colour=PLOT)
    if settings.has("gap"):
        scene.keep_clear((LENGTH, 0), (LENGTH, -_WALL - 40))


def _dimension_gap(scene: Scene, text: Text, end_height: float, written: Sequence[Box]) -> None:
    """Above the loads' labels that reach so far to the right."""
    face = LENGTH + _GAP
    left = Label((face + 28, 0), text, "end").box.left
    y = min(
        [
            -_WALL - 8,
            *(box.top + 4 - 10 * (box.right > LENGTH - 16) for box in written if box.right > left - 8),
        ]
    )
    for at, start, side in ((LENGTH, -end_height, -1), (face, -_WALL, 1)):
        scene.extension((at, start), (at, y - 4))
        arrowhead(scene, (at + side, y), (at, y), length=6)
    scene.line((LENGTH - 14, y), (face + 14, y), width=0.6)
    scene.label((face + 28, y - 9), text, "end")


def _draw_forces(scene: Scene, settings: FigureSettings, x: Scale) -> list[tuple[Point, Text]]:
    """From a dot where each acts. One that would run into another is drawn beside the axis."""
    drawn: list[tuple[float, float, float]] = []
    labels = []
    for row in settings.rows("forces"):
        at, sense = x(row.number("at")), 1 if row.number("value") > 0 else -1
        ahead = "right" if sense > 0 else "left"
        meets_wall = settings.word("fixed") in (ahead, "both") and not 0 < at + sense * _FORCE < LENGTH
        tail = at - sense * _FORCE if meets_wall else at
        left, right = sorted((tail, tail + sense * _FORCE))
        lane = next(
            y
            for y in (side * 8.0 * away for away in count() for side in (-1, 1))
            if not any(y == taken and a < right + 2 and left < b + 2 for a, b, taken in drawn)
        )
        drawn.append((left, right, lane))
        arrow(scene, [(tail, lane), (tail + sense * _FORCE, lane)], LOAD, width=2, head=10)
        scene.line((at, 0), (at, lane), stroke=LOAD)
        scene.area(circle((at, lane), 2.4), LOAD, stroke=None)
        scene.keep_clear((left, lane), (right, lane))
        labels.append((((left + right) / 2, lane), load_text(row, "value")))
    return labels


def _draw_spreads(
    scene: Scene, rows: Sequence[FigureSettings], x: Scale, base: float
) -> list[tuple[Point, float, Text]]:
    """A row of arrows over the bar, each as long as the load is there. A load that varies has its graph."""
    drawn: list[tuple[float, float, float]] = []
    labels = []
    for row in rows:
        keys = ("from", "to" if row.has("to") else "from")
        (left, first, first_key), (right, last, last_key) = sorted(
            (x(row.number(at)), row.number(key), key) for at, key in zip(("start", "end"), keys, strict=True)
        )
        if right == left or not (first or last):
            continue
        y = min((top - 40 for a, b, top in drawn if a < right + 1 and left < b + 1), default=base)
        drawn.append((left, right, y))
        peak = max(abs(first), abs(last))
        arrows = max(2, round((right - left) / _SPREAD_PITCH))
        for share in ((index + 0.5) / arrows for index in range(arrows)):
            value = (first + (last - first) * share) / peak
            middle, reach = left + (right - left) * share, (right - left) / arrows * 0.42 * value
            if abs(reach) > 1:
                arrow(scene, [(middle - reach, y), (middle + reach, y)], LOAD, head=min(6, 1.6 * abs(reach)))
        scene.add_behind(Path([[(at, y - 4), (at, 0)] for at in (left, right)], LOAD, 0.6))
        scene.keep_clear(*rectangle(left, y - 2, right, y + 12))
        if first == last:
            labels.append((((left + right) / 2, y - 3), y - 3, load_text(row, first_key)))
            continue
        ends = [(at, y - 5 - _GRAPH * abs(value) / peak) for at, value in ((left, first), (right, last))]
        zeros = [(left + (right - left) * first / (first - last), y - 5)] if first * last < 0 else []
        graph = [(left, y - 5), ends[0], *zeros, ends[1], (right, y - 5)]
        scene.area(graph, LOAD_TINT, LOAD, 0.7)
        scene.keep_clear(*graph)
        for end, key in zip(ends, (first_key, last_key), strict=True):
            labels += [(end, end[1], load_text(row, key))] if row.number(key) else []
    return labels


def _draw_gravity(scene: Scene, sense: int) -> None:
    y, middle = scene.bounds().top - 12, LENGTH / 2
    arrow(scene, [(middle - sense * 40, y), (middle + sense * 40, y)], INK, width=1.6, head=10)
    scene.label((middle, y - 7), plain(_("gravity")))
    left, right = (_("top"), _("bottom"))[::sense]
    scene.label((0, y + 4), plain(left), "start")
    scene.label((LENGTH, y + 4), plain(right), "end")


def _kept_in(label: Label) -> Label:
    """No further beyond the bar's ends than fits a phone."""
    shift = max(-_OVERHANG - label.box.left, 0) + min(LENGTH + _OVERHANG - label.box.right, 0)
    return Label((label.at[0] + shift, label.at[1]), label.text, colour=label.colour, size=label.size)


def _label_above(scene: Scene, target: Point, floor: float, text: Text, written: Sequence[Box]) -> Box:
    """As near its load as there is room, with a leader to it that crosses no other label if it can."""
    spots = sorted(
        ((shift, rise) for shift in range(-96, 97, 8) for rise in range(0, 400, 4)),
        key=lambda each: abs(each[0]) / 2.5 + each[1],
    )
    for shift, rise in spots:
        label = _kept_in(Label((target[0] + shift, floor - 7 - rise), text, colour=LOAD))
        box = label.box
        foot = (min(max(target[0], box.left + 6), box.right - 6), box.bottom)
        is_apart = not any(
            each.overlaps(Box(box.left - 9, box.top - 3, box.right + 9, box.bottom + 3)) for each in written
        )
        is_reached = rise > 48 or not any(each.is_crossed_by(target, foot) for each in written)
        if is_apart and is_reached and scene.is_free(box.widened(3)):
            break
    if math.dist(target, foot) > 6:
        scene.extension(target, foot)
        scene.keep_clear(target, foot)
    return scene.place([label]).box


def _number_segment(scene: Scene, number: int, x: float, top: float) -> None:
    y = next(y for y in count(top, 16) if scene.is_free(Box(x - 8, y - 7, x + 8, y + 7)))
    draw_number(scene, (x, y), number, radius=7.5)


def _write_notes(
    scene: Scene, lines: Sequence[Text], span: tuple[float, float], half: float, top: float
) -> None:
    """Under their part. Those that had to move down get a leader."""
    middle = sum(span) / 2
    for y in count(top, _NOTE_SPACING):
        labels = [
            _kept_in(Label((middle, y + _NOTE_SPACING * row), line, size=_NOTE_SIZE))
            for row, line in enumerate(lines)
        ]
        if all(scene.is_free(label.box.widened(2)) for label in labels):
            break
    if y > top and labels:
        scene.add_behind(Path([[(middle, half), (middle, y - _NOTE_SIZE)]], FAINT, 0.6))
    for label in labels:
        scene.place([label])
