"""Takes steps out of a problem, with all that rests on them."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from grader.problem import Diagram, Figure, ResolvedProblem, Z
from grader.quantities import Step

PLACEHOLDER = re.compile(r"(?<!_)\{(\w+)(\.value)?\}")


def read_for(ids: Iterable[str], steps: Mapping[str, Step]) -> set[str]:
    """Those names, and every step and given that their formulas rest on."""
    found, waiting = set(), list(ids)
    while waiting:
        if (id := waiting.pop()) not in found:
            found.add(id)
            if step := steps.get(id):
                formulas = (step.formula, *step.over, step.accepts if step.points else None)
                waiting += (name for each in formulas if each for name in each.names)
    return found


def possible_steps(steps: Mapping[str, Step], givens: Collection[str]) -> dict[str, Step]:
    """Without whatever reads a name that is neither of these."""
    known = {Z, *givens, *steps}
    if lacking := [id for id, step in steps.items() if not known.issuperset(step.formula.names)]:
        return possible_steps(_without(steps, lacking), givens)

    def usable(formula: Any) -> Any:
        return formula if formula and known.issuperset(formula.names) else None

    # With only some of its steps turned round, a chain would read itself.
    is_reversible = all(usable(step.backwards) for step in steps.values() if step.backwards)

    def trimmed(step: Step) -> Step:
        return replace(
            step,
            routes=tuple(filter(usable, step.routes)),
            mistakes={id: tuple(filter(usable, listed)) for id, listed in step.mistakes.items()},
            explanation=step.explanation if known.issuperset(_quoted(step.explanation)) else "",
            backwards=step.backwards if is_reversible else None,
            backward_routes=tuple(filter(usable, step.backward_routes)),
            **{key: usable(getattr(step, key)) for key in ("balance", "only_if", "scale", "accepts")},
        )

    return {id: trimmed(step) for id, step in steps.items()}


def _without(steps: Mapping[str, Step], ids: Collection[str]) -> dict[str, Step]:
    """A heading passes to the next step under it."""
    kept, heading = {}, ""
    for id, step in steps.items():
        heading = step.heading or heading
        if id not in ids:
            kept[id], heading = replace(step, heading=heading), ""
    return kept


def pruned(layout: ResolvedProblem, gone: Collection[str]) -> ResolvedProblem:
    """`gone` are steps and givens. The givens stay, but only the statement's figures may still read them."""
    givens = layout.givens.keys() - gone
    steps = possible_steps(_without(layout.steps, gone), givens)
    known = {Z, *givens, *steps}
    return replace(
        layout,
        steps=steps,
        order=tuple(steps[step.id] for step in layout.order if step.id in steps),
        absorbed=layout.absorbed.intersection(steps),
        figures=tuple(x for x in layout.figures if not x.solution_only or known >= read_by_figure(x)),
        diagrams=tuple(each for each in layout.diagrams if known >= read_by_diagram(each)),
        cross_diagrams=tuple(each for each in layout.cross_diagrams if known >= read_by_diagram(each)),
        checks=tuple(each for each in layout.checks if known.issuperset(each.holds.names)),
        distinct=tuple(id for id in layout.distinct if id in steps),
    )


def read_by_figure(figure: Figure) -> set[str]:
    return {*_quoted(figure.caption), *(name for measure in figure.measures for name in measure.names)}


def read_by_diagram(diagram: Diagram) -> set[str]:
    formulas = (each for piece in diagram.pieces for each in (*piece.ends, piece.curve) if each)
    return {*diagram.ordinates, *(name for each in (*formulas, *diagram.lengths) for name in each.names)}


def _quoted(text: str) -> Iterable[str]:
    return (match[1] for match in PLACEHOLDER.finditer(text))
