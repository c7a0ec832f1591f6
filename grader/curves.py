"""A diagram's pieces as functions, for one set of values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from grader.conventions import Convention
from grader.formulas.evaluation import Values
from grader.problem import Diagram, Piece, ResolvedProblem, Z

CURVE_STEPS = 48
_INSIDE = 1e-10  # of a piece's length. On its very end, a ⟨ ⟩ term belongs to the next piece


@dataclass(frozen=True)
class Curve:
    """In SI."""

    start: float
    end: float
    first: float
    last: float
    bulge: Callable[[float], float] | None = None  # over the straight line between its ends

    def z(self, share: float) -> float:
        return self.start + (self.end - self.start) * share

    def at(self, z: float) -> float:
        share = (z - self.start) / (self.end - self.start) if self.end != self.start else 0
        return self.first + (self.last - self.first) * share + (self.bulge(z) if self.bulge else 0)

    def sag(self, start: float, end: float, share: float = 0.5) -> float:
        """How far it is above its chord between those places."""
        chord = self.at(start) * (1 - share) + self.at(end) * share
        return self.at(start + (end - start) * share) - chord

    @cached_property
    def samples(self) -> list[float]:
        """Evenly spaced from end to end; two if it is straight."""
        inner = (self.at(self.z(index / CURVE_STEPS)) for index in range(1, CURVE_STEPS) if self.bulge)
        return [self.first, *inner, self.last]

    @cached_property
    def peaks(self) -> list[tuple[float, float]]:
        """The place and value of each extremum inside it."""
        peaks = []
        for index in range(1, len(self.samples) - 1):
            before, here, after = self.samples[index - 1 : index + 2]
            if here != before and (here - before) * (after - here) <= 0 and here != self.last:
                # The vertex of the parabola through the three samples.
                z = self.z((index + (before - after) / (before - 2 * here + after) / 2) / CURVE_STEPS)
                peaks.append((z, self.at(z)))
        return peaks


def curves_of(
    diagram: Diagram, layout: ResolvedProblem, values: Values, convention: Convention
) -> list[Curve]:
    spans = layout.spans(values, diagram)
    return [_curve(*each, values, convention) for each in zip(diagram.pieces, spans, strict=True)]


def _curve(piece: Piece, span: tuple[float, float], values: Values, convention: Convention) -> Curve:
    first, last = (each.number(values, convention) for each in piece.ends)
    line, formula = Curve(*span, first, last), piece.curve
    if formula is None:
        return line
    scratch = dict(values)

    def height(z: float) -> float:
        scratch[Z] = min(max(z, line.z(_INSIDE)), line.z(1 - _INSIDE))
        return formula.number(scratch, convention)

    chord = Curve(*span, height(span[0]), height(span[1]))
    return Curve(*span, line.first, line.last, lambda z: height(z) - chord.at(z))


def largest_ordinate(curves: list[Curve]) -> float:
    return max(
        abs(value) for each in curves for value in (each.first, each.last, *(x for _, x in each.peaks))
    )
