import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from grader.answers import Kind
from grader.asking.diagram_steps import levels_of, reading_all_of, step_of
from grader.curves import Curve, curves_of, largest_ordinate
from grader.marking import Remark, StepMark, Verdict
from grader.marking.entering import enter_piece
from grader.marking.observing import observe
from grader.marking.samples import Sample, out_of, worst_of
from grader.marking.stretches import DiagramJudge, judge_of
from grader.messages import Message, wording
from grader.problem import Diagram, ResolvedProblem
from grader.quantities import Step
from grader.reading.answers import ParsedAnswers
from grader.reading.drawings import (
    MAX_STRETCHES,
    SHAPES,
    Drawing,
    Stretch,
    StretchTexts,
    read_drawing,
    text_of,
)
from grader.solving import Solution, Variant
from grader.units import Unit, parse_unit

_KEY_DIGITS = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class DiagramKind(Kind):
    """A drawn diagram, worth a point for each stretch, or one in all over a cross-section. A frame has one
    for each member. A file does not write such a step: it lists the diagram under `draw`."""

    diagram: Diagram
    axis_unit: Unit  # without one, places are shares of a cross-section, or count the segments
    pieces: Sequence[int]
    absorbs: Sequence[str]

    file_key, suffix, turn = "draw", r"\d*_diagram", 2
    is_computed = is_one_number = False

    @classmethod
    def can_ask(cls, diagram: Diagram, layout: ResolvedProblem) -> bool:
        return True

    @classmethod
    def steps_for(cls, diagram: Diagram, layout: ResolvedProblem) -> Iterator[Step]:
        axis_unit = parse_unit("m" if layout.member and not diagram.across else "")
        kind = cls(
            diagram=diagram, axis_unit=axis_unit, pieces=range(len(diagram.pieces)), absorbs=diagram.replaces
        )
        formula = reading_all_of(diagram, layout)
        if not diagram.members:
            step = step_of(diagram, f"{diagram.id}_diagram", kind, formula)
            yield replace(step, points=1 if diagram.across else len(list(levels_of(diagram))))
        for index, ends in enumerate(diagram.members):
            # An outline serves every scheme, and so names no nodes.
            number, subscript = index + 1, "".join(ends) if layout.member else str(index + 1)
            step = step_of(
                diagram, f"{diagram.id}{number}_diagram", replace(kind, pieces=(index,)), formula, subscript
            )
            label = wording("Member {0} ({1})", number, subscript)
            yield replace(step, label=label if layout.member else wording("Member {0}", number))

    def own_part(self, curves: list[Curve]) -> list[Curve]:
        """Of the whole diagram: all of it, or one member's."""
        return [curves[at] for at in self.pieces]

    def length(self, variant: Variant) -> float:
        """Of its axis, in what places are typed in."""
        if self.diagram.across:
            return 1
        return variant.layout.spans(variant.values, self.diagram)[self.pieces[-1]][1]

    def from_parts(self, part: Callable[[str], str]) -> str:
        """A row that names no beginning goes on from the one above."""
        rows, reached = [], "0"
        for number in range(1, MAX_STRETCHES + 1):
            row = StretchTexts(*(part(f"{number}-{name}").strip() for name in StretchTexts._fields))
            if row.first or row.last or row.end:
                shape = row.shape or ("line" if row.last and row.last != row.first else "")
                rows.append(row._replace(start=row.start or reached, shape=shape))
                reached = row.end
        return text_of(rows)

    def read(self, step: Step, text: str, language: str) -> Drawing | None:
        return read_drawing(text, step.unit, self.axis_unit, self.diagram.upward, language) or None

    def scale(self, right: Sequence[Curve]) -> float:
        """What a typed place is multiplied by."""
        return right[-1].end if self.diagram.across else 1

    def enter(self, step: Step, sheet: ParsedAnswers, samples: Sequence[Sample]) -> None:
        drawing = sheet[step.id]
        for sample in samples if isinstance(drawing, tuple) else ():
            key = sample.keys[0]
            right = curves_of(self.diagram, sample.layout, key.values, key.convention)
            # Over a round section a stress has a size, but no sign.
            is_unsigned = self.diagram.across == "round" and all(max(x.first, x.last) <= 0 for x in drawing)
            scaled = tuple(_scaled(each, self.scale(right), -1 if is_unsigned else 1) for each in drawing)
            entered = sample.notes.setdefault((self.file_key, self.diagram.id), {})
            for at, seen in zip(self.pieces, observe(scaled, self.own_part(right)), strict=True):
                entered[at] = enter_piece(sample, step, at, seen, right)

    def gathered(self, step: Step, sheet: ParsedAnswers, sample: Sample) -> StepMark:
        drawing = sheet[step.id]
        if not isinstance(drawing, tuple):
            return StepMark(
                Verdict.UNREADABLE if isinstance(drawing, Message) else Verdict.BLANK, 0, out_of=step.points
            )
        judge = judge_of(sample, self.file_key, self.diagram)
        levels = [list(self.pieces)] if self.diagram.members else list(levels_of(self.diagram))
        marks = [worst_of([judge.marks[at] for at in level]) for level in levels]
        # A line along the axis shows no work by itself.
        shown = [at for at, curve in enumerate(judge.right) if largest_ordinate([curve])]
        groups = [[at] for at in judge.marks] if self.diagram.members else levels
        is_idle = bool(shown) and not any(
            worst_of([judge.marks[at] for at in group]).points for group in groups if group[0] in shown
        )
        points = 0 if is_idle else math.fsum(each.points for each in marks)
        worst = worst_of(marks)
        held = (each.remark for each in marks if each.remark in (Remark.WITHHELD, Remark.COPIED))
        whole = StepMark(
            Verdict.WRONG if worst.verdict.is_fault else worst.verdict,
            points,
            next(held, None),
            tuple(dict.fromkeys(id for at in self.pieces for id in judge.marks[at].mistakes)),
            len(marks),
            next(filter(None, (each.slip_in for each in marks)), None),
            tuple(_on_stretch(at, self.pieces, judge) for at in range(len(drawing))),
        )
        return out_of(whole, step.points)

    def answer_in(self, step: Step, key: Solution) -> Drawing:
        right = curves_of(self.diagram, key.variant.layout, key.values, key.convention)
        stretches = (each for curve in self.own_part(right) for each in _stretches(curve))
        return tuple(_scaled(each, 1 / self.scale(right), 1) for each in stretches)

    def rows(self, step: Step, drawing: Drawing, number: Callable[[float], str]) -> Iterator[StretchTexts]:
        names = {bulge * self.diagram.upward: name for name, bulge in SHAPES.items()}
        for each in drawing:
            first, last = (number(step.unit.from_si(value)) for value in (each.first, each.last))
            shape = names[each.bulge] if each.bulge or first != last else ""
            peak = (number(step.unit.from_si(each.peak[1])), number(each.peak[0])) if each.peak else ()
            yield StretchTexts(number(each.start), number(each.end), first, shape, last, *peak)

    def typed(self, step: Step, value: Drawing) -> str:
        return text_of(self.rows(step, value, lambda number: f"{number:.{_KEY_DIGITS}g}"))

    key_entry = typed


