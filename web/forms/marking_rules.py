"""The form of an assignment's tolerance, conventions, follow-through and points."""

from collections.abc import Iterator
from typing import Any

from gradebook.regrading.describing import ACCEPTED_NAMES
from gradebook.teaching.assignments import Outline
from gradebook.teaching.marking_rules import MarkingRules, PartPoints
from grader.messages import Message
from grader.rules import Rules
from sheets.translation import _, translated
from variants.problem_files.editing import askable_steps
from web.forms.base import StaffForm, Texts
from web.forms.fields import Choice, DecimalNumber, Percentage


class MarkingRulesForm(StaffForm[Outline]):
    tolerance = Percentage(
        Message("Tolerance, %"),
        Message("How far from the key an answer may be. Standard sizes must be exact."),
    )
    conventions = Choice(Message("Formulas that count"), options=ACCEPTED_NAMES, required=True)
    follow_through = Percentage(
        Message("Worth of follow-through, %"),
        Message(
            "For a step done rightly from the student's own wrong value. At 100, one slip costs one step."
        ),
    )

    def _points(self) -> Iterator[tuple[str, str, float]]:
        """Each field's name, label and stored value."""
        for part in self.subject.parts:
            for step in askable_steps(part.problem):
                yield f"points-{part.id}-{step.id}", _("Points for {step}", step=step.id), step.points
            yield f"drawing-{part.id}", _("Hand-drawn work"), part.drawing_points

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        return ((name, DecimalNumber(label, blank=points)) for name, label, points in self._points())

    def stored(self) -> Texts:
        assignment = self.subject.assignment
        return {
            "tolerance": Percentage.text(assignment.tolerance),
            "conventions": assignment.conventions,
            "follow_through": Percentage.text(assignment.follow_through),
            **{name: DecimalNumber.text(points) for name, _label, points in self._points()},
        }

    def facts(self) -> dict[str, str]:
        return {_("Problems"): "; ".join(translated(part.problem.title) for part in self.subject.parts)}

    @property
    def rules(self) -> MarkingRules:
        typed: dict[str, Any] = {name: field.value for name, field in self._all().items()}
        points = {
            part.id: PartPoints(
                {step.id: typed[f"points-{part.id}-{step.id}"] for step in askable_steps(part.problem)},
                typed[f"drawing-{part.id}"],
            )
            for part in self.subject.parts
        }
        return MarkingRules(
            Rules(self.tolerance.value, self.conventions.value, self.follow_through.value), points
        )
