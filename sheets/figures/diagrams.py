"""Diagrams along a member, aligned under it and hatched as in the textbooks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from grader.problem import Diagram
from sheets.figures.drafting import hatch
from sheets.figures.plots import Plot, Trace
from sheets.figures.scene import FAINT, INK, LOAD, PAPER, PLOT, TINT, Label, Path, Point, Scene, circle
from sheets.text import Text, as_plain, plain, symbol, symbol_of, unit_text
from sheets.translation import _, format_number, translated

HEIGHT = 74.0
# An overlay that is far off is cut at this multiple of the largest right ordinate, lest it flatten the rest.
OVERLAY_REACH = 1.3
MAX_LABELS = 60
_AGREEING = "#2e9e5b"
_NEAR_ITS_END = 110  # the label of a level piece that is narrower than this serves its right end too
_NEAR_SPOTS = 25  # those on the ordinate's own side


@dataclass(frozen=True)
class _Frame:
    axis: float
    scale: float
    reach: float
    upward: int

    def y(self, value: float) -> float:
        return self.axis - max(-self.reach, min(self.reach, value)) * self.scale * self.upward

    def is_above(self, value: float) -> bool:
        return value * self.upward >= 0

    def curve(self, trace: Trace, span: tuple[float, float]) -> list[Point]:
        step = (span[1] - span[0]) / (len(trace.values) - 1)
        return [(span[0] + step * index, self.y(value)) for index, value in enumerate(trace.values)]


def draw_diagrams(
    scene: Scene, stations: Sequence[float], plots: Sequence[Plot], guided: Sequence[float] = ()
) -> None:
    guides_from = scene.bounds().bottom
    for plot in plots:
        _draw_diagram(scene, stations, plot)
    guides_to = scene.bounds(margin=0).bottom
    guides = [[(x, guides_from), (x, guides_to)] for x in guided or stations]
    if len(guides) <= MAX_LABELS:
        scene.add_behind(Path(guides, FAINT, 0.5, dashes=(3, 3)))


def blank_scene(stations: Sequence[float]) -> Scene:
    """For diagrams with no member above them."""
    scene = Scene()
    scene.line((stations[0] - 30, 0), (stations[-1] + 30, 0), stroke=PAPER)
    return scene


def draw_diagram_alone(stations: Sequence[float], plot: Plot) -> Scene:
    """Always of one height, so that the form does not jump while the student types."""
    scene = blank_scene(stations)
    _draw_diagram(scene, stations, plot)
    bottom = HEIGHT + 72
    scene.add_behind(Path([[(x, 30), (x, bottom)] for x in stations], FAINT, 0.5, dashes=(3, 3)))
    return scene


def title_of(diagram: Diagram, argument: str = "") -> Text:
    unit = f", {unit_text(diagram.unit)}" if diagram.unit.name else ""
    return plain(translated(diagram.label) + " ") + symbol_of(diagram) + symbol(argument) + plain(unit)


def _draw_diagram(scene: Scene, stations: Sequence[float], plot: Plot) -> None:
    title = title_of(plot.diagram, "(z)")
    title_y = scene.bounds().bottom + 18
    scene.place([Label((stations[0] - 10, title_y), title, "start", PLOT)])
    frame = _frame_for(plot, title_y)

    drawn, over = (_curves(traces, stations, frame) for traces in (plot.traces, plot.overlay))
    for trace, curve in drawn:
        outline = [(curve[0][0], frame.axis), *curve, (curve[-1][0], frame.axis)]
        scene.area(outline, TINT, stroke=None)
        hatch(scene, [outline], angle=60 if trace.is_wrong else 90, colour=LOAD if trace.is_wrong else PLOT)
        scene.keep_clear(*outline, outline[0])
    _draw_outline(scene, drawn, frame.axis)
    scene.line((stations[0] - 6, frame.axis), (stations[-1] + 6, frame.axis))
    for trace, curve in over:
        scene.line(*curve, stroke=overlay_colour(trace), width=1.8, dashes=(5, 3))
        scene.keep_clear(*curve)

    for _trace, curve in drawn:
        _mark_sign(scene, curve, frame)
    if plot.may_omit_labels:
        _label_largest(scene, drawn, frame)
    else:
        _label_ordinates(scene, drawn, frame, INK)
    _label_ordinates(scene, [each for each in over if each[0].strays], frame, LOAD)
    scene.description += f" {as_plain(title)}: {'; '.join(map(in_words, plot.traces))}."


def _curves(
    traces: Sequence[Trace | None], stations: Sequence[float], frame: _Frame
) -> list[tuple[Trace, list[Point]]]:
    def on_page(at: int, trace: Trace) -> tuple[float, float]:
        start, end = (stations[-1] * share for share in trace.span) if trace.span else stations[at : at + 2]
        return start, end

    return [(trace, frame.curve(trace, on_page(at, trace))) for at, trace in enumerate(traces) if trace]


def overlay_colour(trace: Trace) -> str:
    return LOAD if trace.strays else _AGREEING


def _frame_for(plot: Plot, title_y: float) -> _Frame:
    ordinates = [0.0, *(value for trace in plot.traces if trace for value in trace.values)]
    reach = OVERLAY_REACH * max(map(abs, ordinates))
    ordinates += [max(-reach, min(reach, value)) for trace in plot.overlay if trace for value in trace.values]
    upward = plot.diagram.upward
    highest, span = max(each * upward for each in ordinates), max(ordinates) - min(ordinates)
    scale = HEIGHT / span if span > 1e-200 else 0
    return _Frame(title_y + 26 + (highest * scale if scale else HEIGHT / 2), scale, reach, upward)


def _draw_outline(scene: Scene, drawn: Sequence[tuple[Trace, list[Point]]], axis: float) -> None:
    """Each jump is drawn from one piece to the next, and down to the axis only where no piece follows."""
    for index, (trace, curve) in enumerate(drawn):
        left, right = curve[0][0], curve[-1][0]
        before = [] if index and abs(drawn[index - 1][1][-1][0] - left) < 1e-6 else [(left, axis)]
        following = drawn[index + 1][1][0] if index + 1 < len(drawn) else (right, axis)
        after = following if abs(following[0] - right) < 1e-6 else (right, axis)
        scene.line(*before, *curve, after, stroke=LOAD if trace.is_wrong else PLOT, width=1.6)


def _label_ordinates(
    scene: Scene, drawn: Sequence[tuple[Trace, list[Point]]], frame: _Frame, colour: str
) -> None:
    labelled: set[tuple[float, str]] = set()
    for trace, curve in drawn:
        for x, value in _marks(trace, curve, labelled):
            inward = 1 if x == curve[0][0] else -1 if x == curve[-1][0] else 0
            scene.place(
                _spots((x, frame.y(value)), frame.is_above(value), format_number(value), colour, inward)
            )
        if trace.is_wrong and colour == INK:
            middle = (curve[0][0] + curve[-1][0]) / 2
            scene.place(_spots((middle, frame.axis), not frame.is_above(sum(trace.values)), "✗", LOAD))


def _label_largest(scene: Scene, drawn: Sequence[tuple[Trace, list[Point]]], frame: _Frame) -> None:
    """Only where there is room nearby, since a label far from its point would mislead."""
    labelled: set[tuple[float, str]] = set()
    marks = [mark for trace, curve in drawn for mark in _marks(trace, curve, labelled)]
    for x, value in sorted(marks, key=lambda mark: -abs(mark[1]))[:MAX_LABELS]:
        spots = _spots((x, frame.y(value)), frame.is_above(value), format_number(value), INK)
        scene.place_if_free(islice(spots, _NEAR_SPOTS))


def _marks(trace: Trace, curve: Sequence[Point], labelled: set[tuple[float, str]]) -> Iterator[Point]:
    """The ordinates that are worth a label and have none yet, each with its x."""
    left, right = curve[0][0], curve[-1][0]
    marks = [(left, trace.values[0]), (right, trace.values[-1])]
    if len(set(trace.values)) == 1:
        is_continued = (round(left), format_number(trace.values[0])) in labelled
        marks = marks[1:] if is_continued else [((left + right) / 2, trace.values[0])]
        if not is_continued and right - left < _NEAR_ITS_END:
            labelled.add((round(right), format_number(trace.values[0])))
    for x, value in (*marks, *((left + (right - left) * share, value) for share, value in trace.peaks)):
        if (round(x), format_number(value)) not in labelled:
            labelled.add((round(x), format_number(value)))
            yield x, value


def _spots(point: Point, above: bool, text: str, colour: str, inward: int = 0) -> Iterator[Label]:
    """Outside the hatched area, the nearest to the ordinate first. At a jump each keeps to its own side."""
    x, y = point
    shifts = (0, 12 * inward, 24 * inward, -12 * inward, 36 * inward) if inward else (0, -12, 12, -24, 24)
    return (
        Label((x + shift, y - 5 - away if side else y + 14 + away), plain(text), colour=colour, size=12)
        for side, distances in (
            (above, range(0, 17, 4)),
            (not above, range(0, 17, 4)),
            (False, range(20, 140, 4)),
        )
        for away in distances
        for shift in shifts
    )


def in_words(trace: Trace | None) -> str:
    if trace is None:
        return _("not given")
    ordinates = (trace.values[0], *(value for _share, value in trace.peaks), trace.values[-1])
    values = " … ".join(map(format_number, ordinates if len(set(ordinates)) > 1 else ordinates[:1]))
    return _("{values} (wrong)", values=values) if trace.is_wrong else values


def _mark_sign(scene: Scene, curve: Sequence[Point], frame: _Frame) -> None:
    (left, start), (right, end), axis = curve[0], curve[-1], frame.axis
    height = (curve[len(curve) // 2][1] + curve[(len(curve) - 1) // 2][1]) / 2 - axis
    if abs(height) < 18 or right - left < 20 or (start - axis) * (end - axis) < 0:
        return
    x, y = (left + right) / 2, axis + height / 2
    scene.area(circle((x, y), 6.5), PAPER, PLOT, 0.8)
    scene.line((x - 3.6, y), (x + 3.6, y), stroke=PLOT, width=1.2)
    if height * frame.upward < 0:
        scene.line((x, y - 3.6), (x, y + 3.6), stroke=PLOT, width=1.2)
