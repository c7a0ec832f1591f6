"""A student's diagrams, drawn from the ordinates that they gave."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from grader.conventions import EXACT
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.problem import Diagram, Piece
from grader.solving import Variant
from sheets.figures.plots import Plot, Trace


def own_plots(variant: Variant, answers: Mapping[str, Value], wrong: Collection[str] = ()) -> list[Plot]:
    """They rest on nothing but the answers, so they reveal nothing of the key, not even a curve's shape."""
    return [
        Plot(diagram, tuple(_trace(diagram, piece, answers, wrong) for piece in diagram.pieces))
        for diagram in variant.layout.diagrams
        if any(variant.layout.steps[id].points for id in diagram.ordinates)
    ]


def _trace(
    diagram: Diagram, piece: Piece, answers: Mapping[str, Value], wrong: Collection[str]
) -> Trace | None:
    names = {name for end in piece.ends for name in end.names}
    if not names or not names <= answers.keys():
        return None
    try:
        values = tuple(diagram.unit.from_si(end.number(answers, EXACT)) for end in piece.ends)
    except Refusal:
        return None
    return Trace(values, is_wrong=not names.isdisjoint(wrong))


def laid_over(right: Sequence[Plot], own: Sequence[Plot]) -> list[Plot]:
    """The right diagrams, with the student's over them where it strays."""
    strays = {
        plot.diagram.id: [trace if trace and trace.is_wrong else None for trace in plot.traces]
        for plot in own
    }
    return [replace(plot, overlay=strays.get(plot.diagram.id, ())) for plot in right]
