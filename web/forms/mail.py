"""The forms about a course's mail."""

from gradebook.mail.reminders import REMINDER_HOURS
from gradebook.tables import Course
from grader.messages import Message
from sheets.translation import _, ngettext
from web.class_view import NO_GROUP, group_choices
from web.forms.base import StaffForm, Texts
from web.forms.fields import Choice, Flag


class MailLinksForm(StaffForm[list[str]]):
    group = Choice(Message("Group"))
    again = Flag(Message("Also to those who have been sent theirs in the last month"))

    def prepare(self) -> None:
        self.group.offer({"": _("All"), **group_choices(self.subject)})

    @property
    def chosen_group(self) -> str | None:
        return "" if self.group.value == NO_GROUP else self.group.value or None


class ReminderForm(StaffForm[Course]):
    hours = Choice(
        Message("Reminder before a deadline"),
        Message("It goes once, to those who have not handed in every problem. Timed tests have none."),
        required=True,
    )

    def prepare(self) -> None:
        leads = {
            each: ngettext("{count} hour before", "{count} hours before", each) for each in REMINDER_HOURS
        }
        self.hours.offer({0: _("No reminder"), **leads})

    def stored(self) -> Texts:
        return {"hours": str(self.subject.reminder_hours)}
