"""A variant of a problem, and the evaluator that solves it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from grader.answers import Answer
from grader.asking import as_asked
from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Values, as_number
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.problem import SCHEME, Problem, ResolvedProblem
from grader.quantities import Stated, Step
from grader.rules import Rules
from grader.topics import DEFAULT_SETTINGS, TopicSettings


@dataclass(frozen=True)
class Variant:
    problem: Problem
    label: str
    givens: Mapping[
        str, Stated
    ]  # as printed: in the problem's units, with the scheme; defaults may be absent
    signs: TopicSettings = DEFAULT_SETTINGS
    rules: Rules = field(default_factory=Rules)
    sample: int | None = None  # if set, it has that one of its layouts in numbers

    @property
    def conventions(self) -> tuple[Convention, ...]:
        """Those that earn marks. The first is the one that a key is shown in."""
        return self.rules.conventions.of(self.layout.shortcuts)

    @property
    def scheme(self) -> int | None:
        return scheme_in(self.givens) if self.problem.schemes else None

    @cached_property
    def outline(self) -> ResolvedProblem:
        """What all variants of its scheme share."""
        return self.problem.layout(self.scheme, self.signs)

    @cached_property
    def layout(self) -> ResolvedProblem:
        outline = self.outline
        absent = [each for id, each in outline.givens.items() if id not in self.givens]
        if any(each.is_required for each in absent):
            return outline
        layout = outline.shaped(self.values) if outline.shaped else outline
        layout = as_asked(layout, frozenset(each.id for each in absent if each.stand_in is not None))
        return layout if self.sample is None or not layout.in_numbers else layout.in_numbers[self.sample]

    @property
    def in_numbers(self) -> "Variant":
        return replace(self, sample=0) if self.layout.in_numbers else self

    @cached_property
    def values(self) -> Values:
        """The givens in SI. A letter is a magnitude, or its load would be drawn reversed with nothing to say so."""
        values = {id: given.to_si(given.among(self.givens)) for id, given in self.outline.givens.items()}
        letters = self.outline.asking.letters.intersection(values)
        return values | {id: abs(value) for id in letters if isinstance(value := values[id], float)}


def scheme_in(givens: Mapping[str, Stated]) -> int:
    scheme = givens[SCHEME]
    return int(scheme if isinstance(scheme, str) else as_number(scheme))


@dataclass(frozen=True)
class Solution:
    variant: Variant
    convention: Convention
    values: Values  # givens and steps, in SI

    def answer(self, step: Step) -> Answer:
        return step.kind.answer_in(step, self)

    @property
    def answers(self) -> dict[str, Value | str]:
        """The key: each asked step in its own unit, and a choice as its option's id."""
        return {step.id: step.kind.key_entry(step, self.answer(step)) for step in self.variant.layout.asked}


def solve(variant: Variant, convention: Convention = EXACT, overrides: Values | None = None) -> Solution:
    """Evaluates every step. A step in `overrides` takes that SI value, and later steps follow from it."""
    if variant.layout.fault:
        raise Refusal(variant.layout.fault)
    values = dict(variant.values)
    for step in variant.layout.order:
        if overrides and step.id in overrides:
            values[step.id] = overrides[step.id]
            continue
        try:
            values[step.id] = step.formula.value(values, convention)
            step.kind.check(values[step.id])
        except Refusal as refusal:
            raise Refusal(refusal.messages[0].at(step.id)) from None
    return Solution(variant, convention, values)
