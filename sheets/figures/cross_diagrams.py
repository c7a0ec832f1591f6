"""A diagram over a cross-section, such as τ(ρ) or σ(y), beside a sketch of the section that is not to scale."""

from collections.abc import Callable, Sequence

from grader.problem import Diagram, Z
from sheets.figures.diagrams import OVERLAY_REACH, in_words, overlay_colour, title_of
from sheets.figures.drafting import centre_line, hatch
from sheets.figures.plots import Plot, Trace
from sheets.figures.scene import INK, LOAD, METAL, PLOT, TINT, Label, Point, Scene, circle
from sheets.text import as_plain, plain
from sheets.translation import format_number

HEIGHT, REACH = 110.0, 70.0
# The right half of each outline, from the bottom up, in shares of the height.
_HALVES: dict[str, list[Point]] = {
    "rectangle": [(0.3, 0), (0.3, 1)],
    "i-beam": [(0.3, 0), (0.3, 0.12), (0.05, 0.12), (0.05, 0.88), (0.3, 0.88), (0.3, 1)],
    "tee": [(0.07, 0), (0.07, 0.8), (0.4, 0.8), (0.4, 1)],
    "inverted-tee": [(0.4, 0), (0.4, 0.2), (0.07, 0.2), (0.07, 1)],
}


def axis_symbol(diagram: Diagram) -> str:
    return {"": Z, "round": "ρ/R"}.get(diagram.across, "y/h")


def outline_of(across: str) -> list[Point]:
    """About x = 0. y is 0 where the diagram begins, and 1 where it ends: for τ(ρ), at the centre and the surface."""
    if across not in _HALVES:
        return [
            (x / 50, y / 50) for x, y in (circle((0, 0), 50) if across == "round" else circle((0, 25), 25))
        ]
    return [*_HALVES[across], *((-x, y) for x, y in reversed(_HALVES[across]))]


def draw_cross_diagram(scene: Scene, plot: Plot) -> None:
    diagram, top = plot.diagram, scene.bounds().bottom + 44
    height = HEIGHT / 2 if diagram.across == "round" else HEIGHT
    title = title_of(diagram, f"({axis_symbol(diagram)[0]})")
    scene.place([Label((-10, top - 24), title, "start", PLOT)])
    scene.area([(70 + x * height, top + (1 - y) * height) for x, y in outline_of(diagram.across)], METAL)
    centre_line(scene, (70, top - 6), (70, top + HEIGHT + 6))
    axis, traces = 260.0, [each for each in plot.traces if each]
    largest = max(abs(value) for trace in traces for value in trace.values) or 1

    def line_of(trace: Trace) -> list[Point]:
        start, end = trace.span or (0, 1)
        shares = (start + (end - start) * at / (len(trace.values) - 1) for at in range(len(trace.values)))
        reached = (max(-OVERLAY_REACH, min(OVERLAY_REACH, value / largest)) for value in trace.values)
        return [
            (axis + REACH * x, top + (1 - share) * height) for x, share in zip(reached, shares, strict=True)
        ]

    for y in (top, top + height):
        scene.extension((70, y), (axis, y))
    for trace in traces:
        line, colour = line_of(trace), LOAD if trace.is_wrong else PLOT
        outline = [(axis, line[0][1]), *line, (axis, line[-1][1])]
        scene.area(outline, TINT, colour, 1.4)
        hatch(scene, [outline], angle=0, colour=colour)
    scene.line((axis, top - 6), (axis, top + height + 6))
    over = [each for each in plot.overlay if each]
    for trace in over:
        scene.line(*line_of(trace), stroke=overlay_colour(trace), width=1.8, dashes=(5, 3))
    _label(scene, traces, line_of, INK)
    _label(scene, [each for each in over if each.strays], line_of, LOAD)
    scene.description += f" {as_plain(title)}: {'; '.join(map(in_words, traces))}."


def _label(
    scene: Scene, traces: Sequence[Trace], line_of: Callable[[Trace], list[Point]], colour: str
) -> None:
    ends = {
        (
            line_of(trace)[at],
            format_number(trace.values[at]) + " ✗" * (trace.is_wrong and at < 0 and colour == INK),
            trace.values[at] < 0,
        )
        for trace in traces
        for at in (0, -1)
    }
    for (x, y), text, is_left in sorted(ends):
        spots = ((x + (-5 if is_left else 5), y + shift) for shift in (4, -9, 17, -22, 30))
        scene.place(Label(at, plain(text), "end" if is_left else "start", colour, 12) for at in spots)
