"""The grader's values as they are stored, and back. These JSON shapes are part of the data format."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from gradebook.records.grading_snapshot import givens_from
from gradebook.tables import FormerMarking, IssuedVariant, Marking, Part, TableRow
from grader.marking import Marks, Remark, StepMark, Verdict
from grader.marking.copying import Resemblance
from grader.problem import Problem
from grader.solving import Variant
from variants.problem_files.loading import trusted_problem


def problem_of(part: Part) -> Problem:
    return trusted_problem(part.definition, part.kept_steps)


def variant_of(part: Part, row: TableRow | IssuedVariant) -> Variant:
    givens = givens_from(row.givens)
    return Variant(problem_of(part), row.label, givens, part.assignment.signs, part.assignment.rules)


def marking_from(
    submission_id: int,
    marks: Marks,
    resemblance: Resemblance | None,
    if_granted: Mapping[str, StepMark] | None = None,
) -> Marking:
    """`if_granted` has the steps that a grant of follow-through would change, as they would then be."""
    details: dict[str, Any] = {"convention": sorted(marks.convention), "steps": stored_steps(marks.steps)}
    if resemblance:
        details["resemblance"] = {"variant": resemblance.variant, "steps": resemblance.steps}
    if if_granted:
        details["if_granted"] = stored_steps(if_granted)
    return Marking(
        submission_id=submission_id, points=marks.points, max_points=marks.max_points, details=details
    )


def marking_columns(marking: Marking | FormerMarking) -> dict[str, object]:
    return {name: getattr(marking, name) for name in ("submission_id", "points", "max_points", "details")}


# A class has few different marks of a step, so they are shared rather than made for each student.
@lru_cache(maxsize=4096)
def _stored_step(step: StepMark) -> Mapping[str, Any]:
    return (
        {"verdict": step.verdict, "points": step.points, "out_of": step.out_of}
        | ({"remark": step.remark} if step.remark else {})
        | ({"mistakes": step.mistakes} if step.mistakes else {})
        | ({"slip_in": step.slip_in} if step.slip_in else {})
        | ({"parts": [_stored_step(each) for each in step.parts]} if step.parts else {})
    )


@lru_cache(maxsize=4096)
def _step_mark(
    verdict: str, points: float, remark: str | None, out_of: float, slip_in: str | None, *mistakes: str
) -> StepMark:
    return StepMark(Verdict(verdict), points, Remark(remark) if remark else None, mistakes, out_of, slip_in)


def stored_steps(steps: Mapping[str, StepMark]) -> dict[str, Any]:
    return {id: _stored_step(step) for id, step in steps.items()}


def steps_from(stored: Mapping[str, Any]) -> dict[str, StepMark]:
    return {id: _step_from(step) for id, step in stored.items()}


def _step_from(step: Mapping[str, Any]) -> StepMark:
    mark = _step_mark(
        step["verdict"],
        step["points"],
        step.get("remark"),
        step["out_of"],
        step.get("slip_in"),
        *step.get("mistakes", ()),
    )
    return replace(mark, parts=tuple(map(_step_from, step["parts"]))) if "parts" in step else mark


def steps_if_granted(marking: Marking) -> dict[str, StepMark]:
    return steps_from(marking.details.get("if_granted", {}))


def marks_from(marking: Marking) -> Marks:
    steps = steps_from(marking.details["steps"])
    return Marks(steps, marking.points, marking.max_points, frozenset(marking.details["convention"]))


def resemblance_from(marking: Marking) -> Resemblance | None:
    stored = marking.details.get("resemblance")
    return Resemblance(stored["variant"], tuple(stored["steps"])) if stored else None


def fingerprint(variant: Variant) -> Hashable:
    """The same for variants with the same numbers, whatever their labels and whichever table they are in."""
    return variant.problem.id, variant.scheme, frozenset(variant.values.items())
