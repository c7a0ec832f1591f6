"""The ways to reach each asked step from earlier answers, right and mistaken. All come from the step graph."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import itemgetter

from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.functions import FUNCTIONS
from grader.formulas.parsing import parse_formula
from grader.formulas.tree import (
    IF,
    Call,
    Negation,
    Node,
    Number,
    Operation,
    Value,
    rewrite_calls,
    substitute,
    walk,
)
from grader.messages import Refusal
from grader.mistakes import CRITICAL_SEGMENT
from grader.problem import ResolvedProblem
from grader.quantities import Step

_PICKING = ("abs", "max", "min", "largest", IF)


def _only_picks(function: str) -> bool:
    """A structure's own functions look for an extremum, which a student has found in another step."""
    return function in _PICKING or FUNCTIONS[function].is_internal


def _is_a_sign(node: Operation) -> bool:
    return node.operator == "*" and not {node.left, node.right}.isdisjoint((Number(1), Negation(Number(1))))


@dataclass(frozen=True, eq=False)
class Route:
    """An asked step's formula, behind those of the unasked steps that lead to it."""

    stages: tuple[tuple[str, Formula], ...]
    inputs: tuple[str, ...]  # the asked steps that it reads
    terms: tuple[str, ...]  # of those, the numbers of the step's own dimension
    pins: tuple[tuple[str, float], ...] = ()  # other values that the student had for givens and unasked steps
    # For a structure's step, whose terms are of several dimensions, as forces and moments are in a sum of moments:
    rounded: tuple[str, ...] = ()  # the other numbers that it reads
    peers: tuple[str, ...] = ()  # see `ResolvedProblem.peers`

    @cached_property
    def read_inputs(self) -> Callable[[Mapping[str, Value]], object]:
        return itemgetter(*self.inputs) if self.inputs else lambda values: None

    @cached_property
    def shortcuts(self) -> Convention:
        return EXACT.union(*(formula.shortcuts for _, formula in self.stages))

    @cached_property
    def adds(self) -> bool:
        return any(
            isinstance(node, Operation) and node.operator in ("+", "-")
            for _, formula in self.stages
            for node in walk(formula.tree)
        )

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All that it reads: givens, unasked steps and asked ones."""
        return tuple(dict.fromkeys(name for _, formula in self.stages for name in formula.names))

    @cached_property
    def calculates(self) -> bool:
        """False where it only picks a number, or changes its sign."""
        return any(
            (isinstance(node, Operation) and not _is_a_sign(node))
            or (isinstance(node, Call) and not _only_picks(node.function))
            for _, formula in self.stages
            for node in walk(formula.tree)
        )

    def pinned(self, pins: Mapping[str, float]) -> "Route":
        """Without the stages that only lead to a pinned value."""
        needed, stages = {self.stages[-1][0]}, []
        for id, formula in reversed(self.stages):
            if id in needed and id not in pins:
                needed.update(formula.names)
                stages.append((id, formula))
        inputs, terms, rounded = (
            tuple(id for id in ids if id in needed) for ids in (self.inputs, self.terms, self.rounded)
        )
        held = tuple(each for each in pins.items() if each[0] in needed)
        return Route(tuple(stages[::-1]), inputs, terms, held, rounded, self.peers)

    def value(self, values: dict[str, Value], convention: Convention) -> float | None:
        """None where it fails. It uses the entries of unasked steps in `values` as scratch."""
        if self.pins:
            values = values | dict(self.pins)
        try:
            for id, formula in self.stages[:-1]:
                values[id] = formula.value(values, convention)
            return as_number(self.stages[-1][1].value(values, convention))
        except Refusal:
            return None


@dataclass(frozen=True, eq=False)
class StepRoutes:
    layout: ResolvedProblem
    step: Step

    @cached_property
    def right(self) -> tuple[Route, ...]:
        """The file's own formula comes first."""
        formulas = (self.step.formula, *self.step.routes, self.step.answer_if_accepted)
        return tuple(self._route({self.step.id: each}) for each in formulas if each)

    @cached_property
    def condition(self) -> Route | None:
        return self._route({self.step.id: self.step.only_if}) if self.step.only_if else None

    @cached_property
    def mistaken(self) -> tuple[tuple[str, Route, frozenset[str]], ...]:
        """Each mistake made in one stage of the route, and in all that invite it. With each, those stages."""
        swaps = mistaken_swaps(self.layout.steps[id] for id, _ in self.right[0].stages)
        return tuple(
            (mistake, self._route(swap), frozenset(swap))
            for (mistake, _), everywhere in swaps.items()
            for swap in (everywhere, *({id: each} for id, each in everywhere.items() if len(everywhere) > 1))
        )

    def _route(self, swapped: Mapping[str, Formula]) -> Route:
        stages: dict[str, Formula] = {}
        inputs: dict[str, Step] = {}

        def add(step: Step) -> None:
            formula = swapped.get(step.id, step.formula)
            for read in filter(None, map(self.layout.steps.get, formula.names)):
                if read.id == step.id:
                    continue  # the answer itself, in the condition that accepts it
                if read.points:
                    inputs[read.id] = read
                elif read.id not in stages:
                    add(read)
            stages[step.id] = formula

        add(self.step)
        dimension = self.step.unit.dimension
        terms = (
            id for id, read in inputs.items() if read.kind.is_continuous and read.unit.dimension == dimension
        )
        route = Route(tuple(stages.items()), tuple(inputs), tuple(terms))
        if self.step.id not in self.layout.with_allowances:
            return route
        rounded = (id for id, read in inputs.items() if read.kind.is_continuous and id not in route.terms)
        return replace(route, rounded=tuple(rounded), peers=self.layout.peers.get(self.step.id, ()))


