"""Diagrams laid on a frame's members, and hatched across them as in the textbooks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from grader.curves import Curve
from sheets.figures.diagrams import OVERLAY_REACH, in_words, overlay_colour, title_of
from sheets.figures.drafting import hatch
from sheets.figures.frames.outline import Line, Outline, moved
from sheets.figures.plots import Plot, Trace
from sheets.figures.scene import FAINT, INK, LOAD, PAPER, PLOT, TINT, Label, Point, Scene
from sheets.figures.settings import FigureSettings, draws, draws_diagrams
from sheets.text import Text, as_plain, plain
from sheets.translation import format_number

SIZE = (240.0, 170.0)
HEIGHT = 27.0  # of the largest ordinate
_ROOM = 48.0  # above and under the frame
Traces = Sequence[Trace | None]
_Labelled = tuple[str, int, int]  # a text, and its place on the page


@dataclass(frozen=True)
class _Laid:
    """A trace on its member."""

    trace: Trace
    line: Line
    scale: float
    reach: float

    def point(self, share: float, value: float) -> Point:
        start, end = self.trace.span or (0, 1)
        return self.line.at(
            start + (end - start) * share, max(-self.reach, min(self.reach, value)) * self.scale
        )

    @property
    def curve(self) -> list[Point]:
        values = self.trace.values
        return [self.point(at / (len(values) - 1), value) for at, value in enumerate(values)]

    @property
    def marks(self) -> Iterator[tuple[float, float]]:
        values = self.trace.values
        yield from self.trace.peaks
        yield from [(0.5, values[0])] if len(set(values)) == 1 else [(0, values[0]), (1, values[-1])]


@draws_diagrams("frame")
def draw_diagram_on_frame(scene: Scene, settings: FigureSettings, plot: Plot) -> None:
    _draw(scene, settings, "segments", title_of(plot.diagram), plot.traces, plot.overlay, plot.diagram.upward)


@draws("frame-diagram")
def draw_frame_diagram(settings: FigureSettings) -> Scene:
    def trace(row: FigureSettings) -> Trace:
        sag = row.number("sag")
        curve = Curve(
            0, 1, row.number("from"), row.number("to"), (lambda x: 4 * sag * x * (1 - x)) if sag else None
        )
        return Trace(curve.samples, curve.peaks)

    scene, upward = Scene(), -1 if settings.number("upward") < 0 else 1
    _draw(
        scene,
        settings,
        "members",
        settings.text("title"),
        list(map(trace, settings.rows("members"))),
        (),
        upward,
    )
    return scene


def _draw(
    scene: Scene,
    settings: FigureSettings,
    key: str,
    title: Text,
    traces: Traces,
    overlay: Traces,
    upward: int,
) -> None:
    """Under what the scene has. It takes the same room whatever the values, so that a form does not jump."""
    top = scene.bounds().bottom + 16 if scene.shapes else 0
    outline = Outline(settings, key, SIZE, top + _ROOM + 4)
    left = (outline.width - SIZE[0]) / 2 - _ROOM - 34
    scene.line((left, top), (outline.width - left, top + outline.height + 2 * _ROOM), stroke=PAPER, width=0)
    scene.place([Label((left, top), title, "start", PLOT)])
    largest = max((abs(value) for trace in traces if trace for value in trace.values), default=0)
    scale = HEIGHT / largest * upward if largest > 1e-200 else 0

    def laid(listed: Traces) -> list[_Laid]:
        numbered = ((at if x.member is None else x.member, x) for at, x in enumerate(listed) if x)
        return [_Laid(trace, outline.lines[at], scale, OVERLAY_REACH * largest) for at, trace in numbered]

    drawn, over = laid(traces), laid(overlay)
    areas = [[each.point(0, 0), *each.curve, each.point(1, 0)] for each in drawn]
    for area in areas:
        scene.area(area, TINT, stroke=None)
    for each, area in zip(drawn, areas, strict=True):
        colour, (x, y) = LOAD if each.trace.is_wrong else PLOT, each.line.up
        hatch(scene, [area], angle=math.degrees(math.atan2(-y, x)), colour=colour)
        scene.line(*area, stroke=colour, width=1.4)
        scene.keep_clear(*area, *(each.point(share, value / 2) for share, value in each.marks))
    outline.draw(scene, 1.8)
    for each in over:
        scene.line(*each.curve, stroke=overlay_colour(each.trace), width=1.8, dashes=(5, 3))
        scene.keep_clear(*each.curve)
    labelled: set[_Labelled] = set()
    _label_ordinates(scene, outline, drawn, INK, labelled)
    _label_ordinates(scene, outline, [each for each in over if each.trace.strays], LOAD, labelled)
    outline.name_nodes(scene, FAINT)
    told = (
        f"{'–'.join(outline.members[at if not x or x.member is None else x.member])} {in_words(x)}"
        for at, x in enumerate(traces)
    )
    scene.description += f" {as_plain(title)}: {'; '.join(told)}."


def _label_ordinates(
    scene: Scene, outline: Outline, traces: Sequence[_Laid], colour: str, labelled: set[_Labelled]
) -> None:
    """Outside the hatched area, and toward the middle of their own member. One label serves a value that goes on."""
    for laid in traces:
        is_crossed = laid.trace.is_wrong and colour == INK
        for share, value in laid.marks:
            text, shares = format_number(value), (0, 1) if len(set(laid.trace.values)) == 1 else (share,)
            spots = {(text, round(x), round(y)) for x, y in (laid.point(each, value) for each in shares)}
            if is_crossed or (abs(value) > 1e-9 * laid.reach and labelled.isdisjoint(spots)):
                side, inward = math.copysign(1, value * laid.scale), 0.7 * (1 - 2 * share) * (share in (0, 1))
                way = moved(moved((0, 0), laid.line.up, side), laid.line.along, inward)
                marked = plain(f"{text} ✗" if is_crossed else text)
                label = Label(
                    laid.point(share, value), marked, colour=LOAD if is_crossed else colour, size=12
                )
                outline.label(scene, label, way, partial(outline.is_beside, laid.line, side))
            is_crossed = False
            labelled |= spots
