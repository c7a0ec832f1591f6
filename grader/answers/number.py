import math
from collections.abc import Callable, Iterable, Iterator

from grader.answers import Kind
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.mistakes import DEGREES, POWER_OF_TEN, SIGN
from grader.quantities import Step
from grader.rules import Rules
from grader.solving import Solution
from grader.units import EPSILON

_DEGREES_PER_RADIAN = 180 / math.pi
_PEERS_SHARE = 0.1  # of a diagram's floor: what keeping four digits can leave of terms that cancel
_NOISE = 1e-9


class NumberKind(Kind):
    """A number, right within the assignment's tolerance, or within the step's `tolerance` or `floor`."""

    is_continuous = True

    def tolerance(self, step: Step, rules: Rules) -> float:
        return max(rules.tolerance, step.tolerance)

    def band(self, step: Step, key: Solution) -> float:
        return max(super().band(step, key), _floor(step, key) * (1 + EPSILON))

    def fits(self, step: Step, answer: Value, key: Solution) -> bool:
        expected = as_number(key.values[step.id])
        error = abs(as_number(answer) - expected)
        # Most answers are settled without the floor, which takes longer to find.
        is_close = error <= self.tolerance(step, key.variant.rules) * abs(expected)
        return is_close or error <= self.band(step, key)

    def mistaken_factors(self, step: Step) -> Iterator[tuple[str, float]]:
        yield SIGN, -1
        if step.unit.dimension.angle:
            yield DEGREES, _DEGREES_PER_RADIAN
            yield DEGREES, 1 / _DEGREES_PER_RADIAN

    def is_zero_by_accident(self, step: Step, key: Solution) -> bool:
        return not step.may_be_zero and abs(as_number(key.values[step.id])) <= _floor(step, key)

    def sample_slips(self, step: Step) -> Iterator[tuple[str, Callable[[float], float]]]:
        yield SIGN, lambda value: -value
        yield POWER_OF_TEN, lambda value: value * 10
        if step.unit.dimension.angle:
            yield DEGREES, math.degrees


def _floor(step: Step, key: Solution) -> float:
    """The narrowest band, in SI."""
    layout, share = key.variant.layout, key.variant.rules.floor_share

    def largest(ids: Iterable[str]) -> float:
        return max((abs(as_number(key.values[id])) for id in ids), default=0)

    floor = max(step.unit.to_si(step.floor), share * largest(layout.fellow_ordinates.get(step.id, ())))
    if step.scale:
        return max(floor, share * abs(step.scale.number(key.values, key.convention)))
    if step.id in layout.peers:
        # No author has looked at this step, and in some variant its terms may cancel.
        floor = max(floor, share * _PEERS_SHARE * largest(layout.peers[step.id]), step.unit.to_si(_NOISE))
    return floor