@lru_cache(maxsize=1024)
def routes_in(layout: ResolvedProblem) -> Mapping[str, StepRoutes]:
    return {step.id: StepRoutes(layout, step) for step in layout.asked}


def mistaken_swaps(steps: Iterable[Step]) -> dict[tuple[str, int], dict[str, Formula]]:
    """For each way to make each mistake: the formulas that it puts in place of these steps' own."""
    swaps: dict[tuple[str, int], dict[str, Formula]] = {}
    for step in steps:
        for mistake, formulas in mistaken_formulas(step).items():
            for index, formula in enumerate(formulas):
                swaps.setdefault((mistake, index), {})[step.id] = formula
    return swaps


def mistaken_formulas(step: Step) -> dict[str, list[Formula]]:
    """Those that the file lists, and those that the step's functions invite."""
    tree = step.formula.tree
    counts: dict[str, int] = {}
    for call in (node for node in walk(tree) if isinstance(node, Call)):
        for mistake, forms in _mistaken_calls(call).items():
            counts[mistake] = max(counts.get(mistake, 0), len(forms))
    formulas = {mistake: list(listed) for mistake, listed in step.mistakes.items()}
    for mistake, count in counts.items():
        formulas.setdefault(mistake, []).extend(
            Formula(_with(tree, mistake, index)) for index in range(count)
        )
    return formulas


def _with(tree: Node, mistake: str, index: int) -> Node:
    def mistaken(call: Call) -> Node:
        forms = _mistaken_calls(call).get(mistake, [])
        return forms[index] if index < len(forms) else call

    return rewrite_calls(tree, mistaken)


def _mistaken_calls(call: Call) -> dict[str, list[Node]]:
    if call.function == "max" and all(isinstance(x, Call) and x.function == "abs" for x in call.arguments):
        return {CRITICAL_SEGMENT: list(call.arguments)}
    function = FUNCTIONS[call.function]
    arguments = dict(zip(function.parameters or (), call.arguments, strict=False))
    return {
        mistake: [substitute(parse_formula(form), arguments) for form in forms]
        for mistake, forms in function.mistakes.items()
    }
