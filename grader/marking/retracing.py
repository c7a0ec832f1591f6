"""Retraces a student's path: what each step comes to from their own earlier answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from grader.conventions import Convention
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.marking.bands import floor_share, tolerance_of
from grader.marking.routes import Route
from grader.mechanics.round_bars import HAIR
from grader.problem import Kind, Step
from grader.solving import Solution

# A huge answer would swallow whatever is added to it, so a sum's band grows only this far past the key's.
WIDEST_SUM_BAND = 5


class Basis(Enum):
    """Which earlier values a step is recomputed from."""

    OWN = auto()  # the answers as given; the key stands in for a blank
    MEANT = auto()  # the same with named mistakes undone and blanks worked out
    KEY = auto()


@dataclass(frozen=True)
class Recomputed:
    route: Route
    basis: Basis
    convention: Convention
    value: float
    band: float

    def fits(self, answer: float) -> bool:
        return abs(answer - self.value) <= self.band


class Path:
    def __init__(self, keys: Sequence[Solution]) -> None:
        self._variant = keys[0].variant
        self._values = [(key.convention, {basis: dict(key.values) for basis in Basis}) for key in keys]

    def take(self, step: Step, answer: Value) -> None:
        for _, values in self._values:
            values[Basis.OWN][step.id] = values[Basis.MEANT][step.id] = answer

    def correct(self, step: Step, route: Route, basis: Basis) -> None:
        """Notes what the student meant by this step."""
        for convention, values in self._values:
            if (value := route.value(values[basis], convention)) is not None:
                values[Basis.MEANT][step.id] = bool(value) if step.kind is Kind.YES_NO else value

    def recompute(
        self, step: Step, route: Route, bases: Sequence[Basis], instead: Convention | None = None
    ) -> Iterator[Recomputed]:
        """Once for each distinct set of inputs. A recomputation that fails yields nothing."""
        seen = set()
        for basis in bases:
            for accepted, values in self._values:
                convention = accepted if instead is None else instead
                inputs = (convention & route.shortcuts, *[values[basis][id] for id in route.inputs])
                if inputs in seen:
                    continue
                seen.add(inputs)
                if (value := route.value(values[basis], convention)) is not None:
                    band = self._band(step, route, value, values[basis], convention)
                    if route.adds and basis is not Basis.KEY and step.kind is Kind.NUMBER:
                        band = min(band, self._widest_band(step, route, values[Basis.KEY], convention))
                    band = max(band, step.unit.to_si(step.floor)) if step.kind is Kind.NUMBER else band
                    yield Recomputed(route, basis, convention, value, band * (1 + HAIR))

    def _band(
        self, step: Step, route: Route, value: float, values: dict[str, Value], convention: Convention
    ) -> float:
        band = tolerance_of(step, self._variant.rules) * abs(value)
        if step.kind is not Kind.NUMBER or not route.adds:
            return band
        # Where terms nearly cancel, what counts is how far the digits dropped from one of them move the result.
        for id in self._terms(step, route):
            kept = values[id]
            values[id] = as_number(kept) * (1 + floor_share(self._variant.rules))
            moved = route.value(values, convention)
            values[id] = kept
            band = band if moved is None else max(band, abs(moved - value))
        return band

    def _widest_band(self, step: Step, route: Route, key: dict[str, Value], convention: Convention) -> float:
        sizes = [route.value(key, convention) or 0, *(as_number(key[id]) for id in self._terms(step, route))]
        return WIDEST_SUM_BAND * tolerance_of(step, self._variant.rules) * max(map(abs, sizes))

    def _terms(self, step: Step, route: Route) -> list[str]:
        steps = self._variant.layout.steps
        return [
            id
            for id in route.inputs
            if steps[id].kind is Kind.NUMBER and steps[id].unit.dimension == step.unit.dimension
        ]
