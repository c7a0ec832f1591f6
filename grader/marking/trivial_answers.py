"""Answers that take no arithmetic: with W = 1, a stress is the moment over again."""

import math
from collections.abc import Iterator, Mapping, Sequence

from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.marking.routes import Route
from grader.problem import ResolvedProblem
from grader.quantities import Step
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution, Variant

_EXACTLY = 1e-9
_IN_THE_KEY = 0.01
_NEAR = 1.5


def only_repeats_a_number(
    step: Step, route: Route, answer: float, own: Mapping[str, Value], keys: Sequence[Solution]
) -> bool:
    """Whether it has the digits of a number that it is worked from, or of 1, where the key's value has not."""
    if not step.kind.is_continuous or not route.calculates:
        return False
    layout = keys[0].variant.layout
    for name in _sources(layout, route):
        if name and layout.quantities[name].table:
            continue  # a row's position is printed nowhere
        if _repeats(layout, step, route, name, {**own, step.id: answer}, _EXACTLY) and not any(
            _repeats(layout, step, route, name, key.values, _IN_THE_KEY) for key in keys
        ):
            return True
    return False


def _sources(layout: ResolvedProblem, route: Route) -> Iterator[str | None]:
    if route.adds:
        yield from route.terms  # a sum of short numbers is often like a given by chance
    else:
        yield from (name for name in route.names if name in layout.givens or name in route.inputs)
        yield None


def _repeats(
    layout: ResolvedProblem,
    step: Step,
    route: Route,
    name: str | None,
    values: Mapping[str, Value],
    within: float,
) -> bool:
    """As the numbers are written, so in their own units."""
    written = step.from_si(values[step.id])
    source = layout.quantities[name].from_si(values[name]) if name else 1.0
    if isinstance(written, tuple) or isinstance(source, tuple) or not (written and source):
        return False
    if route.adds:
        return math.isclose(written, source, rel_tol=within)
    decades = math.log10(abs(written)) - math.log10(abs(source))
    return abs(decades - round(decades)) * math.log(10) <= within


def trivial_answers(variant: Variant, sheet: ParsedAnswers) -> set[str]:
    """Those that are a number from the page or a power of ten, and so show no work even if they are right."""
    layout = variant.layout
    printed = (given.from_si(variant.values[id]) for id, given in layout.givens.items() if given.is_number)
    at_hand = [abs(as_number(each)) for each in printed]
    trivial = set()
    for step in layout.asked:
        written = abs(step.unit.from_si(answer)) if isinstance(answer := sheet.get(step.id), float) else 0
        if (
            written
            and not step.table
            and (is_power_of_ten(written) or any(math.isclose(written, each) for each in at_hand))
        ):
            trivial.add(step.id)
    return trivial


def is_power_of_ten(size: float) -> bool:
    return math.isclose(size, 10.0 ** round(math.log10(size)))


def may_be_a_slip(step: Step, sheet: ParsedAnswers, key: Solution) -> bool:
    """A round value close to the right one is luck. Not so a factor, for which 1 means leaving it out."""
    answer, right = sheet.get(step.id), key.values[step.id]
    if not (step.unit.name and isinstance(answer, float) and isinstance(right, float) and right):
        return False
    return 1 / _NEAR < answer / right < _NEAR
