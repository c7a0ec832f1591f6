"""Leaves givens as letters. The steps that rest on them become expressions, or go if no expression can give them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.answers import Kind, kinds
from grader.asking.pruning import pruned, read_by_figure
from grader.asking.spare_givens import stand_in_for
from grader.conventions import EXACT
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.functions import FUNCTIONS
from grader.formulas.tree import COMPARISONS, IF, Call, Node, Operation, Value, names_in, walk
from grader.messages import Refusal
from grader.problem import ResolvedProblem, Z
from grader.quantities import Step
from grader.reading.expression_tokens import TYPED_FUNCTIONS

_PICKING = ("max", "min", "largest", "where_largest", "which_largest", "which_smallest")


def with_letters(layout: ResolvedProblem) -> ResolvedProblem:
    letters = layout.asking.letters.intersection(layout.givens) - layout.unstated
    if not letters:
        return layout
    trials = [_trial(layout, letters, number) for number in (1, 2)]
    lettered, undecided = set(letters), set()
    for step in (*layout.order, *(each for each in layout.steps.values() if not each.kind.is_computed)):
        if lettered.isdisjoint(name for each in (step.formula, *step.over) for name in each.names):
            continue
        is_exact = step.kind.is_computed and not step.kind.is_continuous
        if not all(_decisions(step.formula.tree, lettered, trials)) or (
            is_exact and _differ(step.id, trials)
        ):
            undecided.add(step.id)
        elif not is_exact:
            lettered.add(step.id)
    asked, layout = layout.asked, pruned(layout, undecided)
    layout = pruned(layout, [id for id, step in layout.steps.items() if _lacks_its_diagram(step, layout)])
    steps = {id: _as_expression(step) if id in lettered else step for id, step in layout.steps.items()}
    return replace(
        layout,
        givens={
            id: replace(each, is_letter=True) if id in letters else each for id, each in layout.givens.items()
        },
        steps=steps,
        order=tuple(steps[step.id] for step in layout.order),
        left_out=(*layout.left_out, *(step.id for step in asked if step.id not in steps)),
        # A solution's figure shows results by their numbers.
        figures=tuple(
            x for x in layout.figures if not x.solution_only or lettered.isdisjoint(read_by_figure(x))
        ),
        distinct=() if lettered.intersection(layout.distinct) else layout.distinct,
    )


def _lacks_its_diagram(step: Step, layout: ResolvedProblem) -> bool:
    """Even a piece that is known by itself is marked along with the others."""
    pieces = step.kind.diagram.pieces if step.kind.diagram else ()
    return any(name not in layout.quantities for x in pieces for end in x.ends for name in end.names)


def _as_expression(step: Step) -> Step:
    if step.kind.file_key and not step.kind.takes_letters and step.points:
        raise Refusal(
            "It rests on letters, so it has no numbers to draw. Ask for its expressions instead."
        ).at(step.id)
    kind = step.kind if step.kind.takes_letters or not step.kind.is_computed else _expression_kind()
    return replace(step, kind=kind, is_letter=True, sensible=None)


def _expression_kind() -> Kind:
    return next(kind for kind in kinds().values() if kind.takes_letters)()


def _trial(layout: ResolvedProblem, letters: frozenset[str], number: int) -> dict[str, Value]:
    """Unrelated values for the givens. Only the letters' differ from one trial to the other."""
    values: dict[str, Value] = {}
    for index, (id, given) in enumerate(layout.givens.items(), 1):
        values[id] = given.to_si(stand_in_for(given, index))
        if given.is_number and (given.is_varied or id in letters):
            spread = abs(math.sin(index**3 * (number if id in letters else 1))) / 20
            values[id] = (as_number(values[id]) or given.unit.factor) * (1 + spread)
    for step in layout.order:
        values[step.id] = _value(step.formula.tree, values)
    return values


def _value(node: Node, values: dict[str, Value]) -> Value:
    try:
        return Formula(node).value(values, EXACT)
    except (Refusal, KeyError):
        return math.nan  # equal to nothing


def _differ(id: str, trials: Sequence[dict[str, Value]]) -> bool:
    return trials[0][id] != trials[1][id]


def _decisions(tree: Node, lettered: set[str], trials: Sequence[dict[str, Value]]) -> Iterator[bool]:
    """For each choice that the formula makes, whether it is the same whatever the letters are."""
    for node in walk(tree):
        compared: Sequence[Node]
        if isinstance(node, Operation) and node.operator in COMPARISONS:
            compared, by_ratio = (node.left, node.right), True
        elif isinstance(node, Call) and not _has_a_closed_form(node.function):
            compared, by_ratio = node.arguments, node.function in _PICKING
        else:
            continue
        if lettered.isdisjoint(names_in(node)):
            continue
        values = [[_value(each, trial | {Z: math.nan}) for each in compared] for trial in trials]
        first, second = ([each for each in listed if isinstance(each, float | int)] for listed in values)
        # The larger of M/3 and 5M/3 is known. That of M and 2 kN·m is not.
        largest = max(range(len(first)), key=lambda at: abs(first[at]))
        scale = second[largest] / first[largest] if by_ratio and first[largest] else 1
        yield all(math.isclose(a * scale, b, rel_tol=1e-7) for a, b in zip(first, second, strict=True))


def _has_a_closed_form(function: str) -> bool:
    return function == IF or function in TYPED_FUNCTIONS or bool(FUNCTIONS[function].written)
