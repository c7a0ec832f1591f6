"""Looks for one wrong value, of a given or of a step that is not asked, that explains several wrong answers."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.conventions import Convention
from grader.formulas.tree import Value
from grader.marking.marking_pass import MarkingPass
from grader.marking.recomputing import StudentPath, ValueSource
from grader.marking.routes import Route, StepRoutes, routes_in
from grader.marking.trivial_answers import is_power_of_ten
from grader.problem import ResolvedProblem

_ROUNDS = 12
_WILDEST = 100
_CLOSE = 1e-5
_ROUNDED = 0.03
_MOST_FITTED_FROM = 3  # answers, for each value


@dataclass(frozen=True)
class FittedValue:
    name: str
    value: float
    explains: int


def fitted_values(marking: MarkingPass) -> list[FittedValue]:
    """The likeliest first."""
    layout, wrong, path, pins = marking.layout, marking.wrong, marking.path, marking.pins
    has_misread = any(name in layout.givens for name in pins)
    readers: dict[str, list[tuple[StepRoutes, float]]] = {}
    for routes, answer in wrong:
        for name in dict.fromkeys(name for route in routes.right for name in route.names):
            if name not in pins and _may_slip(layout, name) and not (has_misread and name in layout.givens):
                readers.setdefault(name, []).append((routes, answer))
    found = []
    for name, answers in readers.items():
        if len(answers) > 1:
            best = max(
                _trials(layout, name, answers, path, pins), key=lambda each: each.explains, default=None
            )
            # Among many wrong answers, two would agree by chance.
            if (
                best
                and best.explains > 1
                and 2 * best.explains > len(answers) + _against(marking, best, answers)
            ):
                found.append(best)
    return sorted(
        found, key=lambda each: (-each.explains, each.name in layout.givens, len(readers[each.name]))
    )


def _against(marking: MarkingPass, fit: FittedValue, answers: Sequence[tuple[StepRoutes, float]]) -> int:
    """How many answers of the same kind show that the student had the right value."""
    kinds, pins = (
        {routes.step.unit.dimension for routes, _ in answers},
        {**marking.pins, fit.name: fit.value},
    )
    return sum(
        not _is_explained(routes, answer, marking.path, pins)
        for id, routes in routes_in(marking.layout).items()
        if routes.step.unit.dimension in kinds
        and fit.name in routes.right[0].names
        and marking.done[id].points
        if isinstance(answer := marking.sheet[id], float)
    )


def _may_slip(layout: ResolvedProblem, name: str) -> bool:
    if given := layout.givens.get(name):
        return given.is_number
    step = layout.steps[name]
    return not (step.points or step.kind.is_conclusion or step.is_hidden or step.table)


def _trials(
    layout: ResolvedProblem,
    name: str,
    answers: Sequence[tuple[StepRoutes, float]],
    path: StudentPath,
    pins: Mapping[str, float],
) -> Iterator[FittedValue]:
    tried: list[float] = []
    numbers = [each for each in answers if each[0].step.kind.is_continuous and _shows_work(*each, path)]
    for routes, answer in numbers[:_MOST_FITTED_FROM]:
        route = next(each for each in routes.right if name in each.names)
        for convention, values in {each & route.shortcuts: own for each, own in path.own()}.items():
            for value in _solved_for(name, route, pins, answer, values, convention):
                if not any(math.isclose(value, each, rel_tol=1e-3) for each in tried):
                    tried.append(value)
                    explains = _count_explained(answers, path, {**pins, name: value})
                    yield FittedValue(name, value, explains)
                    if explains == len(answers):
                        return


def _shows_work(routes: StepRoutes, answer: float, path: StudentPath) -> bool:
    """In sums, some tiny length makes a whole sheet of thousands agree. But a load of 10 may just be turned round."""
    written, values = abs(routes.step.unit.from_si(answer)), path.own()[0][1]
    if not written or not is_power_of_ten(written):
        return bool(written)
    return not routes.right[0].adds or any(values[name] in (answer, -answer) for name in routes.layout.givens)


def _count_explained(
    answers: Sequence[tuple[StepRoutes, float]], path: StudentPath, pins: Mapping[str, float]
) -> int:
    """0 as soon as it cannot be more than half, which would not count."""
    missed = 0
    for routes, answer in answers:
        missed += not _is_explained(routes, answer, path, pins)
        if 2 * missed >= len(answers):
            return 0
    return len(answers) - missed


def _is_explained(routes: StepRoutes, answer: float, path: StudentPath, pins: Mapping[str, float]) -> bool:
    return any(
        source.fits(answer)
        for route in routes.right
        for source in path.recompute(routes.step, route.pinned(pins), (ValueSource.OWN,))
    )


def _solved_for(
    name: str,
    route: Route,
    pins: Mapping[str, float],
    answer: float,
    values: dict[str, Value],
    convention: Convention,
) -> Iterator[float]:
    """By secants. The second start finds a reversed direction where a formula takes only its size."""
    pinned, scratch = route.pinned({**pins, name: 0}), dict(values)
    is_worked_out = route.value(scratch, convention) is not None
    right = scratch[name]
    if not isinstance(right, float | int):
        return
    # The stages that no pinned value reaches stay as they were just worked out.
    moved, stages = {name, *pins}, []
    for id, formula in pinned.stages[:-1]:
        if not (is_worked_out and moved.isdisjoint(formula.names)):
            moved.add(id)
            stages.append((id, formula))
    bare = Route((*stages, pinned.stages[-1]), pinned.inputs, pinned.terms)
    scratch |= pins

    def result(value: float) -> float | None:
        scratch[name] = value
        return bare.value(scratch, convention)

    for start in (right or 1.0, -right):
        before, here = start, start * 1.05
        at_before, at_here = result(before), result(here)
        for _ in range(_ROUNDS):
            if at_before is None or at_here is None or at_here == at_before:
                break
            if abs(at_here - answer) <= _CLOSE * abs(answer):
                yield from _if_plausible(here, right)
                return
            before, here = here, _next_guess(before, here, at_before, at_here, answer, route.adds)
            at_before, at_here = at_here, result(here)


def _if_plausible(value: float, right: float) -> Iterator[float]:
    """A slip, a wrong unit or a load left out. Any other extreme would only swallow the rest of a formula."""
    ratio = abs(value / right) if right else 1
    if math.isclose(value, -right, rel_tol=_ROUNDED):
        yield -right  # a sign was lost. The answer's rounding must not blur that
    if 1 / _WILDEST <= ratio <= _WILDEST or (
        ratio and abs(math.log10(ratio) - round(math.log10(ratio))) < 0.01
    ):
        yield value
    if ratio < 1 / _WILDEST:
        yield 0.0


def _next_guess(
    before: float, here: float, at_before: float, at_here: float, wanted: float, adds: bool
) -> float:
    """Most formulas are powers of each value, and so straight on logarithmic scales."""
    if not adds and before * here > 0 and at_before * at_here > 0 and at_here * wanted > 0:
        power = math.log(at_here / at_before) / math.log(here / before)
        if abs(power) > 0.05:
            return here * math.exp(max(-50, min(50, math.log(wanted / at_here) / power)))
    return here + (wanted - at_here) * (here - before) / (at_here - at_before)
