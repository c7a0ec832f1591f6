"""Finds the typical mistakes that explain a wrong answer."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from grader.conventions import mixes
from grader.marking.recomputing import Recomputed, StudentPath, ValueSource
from grader.marking.routes import Route, StepRoutes
from grader.mistakes import OTHER_CONVENTION, POWER_OF_TEN
from grader.quantities import Step
from grader.solving import Variant

LARGEST_POWER = 12
# A floor makes a wide band around a small value, which is no ground for naming a new mistake.
WIDEST_NAMING_BAND = 0.1
_VALUE_SOURCES = (ValueSource.OWN, ValueSource.MEANT, ValueSource.KEY)

# A mistake's id, and the factor by which it scales a value (1 for one that has a formula of its own).
NamedMistake = tuple[str, float]


@dataclass(frozen=True)
class Explanation:
    named_mistake: NamedMistake
    source: Recomputed
    right_route: Route  # what gives the value that the student meant
    stages: frozenset[str] = frozenset()  # the steps whose formula was mistaken; none for a mere factor


def explanations(
    variant: Variant, routes: StepRoutes, answer: float, path: StudentPath, seen: Collection[NamedMistake]
) -> Iterator[Explanation]:
    """`seen` holds the mistakes already found on this sheet."""
    step, main = routes.step, routes.right[0]

    def explains(named_mistake: NamedMistake, source: Recomputed) -> bool:
        undone = answer / named_mistake[1]
        is_near = source.distance_to(undone) < WIDEST_NAMING_BAND * abs(source.value)
        return (is_near or named_mistake in seen) and source.fits(undone)

    for route in routes.right:
        for source in path.recompute(step, route, _VALUE_SOURCES):
            for named_mistake in _scalings(step, answer, source.value, seen):
                if explains(named_mistake, source):
                    yield Explanation(named_mistake, source, route)

    mistaken = [
        (mistake, path.recompute(step, route, _VALUE_SOURCES), at) for mistake, route, at in routes.mistaken
    ]
    mistaken += [
        (OTHER_CONVENTION, path.recompute(step, main, _VALUE_SOURCES, convention), frozenset([step.id]))
        for convention in mixes(variant.layout.shortcuts)
        if convention not in variant.conventions
    ]
    for mistake, sources, stages in mistaken:
        for source in sources:
            if explains((mistake, 1), source):
                yield Explanation((mistake, 1), source, main, stages)


def _scalings(
    step: Step, answer: float, right: float, seen: Collection[NamedMistake]
) -> Iterator[NamedMistake]:
    if step.table:
        return  # the tenth row is not ten times the first
    yield from step.kind.mistaken_factors(step)
    yield from (each for each in seen if each[0] == POWER_OF_TEN)
    if answer * right > 0:
        power = round(math.log10(abs(answer)) - math.log10(abs(right)))
        if 0 < abs(power) <= LARGEST_POWER:
            yield POWER_OF_TEN, 10.0**power
