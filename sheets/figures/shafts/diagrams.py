"""Diagrams along a shaft, aligned under it and hatched as in the textbooks."""

from collections.abc import Sequence
from itertools import pairwise

from sheets.figures.drafting import hatch
from sheets.figures.plots import Plot
from sheets.figures.scene import FAINT, PAPER, PLOT, TINT, Label, Path, Point, Scene, arc
from sheets.text import as_plain, plain, symbol, unit_text
from sheets.translation import format_number, translated

HEIGHT = 74.0


def draw_diagrams(scene: Scene, stations: Sequence[float], plots: Sequence[Plot]) -> None:
    guides_from = scene.bounds().bottom
    for plot in plots:
        _draw_diagram(scene, stations, plot)
    guides = [[(x, guides_from), (x, scene.bounds(margin=0).bottom)] for x in stations]
    scene.shapes.insert(0, Path(guides, FAINT, 0.5, dashes=(3, 3)))


def _draw_diagram(scene: Scene, stations: Sequence[float], plot: Plot) -> None:
    diagram = plot.diagram
    pieces = [(trace.values[0], trace.values[-1]) for trace in plot.traces]
    ordinates = [value for trace in plot.traces for value in trace.values]
    highest, lowest = max(0, *ordinates), min(0, *ordinates)
    scale = HEIGHT / ((highest - lowest) or 1)

    unit = f", {unit_text(diagram.unit)}" if diagram.unit.name else ""
    title = plain(translated(diagram.label) + " ") + symbol(diagram.symbol + "(z)") + plain(unit)
    title_y = scene.bounds().bottom + 18
    scene.place([Label((stations[0] - 10, title_y), title, "start", PLOT)])
    axis = title_y + (26 if max(ordinates) >= 0 else 12) + highest * scale

    curves = [
        [
            (left + (right - left) * index / (len(trace.values) - 1), axis - value * scale)
            for index, value in enumerate(trace.values)
        ]
        for (left, right), trace in zip(pairwise(stations), plot.traces, strict=True)
    ]
    outline = [(stations[0], axis), *(point for curve in curves for point in curve), (stations[-1], axis)]
    scene.area(outline, TINT, stroke=None)
    hatch(scene, [outline], angle=90, colour=PLOT)
    scene.line(*outline, stroke=PLOT, width=1.6)
    scene.line((stations[0] - 6, axis), (stations[-1] + 6, axis))
    scene.keep_clear(*outline, outline[0])

    labelled = None
    for curve, trace, (start, end) in zip(curves, plot.traces, pieces, strict=True):
        _mark_sign(scene, curve, axis)
        left, right = curve[0][0], curve[-1][0]
        if trace.peak:
            share, value = trace.peak
            _label(scene, (left + (right - left) * share, axis - value * scale), value)
        if len(set(trace.values)) == 1 and labelled != (curve[0], start):
            _label(scene, ((left + right) / 2, curve[0][1]), start)
            continue
        for point, value in zip((curve[0], curve[-1]), (start, end), strict=True):
            if labelled != (point, value):
                _label(scene, point, value)
            labelled = (point, value)
    values = "; ".join(" … ".join(dict.fromkeys(map(format_number, piece))) for piece in pieces)
    scene.description += f" {as_plain(title)}: {values}."


def _label(scene: Scene, point: Point, value: float) -> None:
    """Outside the hatched area, as near to the ordinate as there is room."""
    x, y = point
    spots = [
        (x + shift, y - 5 - away if value >= 0 else y + 14 + away)
        for away in range(0, 45, 4)
        for shift in (0, -12, 12)
    ]
    scene.place(Label(spot, plain(format_number(value)), size=12) for spot in spots)


def _mark_sign(scene: Scene, curve: Sequence[Point], axis: float) -> None:
    (left, start), (right, end) = curve[0], curve[-1]
    height = (curve[len(curve) // 2][1] + curve[(len(curve) - 1) // 2][1]) / 2 - axis
    if abs(height) < 18 or right - left < 20 or (start - axis) * (end - axis) < 0:
        return
    x, y = (left + right) / 2, axis + height / 2
    scene.area(arc((x, y), 6.5, 6.5), PAPER, PLOT, 0.8)
    scene.line((x - 3.6, y), (x + 3.6, y), stroke=PLOT, width=1.2)
    if height < 0:
        scene.line((x, y - 3.6), (x, y + 3.6), stroke=PLOT, width=1.2)
