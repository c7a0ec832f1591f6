"""A student's diagrams, drawn from the ordinates that they gave."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.conventions import EXACT
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.marking import Verdict
from grader.messages import Refusal
from grader.problem import Diagram
from grader.solving import Variant
from sheets.figures.plots import Plot, Trace, plotted, through


def own_plots(
    variant: Variant, answers: Mapping[str, Value], verdicts: Mapping[str, Verdict | None] | None = None
) -> list[Plot]:
    """They rest on nothing but the answers, so they reveal nothing of the key, not even a curve's shape."""
    return [
        Plot(
            diagram, tuple(_trace(diagram, at, answers, verdicts or {}) for at in range(len(diagram.pieces)))
        )
        for diagram in plotted(variant.layout)
        if any(variant.layout.steps[id].points for id in diagram.ordinates)
    ]


def _trace(
    diagram: Diagram, at: int, answers: Mapping[str, Value], verdicts: Mapping[str, Verdict | None]
) -> Trace | None:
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
    trace = through([start, *peaks, end]) if peaks else Trace((start, end))
    found = {verdicts.get(name) for name in names}
    return replace(
        trace, verdict=next((x for x in (Verdict.WRONG, Verdict.FOLLOW_THROUGH) if x in found), None)
    )


def laid_over(right: Sequence[Plot], own: Sequence[Plot]) -> list[Plot]:
    """The right diagrams, with the student's over them: all of a drawing, and typed ordinates where they stray."""
    strays = {
        plot.diagram.id: [trace if trace and (trace.strays or trace.span) else None for trace in plot.traces]
        for plot in own
    }
    return [replace(plot, overlay=strays.get(plot.diagram.id, ())) for plot in right]
