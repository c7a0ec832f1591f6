"""The values of a typed expression. It does not say where z starts or what units it means, so each is tried."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import Call, Name, Node, Number, names_in, rewrite_calls, substitute, walk
from grader.formulas.unit_systems import UnitSystem, systems_for
from grader.marking.samples import Sample
from grader.messages import Refusal
from grader.problem import Z
from grader.quantities import Quantity, Step
from grader.reading.expressions import Expression

_Z_INSIDE = "z inside"
_INSIDE = 0.01  # of a stretch. A ⟨z − a⟩⁰ is looked at this far in, since a typed a is rounded
ORIGINS = range(4)  # 0 and 1: the member's left and right ends. 2 and 3: those of the stretch
_FUNCTIONS = "functions"
_LARGEST = 1e60  # of a value. The marker would overflow on one near the limit of floats
_ROUNDED_DIGITS, _HIGHEST_POWER = 3, 4
_OTHER_SIGN = 0.02  # the misfit that a reading is given for having only the sign wrong
Function = Callable[[float], float]  # of the distance from the left end, in SI. NaN where it has no value


@dataclass(frozen=True, eq=False)
class Reading:
    origin: int
    system: UnitSystem


class Evaluator:
    def __init__(self, step: Step, expression: Expression, quantities: Mapping[str, Quantity]) -> None:
        self.step, self.expression, self.quantities = step, expression, quantities
        self.names = [id for id in names_in(expression.tree) if id != Z]

    @cached_property
    def _formula(self) -> Formula:
        def looking_inside(call: Call) -> Node:
            return substitute(call, {Z: Name(_Z_INSIDE)}) if call.function == "jump" else call

        return Formula(rewrite_calls(self.expression.tree, looking_inside))

    def is_supported(self, sample: Sample) -> bool:
        """A step's name stands for the student's own answer, so there must be one."""
        known = {*sample.layout.givens, *sample.answered, *sample.notes.get(_FUNCTIONS, ())}
        return known.issuperset(self.names)

    def readings(self) -> Iterator[Reading]:
        units = {id: self.quantities[id].unit for id in self.names}
        has_z = Z in names_in(self.expression.tree)
        systems = systems_for(self.expression.tree, self.expression.unit or self.step.unit, units)
        return (Reading(origin, system) for origin in ORIGINS[: None if has_z else 1] for system in systems)

    def span(self, sample: Sample) -> tuple[float, float]:
        start, end = [each.number(sample.variant.values, EXACT) for each in self.step.over] or (0, 0)
        return start, end

    def _axis(self, sample: Sample, reading: Reading) -> tuple[float, int]:
        """Where its z is zero, and which way it runs."""
        (start, end), layout = self.span(sample), sample.layout
        is_in_line = layout.member and not any(each.members for each in layout.diagrams)
        length = layout.spans(sample.variant.values)[-1][1] if is_in_line else end
        return ((0, 1), (length, -1), (start, 1), (end, -1))[reading.origin]

    def function(self, sample: Sample, reading: Reading) -> Function:
        (start, end), (zero, sense) = self.span(sample), self._axis(sample, reading)
        numbers, functions = (
            {**sample.variant.values, **sample.answered},
            dict(sample.notes.get(_FUNCTIONS, {})),
        )
        margin = (end - start) * _INSIDE

        def value(z: float) -> float:
            values = {
                id: (functions[id](z) if id in functions else as_number(numbers[id])) / factor
                for id, factor in reading.system.names.items()
            }
            values[Z], values[_Z_INSIDE] = (
                (at - zero) * sense for at in (z, min(max(z, start + margin), end - margin))
            )
            try:
                result = self._formula.number(values, EXACT) * reading.system.result
            except Refusal:
                return math.nan
            return result if abs(result) < _LARGEST else math.nan

        return value

    def is_rounded(self, sample: Sample, reading: Reading, right: Function) -> bool:
        """Whether it is that polynomial multiplied out, with each coefficient right to three digits. Far from the
        origin the terms nearly cancel, so its values may be off by much more."""
        if self.names:
            return False
        import numpy as np  # here, so that commands start without it

        (start, end), (zero, sense) = self.span(sample), self._axis(sample, reading)
        places = np.linspace(start, end, _HIGHEST_POWER + 3)
        values = np.array([list(map(each, places)) for each in (self.function(sample, reading), right)])
        if np.isnan(values).any():
            return False
        along, in_unit = (places - zero) * sense, values.T / reading.system.result
        found = np.polynomial.polynomial.polyfit(along, in_unit, _HIGHEST_POWER, full=True)[0]
        typed = [node.value for node in walk(self.expression.tree) if isinstance(node, Number)]
        terms = abs(found).max(axis=1) * max(abs(start - zero), abs(end - zero)) ** np.arange(len(found))
        return all(
            any(math.isclose(abs(own), each, rel_tol=1e-5) for each in (1, *typed))
            and abs(own - wanted)
            <= 0.51 * 10 ** (math.floor(math.log10(max(abs(own), abs(wanted)))) + 1 - _ROUNDED_DIGITS)
            for own, wanted in found[terms > 1e-6 * terms.max()]
        )

    def keep(self, sample: Sample, function: Function) -> None:
        """For later answers that name this one."""
        sample.notes.setdefault(_FUNCTIONS, {})[self.step.id] = function


def misfit(found: Sequence[float], expected: Iterable[Sequence[float]]) -> float:
    """From the nearest of those, as a share of the largest value. It is 2 if there is nothing to compare."""
    shares = [2.0]
    for each in expected:
        if not any(map(math.isnan, (*found, *each))):
            size = max(map(abs, (*found, *each))) or 1
            for sign, penalty in ((1, 0), (-1, _OTHER_SIGN)):
                shares.append(
                    max(abs(a - sign * b) for a, b in zip(found, each, strict=True)) / size + penalty
                )
    return min(shares)
