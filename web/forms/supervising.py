"""The forms beside a timed test."""

from collections.abc import Sequence

from gradebook.teaching.assignments import MAX_MINUTES
from gradebook.timed.supervising import Sitter
from grader.messages import Message
from sheets.translation import _
from web.forms.base import NewForm, StaffForm, digest
from web.forms.fields import Choice, Whole


class ExtraTimeForm(NewForm):
    student = Choice(Message("Student"), required=True)
    minutes = Whole(
        Message("Extra minutes"),
        Message("They add to any that the student has already."),
        low=1,
        high=MAX_MINUTES,
        required=True,
    )

    def __init__(self, sitters: Sequence[Sitter]) -> None:
        super().__init__()
        ordered = sorted((each.work for each in sitters), key=lambda work: work.student.name.casefold())
        self.student.offer(
            {"": _("Choose…")} | {work.id: f"{work.student.name} · {work.student.code}" for work in ordered}
        )


class LeftOverButton(StaffForm[Sitter]):
    def facts(self) -> dict[str, str]:
        return {_("Answers"): digest(repr([each.stamp for each in self.subject.left_over.values()]))}
