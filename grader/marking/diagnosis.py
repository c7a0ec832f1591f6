"""Finds the typical mistakes that explain a wrong answer."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from grader.conventions import mixes
from grader.marking.retracing import Basis, Path, Recomputed
from grader.marking.routes import Route, Ways
from grader.mistakes import OTHER_CONVENTION, POWER_OF_TEN
from grader.problem import Step
from grader.solving import Variant

LARGEST_POWER = 12
# A floor makes a wide band around a small value, which is no ground for naming a new mistake.
WIDEST_NAMING_BAND = 0.1
_BASES = (Basis.OWN, Basis.MEANT, Basis.KEY)

# A mistake's id, and the factor by which it scales a value (1 for one that has a formula of its own).
Habit = tuple[str, float]


@dataclass(frozen=True)
class Explanation:
    habit: Habit
    source: Recomputed
    right_route: Route  # what gives the value that the student meant
    stages: frozenset[str] = frozenset()  # the steps whose formula was mistaken; none for a mere factor


def explanations(
    variant: Variant, ways: Ways, answer: float, path: Path, habits: Collection[Habit]
) -> Iterator[Explanation]:
    """`habits` are those already seen on this sheet."""
    step, main = ways.step, ways.right[0]

    def explains(habit: Habit, source: Recomputed) -> bool:
        undone = answer / habit[1]
        is_near = abs(undone - source.value) < WIDEST_NAMING_BAND * abs(source.value)
        return (is_near or habit in habits) and source.fits(undone)

    for route in ways.right:
        for source in path.recompute(step, route, _BASES):
            for habit in _scalings(step, answer, source.value, habits):
                if explains(habit, source):
                    yield Explanation(habit, source, route)

    mistaken = [(mistake, path.recompute(step, route, _BASES), at) for mistake, route, at in ways.mistaken]
    mistaken += [
        (OTHER_CONVENTION, path.recompute(step, main, _BASES, convention), frozenset([step.id]))
        for convention in mixes(variant.layout.shortcuts)
        if convention not in variant.conventions
    ]
    for mistake, sources, stages in mistaken:
        for source in sources:
            if explains((mistake, 1), source):
                yield Explanation((mistake, 1), source, main, stages)


def _scalings(step: Step, answer: float, right: float, habits: Collection[Habit]) -> Iterator[Habit]:
    yield from step.kind.mistaken_factors(step)
    yield from (habit for habit in habits if habit[0] == POWER_OF_TEN)
    if answer * right > 0:
        power = round(math.log10(abs(answer)) - math.log10(abs(right)))
        if 0 < abs(power) <= LARGEST_POWER:
            yield POWER_OF_TEN, 10.0**power
