"""The values that a diagram shows, in its own unit."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from grader.asking.pruning import read_by_diagram
from grader.curves import CURVE_STEPS, Curve, curves_of
from grader.marking import Verdict
from grader.problem import Diagram, ResolvedProblem, Z
from grader.reading.drawings import Stretch
from grader.solving import Solution
from grader.units import Unit

LENGTH = 380.0  # on the page, of every member and its diagrams
_DRAWN_DEPTH = (
    0.2  # of a curve that says only which way it bulges, as a share of its rise. It then stays monotonic
)


@dataclass(frozen=True)
class Trace:
    """One stretch of a diagram."""

    values: Sequence[float]  # evenly spaced from end to end; two for a straight piece
    peaks: Sequence[tuple[float, float]] = ()  # extremes inside it: the share of its length, and the value
    verdict: Verdict | None = None  # on a student's
    span: tuple[float, float] | None = None  # as shares of the whole, if it is not simply one of the segments
    member: int | None = None  # in a frame: the position of the one that is that whole

    @property
    def is_wrong(self) -> bool:
        return self.verdict is Verdict.WRONG

    @property
    def strays(self) -> bool:
        return self.verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH)


@dataclass(frozen=True)
class Plot:
    diagram: Diagram
    traces: Sequence[Trace | None]  # one per segment; None where a student gave no ordinates
    overlay: Sequence[Trace | None] = ()
    may_omit_labels: bool = False  # in a crowd, the smaller ordinates then go without


def stations_of(lengths: Sequence[float]) -> tuple[float, ...]:
    """Where the segments begin and end on the page."""
    whole = sum(map(abs, lengths)) or 1
    return tuple(LENGTH * z / whole for z in accumulate(map(abs, lengths), initial=0.0))


def plotted(layout: ResolvedProblem) -> list[Diagram]:
    """One in letters has no numbers to show. One over a cross-section is shown only if it is to be drawn."""
    drawn = [step.kind.diagram for step in layout.asked]
    return [
        each
        for each in (*layout.diagrams, *(each for each in layout.cross_diagrams if each in drawn))
        if not any(layout.quantities[id].is_letter for id in read_by_diagram(each) - {Z, *layout.unstated})
    ]


def key_plots(solution: Solution) -> list[Plot]:
    layout = solution.variant.layout
    plots = []
    for diagram in plotted(layout):
        curves = curves_of(diagram, layout, solution.values, solution.convention)
        traces = [_trace(x, diagram.unit, (x if diagram.members else curves[-1]).end) for x in curves]
        plots.append(Plot(diagram, traces))
    return plots


def _trace(curve: Curve, unit: Unit, length: float) -> Trace:
    peaks = [((z - curve.start) / (curve.end - curve.start), unit.from_si(value)) for z, value in curve.peaks]
    span = (curve.start / length, curve.end / length) if length > 0 else None
    return Trace(list(map(unit.from_si, curve.samples)), peaks, span=span)


def drawn_trace(stretch: Stretch, unit: Unit, length: float) -> Trace:
    """It rests on nothing but the answer. A curve that gives no extremum gets a depth that merely shows its way."""
    first, last = unit.from_si(stretch.first), unit.from_si(stretch.last)
    span = (max(stretch.start / length, 0), min(stretch.end / length, 1))
    if stretch.peak:
        share = (stretch.peak[0] - stretch.start) / (stretch.end - stretch.start)
        return replace(through([first, unit.from_si(stretch.peak[1]), last], [0, share, 1]), span=span)
    if not stretch.bulge:
        return Trace((first, last), span=span)
    depth = stretch.bulge * _DRAWN_DEPTH * (abs(last - first) or abs(first) or 1)
    curve = Curve(0, 1, first, last, lambda share: 4 * depth * share * (1 - share))
    return Trace(tuple(curve.samples), span=span)


def through(ordinates: Sequence[float], shares: Sequence[float] = ()) -> Trace:
    """A curve that is level at each inner ordinate. With one extremum and no places, it is the parabola that has it."""
    widths = [math.sqrt(abs(after - before)) for before, after in pairwise(ordinates)]
    if not 0 < sum(widths) < math.inf:
        return Trace((ordinates[0], ordinates[-1]))
    shares = shares or [each / sum(widths) for each in accumulate(widths, initial=0.0)]

    def height(share: float) -> float:
        at = bisect_right(shares, share, hi=len(widths)) - 1
        x = (share - shares[at]) / (shares[at + 1] - shares[at])
        risen = x * (2 - x) if at == 0 else x * x if at == len(widths) - 1 else x * x * (3 - 2 * x)
        return ordinates[at] + (ordinates[at + 1] - ordinates[at]) * risen

    inner = (height(index / CURVE_STEPS) for index in range(1, CURVE_STEPS))
    return Trace(
        (ordinates[0], *inner, ordinates[-1]), tuple(zip(shares[1:-1], ordinates[1:-1], strict=True))
    )
