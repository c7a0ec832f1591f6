"""A condition that other right answers meet may read later steps, which then go on from the answer."""

from dataclasses import replace
from itertools import islice

from grader.asking.pruning import read_for
from grader.formulas.evaluation import Formula
from grader.formulas.tree import Node, substitute, walk
from grader.messages import Refusal, located
from grader.problem import ResolvedProblem

MAX_PARTS = 1000


def with_conditions_written_out(layout: ResolvedProblem) -> ResolvedProblem:
    """Each then reads only its own step, givens, and the steps that its step's formula rests on."""
    if not any(step.accepts for step in layout.order):
        return layout
    steps = dict(layout.steps)
    for step in layout.order:
        if not step.accepts:
            continue
        known = {step.id, *read_for(step.formula.names, steps)}
        needed = read_for(step.accepts.names, steps) - known
        later: dict[str, Node] = {}
        with located(f"steps.{step.id}.accepts"):
            for each in (each for each in layout.order if each.id in needed):
                later[each.id] = _written_out(each.formula, later)
            steps[step.id] = replace(step, accepts=Formula(_written_out(step.accepts, later)))
    return replace(layout, steps=steps, order=tuple(steps[step.id] for step in layout.order))


def _written_out(formula: Formula, later: dict[str, Node]) -> Node:
    tree = substitute(formula.tree, later)
    if any(islice(walk(tree), MAX_PARTS, None)):
        raise Refusal("A formula may have at most {limit} parts.", limit=MAX_PARTS)
    return tree
