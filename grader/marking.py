"""Gives each answer of a sheet its verdict."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum

from grader.conventions import Convention, mixes
from grader.formulas.evaluation import Values, as_number
from grader.formulas.tree import Value
from grader.mechanics.round_bars import HAIR
from grader.messages import Message, Refusal
from grader.problem import Kind, Step
from grader.reading.answers import Sheet
from grader.solving import Solution, Variant, solve

TOLERANCE = 0.01
# Of a diagram's largest ordinate. It covers zeros, and sums that nearly cancel.
DIAGRAM_FLOOR = 0.005


class Verdict(StrEnum):
    BLANK = "blank"
    UNREADABLE = "unreadable"
    CORRECT = "correct"
    WRONG = "wrong"


class Remark(StrEnum):
    UNSUPPORTED = "unsupported"  # a yes/no whose supporting number is missing or wrong


@dataclass(frozen=True)
class StepMark:
    verdict: Verdict
    points: float
    remark: Remark | None = None


@dataclass(frozen=True)
class Marks:
    """Holds nothing of the key, so it is safe to show before solutions are released."""

    steps: Mapping[str, StepMark]
    points: float
    max_points: float
    convention: Convention  # the one that the answers fit best

    @property
    def score(self) -> float:
        return self.points / self.max_points


def mark(variant: Variant, sheet: Sheet) -> Marks:
    layout = variant.layout
    keys, _ = _keys_for(variant, sheet)
    marks: dict[str, StepMark] = {}
    for step in layout.order:
        if not step.points:
            continue
        answer = sheet.get(step.id)
        if answer is None or isinstance(answer, Message):
            marks[step.id] = StepMark(Verdict.BLANK if answer is None else Verdict.UNREADABLE, 0)
        elif step.kind is Kind.YES_NO and not all(marks[id].points for id in layout.asked_inputs[step.id]):
            # The same mark for yes and for no, so that a guess reveals nothing.
            marks[step.id] = StepMark(Verdict.WRONG, 0, Remark.UNSUPPORTED)
        elif any(fits(step, answer, key) for key in keys):
            marks[step.id] = StepMark(Verdict.CORRECT, step.points)
        else:
            marks[step.id] = StepMark(Verdict.WRONG, 0)
    return Marks(
        {step.id: marks[step.id] for step in layout.asked},
        math.fsum(step_mark.points for step_mark in marks.values()),
        layout.max_points,
        max(keys, key=lambda key: count_fitting(sheet, key)).convention,
    )


def key_for(variant: Variant, sheet: Sheet, convention: Convention) -> Solution:
    """The key that a sheet was held against: it follows the sizes that the student rightly took."""
    _, taken = _keys_for(variant, sheet)
    return solve(variant, convention, taken)


def fits(step: Step, answer: Value, key: Solution) -> bool:
    expected, given = as_number(key.values[step.id]), as_number(answer)
    if step.kind is not Kind.NUMBER:
        return math.isclose(given, expected, rel_tol=HAIR)
    band = max(TOLERANCE * abs(expected), _floor(step, key))
    return abs(given - expected) <= band * (1 + HAIR)


def count_fitting(sheet: Sheet, key: Solution) -> int:
    return sum(
        fits(step, answer, key)
        for step in key.variant.layout.asked
        if isinstance(answer := sheet.get(step.id), float | bool)
    )


def _floor(step: Step, key: Solution) -> float:
    floor = step.unit.to_si(step.floor)
    for diagram in key.variant.layout.diagrams:
        if step.id in diagram.ordinates:
            largest = max(abs(as_number(key.values[id])) for id in diagram.ordinates)
            floor = max(floor, DIAGRAM_FLOOR * largest)
    return floor


def _keys_for(variant: Variant, sheet: Sheet) -> tuple[Sequence[Solution], Values]:
    """One key per mix of conventions. Where they lead to different sizes, all follow the student's."""
    keys = [solve(variant, convention) for convention in mixes(variant.layout.shortcuts)]
    taken: dict[str, Value] = {}
    for step in variant.layout.order:
        answer = sheet.get(step.id)
        if step.kind is not Kind.SIZE or not isinstance(answer, float):
            continue
        agreeing = [key for key in keys if fits(step, answer, key)]
        if not agreeing:
            continue
        taken[step.id] = agreeing[0].values[step.id]
        for other in [key for key in keys if key not in agreeing]:
            position = keys.index(other)
            del keys[position]
            # A convention that cannot go on from this size has no key to offer.
            with suppress(Refusal):
                keys.insert(position, solve(variant, other.convention, taken))
    return keys, taken
