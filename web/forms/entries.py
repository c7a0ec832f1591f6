"""The forms by which staff make an attempt for a student: from paper, or of an unsent draft."""

from collections.abc import Mapping, Sequence
from datetime import datetime

import wtforms
from flask import request

from gradebook.answering.unsent import Unsent
from gradebook.records.student_problem import StudentProblem
from sheets.translation import _, format_time, join_sentences
from web.forms.base import StaffForm, Subject, Texts, digest
from web.forms.fields import LocalTime, TextLine
from web.forms.marks import attempt_numbers
from web.forms.terms import deadline_text


class HandedInForm(StaffForm[Subject]):
    handed_in = LocalTime(name="handed-in", required=True)

    def ask_when(self, due_at: datetime | None, time_zone: str) -> None:
        self.time_zone, deadline = time_zone, deadline_text(due_at, time_zone)
        self.handed_in.label.text = _("When it was handed in ({zone})", zone=time_zone)
        self.handed_in.description = join_sentences([_("This time decides whether it is late."), deadline])


class SheetForm(HandedInForm[StudentProblem]):
    """The answers themselves are in the fields that a student has. No step's name can have a hyphen."""

    def prepare(self) -> None:
        self.ask_when(self.subject.terms.due_at, self.subject.assignment.course.time_zone)

    def facts(self) -> Mapping[str, str]:
        work, zone = self.subject, self.subject.assignment.course.time_zone
        return {
            _("Attempts"): attempt_numbers(work),
            _("Next attempt"): str(work.next_number),
            _("Deadline"): format_time(work.terms.due_at, zone, False) if work.terms.due_at else "",
            _("Time zone"): zone,
            _("Replaced by a new variant"): _("yes") if work.is_superseded else "",
            _("Statement"): digest(
                repr([work.variant.givens, [step.id for step in work.variant.layout.asked]])
            ),
        }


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
