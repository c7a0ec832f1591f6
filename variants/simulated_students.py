"""Sheets as students would work them: step by step, each from their own rounded values."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from grader.answers import Answer
from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import Value
from grader.marking.routes import mistaken_swaps
from grader.messages import Refusal
from grader.problem import ResolvedProblem
from grader.solving import Solution, Variant


@dataclass(frozen=True)
class SimulatedStudent:
    digits: int = 4
    convention: Convention = EXACT
    formulas: Mapping[str, Formula] = field(default_factory=dict)  # used in place of the right ones
    slips: Mapping[str, Callable[[float], float]] = field(default_factory=dict)  # carried into later steps

    def values(self, variant: Variant) -> dict[str, Value]:
        """In SI. What cannot be worked out is left out, with all that rests on it."""
        values = dict(variant.values)
        for step in variant.layout.order:
            try:
                value = self.formulas.get(step.id, step.formula).value(values, self.convention)
                step.kind.check(value)
            except (Refusal, KeyError):
                continue
            if step.id in self.slips:
                value = self.slips[step.id](as_number(value))
            if step.kind.is_continuous and not step.is_letter:
                value = step.unit.to_si(float(f"{as_number(step.from_si(value)):.{self.digits}g}"))
            values[step.id] = value
        return values

    def sheet(self, variant: Variant) -> dict[str, str]:
        """As typed, in English."""
        values, layout = self.values(variant), variant.layout
        answers: dict[str, Answer] = dict(values)
        for step in (each for each in layout.asked if not each.kind.is_one_number):
            answers.pop(step.id, None)
            with suppress(Refusal, KeyError):
                answers[step.id] = Solution(variant, self.convention, values).answer(step)
        return typed_sheet(layout, answers)


def typed_sheet(layout: ResolvedProblem, values: Mapping[str, Answer]) -> dict[str, str]:
    return {step.id: step.kind.typed(step, values[step.id]) for step in layout.asked if step.id in values}


def mistaken_students(layout: ResolvedProblem) -> Iterator[tuple[str, SimulatedStudent]]:
    """One for each way to make each typical mistake that the problem invites."""
    for (mistake, _), swapped in mistaken_swaps(layout.order).items():
        yield mistake, SimulatedStudent(formulas=swapped)
    for step in layout.asked:
        for mistake, slip in step.kind.sample_slips(step):
            yield mistake, SimulatedStudent(slips={step.id: slip})
