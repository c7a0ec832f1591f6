"""The values that a diagram shows, in its own unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from grader.problem import Diagram, Piece, Z
from grader.solving import Solution

CURVE_STEPS = 48
LENGTH = 380.0  # on the page, of every member and its diagrams


@dataclass(frozen=True)
class Trace:
    """One segment's stretch of a diagram."""

    values: Sequence[float]  # evenly spaced from end to end; two for a straight piece
    peaks: Sequence[tuple[float, float]] = ()  # extremes inside it: the share of its length, and the value
    is_wrong: bool = False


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


def key_plots(solution: Solution) -> list[Plot]:
    variant = solution.variant
    spans = variant.layout.spans(variant.values)
    return [
        Plot(diagram, [_trace(diagram, *each, solution) for each in zip(diagram.pieces, spans, strict=True)])
        for diagram in variant.layout.diagrams
    ]


def _trace(diagram: Diagram, piece: Piece, span: tuple[float, float], solution: Solution) -> Trace:
    values, curve = dict(solution.values), piece.curve
    start, end = (diagram.unit.from_si(each.number(values, solution.convention)) for each in piece.ends)
    if curve is None:
        return Trace((start, end))

    def at(share: float) -> float:
        values[Z] = span[0] + (span[1] - span[0]) * share
        return diagram.unit.from_si(curve.number(values, solution.convention))

    samples = [start, *(at(index / CURVE_STEPS) for index in range(1, CURVE_STEPS)), end]
    peaks = []
    for index in range(1, CURVE_STEPS):
        before, here, after = samples[index - 1 : index + 2]
        if here != before and (here - before) * (after - here) <= 0 and here != end:
            # The vertex of the parabola through the three samples.
            share = (index + (before - after) / (before - 2 * here + after) / 2) / CURVE_STEPS
            peaks.append((share, at(share)))
    return Trace(samples, peaks)
