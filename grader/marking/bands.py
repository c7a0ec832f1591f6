"""How near to the key an answer must be."""

from grader.formulas.evaluation import as_number
from grader.formulas.tree import Value
from grader.problem import Kind, Step
from grader.reading.answers import Sheet
from grader.rules import Rules
from grader.solving import Solution
from grader.units import EPSILON

# Of a diagram's largest ordinate. It covers zeros, and sums that nearly cancel.
DIAGRAM_FLOOR = 0.005


def tolerance_of(step: Step, rules: Rules) -> float:
    return max(rules.tolerance, step.tolerance) if step.kind is Kind.NUMBER else EPSILON


def floor_share(rules: Rules) -> float:
    return min(DIAGRAM_FLOOR, rules.tolerance / 2)


def floor_of(step: Step, key: Solution) -> float:
    """The narrowest band, in SI."""
    if step.kind is not Kind.NUMBER:
        return 0
    fellows = key.variant.layout.fellow_ordinates.get(step.id, ())
    largest = max((abs(as_number(key.values[id])) for id in fellows), default=0)
    return max(step.unit.to_si(step.floor), floor_share(key.variant.rules) * largest)


def band_of(step: Step, key: Solution) -> float:
    relative = tolerance_of(step, key.variant.rules) * abs(as_number(key.values[step.id]))
    return max(relative, floor_of(step, key)) * (1 + EPSILON)


def fits(step: Step, answer: Value, key: Solution) -> bool:
    expected = as_number(key.values[step.id])
    error = abs(as_number(answer) - expected)
    # Most answers are settled without the floor, which takes longer to find.
    return error <= tolerance_of(step, key.variant.rules) * abs(expected) or error <= band_of(step, key)


def count_fitting(sheet: Sheet, key: Solution) -> int:
    return sum(
        fits(step, answer, key)
        for step in key.variant.layout.asked
        if isinstance(answer := sheet.get(step.id), float | bool)
    )
