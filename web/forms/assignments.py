"""The forms about an assignment as a whole."""

from gradebook.clock import local_field
from gradebook.tables import Assignment, Counted, Feedback, LateWork
from gradebook.teaching.assignments import CHOICE_NAMES, MAX_ATTEMPTS, SETTING_NAMES, AssignmentSettings
from grader.messages import Message
from sheets.translation import _
from web.forms.base import StaffForm, Texts
from web.forms.fields import Choice, Flag, Line, LocalTime, Percentage, Whole


class SettingsForm(StaffForm[Assignment]):
    title = Line(SETTING_NAMES["title"], required=True)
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

    @property
    def time_zone(self) -> str:
        return self.subject.course.time_zone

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
        }

    def facts(self) -> dict[str, str]:
        return {_("Time zone"): self.time_zone}

    @property
    def settings(self) -> AssignmentSettings:
        return AssignmentSettings(**{name: getattr(self, name).value for name in SETTING_NAMES})
