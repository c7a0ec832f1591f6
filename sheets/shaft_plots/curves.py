"""The diagrams of a solved shaft: curves where they are curved, with their peaks marked."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from grader.mechanics.shafts.solution import Along, SolvedShaft, at_ends, ordinate, turning_places
from sheets.figures.drafting import hatch
from sheets.figures.scene import INK, PAPER, PLOT, TINT, Box, Label, Point, Scene, arc
from sheets.shaft_plots.scales import NOISE, WIDTH, Scale, page_x, scale_of
from sheets.text import as_plain, plain, symbol
from sheets.translation import _

HEIGHT = 84.0
MAX_LABELS = 60


@dataclass(frozen=True)
class Curve:
    """Its points are x on the page, and the ordinate in SI."""

    scale: Scale
    points: Sequence[Point]
    spans: Sequence[tuple[Point, Point]]
    peaks: Sequence[Point] = ()  # inside the spans


def result_curve(solved: SolvedShaft, along: Along) -> Curve:
    def on_page(at: float, value: float) -> Point:
        return page_x(solved.shaft, at), value

    points, peaks = [], []
    for piece in solved.pieces:
        steps = math.ceil(page_x(solved.shaft, piece.piece.length) / 3)
        turning = [s for s in turning_places(along, piece) if 1e-6 < s < 1 - 1e-6]
        places = sorted({*(step / steps for step in range(steps + 1)), *turning})
        points += [on_page(*ordinate(along, piece, s)) for s in places]
        peaks += [on_page(*ordinate(along, piece, s)) for s in turning]
    spans = [
        (on_page(*start), on_page(*end)) for start, end in (at_ends(along, span) for span in solved.spans)
    ]
    return Curve(scale_of(solved, along), points, spans, peaks)


def load_curve(solved: SolvedShaft) -> Curve:
    """All the distributed torques, added up."""
    spans = [
        (
            (page_x(solved.shaft, first.start), first.load_start),
            (page_x(solved.shaft, last.end), last.load_end),
        )
        for first, last in ((span[0].piece, span[-1].piece) for span in solved.spans)
    ]
    points = [point for span in spans for point in span]
    largest = max(abs(value) for _x, value in points)
    return Curve(Scale(_("Distributed torque"), "m", _("N·m/m"), 1.0, largest), points, spans)


def draw_curve(scene: Scene, curve: Curve, colour: str = PLOT, height: float = HEIGHT) -> None:
    """Under what the scene already holds."""
    scale = curve.scale
    shares = [scale.cleaned(value) / (scale.largest or 1) for _x, value in curve.points]
    highest, lowest = max(0, *shares), min(0, *shares)
    rise = height / ((highest - lowest) or 1)

    title = plain(scale.name + " ") + symbol(scale.symbol + "(z)") + plain(f", {scale.unit}")
    title_y = scene.bounds().bottom + 20
    scene.place([Label((-24, title_y), title, "start", colour)])
    axis = title_y + (26 if highest or not lowest else 14) + highest * rise

    def plotted(point: Point) -> Point:
        return point[0], axis - scale.cleaned(point[1]) / (scale.largest or 1) * rise

    outline = [(0.0, axis), *map(plotted, curve.points), (WIDTH, axis)]
    scene.area(outline, TINT if colour == PLOT else PAPER, stroke=None)
    hatch(scene, [outline], angle=90, colour=colour)
    scene.line(*outline, stroke=colour, width=1.6)
    scene.line((-6, axis), (WIDTH + 6, axis))
    scene.keep_clear(*outline, outline[0])
    _mark_signs(scene, outline, axis, colour)

    marks = sorted(_worth_labelling(curve), key=lambda mark: -abs(mark[0][1]))[:MAX_LABELS]
    written: list[tuple[float, str]] = []
    for point, lean in marks:
        text = scale.text(point[1])
        if any(text == other and abs(point[0] - x) < 20 for x, other in written):
            continue
        spots = list(_spots(plotted(point), text, scale.cleaned(point[1]) >= 0, lean))
        free = next((label for label in spots if scene.is_free(_roomy(label))), None)
        # In a crowd the smaller ordinates go without, since a label far from its point would mislead.
        if free or not written:
            written.append((point[0], text))
            scene.place([free or spots[0]])
            if lean is not None and scale.cleaned(point[1]):
                scene.area(arc(plotted(point), 2, 2), colour, stroke=None)
    scene.description += " " + _(
        "{diagram}: the largest magnitude is {value}.",
        diagram=as_plain(title),
        value=scale.text(scale.largest),
    )


def _worth_labelling(curve: Curve) -> Iterator[tuple[Point, int | None]]:
    """Points, each with the side that its label leans to; None for the middle of a level stretch."""

    def same(*values: float) -> bool:
        return max(values) - min(values) <= NOISE * curve.scale.largest

    def level(span: tuple[Point, Point]) -> str | None:
        (left, start), (right, end) = span
        is_level = same(start, end, *(value for x, value in curve.peaks if left < x < right))
        return curve.scale.text(start, 9) if is_level else None

    levels = [level(span) for span in curve.spans]
    for value, group in groupby(zip(levels, curve.spans, strict=True), key=lambda pair: pair[0]):
        spans = [span for _level, span in group]
        if value is not None:
            yield ((spans[0][0][0] + spans[-1][1][0]) / 2, spans[0][0][1]), None
    if levels[0] is None:
        yield curve.spans[0][0], 0
    if levels[-1] is None:
        yield curve.spans[-1][1], 0
    for ((_start, before), (after, _end)), sides in zip(pairwise(curve.spans), pairwise(levels), strict=True):
        if not same(before[1], after[1]):
            ends = zip((before, after), (-1, 1), sides, strict=True)
            yield from ((point, lean) for point, lean, side in ends if side is None)
        elif sides == (None, None):
            yield before, 0
    yield from ((peak, 0) for peak in curve.peaks)


def _roomy(label: Label) -> Box:
    """With a gap at the sides, so that two numbers never read as one."""
    box = label.box
    gap = 2 + 0.06 * (box.right - box.left)
    return box._replace(left=box.left - gap, right=box.right + gap)


def _spots(point: Point, text: str, is_above: bool, lean: int | None) -> Iterator[Label]:
    """Outside the hatching if there is room; else on the ordinate's own side of a jump."""
    x, y = point
    half = _roomy(Label(point, plain(text), size=11)).right - x + 0.5
    shifts = [lean * half, 0, -lean * half] if lean else [0, -half / 2, half / 2, -half, half]
    for away in (0, 4, 8, 12):
        for shift in shifts:
            yield Label(
                (x + shift, y - 5 - away if is_above else y + 13 + away), plain(text), colour=INK, size=11
            )


def _mark_signs(scene: Scene, outline: Sequence[Point], axis: float, colour: str) -> None:
    """One sign in each area that has room for it, where the room is greatest."""
    depths = {
        x: axis - (y0 + (y1 - y0) * (x - x0) / (x1 - x0))
        for (x0, y0), (x1, y1) in pairwise(outline)
        for x in range(math.ceil(x0), math.ceil(x1))
    }
    for sign, group in groupby(sorted(depths), key=lambda x: (depths[x] > 0) - (depths[x] < 0)):
        xs = list(group)
        rooms = {x: min(sign * depths.get(near, 0) for near in range(x - 11, x + 12)) for x in xs}
        most = max(rooms.values())
        if most < 17:
            continue
        roomy = [x for x in xs if rooms[x] >= max(0.85 * most, 17)]
        x = roomy[len(roomy) // 2]
        y = axis - sign * rooms[x] / 2
        scene.area(arc((x, y), 6.5, 6.5), PAPER, colour, 0.8)
        for dx, dy in ((3.6, 0), (0, 3.6))[: 2 if sign > 0 else 1]:
            scene.line((x - dx, y - dy), (x + dx, y + dy), stroke=colour, width=1.2)
