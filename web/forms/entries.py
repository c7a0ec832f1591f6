"""The forms by which staff make an attempt for a student: from paper, or of an unsent draft."""

from collections.abc import Mapping, Sequence

import wtforms
from flask import request

from gradebook.answering.unsent import Unsent
from gradebook.records.student_problem import StudentProblem
from sheets.translation import _, format_time, join_sentences
from web.forms.base import StaffForm, Texts, digest
from web.forms.fields import LocalTime, TextLine
from web.forms.marks import attempt_numbers


class SheetForm(StaffForm[StudentProblem]):
    """The answers themselves are in the fields that a student has. No step's name can have a hyphen."""

    handed_in = LocalTime(name="handed-in", required=True)

    @property
    def time_zone(self) -> str:
        return self.subject.assignment.course.time_zone

    def prepare(self) -> None:
        deadline = _("Deadline: {time}.", time=self._deadline) if self._deadline else _("No deadline.")
        self.handed_in.label.text = _("When it was handed in ({zone})", zone=self.time_zone)
        self.handed_in.description = join_sentences([_("This time decides whether it is late."), deadline])

    def facts(self) -> Mapping[str, str]:
        work = self.subject
        return {
            _("Attempts"): attempt_numbers(work),
            _("Next attempt"): str(work.next_number),
            _("Deadline"): self._deadline,
            _("Time zone"): self.time_zone,
            _("Replaced by a new variant"): _("yes") if work.is_superseded else "",
            _("Statement"): digest(
                repr([work.variant.givens, [step.id for step in work.variant.layout.asked]])
            ),
        }

    @property
    def _deadline(self) -> str:
        due_at = self.subject.terms.due_at
        return format_time(due_at, self.time_zone, seconds=False) if due_at else ""


class AcceptForm(StaffForm[Sequence[Unsent]]):
    """Its subject is those of the drafts named in it that are waiting."""

    drafts = TextLine()

    def initial(self) -> Texts:
        return {"drafts": " ".join(str(each.draft.id) for each in self.subject)}

    def facts(self) -> Mapping[str, str]:
        described = (
            _(
                "{name}, saved {time}, as attempt {number}",
                name=each.work.student.name,
                time=format_time(each.draft.saved_at, each.work.assignment.course.time_zone),
                number=each.work.next_number,
            )
            for each in self.subject
        )
        return {_("Drafts left unsent"): "; ".join(described)}


class NamedDrafts(wtforms.Form):
    drafts = wtforms.StringField(default="")

    def __init__(self) -> None:
        super().__init__(request.form)

    def among(self, waiting: Sequence[Unsent]) -> list[Unsent]:
        ids = set((self.drafts.data or "").split())
        return [each for each in waiting if str(each.draft.id) in ids]
