"""Diagrams along a shaft, aligned under it and hatched as in the textbooks."""

from collections.abc import Sequence
from itertools import pairwise

from grader.problem import Diagram
from grader.solving import Solution
from sheets.figures.drafting import hatch
from sheets.figures.scene import FAINT, PAPER, PLOT, TINT, Label, Path, Point, Scene, arc
from sheets.text import as_plain, plain, symbol, unit_text
from sheets.translation import format_number, translated

HEIGHT = 74.0


def draw_diagrams(scene: Scene, stations: Sequence[float], solution: Solution) -> None:
    guides_from = scene.bounds().bottom
    for diagram in solution.variant.layout.diagrams:
        _draw_diagram(scene, stations, diagram, solution)
    guides = [[(x, guides_from), (x, scene.bounds(margin=0).bottom)] for x in stations]
    scene.shapes.insert(0, Path(guides, FAINT, 0.5, dashes=(3, 3)))


def _draw_diagram(scene: Scene, stations: Sequence[float], diagram: Diagram, solution: Solution) -> None:
    pieces = [
        [diagram.unit.from_si(end.number(solution.values, solution.convention)) for end in piece]
        for piece in diagram.pieces
    ]
    ordinates = [value for piece in pieces for value in piece]
    highest, lowest = max(0, *ordinates), min(0, *ordinates)
    scale = HEIGHT / ((highest - lowest) or 1)

    unit = f", {unit_text(diagram.unit)}" if diagram.unit.name else ""
    title = plain(translated(diagram.label) + " ") + symbol(diagram.symbol + "(z)") + plain(unit)
    title_y = scene.bounds().bottom + 18
    scene.place([Label((stations[0] - 10, title_y), title, "start", PLOT)])
    axis = title_y + (26 if max(ordinates) >= 0 else 12) + highest * scale

    curves = [
        [(left, axis - start * scale), (right, axis - end * scale)]
        for (left, right), (start, end) in zip(pairwise(stations), pieces, strict=True)
    ]
    outline = [(stations[0], axis), *(point for curve in curves for point in curve), (stations[-1], axis)]
    scene.area(outline, TINT, stroke=None)
    hatch(scene, [outline], angle=90, colour=PLOT)
    scene.line(*outline, stroke=PLOT, width=1.6)
    scene.line((stations[0] - 6, axis), (stations[-1] + 6, axis))
    scene.keep_clear(*outline, outline[0])

    labelled = None
    for curve, (start, end) in zip(curves, pieces, strict=True):
        _mark_sign(scene, curve, axis)
        if start == end and labelled != (curve[0], start):
            _label(scene, ((curve[0][0] + curve[1][0]) / 2, curve[0][1]), start)
            continue
        for point, value in zip(curve, (start, end), strict=True):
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
    height = (start + end) / 2 - axis
    if abs(height) < 18 or right - left < 20 or (start - axis) * (end - axis) < 0:
        return
    x, y = (left + right) / 2, axis + height / 2
    scene.area(arc((x, y), 6.5, 6.5), PAPER, PLOT, 0.8)
    scene.line((x - 3.6, y), (x + 3.6, y), stroke=PLOT, width=1.2)
    if height < 0:
        scene.line((x, y - 3.6), (x, y + 3.6), stroke=PLOT, width=1.2)
