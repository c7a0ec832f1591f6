"""Sheets as students would work them: step by step, each from their own rounded values."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import Value
from grader.marking.routes import mistaken_formulas
from grader.messages import Refusal
from grader.mistakes import DEGREES, POWER_OF_TEN, SIGN
from grader.problem import Kind, Layout, Step
from grader.solving import Variant


@dataclass(frozen=True)
class Student:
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
                if step.options:
                    step.option(value)
            except (Refusal, KeyError):
                continue
            if step.id in self.slips:
                value = self.slips[step.id](as_number(value))
            if step.kind is Kind.NUMBER:
                value = step.unit.to_si(float(f"{as_number(step.from_si(value)):.{self.digits}g}"))
            values[step.id] = value
        return values

    def sheet(self, variant: Variant) -> dict[str, str]:
        """As typed, in English."""
        values = self.values(variant)
        return {step.id: typed(step, values[step.id]) for step in variant.layout.asked if step.id in values}


def typed(step: Step, value: Value) -> str:
    if step.kind is Kind.YES_NO:
        return "yes" if value else "no"
    return step.option(value) if step.options else f"{as_number(step.from_si(value)):.10g}"


def mistaken_students(layout: Layout) -> Iterator[tuple[str, Student]]:
    """One for each way to make each typical mistake that the problem invites."""
    habits: dict[tuple[str, int], dict[str, Formula]] = {}
    for step in layout.order:
        for mistake, formulas in mistaken_formulas(step).items():
            for index, formula in enumerate(formulas):
                habits.setdefault((mistake, index), {})[step.id] = formula
    for (mistake, _), swapped in habits.items():
        yield mistake, Student(formulas=swapped)
    for step in layout.asked:
        if step.kind is Kind.NUMBER:
            yield SIGN, Student(slips={step.id: lambda value: -value})
            yield POWER_OF_TEN, Student(slips={step.id: lambda value: value * 10})
            if step.unit.dimension.angle:
                yield DEGREES, Student(slips={step.id: math.degrees})
