"""Marks drawings and expressions as numbers. A sheet becomes one ordinary sheet for each sample of z and the letters."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

from grader.answers import Answer
from grader.conventions import Convention
from grader.curves import Curve, curves_of
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.marking.marks import Marks, Remark, StepMark, Verdict
from grader.marking.routes import routes_in
from grader.messages import Refusal
from grader.problem import Diagram
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution, Variant, solve

# How far a letter's value moves, as a natural logarithm, and how many tries each reach gets to keep the shape.
_REACHES = ((0.35, 40), (0.08, 20))
_WORST_FIRST = (Verdict.UNREADABLE, Verdict.WRONG, Verdict.BLANK, Verdict.FOLLOW_THROUGH, Verdict.CORRECT)


class Sample:
    def __init__(self, variant: Variant, keys: Sequence[Solution], origin: int | None = None) -> None:
        self.variant, self.layout, self.keys = variant, variant.layout, keys
        self.origin = origin  # of z, in a function that is right from none. Without one, the nearest is taken
        self.has_doubtful_origin = False
        self.shown: dict[tuple[str, int], list[Curve]] = {}  # by diagram and piece: as answered, in order
        self.sheet: dict[str, Answer] = dict.fromkeys(step.id for step in self.layout.asked)
        self.notes: dict[object, Any] = {}  # from a kind's `enter` to its `gathered`
        self.marks: Marks  # once the sheet is marked

    def enter(self, id: str, answer: Answer) -> None:
        self.sheet[id] = answer

    @property
    def answered(self) -> dict[str, Value]:
        return {id: answer for id, answer in self.sheet.items() if isinstance(answer, float | bool)}

    def expected(self, id: str) -> Iterator[float]:
        """What a right answer may be: by each key, then by each route from the answers so far."""
        yield from (as_number(key.values[id]) for key in self.keys)
        for key in self.keys:
            own = {**key.values, **self.answered}
            for route in routes_in(self.layout)[id].right:
                yield math.nan if (value := route.value(own, key.convention)) is None else value

    @cached_property
    def key(self) -> Solution:
        """The one that the marked answers fit best."""
        return next(key for key in self.keys if key.convention == self.marks.convention)

    @cached_property
    def own(self) -> dict[str, Value]:
        """The student's answers, and all other steps as they follow from those."""
        values, answered = dict(self.key.values), self.answered
        for step in self.layout.order:
            with suppress(Refusal):
                values[step.id] = (
                    answered[step.id] if step.id in answered else step.formula.value(values, self.convention)
                )
        return values

    def own_curves(self, diagram: Diagram) -> list[Curve]:
        """With the ends that the student last gave them, also where the right one is zero by nature."""
        curves = curves_of(diagram, self.layout, self.own, self.convention)
        shown = (self.shown.get((diagram.id, at), [curve])[-1] for at, curve in enumerate(curves))
        return [replace(x, first=own.first, last=own.last) for x, own in zip(curves, shown, strict=True)]

    @property
    def convention(self) -> Convention:
        return self.key.convention

    def following(self) -> StepMark:
        """Out of 1, for what follows on in a way that the marker does not see. It is held back like the rest."""
        held = (self.marks.steps[id] for id in self.marks.withheld)
        if step := next(held, None):
            return StepMark(step.verdict, step.points / step.out_of, step.remark)
        return StepMark(Verdict.FOLLOW_THROUGH, self.variant.rules.follow_through)


def sample_variants(variant: Variant) -> list[Variant]:
    count = len(variant.layout.in_numbers)
    moved = list(islice(_with_other_letters(variant), count))
    return [replace((moved or [variant])[at % (len(moved) or 1)], sample=at) for at in range(count)]


def _with_other_letters(variant: Variant) -> Iterator[Variant]:
    """Of the same shape. Where places coincide only letters of one dimension moved together keep it."""
    layout = variant.layout
    letters = [each for id, each in layout.givens.items() if each.is_letter and id not in layout.unstated]
    dimensions = list(dict.fromkeys(each.unit.dimension for each in letters))
    tries = [(reach, False) for reach, count in _REACHES for _ in range(count)]
    for number, (reach, together) in enumerate(
        [*tries, *((reach, True) for reach, _ in tries)] if letters else (), 1
    ):
        givens = dict(variant.givens)
        for index, given in enumerate(letters):
            place = dimensions.index(given.unit.dimension) if together else index
            factor = math.exp(reach * math.sin((number + 0.5) ** 2 * (place + 2) ** 1.5))
            givens[given.id] = given.unit.from_si(as_number(variant.values[given.id]) * factor)
        moved = replace(variant, givens=givens)
        if moved.layout.writings.keys() == layout.writings.keys() and _is_possible(moved):
            yield moved


def _is_possible(variant: Variant) -> bool:
    try:
        key = solve(variant.in_numbers, variant.conventions[0])
        return all(
            each.holds.value(key.values, key.convention) for each in variant.layout.checks if each.refuse
        )
    except Refusal:
        return False


def gathered(variant: Variant, sheet: ParsedAnswers, samples: Sequence[Sample]) -> Marks:
    """An answer is as good as it is in its worst sample."""
    steps = {}
    for step in variant.layout.asked:
        marks = [step.kind.gathered(step, {step.id: None, **sheet}, sample) for sample in samples]
        worst = worst_of(marks)
        alike = [each for each in marks if each.verdict is worst.verdict]
        mistakes = tuple(id for id in worst.mistakes if all(id in each.mistakes for each in alike))
        slip_in = worst.slip_in if all(each.slip_in == worst.slip_in for each in alike) else None
        steps[step.id] = replace(worst, mistakes=mistakes, slip_in=slip_in)
    points = math.fsum(each.points for each in steps.values())
    return Marks(steps, points, variant.layout.max_points, samples[0].marks.convention)


def worst_of(marks: Sequence[StepMark]) -> StepMark:
    def is_held(mark: StepMark) -> bool:
        return mark.remark in (Remark.WITHHELD, Remark.COPIED)

    return min(
        marks, key=lambda each: (each.points / each.out_of, is_held(each), _WORST_FIRST.index(each.verdict))
    )


def out_of(mark: StepMark, points: float) -> StepMark:
    return replace(mark, points=round(mark.points / mark.out_of * points, 9), out_of=points)
