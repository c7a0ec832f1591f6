"""Puts one piece of a drawn or written diagram on a sample's sheet, as ordinates and extrema."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grader.asking.in_numbers import end_id
from grader.curves import Curve, largest_ordinate
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Name
from grader.marking.observing import Observed, Point
from grader.marking.samples import Sample
from grader.quantities import Step


@dataclass(frozen=True)
class Entered:
    """One piece of an answer, with the steps that its numbers were put down for."""

    seen: Observed
    ends: tuple[str, ...]
    extrema: tuple[str, ...]  # values and places
    points: Sequence[Point]  # those that no step has judged


def enter_piece(sample: Sample, step: Step, index: int, seen: Observed, right: list[Curve]) -> Entered:
    """The first value for an ordinate is the one that later steps follow from."""
    assert step.kind.diagram
    ends = []
    for side, (formula, value) in enumerate(
        zip(step.kind.diagram.pieces[index].ends, seen.ends, strict=True)
    ):
        id = formula.tree.id if isinstance(formula.tree, Name) else ""
        is_first = id in step.kind.absorbs and sample.sheet[id] is None
        ends.append(id if is_first else end_id(step.id, index, side))
        for each in (ends[-1], end_id(step.id, index, side)):
            sample.enter(each, value)
    if shown := _curve_of(seen, right[index]):
        sample.shown.setdefault((step.kind.diagram.id, index), []).append(shown)
    extrema, points, peaks = list[str](), list(seen.points), list(seen.peaks or ())
    band = sample.variant.rules.floor_share * largest_ordinate(right)
    for (z, value), value_id, place_id in _asked_extrema(sample, step, right, index):
        own = min(peaks, key=lambda each: abs(each[0] - z), default=None)
        if own:
            peaks.remove(own)
            sample.enter(value_id, own[1])
            if place_id:
                sample.enter(place_id, own[0])
                points = [each for each in points if each != own]
        # One that hardly stands out from an end need not be marked.
        if own or all(abs(value - end) > band for end in (right[index].first, right[index].last)):
            extrema += filter(None, (value_id, place_id))
    return Entered(seen, tuple(ends), tuple(extrema), points)


def _curve_of(seen: Observed, right: Curve) -> Curve | None:
    (first, last), function = seen.ends, seen.function
    if first is None or last is None:
        return None
    chord = Curve(right.start, right.end, first, last)
    return replace(chord, bulge=lambda z: function(z) - chord.at(z)) if function else chord


def _asked_extrema(
    sample: Sample, step: Step, right: list[Curve], index: int
) -> Iterator[tuple[Point, str, str]]:
    """Those of one piece, each with the steps of its value and, if there is one, of its place."""
    assert step.kind.diagram
    diagram, key, scale = step.kind.diagram, sample.keys[0].values, largest_ordinate(right)
    peaks = [(at, peak) for at, curve in enumerate(right) for peak in curve.peaks]
    places = set(step.kind.absorbs).difference(diagram.ordinates)
    for id in (each for each in diagram.extrema if each in step.kind.absorbs):
        found = next((each for each in peaks if abs(each[1][1] - as_number(key[id])) < 1e-5 * scale), None)
        if found:
            peaks.remove(found)
        if found and found[0] == index:
            yield found[1], id, next((x for x in sample.layout.steps[id].formula.names if x in places), "")
