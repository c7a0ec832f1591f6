"""Retraces a student's path: what each step comes to from their own earlier answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from grader.conventions import Convention
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.marking.routes import Route
from grader.quantities import Step
from grader.rules import Rules
from grader.solving import Solution
from grader.units import EPSILON

# A huge answer would swallow whatever is added to it, so a sum's band grows only this far past the key's.
WIDEST_SUM_BAND = 5


class ValueSource(IntEnum):
    """Which earlier values a step is recomputed from."""

    OWN = 0  # the answers as given; the key stands in for a blank
    MEANT = 1  # the same with named mistakes undone, blanks worked out, and each in the key's form
    KEY = 2


@dataclass(slots=True)
class Recomputed:
    step: Step
    route: Route
    value_source: ValueSource
    convention: Convention
    value: float
    rules: Rules
    value_sets: Sequence[dict[str, Value]]

    def distance_to(self, answer: float) -> float:
        return abs(self.step.kind.nearest_equivalent(answer, self.value) - self.value)

    def fits(self, answer: float, allows_rounding: bool = True) -> bool:
        step, error = self.step, self.distance_to(answer) / (1 + EPSILON)
        band = step.kind.allowed_error(step, self.rules, self.value)
        if not step.kind.is_continuous:
            return error <= band
        if error <= step.unit.to_si(step.floor):
            return True
        if not self.route.adds:
            return error <= band
        return (
            error <= band or (allows_rounding and self._is_lost_in_rounding(error))
        ) and error <= self._widest_band()

    def _is_lost_in_rounding(self, error: float) -> bool:
        """Where terms nearly cancel, the digits dropped from one of them move the result by more than 1%."""
        values = self.value_sets[self.value_source]
        key = self.value_sets[ValueSource.KEY]
        is_small = any(error < 0.1 * abs(as_number(key[id])) for id in self.route.peers)
        for id in (*self.route.terms, *(self.route.rounded if is_small else ())):
            kept = as_number(values[id])
            if error < 0.1 * abs(kept) or id in self.route.rounded:
                values[id] = kept * (1 + self.rules.floor_share)
                moved = self.route.value(values, self.convention)
                values[id] = kept
                if moved is not None and error <= abs(moved - self.value):
                    return True
        return False

    def _widest_band(self) -> float:
        key = self.value_sets[ValueSource.KEY]
        sizes = [
            self.route.value(key, self.convention) or 0,
            *(as_number(key[id]) for id in (*self.route.terms, *self.route.peers)),
        ]
        return WIDEST_SUM_BAND * self.step.kind.allowed_error(self.step, self.rules, max(map(abs, sizes)))


class StudentPath:
    def __init__(self, keys: Sequence[Solution]) -> None:
        self._rules = keys[0].variant.rules
        self._values = [(key.convention, [dict(key.values) for _ in ValueSource]) for key in keys]

    def take(self, step: Step, answer: float) -> None:
        """Later formulas may have been written for the key's form of an answer that has several."""
        for _, (own, meant, key) in self._values:
            own[step.id] = answer
            meant[step.id] = step.kind.nearest_equivalent(answer, as_number(key[step.id]))

    def own(self) -> list[tuple[Convention, dict[str, Value]]]:
        return [(convention, value_sets[ValueSource.OWN]) for convention, value_sets in self._values]

    def correct(self, step: Step, route: Route, value_source: ValueSource) -> None:
        """Notes what the student meant by this step."""
        for convention, value_sets in self._values:
            if (value := route.value(value_sets[value_source], convention)) is not None:
                value_sets[ValueSource.MEANT][step.id] = step.kind.from_number(value)

    def recompute(
        self, step: Step, route: Route, wanted: Sequence[ValueSource], instead: Convention | None = None
    ) -> list[Recomputed]:
        """Once for each distinct set of inputs. A recomputation that fails is left out."""
        seen, results = set(), []
        for accepted, value_sets in self._values:
            convention = accepted if instead is None else instead
            used = convention & route.shortcuts
            for value_source in wanted:
                inputs = (used, route.read_inputs(value_sets[value_source]))
                if inputs not in seen:
                    seen.add(inputs)
                    if (value := route.value(value_sets[value_source], convention)) is not None:
                        results.append(
                            Recomputed(step, route, value_source, convention, value, self._rules, value_sets)
                        )
        return results
