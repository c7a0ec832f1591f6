"""Cuts a student's drawing where the right diagram is cut, however they cut it themselves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from grader.curves import Curve, largest_ordinate
from grader.reading.drawings import Drawing, Stretch

CUT_TOLERANCE = 0.005  # of the member's length
Point = tuple[float, float]  # a place and a value


@dataclass
class Observed:
    """What an answer shows over one piece of the right diagram, in SI."""

    ends: tuple[float | None, float | None]
    points: list[Point] = field(default_factory=list)  # inside it, from the left. A cut has one for each side
    bends: list[tuple[float, float, int]] = field(default_factory=list)  # from, to and bulge of each stretch
    peaks: list[Point] | None = None  # None for an answer that does not give them
    is_whole: bool = True
    stretches: Sequence[int] = ()  # the positions of the student's own that reach into it
    function: Callable[[float], float] | None = None  # of an answer that has a value at every place


def reach_of(right: Sequence[Curve]) -> float:
    """How near a cut must be to count as at the right place."""
    return min(
        CUT_TOLERANCE * max(each.end for each in right), *((each.end - each.start) / 3 for each in right)
    )


def observe(drawing: Drawing, right: list[Curve]) -> list[Observed]:
    cuts = [_cut_at(z, drawing, reach_of(right)) for z in (right[0].start, *(each.end for each in right))]
    found = (_within(drawing, *span, right) for span in pairwise(cuts))
    # As on paper, nothing need be drawn where the diagram is zero.
    return [
        seen if seen.stretches or any(curve.samples) else Observed((0.0, 0.0))
        for seen, curve in zip(found, right, strict=True)
    ]


def _cut_at(z: float, drawing: Drawing, reach: float) -> float:
    """The student's own cut there, if they have one. Of several, the one where their diagram jumps."""
    jumps: dict[float, float] = {}
    for stretch in drawing:
        jumps[stretch.start] = jumps.get(stretch.start, 0) + stretch.first
        jumps[stretch.end] = jumps.get(stretch.end, 0) - stretch.last
    near = [at for at in jumps if abs(at - z) <= reach * (1 + 1e-9)]
    return max(near, key=lambda at: (abs(jumps[at]), -abs(at - z)), default=z)


def _within(drawing: Drawing, start: float, end: float, right: list[Curve]) -> Observed:
    inside = {at: x for at, x in enumerate(drawing) if min(x.end, end) - max(x.start, start) > 1e-9 * end}
    parts = [_part(each, max(each.start, start), min(each.end, end), right) for each in inside.values()]
    if not parts:
        return Observed((None, None), peaks=[], is_whole=False)
    edges = [start, *(z for each in parts for z in (each.start, each.end)), end]
    gaps = [after - before > reach_of(right) for before, after in zip(edges[::2], edges[1::2], strict=True)]
    points = [
        point
        for each in parts
        for point in ((each.start, each.first), *filter(None, [each.peak]), (each.end, each.last))
    ]
    first, last = (None if gaps[at] or math.isnan(points[at][1]) else points[at][1] for at in (0, -1))
    peaks = [each.peak for each in parts if each.peak] or _turns(points)
    bends = [(each.start, each.end, each.bulge) for each in parts]
    return Observed((first, last), points[1:-1], bends, peaks, not any(gaps), tuple(inside))


def _turns(points: Sequence[Point]) -> list[Point]:
    """A cut that is put at an extremum marks it."""
    path = list(dict.fromkeys(points))
    return [b for a, b, c in zip(path, path[1:], path[2:], strict=False) if (b[1] - a[1]) * (c[1] - b[1]) < 0]


def _part(stretch: Stretch, start: float, end: float, right: list[Curve]) -> Stretch:
    peak = stretch.peak if stretch.peak and start <= stretch.peak[0] <= end else None
    first, last = (_value(stretch, z, right) for z in (start, end))
    return replace(stretch, start=start, end=end, first=first, last=last, peak=peak)


def _value(stretch: Stretch, z: float, right: list[Curve]) -> float:
    """A drawn curve has no depth of its own. It takes the right one's where that is smooth, and else has no value."""
    if z in (stretch.start, stretch.end):
        return stretch.first if z == stretch.start else stretch.last
    on_chord = Curve(stretch.start, stretch.end, stretch.first, stretch.last).at(z)
    if not stretch.bulge:
        return on_chord
    reach = reach_of(right)
    passed = [each for each in right if each.end > stretch.start + reach and each.start < stretch.end - reach]
    if not passed or not all(_joins_smoothly(*pair, right) for pair in pairwise(passed)):
        return math.nan
    chord = Curve(stretch.start, stretch.end, passed[0].at(stretch.start), passed[-1].at(stretch.end))
    here = next((each for each in passed if z <= each.end), passed[-1])
    return on_chord + stretch.bulge * abs(here.at(z) - chord.at(z))


def _joins_smoothly(before: Curve, after: Curve, right: list[Curve]) -> bool:
    step, scale = 1e-5 * right[-1].end, largest_ordinate(right)
    kink = (after.at(after.start + step) - after.first) - (before.last - before.at(before.end - step))
    return abs(after.first - before.last) <= 1e-6 * scale and abs(kink) <= 0.02 * scale * 1e-5
