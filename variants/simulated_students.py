"""Sheets as students would work them: step by step, each from their own rounded values."""

import math
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import Value
from grader.marking.routes import mistaken_swaps, routes_in
from grader.messages import Refusal
from grader.problem import ResolvedProblem, Step
from grader.solving import Variant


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
            if step.kind.is_continuous:
                value = step.unit.to_si(float(f"{as_number(step.from_si(value)):.{self.digits}g}"))
            values[step.id] = value
        return values

    def sheet(self, variant: Variant) -> dict[str, str]:
        """As typed, in English."""
        return _typed(variant.layout, self.values(variant))


def _typed(layout: ResolvedProblem, values: Mapping[str, Value]) -> dict[str, str]:
    return {step.id: step.kind.typed(step, values[step.id]) for step in layout.asked if step.id in values}


def mistaken_students(layout: ResolvedProblem) -> Iterator[tuple[str, SimulatedStudent]]:
    """One for each way to make each typical mistake that the problem invites."""
    for (mistake, _), swapped in mistaken_swaps(layout.order).items():
        yield mistake, SimulatedStudent(formulas=swapped)
    for step in layout.asked:
        for mistake, slip in step.kind.sample_slips(step):
            yield mistake, SimulatedStudent(slips={step.id: slip})


def idle_sheets(variant: Variant, chance: random.Random) -> Iterator[dict[str, str]]:
    """Sheets with no arithmetic, by someone who knows the formulas: ones, and numbers from the page or the sheet."""
    layout = variant.layout
    printed = [given.from_si(variant.values[id]) for id, given in layout.givens.items()]
    on_the_page = [number for each in printed for number in (each if isinstance(each, tuple) else [each])]
    for invented in ([1.0], [1000.0], on_the_page):
        values = dict(variant.values)
        for step in layout.order:
            with suppress(Refusal, KeyError):
                values[step.id] = step.formula.value(values, EXACT)
            if step.points and step.kind.is_continuous and not _only_repeats(layout, step, values):
                values[step.id] = step.unit.to_si(chance.choice(invented))
        yield _typed(layout, values)


def _only_repeats(layout: ResolvedProblem, step: Step, values: Mapping[str, Value]) -> bool:
    """Whether the step comes to a number that it is worked from, because all the others are ones."""
    route = routes_in(layout)[step.id].right[0]
    if step.id not in values or route.adds:
        return False
    sources = [layout.quantities[name].from_si(values[name]) for name in route.names if name in values]
    written = abs(as_number(step.from_si(values[step.id])))
    return any(math.isclose(written, abs(each)) for each in sources if not isinstance(each, tuple))
