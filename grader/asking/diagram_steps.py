"""Adds the steps that ask for a diagram as a whole: drawn, written as expressions, or by its critical section."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce

from grader.answers import Kind, kinds
from grader.asking.pruning import read_by_diagram
from grader.formulas.evaluation import Formula
from grader.formulas.tree import Name, Node, Number, Operation
from grader.messages import Refusal
from grader.problem import Diagram, ResolvedProblem, Z
from grader.quantities import Step
from grader.topics import with_letter


def diagram_kinds() -> dict[str, type[Kind]]:
    """By their keys in a problem file, in the order in which they are asked."""
    found = sorted((kind for kind in kinds().values() if kind.file_key), key=lambda kind: kind.turn)
    return {kind.file_key: kind for kind in found}


def is_diagram_step(id: str, asked: Iterable[tuple[str, Sequence[str]]]) -> bool:
    """`asked` has the diagrams' ids by the file's key."""
    return any(
        re.fullmatch(re.escape(each) + diagram_kinds()[key].suffix, id) for key, ids in asked for each in ids
    )


def with_diagram_steps(layout: ResolvedProblem) -> ResolvedProblem:
    if not layout.asking.diagrams:
        return layout
    steps, absorbed, dropped = dict(layout.steps), set[str](), list[str]()
    for diagram in (*layout.diagrams, *layout.cross_diagrams):
        added = [
            replace(step, **layout.asking.changes.get(step.id, {})) for step in _steps_for(diagram, layout)
        ]
        if twice := [step.id for step in added if step.id in layout.quantities]:
            raise Refusal("The name “{name}” is defined twice.", name=twice[0])
        absorbed.update(id for step in added for id in step.kind.absorbs if id in steps)
        dropped += (step.id for step in added if not step.points)
        steps = _placed(steps, added, diagram)
    steps |= {id: replace(steps[id], points=0) for id in absorbed}
    left_out = [*(id for id in layout.left_out if id not in absorbed), *(dropped if layout.questions else ())]
    return replace(
        layout,
        steps=steps,
        order=tuple(steps[step.id] for step in layout.order),
        absorbed=frozenset(absorbed),
        dropped=layout.dropped.union(dropped),
        left_out=tuple(left_out),
    )


def _steps_for(diagram: Diagram, layout: ResolvedProblem) -> Iterator[Step]:
    for key, kind in diagram_kinds().items():
        if diagram.id in layout.asking.diagrams.get(key, ()):
            if not kind.can_ask(diagram, layout):
                raise Refusal("“{name}” is not drawn along a figure with segments.", name=diagram.id).at(key)
            yield from kind.steps_for(diagram, layout)


def _placed(steps: dict[str, Step], added: Sequence[Step], diagram: Diagram) -> dict[str, Step]:
    """In the place of the ordinates that they stand for, or else after all that the diagram reads."""
    listed, ids = list(steps.values()), list(steps)
    replacing = [step for step in added if set(step.kind.absorbs) & steps.keys()]
    read = read_by_diagram(diagram).union(diagram.replaces)
    after = max((at + 1 for at, id in enumerate(ids) if id in read), default=len(ids))
    listed[after:after] = (step for step in added if step not in replacing)
    if replacing:
        at = next(at for at, id in enumerate(ids) if id in diagram.replaces)
        first = replace(replacing[0], heading=replacing[0].heading or listed[at].heading)
        listed[at : at + 1] = [first, *replacing[1:], replace(listed[at], heading="")]
    return {step.id: step for step in listed}


def step_of(diagram: Diagram, id: str, kind: Kind, formula: Formula, subscript: str = "") -> Step:
    argument = {"": Z, "round": "ρ"}.get(diagram.across, "y")
    symbol = with_letter(f"X_{{{subscript}}}", diagram.symbol) if subscript else diagram.symbol
    return Step(
        id=id,
        label=diagram.label or diagram.symbol,
        symbol=f"{symbol}({argument})",
        unit=diagram.unit,
        has_course_letter=diagram.has_course_letter,
        formula=formula,
        kind=kind,
    )


def reading_all_of(diagram: Diagram, layout: ResolvedProblem) -> Formula:
    """It is never worked out. It only tells what the step rests on."""
    lengths = layout.member.lengths if layout.member and not diagram.across else ()
    names = read_by_diagram(diagram).union(*(each.names for each in lengths)) - {Z}
    return Formula(sum_of(map(Name, sorted(names))))


def sum_of(nodes: Iterable[Node]) -> Node:
    listed = list(nodes)
    return reduce(lambda left, right: Operation("+", left, right), listed) if listed else Number(0)


def levels_of(diagram: Diagram) -> Iterator[list[int]]:
    """The positions of its pieces, with those together that only carry one constant value on."""
    group: list[int] = []
    for index, piece in enumerate(diagram.pieces):
        pair = (diagram.pieces[index - 1], piece)
        if group and (any(x.curve for x in pair) or len({end.tree for x in pair for end in x.ends}) > 1):
            yield group
            group = []
        group.append(index)
    yield group
