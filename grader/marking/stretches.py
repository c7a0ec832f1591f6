"""Marks a diagram stretch by stretch. The marker judges the ordinates; the shape between them is judged here."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from grader.curves import Curve, curves_of, largest_ordinate
from grader.marking.entering import Entered
from grader.marking.marks import StepMark, Verdict
from grader.marking.observing import Point, reach_of
from grader.marking.samples import Sample, out_of, worst_of
from grader.messages import Refusal
from grader.mistakes import (
    EXTREMUM_UNMARKED,
    INCOMPLETE,
    JUMP_MISSED,
    JUMP_REVERSED,
    NOT_CLOSED,
    PARABOLA_AS_LINE,
    SIGN,
    STRAY_JUMP,
    WRONG_SHAPE,
    WRONG_SIDE,
)
from grader.problem import Diagram

_STRAY_CUTS = "stray cuts"
End = tuple[int, int]  # a piece's position, and 0 for its left end or 1 for its right


def judge_of(sample: Sample, key: str, diagram: Diagram) -> "DiagramJudge":
    """Of what was entered under the file's `key`. The steps of a diagram's members or segments share it."""
    marks, judge = sample.notes.get((DiagramJudge, key, diagram.id), (None, None))
    if marks is not sample.marks:  # those of a copy replace the first
        judge = DiagramJudge(sample, diagram, sample.notes[key, diagram.id])
        sample.notes[DiagramJudge, key, diagram.id] = sample.marks, judge
    assert isinstance(judge, DiagramJudge)
    return judge


class DiagramJudge:
    """For one sample, once it is marked. Every piece's mark is out of 1."""

    def __init__(self, sample: Sample, diagram: Diagram, entered: Mapping[int, Entered]) -> None:
        self.sample, self.diagram, self.entered = sample, diagram, entered
        self.right = curves_of(diagram, sample.layout, sample.key.values, sample.convention)
        self.values = {
            (at, side): value
            for at, each in sorted(entered.items())
            for side, value in enumerate(each.seen.ends)
            if value is not None
        }
        self.scale = largest_ordinate(self.right)
        self.end_marks = {
            end: out_of(sample.marks.steps[entered[end[0]].ends[end[1]]], 1) for end in self.values
        }
        self._forgive_offsets()
        self._forgive_repeats()
        self.marks = {at: self._judge(at, each) for at, each in sorted(entered.items())}

    def _key(self, end: End) -> float:
        return (self.right[end[0]].first, self.right[end[0]].last)[end[1]]

    def _are_alike(self, one: float, other: float) -> bool:
        rules = self.sample.variant.rules
        return abs(one - other) <= max(rules.tolerance * abs(other), rules.floor_share * self.scale)

    def _forgive_offsets(self) -> None:
        """Neighbouring ordinates that are all off by the same amount carry one slip on."""
        runs: list[list[End]] = []
        for end, value in self.values.items():
            before = runs[-1][-1] if runs else None
            is_next = before is not None and 2 * before[0] + before[1] + 1 == 2 * end[0] + end[1]
            if (
                before
                and is_next
                and self._are_alike(value - self._key(end), self.values[before] - self._key(before))
            ):
                runs[-1].append(end)
            else:
                runs.append([end])
        for run in runs:
            # The slip came in at the first of them. An end that is zero by nature only shows it.
            root = next((x for x in run if self.diagram.pieces[x[0]].ends[x[1]].names), run[0])
            if self.end_marks[root].verdict is Verdict.FOLLOW_THROUGH:
                # The marker may have traced it from the other side.
                root = next((x for x in run if self._is_charged(x)), root)
            if self.end_marks[root].verdict is not Verdict.CORRECT and self.values[root]:
                for end in run:
                    mark = self.end_marks[end]
                    if end != root and mark.verdict is Verdict.WRONG and not mark.remark and self.values[end]:
                        self.end_marks[end] = self.sample.following()

    def _forgive_repeats(self) -> None:
        """A drawing's end that is the written one, as near as the student's own scale can show."""
        band = self.sample.variant.rules.floor_share * max(map(abs, self.values.values()), default=0)
        for (at, side), value in self.values.items():
            mark, shown = self.end_marks[at, side], self.sample.shown.get((self.diagram.id, at), ())
            written = ((x.first, x.last)[side] for x in shown if x.bulge and self.entered[at].seen.bends)
            if (
                mark.verdict is Verdict.WRONG
                and not mark.remark
                and value
                and any(abs(value - x) <= band for x in written)
            ):
                self.end_marks[at, side] = self.sample.following()

    def _is_charged(self, end: End) -> bool:
        is_ordinate = self.entered[end[0]].ends[end[1]] in self.diagram.replaces
        return is_ordinate and self.end_marks[end].verdict is Verdict.WRONG

    def _judge(self, at: int, piece: Entered) -> StepMark:
        if not piece.seen.is_whole:
            return StepMark(Verdict.BLANK, 0, mistakes=(INCOMPLETE,))
        first, last = piece.seen.ends
        if first is None or last is None:
            return StepMark(Verdict.WRONG, 0, mistakes=(self._fault_of_a_cut(at),))
        ends = [self.end_marks[at, side] for side in (0, 1)]
        chord = Curve(self.right[at].start, self.right[at].end, first, last)
        shape, extrema = self._shape(at, piece, chord), self._extrema(at, piece, chord)
        if (
            shape.verdict is Verdict.WRONG
            and self._repeats_stray_cuts(at, piece)
            and any(x.points for x in ends)
        ):
            return self.sample.following()
        parts = [*ends, shape, *extrema]
        worst = worst_of(parts)
        jumps = [
            self._fault_of_a_jump(at, side) for side in (0, 1) if ends[side].verdict is not Verdict.CORRECT
        ]
        if worst.verdict is Verdict.WRONG and not worst.remark:
            named = [id for each in parts if each.verdict is Verdict.WRONG for id in each.mistakes]
            jumps = list(filter(None, jumps))[:1]  # the other end's may only follow from it
        else:
            named, jumps = list(worst.mistakes), [id for id in jumps if id == NOT_CLOSED]
        if self._is_turned_over and worst.verdict is Verdict.WRONG:
            jumps, named = [WRONG_SIDE], []
        elif self._is_turned_over:
            named = [WRONG_SIDE if id == SIGN else id for id in named]
        return replace(worst, mistakes=tuple(dict.fromkeys(filter(None, (*jumps, *named)))))

    def _extrema(self, at: int, piece: Entered, chord: Curve) -> list[StepMark]:
        marks = [out_of(self.sample.marks.steps[id], 1) for id in piece.extrema]
        if not any(each.verdict.is_fault for each in marks):
            return marks
        marked = piece.seen.peaks or ()
        if marked and self._has_peaks(marked, self.right[at]):
            return []  # its place is as near as a cut must be
        # It may have been found on the student's own curve.
        curves = (replace(chord, bulge=self.right[at].bulge), *self._carried_shapes(at, chord))
        if any(self._has_peaks(marked, each) for each in curves):
            return [self.sample.following()]
        unmarked = StepMark(Verdict.WRONG, 0, mistakes=(EXTREMUM_UNMARKED,))
        return [unmarked if each.verdict is Verdict.BLANK else each for each in marks]

    def _has_peaks(self, marked: Sequence[Point], curve: Curve) -> bool:
        return len(marked) == len(curve.peaks) and all(
            abs(own[0] - z) <= reach_of(self.right) and self._are_alike(own[1], value)
            for own, (z, value) in zip(marked, curve.peaks, strict=True)
        )

    @property
    def _is_turned_over(self) -> bool:
        is_whole = len(self.values) == 2 * len(self.right) and any(self.values.values())
        return is_whole and all(self._are_alike(-value, self._key(end)) for end, value in self.values.items())

    def _jump(self, at: int, side: int) -> tuple[float, float | None, bool]:
        """The right one and the student's beside that end, and whether it is an end of the member."""
        here, beyond = (at, side), (at + 2 * side - 1, 1 - side)
        if not 0 <= beyond[0] < len(self.right):
            return self._key(here), self.values.get(here), True
        own = self.values[here] - self.values[beyond] if {here, beyond} <= self.values.keys() else None
        return self._key(here) - self._key(beyond), own, False

    def _fault_of_a_jump(self, at: int, side: int) -> str:
        right, own, is_outer = self._jump(at, side)
        if own is None or self._are_alike(own, right) or self.diagram.members:
            return ""
        if self._are_alike(right, 0):
            return STRAY_JUMP if not is_outer else WRONG_SHAPE if self.diagram.across else NOT_CLOSED
        if self._are_alike(own, 0) and not (is_outer and self.diagram.across):
            return JUMP_MISSED
        return JUMP_REVERSED if self._are_alike(-own, right) and not is_outer else ""

    def _fault_of_a_cut(self, at: int) -> str:
        """A curve was drawn across a place where the right diagram breaks."""
        missing = (side for side in (0, 1) if (at, side) not in self.values)
        return (
            WRONG_SHAPE
            if all(self._are_alike(self._jump(at, side)[0], 0) for side in missing)
            else JUMP_MISSED
        )

    def _repeats_stray_cuts(self, at: int, piece: Entered) -> bool:
        """Whether an earlier diagram has already cost this stretch a point for a jump in the same wrong place."""
        cuts = {round(z, 6) for z in self._stray_jumps(piece)}
        earlier = self.sample.notes.setdefault((_STRAY_CUTS, at), {})
        earlier.setdefault(self.diagram.id, cuts)
        return bool(cuts) and next(id for id, each in earlier.items() if each == cuts) != self.diagram.id

    def _stray_jumps(self, piece: Entered) -> list[float]:
        pairs = pairwise(piece.seen.points)
        return [a[0] for a, b in pairs if math.isclose(a[0], b[0]) and not self._are_alike(a[1], b[1])]

    def _shape(self, at: int, piece: Entered, chord: Curve) -> StepMark:
        """It is laid on the student's own ends, so that a wrong ordinate does not spoil it as well."""
        if self._has_shape(piece, replace(chord, bulge=self.right[at].bulge)):
            return StepMark(Verdict.CORRECT, 1)
        if any(self._has_shape(piece, each) for each in self._carried_shapes(at, chord)):
            return self.sample.following()
        return StepMark(Verdict.WRONG, 0, mistakes=(STRAY_JUMP if self._stray_jumps(piece) else WRONG_SHAPE,))

    def _carried_shapes(self, at: int, chord: Curve) -> Iterator[Curve]:
        """By the student's earlier answers, and with a factor that all their ordinates have, such as a sign."""
        sample, bulge = self.sample, self.right[at].bulge
        if self.entered[at].seen.bends:
            written = (each for each in sample.shown.get((self.diagram.id, at), ()) if each.bulge)
            yield from (each for each in written if all(map(math.isfinite, each.samples)))
        if bulge is None:
            return
        if any(
            x.verdict is Verdict.WRONG and PARABOLA_AS_LINE in x.mistakes for x in sample.marks.steps.values()
        ):
            yield chord
        try:
            own = curves_of(self.diagram, sample.layout, sample.own, sample.convention)[at]
            yield replace(chord, bulge=own.bulge) if own.samples else chord
        except Refusal:
            pass
        largest = max(self.values, key=lambda end: abs(self._key(end)))
        peaks = self.entered[at].seen.peaks
        if self._key(largest):
            factor = self.values[largest] / self._key(largest)
        else:
            factor = peaks[0][1] / self.right[at].peaks[0][1] if peaks and self.right[at].peaks else 0
        if factor and all(
            self._are_alike(value / factor, self._key(end)) for end, value in self.values.items()
        ):
            yield replace(chord, bulge=lambda z: factor * bulge(z))

    def _has_shape(self, piece: Entered, expected: Curve) -> bool:
        rules, reach = self.sample.variant.rules, reach_of(self.right)
        floor = rules.floor_share * max(self.scale, *map(abs, expected.samples))
        for z, value in piece.points:
            near = (
                [expected.at(z + shift) for shift in (-reach / 2, 0, reach / 2)]
                if piece.seen.bends
                else [expected.at(z)]
            )
            band = max(floor, rules.tolerance * abs(value))
            if not min(near) - band <= value <= max(near) + band:
                return False
        return all(_bends_so(expected, *bend, floor) for bend in piece.seen.bends)


def _bends_so(expected: Curve, start: float, end: float, bulge: int, floor: float) -> bool:
    """A curve that is too flat to see may be drawn straight. One that bends both ways may be drawn either way."""
    sags = [expected.sag(start, end, share) for share in (0.1, 0.25, 0.5, 0.75, 0.9)]
    if not bulge:
        return max(map(abs, sags)) <= floor
    is_straight = (
        expected.bulge is None or abs(expected.sag(expected.start, expected.end, 0.3)) < 1e-6 * floor
    )
    return not is_straight and any(bulge * sag > -1e-6 * floor for sag in sags)
