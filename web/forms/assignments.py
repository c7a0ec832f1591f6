"""The forms about an assignment as a whole."""

from collections import defaultdict

from gradebook.clock import local_field
from gradebook.tables import Assignment, Counted, Feedback, LateWork
from gradebook.teaching.assignments import (
    CHOICE_NAMES,
    MAX_ATTEMPTS,
    MAX_MINUTES,
    SETTING_NAMES,
    AssignmentSettings,
    Outline,
)
from gradebook.teaching.releasing import Audience, Chances
from gradebook.teaching.term_changes import reopened_after_hints
from grader.messages import Message, Refusal
from sheets.translation import _, format_time, translate, translated
from web.forms.base import StaffForm, Texts, digest
from web.forms.fields import Choice, Flag, LocalTime, Percentage, TextLine, Whole
from web.forms.terms import granted_text
from web.sessions import as_staff


class DatesForm(StaffForm[Assignment]):
    """One that could reopen variants whose hints have been seen."""

    reopen = Flag(Message("Reopen their variants all the same"))
    asks_to_reopen = False

    @property
    def time_zone(self) -> str:
        return self.subject.course.time_zone

    def facts(self) -> dict[str, str]:
        return {_("Time zone"): self.time_zone}

    def ask_before_reopening(self, **settings: object) -> None:
        if not self.reopen.value and (hinted := reopened_after_hints(*as_staff(self.subject.id), settings)):
            self.asks_to_reopen = True
            raise Refusal(
                "Students who have seen hints on a variant that this would reopen: {count}. “Extensions and "
                "retakes” can give them fresh variants instead. To go on, tick the box below.",
                count=len(hinted),
            )


class SettingsForm(DatesForm):
    title = TextLine(SETTING_NAMES["title"], required=True)
    opens_at = LocalTime(SETTING_NAMES["opens_at"], Message("Leave it empty to open on issue."))
    due_at = LocalTime(SETTING_NAMES["due_at"], Message("Leave it empty for none."))
    late_work = Choice(
        SETTING_NAMES["late_work"], options={each: CHOICE_NAMES[each] for each in LateWork}, required=True
    )
    late_penalty = Percentage(
        SETTING_NAMES["late_penalty"], Message("Of the points that the late attempt earns."), blank=0
    )
    attempt_limit = Whole(SETTING_NAMES["attempt_limit"], low=1, high=MAX_ATTEMPTS, required=True)
    counted = Choice(
        SETTING_NAMES["counted"], options={each: CHOICE_NAMES[each] for each in Counted}, required=True
    )
    feedback = Choice(
        SETTING_NAMES["feedback"],
        Message(
            "A hint names the mistake, and that can give the answer away: “sign reversed” tells a student what to type "
            "next time."
        ),
        options={each: CHOICE_NAMES[each] for each in Feedback},
        required=True,
    )
    allows_practice = Flag(Message("Let students practise on other variants, with full solutions"))

    needs_acceptance = Flag(Message("Staff return it, hear its defence and accept it"))
    minutes = Whole(
        SETTING_NAMES["minutes"],
        Message("From each student's own start. Leave it empty for homework."),
        low=1,
        high=MAX_MINUTES,
    )
    room_code = TextLine(
        SETTING_NAMES["room_code"],
        Message("If you set one, students need it to start. Tell it in the room."),
        render_kw={"autocomplete": "off", "maxlength": 40},
    )

    def stored(self) -> Texts:
        assignment = self.subject
        return {
            "title": assignment.title,
            "opens_at": local_field(assignment.opens_at, self.time_zone),
            "due_at": local_field(assignment.due_at, self.time_zone),
            "late_work": assignment.late_work,
            "late_penalty": Percentage.text(assignment.late_penalty),
            "attempt_limit": str(assignment.attempt_limit),
            "counted": assignment.counted,
            "feedback": assignment.feedback,
            "allows_practice": Flag.text(assignment.allows_practice),
            "needs_acceptance": Flag.text(assignment.needs_acceptance),
            "minutes": str(assignment.minutes or ""),
            "room_code": assignment.room_code,
        }

    @property
    def settings(self) -> AssignmentSettings:
        return AssignmentSettings(**{name: getattr(self, name).value for name in SETTING_NAMES})


class AssignmentButton(StaffForm[Outline]):
    """For issuing, withdrawing or deleting it."""

    def facts(self) -> dict[str, str]:
        assignment, parts = self.subject.assignment, self.subject.parts
        status = (
            _("Withdrawn") if assignment.withdrawn_at else _("Issued") if assignment.issued_at else _("Draft")
        )
        return {
            _("Title"): assignment.title,
            _("Status"): status,
            _("Groups"): "; ".join(assignment.groups or ()),
            _("Problems"): "; ".join(translated(part.problem.title) for part in parts),
            _("Text of the file"): digest("".join(part.problem.source for part in parts)),
        }


class ReleaseForm(StaffForm[Chances]):
    audience = Choice(options=dict.fromkeys(Audience, ""), required=True)

    def initial(self) -> Texts:
        return {"audience": Audience.EVERYONE}

    def facts(self) -> dict[str, str]:
        assignment, facts = self.subject.assignment, defaultdict(list)
        zone = assignment.course.time_zone
        facts[_("Deadline")].append(format_time(assignment.due_at, zone, False) if assignment.due_at else "")
        facts[_("Groups and their dates")].append(
            digest(repr(assignment.group_dates)) if assignment.group_dates else ""
        )
        facts[_("Late work")].append(translate(CHOICE_NAMES[LateWork(assignment.late_work)]))
        facts[_("Attempts")].append(str(assignment.attempt_limit))
        facts[_("Variants issued")].append(str(self.subject.issued))
        # The newest first, since only the first facts are told by name.
        for name, label in reversed(self.subject.retakes):
            facts[_("Retake for {name}", name=name)].append(_("Variant {label}", label=label))
        for allowance, student in reversed(self.subject.allowances):
            whom = student or _("Group {group}", group=allowance.group_name)
            facts[_("More time or attempts for {name}", name=whom)].append(granted_text(allowance, zone))
        return {label: "; ".join(texts) for label, texts in facts.items()}