def _scaled(stretch: Stretch, along: float, sign: int) -> Stretch:
    peak = (stretch.peak[0] * along, stretch.peak[1] * sign) if stretch.peak else None
    first, last = stretch.first * sign, stretch.last * sign
    return Stretch(stretch.start * along, stretch.end * along, first, last, stretch.bulge * sign, peak)


def _on_stretch(at: int, pieces: Sequence[int], judge: DiagramJudge) -> StepMark:
    """Marks go by the student's own cuts, which gives the right ones away no more than the form did."""
    marks = [judge.marks[index] for index in pieces if at in judge.entered[index].seen.stretches]
    worst = worst_of(marks) if marks else StepMark(Verdict.BLANK, 0)
    return StepMark(worst.verdict, worst.points, mistakes=worst.mistakes, slip_in=worst.slip_in)


def _stretches(curve: Curve) -> Iterator[Stretch]:
    """Cut where it turns from bending one way to the other."""
    values = curve.samples
    noise = 1e-9 * max(map(abs, values))
    bends = [2 * b - a - c for a, b, c in zip(values, values[1:], values[2:], strict=False)]
    runs = [
        (sign, len(list(run))) for sign, run in groupby(1 if x > 0 else -1 for x in bends if abs(x) > noise)
    ]
    start, first, passed = curve.start, curve.first, 0
    for number, (bulge, count) in enumerate(runs or [(0, 0)], 1):
        passed += count
        end = curve.z((passed + 0.5) / (len(values) - 1)) if number < len(runs) else curve.end
        last = curve.at(end) if number < len(runs) else curve.last
        yield Stretch(
            start, end, first, last, bulge, next((x for x in curve.peaks if start < x[0] < end), None)
        )
        start, first = end, last
