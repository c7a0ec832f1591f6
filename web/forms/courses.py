"""The forms about a course as a whole."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import Any

from gradebook.course_lifecycle.deleting import CourseContents
from gradebook.people.courses import CourseSettings, time_zones
from gradebook.tables import Course
from gradebook.teaching.time_zones import WhichTimes
from grader.messages import Message
from grader.topics import SETTINGS, TopicSettings
from sheets.translation import LANGUAGE_NAMES, _
from web.forms.base import NewForm, StaffForm, Subject, Texts
from web.forms.fields import Choice, Day, Flag, Radio, TextLine
from web.forms.ready_terms import PlanFields


class TopicSettingsForm(StaffForm[Subject]):
    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for name, setting in SETTINGS.items():
            options = {id: option.label for id, option in setting.options.items()}
            yield name, Choice(setting.label, options=options, required=True)

    @property
    def sign_fields(self) -> list[Any]:
        return [self[name] for name, setting in SETTINGS.items() if not setting.unit]

    @property
    def symbol_fields(self) -> list[Any]:
        return [self[name] for name, setting in SETTINGS.items() if setting.unit]

    @property
    def signs(self) -> TopicSettings:
        return TopicSettings(**{each.name: each.value for each in (*self.sign_fields, *self.symbol_fields)})


class CourseForm(TopicSettingsForm[Course | CourseSettings]):
    title = TextLine(Message("Title"), required=True)
    language = Choice(
        Message("Language"),
        Message("Handouts are printed in it. On screen, each person can choose their own."),
        options=LANGUAGE_NAMES,
        required=True,
    )
    paper = Choice(Message("Paper"), options={"a4": "A4", "letter": Message("US Letter")}, required=True)
    time_zone = Choice(
        Message("Time zone"), options=lambda: {zone: zone for zone in time_zones()}, required=True
    )
    keeps = Radio(Message("The course's dates in the new time zone"), options={"clock": "", "moment": ""})
    asks_about_times = False

    def stored(self) -> Texts:
        course = self.subject
        return {name: getattr(course, name) for name in ("title", "language", "paper", "time_zone")} | dict(
            course.signs
        )

    @property
    def settings(self) -> CourseSettings:
        return CourseSettings(
            self.title.value, self.language.value, self.time_zone.value, self.signs, self.paper.value
        )

    @property
    def keeps_clock(self) -> bool | None:
        return None if self.keeps.value is None else self.keeps.value == "clock"

    def ask(self, question: WhichTimes) -> None:
        self.asks_about_times, old = True, question.example
        self.keeps.offer(
            {
                "clock": _("Keep the clock times: {old} becomes {new}.", old=old, new=question.same_clock),
                "moment": _("Keep the moments: {old} becomes {new}.", old=old, new=question.same_moment),
            }
        )


class NewCourseForm(PlanFields[Course | CourseSettings], CourseForm):
    def initial(self) -> Texts:
        return {**CourseForm.stored(self), **super().initial()}

    def stored(self) -> Texts:
        return {}


class CopyForm(StaffForm[Course]):
    title = TextLine(Message("Title of the copy"), required=True)
    begins = Day(Message("The first date of the copy"))

    def __init__(self, read: Callable[[], Course], first_day: date | None) -> None:
        self.first_day = first_day
        super().__init__(read)

    def initial(self) -> Texts:
        # Whole weeks, so that each date keeps its day of the week.
        begins = (self.first_day + timedelta(weeks=52)).isoformat() if self.first_day else ""
        return {"title": self.subject.title, "begins": begins}


class ArchiveForm(NewForm):
    archived = Flag()


class DeleteCourseForm(StaffForm[CourseContents]):
    def facts(self) -> dict[str, str]:
        held = self.subject
        return {
            _("Title"): held.member.course.title,
            _("Assignments"): str(held.assignments),
            _("This course's own problems"): str(held.problems),
        }
