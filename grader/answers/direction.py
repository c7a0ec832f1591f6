import math
from typing import Self

from grader.answers import StepTable
from grader.answers.number import NumberKind
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.quantities import Step
from grader.rules import Rules
from grader.solving import Solution
from grader.units import ANGLE, parse_unit


class DirectionKind(NumberKind):
    """The angle of an axis or a line, right give or take any multiple of 180°. Each 1% of tolerance allows 0.57°."""

    @classmethod
    def from_table(cls, table: StepTable) -> Self:
        if parse_unit(table.text("unit", "")).dimension != ANGLE:
            raise Refusal("A direction needs the unit of an angle, such as deg.").at("unit")
        return cls()

    def nearest_equivalent(self, answer: float, value: float) -> float:
        return value + math.remainder(answer - value, math.pi) if math.isfinite(answer - value) else answer

    def allowed_error(self, step: Step, rules: Rules, value: float) -> float:
        """That share of a radian, which moves the line's end by that share of its length. Its zero is arbitrary."""
        return self.tolerance(step, rules)

    def fits(self, step: Step, answer: Value, key: Solution) -> bool:
        expected = as_number(key.values[step.id])
        return abs(self.nearest_equivalent(as_number(answer), expected) - expected) <= self.band(step, key)

    def is_zero_by_accident(self, step: Step, key: Solution) -> bool:
        return not step.may_be_zero and self.fits(step, 0, key)
