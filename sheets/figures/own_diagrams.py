"""A student's diagrams, drawn from the ordinates that they gave."""

import math
import re
from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from grader.conventions import EXACT
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.problem import Diagram
from grader.solving import Variant
from sheets.figures.plots import CURVE_STEPS, Plot, Trace


def own_plots(variant: Variant, answers: Mapping[str, Value], wrong: Collection[str] = ()) -> list[Plot]:
    """They rest on nothing but the answers, so they reveal nothing of the key, not even a curve's shape."""
    return [
        Plot(diagram, tuple(_trace(diagram, at, answers, wrong) for at in range(len(diagram.pieces))))
        for diagram in variant.layout.diagrams
        if any(variant.layout.steps[id].points for id in diagram.ordinates)
    ]


def _trace(diagram: Diagram, at: int, answers: Mapping[str, Value], wrong: Collection[str]) -> Trace | None:
    piece = diagram.pieces[at]
    # A structure names the extrema inside its second segment M2_ext and M2_ext2.
    extrema = [id for id in diagram.ordinates if id in answers and re.fullmatch(rf"\D+{at + 1}_ext2?", id)]
    names = {*extrema, *(name for end in piece.ends for name in end.names)}
    if not names or not names <= answers.keys():
        return None
    try:
        start, end = (diagram.unit.from_si(each.number(answers, EXACT)) for each in piece.ends)
    except Refusal:
        return None
    peaks = [diagram.unit.from_si(as_number(answers[id])) for id in extrema]
    trace = _through([start, *peaks, end]) if peaks else Trace((start, end))
    return replace(trace, is_wrong=not names.isdisjoint(wrong))


def _through(ordinates: Sequence[float]) -> Trace:
    """A curve that is level at each inner ordinate. With one extremum it is the parabola that has it."""
    widths = [math.sqrt(abs(after - before)) for before, after in pairwise(ordinates)]
    if not 0 < sum(widths) < math.inf:
        return Trace((ordinates[0], ordinates[-1]))
    shares = [each / sum(widths) for each in accumulate(widths, initial=0.0)]

    def height(share: float) -> float:
        at = bisect_right(shares, share, hi=len(widths)) - 1
        x = (share - shares[at]) / (shares[at + 1] - shares[at])
        risen = x * (2 - x) if at == 0 else x * x if at == len(widths) - 1 else x * x * (3 - 2 * x)
        return ordinates[at] + (ordinates[at + 1] - ordinates[at]) * risen

    inner = (height(index / CURVE_STEPS) for index in range(1, CURVE_STEPS))
    return Trace(
        (ordinates[0], *inner, ordinates[-1]), tuple(zip(shares[1:-1], ordinates[1:-1], strict=True))
    )


def laid_over(right: Sequence[Plot], own: Sequence[Plot]) -> list[Plot]:
    """The right diagrams, with the student's over them where it strays."""
    strays = {
        plot.diagram.id: [trace if trace and trace.is_wrong else None for trace in plot.traces]
        for plot in own
    }
    return [replace(plot, overlay=strays.get(plot.diagram.id, ())) for plot in right]
