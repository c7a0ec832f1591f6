"""The forms about an LMS: registering it, linking a course, and what goes back to it."""

from collections.abc import Iterator, Sequence
from typing import Any

from gradebook.lti.platforms import Registration
from gradebook.lti.settling import Doubt
from gradebook.people.courses import CourseSettings, time_zones
from gradebook.tables import Assignment, Course, LmsCourse, LmsStudent, Platform, Student
from grader.messages import Message, Refusal
from sheets.translation import LANGUAGE_NAMES, _, current_language
from web.forms.base import NewForm, StaffForm, Texts, digest
from web.forms.fields import Choice, Flag, Radio, Text, TextLine, Ticks

_NEW = "new"
_URL = {"maxlength": 2000, "inputmode": "url", "autocomplete": "off"}
_LINES = {"class": "words", "rows": 2}


class PlatformForm(StaffForm[Platform | None]):
    name = TextLine(Message("Title"), Message("Such as “Campus Moodle”."), required=True)
    issuer = TextLine(Message("Issuer (platform ID)"), required=True)
    client_id = TextLine(Message("Client ID"), required=True)
    deployment_ids = Text(Message("Deployment IDs"), Message("One on each line."), render_kw=_LINES)
    keys_url = TextLine(Message("Public keyset URL"), required=True, render_kw=_URL)
    token_url = TextLine(Message("Access token URL"), required=True, render_kw=_URL)
    login_url = TextLine(Message("Authentication request URL"), required=True, render_kw=_URL)
    hosts = Text(
        Message("Addresses of the LMS"),
        Message("One on each line, if it has any beside those above. Twistmark calls no others."),
        render_kw=_LINES,
    )
    audience = TextLine(Message("Token audience"), Message("Leave it empty unless the LMS names one."))

    def stored(self) -> Texts:
        values = {name: getattr(self.subject, name) or "" for name in self._all()} if self.subject else {}
        return {
            name: "\n".join(value) if isinstance(value, list) else value for name, value in values.items()
        }

    @property
    def registration(self) -> Registration:
        values = {name: field.value for name, field in self._all().items()}
        return Registration(
            **values | {name: values[name].splitlines() for name in ("deployment_ids", "hosts")}
        )


class InvitePlatformForm(NewForm):
    name = TextLine(Message("Title"), Message("Such as “Campus Moodle”."), required=True)
    hosts = Text(
        Message("Addresses of the LMS"),
        Message("Such as https://moodle.example.edu, one on each line. No other site can use the link."),
        required=True,
        render_kw=_LINES,
    )


class RemovePlatformButton(StaffForm[int]):
    def facts(self) -> dict[str, str]:
        return {_("Linked courses"): str(self.subject)}


class RotateKeyButton(StaffForm[str]):
    def facts(self) -> dict[str, str]:
        return {_("Twistmark's key"): self.subject}


class LinkCourseForm(NewForm):
    course = Radio(Message("Link it to"), required=True)
    title = TextLine(Message("Title"))
    language = Choice(Message("Language"), options=LANGUAGE_NAMES)
    time_zone = Choice(Message("Time zone"), options=lambda: {zone: zone for zone in time_zones()})

    def __init__(self, own: Sequence[Course], title: str) -> None:
        self.own, self._title = own, title
        super().__init__()

    def prepare(self) -> None:
        self.course.offer({**{each.id: each.title for each in self.own}, _NEW: _("A new course")})

    def initial(self) -> Texts:
        first = {} if self.own else {"course": _NEW}
        return first | {"title": self._title, "language": current_language(), "time_zone": "UTC"}

    @property
    def chosen(self) -> int | CourseSettings:
        if self.course.value != _NEW:
            return int(self.course.value)
        return CourseSettings(self.title.value, self.language.value, self.time_zone.value)


class PickForm(NewForm):
    saves = False

    def __init__(self, offered: Sequence[Assignment], takes_several: bool) -> None:
        self.offered, self._kind = offered, Ticks if takes_several else Radio
        super().__init__()

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        options = {
            each.id: each.title if each.issued_at else _("{title} (not issued yet)", title=each.title)
            for each in self.offered
        }
        yield "assignments", self._kind(Message("Assignments"), options=options)

    @property
    def picked(self) -> list[int]:
        if not (value := self.value_of("assignments")):
            raise Refusal("Choose one from the list.")
        return value if isinstance(value, list) else [value]


class ZerosForm(StaffForm[LmsCourse]):
    sends_zeros = Flag(Message("Send a zero for missing work"))

    def stored(self) -> Texts:
        return {"sends_zeros": Flag.text(self.subject.sends_zeros)}


class SendingButton(NewForm):
    is_on = Flag()


class SendAgainButton(NewForm):
    even_arrived = Flag()


def _student_line(student: Student) -> str:
    return " · ".join(filter(None, (student.name, student.code, student.group_name, student.email)))


def _match_facts(known: LmsStudent) -> dict[str, str]:
    return {_("Who is this?"): digest(str(known.student_id))}


class MatchButton(StaffForm[LmsStudent]):
    def facts(self) -> dict[str, str]:
        return _match_facts(self.subject)


class SettleForm(StaffForm[Doubt]):
    who = Choice(Message("Who is this?"), required=True)

    def prepare(self) -> None:
        likely, others = (
            {each.id: _student_line(each) for each in listed}
            for listed in (self.subject.likely, self.subject.others)
        )
        self.who.offer({"": "", **likely, _NEW: _("A new student"), **others})

    def facts(self) -> dict[str, str]:
        return _match_facts(self.subject.known)

    @property
    def student_id(self) -> int | None:
        return None if self.who.value == _NEW else int(self.who.value)
