"""The problem as the marker sees it, with a number for every answer.

An expression gives its value at a sample of z and of the letters. A diagram gives the ordinates that it stands
for, and each end of each of its pieces has a step of its own besides.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.answers import DEFAULT_KIND, kinds
from grader.asking.pruning import possible_steps
from grader.formulas.evaluation import Formula
from grader.formulas.tree import Call, Name, Number, Operation, substitute
from grader.problem import Diagram, ResolvedProblem, Z, dependency_order
from grader.quantities import Step

# Of a stretch's length. They are uneven, so that no symmetry hides a fault.
SAMPLE_SHARES = (0.37, 0.03, 0.21, 0.58, 0.81, 0.98)


def end_id(step_id: str, piece: int, side: int) -> str:
    """No file's step has a dot in its name."""
    return f"{step_id}.{piece}.{side}"


def with_numbers(layout: ResolvedProblem) -> ResolvedProblem:
    if any(step.kind.takes_letters for step in layout.steps.values()):
        layout = _with_vocabularies(layout)
    if all(step.kind.is_one_number for step in layout.asked):
        return layout
    if any(step.over and not step.kind.diagram for step in layout.steps.values()):
        return replace(layout, in_numbers=tuple(_in_numbers(layout, share) for share in SAMPLE_SHARES))
    count = len(SAMPLE_SHARES) if any(step.is_letter for step in layout.asked) else 1
    return replace(layout, in_numbers=(_in_numbers(layout, 0),) * count)


def _with_vocabularies(layout: ResolvedProblem) -> ResolvedProblem:
    """An answer may name the givens and the earlier answers. Any other step's value would come for free."""
    named = [each for id, each in layout.givens.items() if each.is_number and id not in layout.unstated]
    steps, earlier = {}, list[Step]()
    for id, step in layout.steps.items():
        steps[id] = replace(step, kind=step.kind.knowing(step, [*named, *earlier]))
        if (
            step.points
            and not (step.kind.is_conclusion or step.table)
            and (step.kind.is_computed or step.over)
        ):
            earlier.append(step)
    return replace(layout, steps=steps, order=tuple(steps[step.id] for step in layout.order))


def _in_numbers(layout: ResolvedProblem, share: float) -> ResolvedProblem:
    number = kinds()[DEFAULT_KIND]()
    fed = {id for step in layout.asked for id in step.kind.absorbs}
    steps: dict[str, Step] = {}
    ends: dict[str, list[str]] = {}
    for id, step in layout.steps.items():
        if step.kind.diagram:
            for end in _ends(step, step.kind.diagram) if step.points else ():
                steps[end.id] = replace(end, kind=number)
                ends.setdefault(step.kind.diagram.id, []).append(end.id)
        elif step.kind.is_one_number or step.kind.takes_letters:
            step = replace(step, kind=number) if step.kind.takes_letters else step
            steps[id] = replace(step, points=1) if id in fed else _at_share(step, share)
    for diagram in (each for each in layout.diagrams if each.id in ends):
        steps |= {id: _read_off(step, diagram, ends[diagram.id]) for id, step in steps.items()}
    steps = possible_steps(steps, layout.givens)
    has_allowances = (
        ends.get(x.id, ()) for x in layout.diagrams if layout.with_allowances.intersection(x.ordinates)
    )
    return replace(
        layout,
        steps=steps,
        order=dependency_order(steps.values()),
        diagrams=tuple(
            replace(each, ordinates=(*each.ordinates, *ends.get(each.id, ())))
            for each in (*layout.diagrams, *layout.cross_diagrams)
        ),
        with_allowances=layout.with_allowances.union(*has_allowances),
    )


def _ends(step: Step, diagram: Diagram) -> Iterator[Step]:
    for index in step.kind.pieces:
        piece = diagram.pieces[index]
        for side, (formula, routes) in enumerate(zip(piece.ends, piece.routes, strict=True)):
            id = end_id(step.id, index, side)
            yield replace(step, id=id, formula=formula, routes=routes, points=1, over=(), may_be_zero=True)


def _read_off(step: Step, diagram: Diagram, ends: Sequence[str]) -> Step:
    """A diagram's largest ordinate may be read off the student's own, also at an end that should have been zero."""
    tree = step.formula.tree
    sizes = tree.arguments if isinstance(tree, Call) and tree.function == "max" else (tree,)
    named = {Call("abs", (Name(id),)) for id in diagram.ordinates}
    if not named.issuperset(sizes):
        return step
    drawn = Call("max", (*(Call("abs", (Name(id),)) for id in ends), *sizes))
    return replace(step, routes=(*step.routes, Formula(drawn)))


def _at_share(step: Step, share: float) -> Step:
    if not step.over:
        return step
    start, end = (each.tree for each in step.over)
    z = Operation("+", Operation("*", start, Number(1 - share)), Operation("*", end, Number(share)))

    def placed(formula: Formula) -> Formula:
        return Formula(substitute(formula.tree, {Z: z}), formula.dimension)

    return replace(
        step,
        formula=placed(step.formula),
        routes=tuple(map(placed, step.routes)),
        mistakes={id: tuple(map(placed, listed)) for id, listed in step.mistakes.items()},
        scale=step.scale and placed(step.scale),
        only_if=step.only_if and placed(step.only_if),
        backwards=None,
        balance=None,
        may_be_zero=True,
    )
