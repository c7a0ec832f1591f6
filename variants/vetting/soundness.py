"""Whether one variant is possible, sensible and fair."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.asking.pruning import read_for
from grader.conventions import EXACT
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import Value
from grader.messages import Message, Refusal
from grader.quantities import Step
from grader.solving import Solution, Variant, solve

# The most that keeping three significant digits changes a number by.
THREE_DIGITS = 0.005


@dataclass(frozen=True)
class Doubt:
    message: Message
    about: tuple[str, ...]  # the steps and givens that it concerns


def solved(variant: Variant) -> list[Solution]:
    """The key in each accepted convention."""
    layout = variant.layout
    impossible = [check for check in layout.checks if check.refuse]
    try:
        for check in impossible:
            if variant.values.keys() >= set(check.holds.names) and not check.holds.value(
                variant.values, EXACT
            ):
                raise Refusal(check.message)
        keys = [solve(variant, convention) for convention in variant.conventions]
        for check in impossible:
            if not all(check.holds.value(key.values, key.convention) for key in keys):
                raise Refusal(check.message)
        _work_out_drawings(keys[0])
    except Refusal as refusal:
        raise Refusal("The variant cannot be solved. {cause}", cause=refusal.messages[0]) from None
    return keys


def _work_out_drawings(key: Solution) -> None:
    layout = key.variant.layout
    ends = (end for diagram in layout.diagrams for piece in diagram.pieces for end in piece.ends)
    scales = filter(None, (step.scale for step in layout.order))
    for formula in (*ends, *scales, *(each for figure in layout.figures for each in figure.measures)):
        formula.value(key.values, key.convention)


def doubts_about(keys: Sequence[Solution]) -> Iterator[Doubt]:
    key, layout = keys[0], keys[0].variant.layout
    for check in layout.checks:
        if not check.refuse and not _gives(check.holds, key, True):
            yield Doubt(check.message, check.holds.names)
    for step in layout.order:
        if step.sensible and not step.sensible[0] <= abs(_shown(step, key)) <= step.sensible[1]:
            message = Message(
                "{step} is {value}, outside the sensible {low} to {high} {unit}.",
                step=step.id,
                value=float(f"{_shown(step, key):.4g}"),
                low=step.sensible[0],
                high=step.sensible[1],
                unit=step.unit,
            )
            yield Doubt(message, (step.id,))
    for id, quantity in layout.quantities.items():
        if (
            quantity.table
            and (row := quantity.table.name_at(as_number(key.values[id]))) in quantity.table.doubtful
        ):
            yield Doubt(Message("Books may differ on the figures of the row “{row}”.", row=row), (id,))
    numbers = (step for id, step in layout.steps.items() if id in layout.checked and step.kind.is_computed)
    zeros = tuple(step.id for step in numbers if step.kind.is_zero_by_accident(step, key))
    if zeros:
        yield Doubt(Message("Zero, or too small to tell from zero: {steps}.", steps=", ".join(zeros)), zeros)
    yield from _borderline(keys)


def _shown(step: Step, key: Solution) -> float:
    return as_number(key.values[step.id]) / step.unit.factor


def _borderline(keys: Sequence[Solution]) -> Iterator[Doubt]:
    layout = keys[0].variant.layout
    exact = [step for step in layout.order if step.kind.is_askable and not step.kind.is_continuous]
    if any(not step.points for step in exact):
        # One that only the solution shows, such as a trial, costs nobody a point.
        marked = read_for(layout.checked, layout.steps)
        exact = [step for step in exact if step.id in marked]
    if not exact:
        return
    differing = [x for x in exact if not all(_is_right(x, key.values[x.id], keys[0]) for key in keys)]
    for step in differing:
        message = Message(
            "“{step}” differs between the exact and the rounded formulas. Both answers count.", step=step
        )
        yield Doubt(message, (step.id,))
    if differing:
        return
    tipped = {id for key in keys for id in _tipped_by_rounding(exact, key)}
    for step in exact:
        if step.id in tipped:
            message = Message(
                "“{step}” is so near its limit that rounding to three digits can change it.", step=step
            )
            yield Doubt(message, (step.id,))


def _tipped_by_rounding(exact: Sequence[Step], key: Solution) -> Iterator[str]:
    """Both as a student rounds, step after step, and with each number that decides moved either way."""
    layout = key.variant.layout
    values = dict(key.values)
    for step in layout.order[: layout.order.index(exact[-1]) + 1]:
        if step.kind.is_continuous:
            try:
                value = step.formula.number(values, key.convention)
            except Refusal:
                continue
            values[step.id] = float(f"{value / step.unit.factor:.3g}") * step.unit.factor
        elif step.kind.is_askable:
            rounded = Solution(key.variant, key.convention, values)
            trials = (rounded, *_nudged(step, key))
            if not all(_comes_out_right(step, trial, key) for trial in trials):
                yield step.id


def _nudged(step: Step, key: Solution) -> Iterator[Solution]:
    steps = key.variant.layout.steps
    for id in step.formula.names:
        if id in steps and steps[id].kind.is_continuous:
            for factor in (1 - THREE_DIGITS, 1 + THREE_DIGITS):
                yield Solution(
                    key.variant, key.convention, {**key.values, id: as_number(key.values[id]) * factor}
                )


def _is_right(step: Step, answer: Value, key: Solution) -> bool:
    return answer == key.values[step.id] or step.is_accepted(answer, key.values, key.convention)


def _comes_out_right(step: Step, trial: Solution, key: Solution) -> bool:
    try:
        return _is_right(step, step.formula.value(trial.values, trial.convention), key)
    except Refusal:
        return False


def _gives(formula: Formula, solution: Solution, expected: object) -> bool:
    try:
        return formula.value(solution.values, solution.convention) == expected
    except Refusal:
        return False
