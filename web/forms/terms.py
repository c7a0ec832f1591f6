"""The forms of extensions and retakes. Each is asked for, shown as its result, and then confirmed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Allowance, Student
from gradebook.teaching.assignments import MAX_ATTEMPTS, Outline
from gradebook.teaching.retakes import GivenRetake, Retake
from gradebook.teaching.term_changes import TermChange, Whom
from grader.messages import Message
from sheets.translation import _, format_time, join_sentences, translated
from web.forms.base import StaffForm, Texts
from web.forms.fields import Choice, LocalTime, Radio, Whole


@dataclass(frozen=True)
class Class:
    outline: Outline
    students: Sequence[Student]


def deadline_text(due_at: datetime | None, time_zone: str) -> str:
    return _("Deadline: {time}.", time=format_time(due_at, time_zone, False)) if due_at else _("No deadline.")


def granted_text(allowance: Allowance, time_zone: str) -> str:
    sentences = []
    if allowance.due_at:
        sentences.append(_("Extension until {time}.", time=format_time(allowance.due_at, time_zone, False)))
    if allowance.extra_attempts:
        sentences.append(_("Extra attempts: {count}.", count=allowance.extra_attempts))
    if allowance.extra_minutes:
        sentences.append(_("Extra minutes: {count}.", count=allowance.extra_minutes))
    return join_sentences(sentences)


class _ForWhom(StaffForm[Class]):
    saves = False

    @property
    def time_zone(self) -> str:
        return self.subject.outline.assignment.course.time_zone

    def _everyone(self) -> dict[str, str]:
        students = sorted(self.subject.students, key=lambda each: each.name.casefold())
        groups = sorted({student.group_name for student in students} - {""})
        return (
            {"": _("Choose…")}
            | {f"group:{name}": _("Group {group}", group=name) for name in groups}
            | {f"student:{each.id}": f"{each.name} · {each.code}" for each in students}
        )

    @staticmethod
    def _whom(chosen: str) -> Whom:
        kind, _colon, value = chosen.partition(":")
        return Whom(student_id=int(value)) if kind == "student" else Whom(group_name=value)


class AllowanceForm(_ForWhom):
    whom = Choice(Message("Student or group"), required=True)
    due_at = LocalTime(Message("New deadline"))
    extra_attempts = Whole(Message("Extra attempts"), low=0, high=MAX_ATTEMPTS)

    def prepare(self) -> None:
        self.whom.offer(self._everyone())

    @property
    def wanted(self) -> tuple[Whom, datetime | None, int]:
        return self._whom(self.whom.value), self.due_at.value, self.extra_attempts.value


class RetakeForm(_ForWhom):
    retake_whom = Choice(Message("Student or group"), required=True)
    part = Choice(Message("Problem"))
    retake_opens_at = LocalTime(Message("The retake opens"), Message("Leave it empty to open it at once."))
    retake_due_at = LocalTime(Message("Deadline of the retake"))
    attempts = Whole(
        Message("Attempts"), Message("If empty, as many as the assignment has."), low=1, high=MAX_ATTEMPTS
    )

    def prepare(self) -> None:
        self.retake_whom.offer(self._everyone())
        problems = {part.id: translated(part.problem.title) for part in self.subject.outline.parts}
        self.part.offer({"": _("All problems")} | problems)

    @property
    def wanted(self) -> tuple[Whom, int | None, datetime | None, int | None, datetime | None]:
        whom = self._whom(self.retake_whom.value)
        return (
            whom,
            self.part.value or None,
            self.retake_due_at.value,
            self.attempts.value or None,
            self.retake_opens_at.value,
        )


def _place(student: Student, work: StudentProblem | None) -> str:
    variant = (
        [_("Variant {label}", label=work.variant.label), translated(work.variant.problem.title)]
        if work
        else []
    )
    return " · ".join([student.name, student.code, *variant])


class ChangesForm(StaffForm[Sequence[TermChange]]):
    after_hints = Radio(
        Message("Those who have seen hints"),
        Message("Hints appear once a variant closes, and can give its answers away."),
        options={
            "fresh": Message("get the new terms on a fresh variant, as a retake"),
            "same": Message("go on with the same variant"),
        },
    )

    def initial(self) -> Texts:
        return {"after_hints": "fresh"}

    def facts(self) -> dict[str, str]:
        return {
            _place(each.student, each.work): join_sentences(
                [
                    deadline_text(each.after.due_at, each.after.assignment.course.time_zone),
                    _("Attempts: {count}.", count=each.after.attempt_limit),
                    *[_("Has seen hints.")] * each.reopens_after_hints,
                ]
            )
            for each in self.subject
        }


class RetakesForm(StaffForm[Sequence[Retake]]):
    def facts(self) -> dict[str, str]:
        return {
            _place(each.replaced.student, each.replaced): join_sentences(
                [
                    deadline_text(each.due_at, each.replaced.assignment.course.time_zone),
                    *[_("Has a draft that is not submitted.")] * each.replaced.has_unsent_draft,
                ]
            )
            for each in self.subject
        }


class TakeBackButton(StaffForm[GivenRetake]):
    def facts(self) -> dict[str, str]:
        retake = self.subject
        return {
            _("Unsent draft"): _("yes") if retake.work.has_unsent_draft else _("no"),
            _("Attached files"): str(retake.files),
        }
