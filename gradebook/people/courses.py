"""Courses and their settings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from zoneinfo import available_timezones

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import InstructorsOnly, is_limited, is_own_membership, may_create_courses, membership
from gradebook.authoring.course_signs import pass_on_signs, turned_files
from gradebook.database import Database
from gradebook.entries import required_line
from gradebook.people.languages import check_language
from gradebook.tables import Account, Course, Membership, Role, now
from gradebook.teaching.time_zones import follow_time_zone
from grader.messages import Message, Refusal
from grader.topics import DEFAULT_SETTINGS, TopicSettings


@dataclass(frozen=True)
class CourseSettings:
    title: str
    language: str = "en"
    time_zone: str = "UTC"
    signs: TopicSettings = DEFAULT_SETTINGS
    paper: str = "a4"


@cache
def time_zones() -> list[str]:
    return [
        "UTC",
        *sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc")),
    ]


def courses_of(database: Database, account_id: int) -> Sequence[Membership]:
    with database.reading() as session:
        query = select(Membership).where(is_own_membership(account_id))
        return session.scalars(query.order_by(Membership.course_id.desc())).all()


def open_course(
    database: Database, account_id: int, course_id: int, *, instructor: bool = False
) -> Membership:
    with database.reading() as session:
        return membership(session, account_id, course_id, instructor=instructor)


def _may_create_now(session: Session, account: Account) -> bool:
    """For whoever is asking, whose session an LMS may have begun."""
    return not is_limited() and may_create_courses(session, account)


def can_create_courses(database: Database, account: Account) -> bool:
    with database.reading() as session:
        return _may_create_now(session, account)


def create_course(database: Database, account_id: int, settings: CourseSettings) -> Course:
    with database.writing() as session:
        return add_own_course(session, account_id, settings)


def add_own_course(session: Session, account_id: int, settings: CourseSettings) -> Course:
    if not _may_create_now(session, session.get_one(Account, account_id)):
        raise InstructorsOnly
    return add_course(session, account_id, settings).course


def add_course(session: Session, account_id: int, settings: CourseSettings) -> Membership:
    member = Membership(course=_configured(Course(), settings), account_id=account_id, role=Role.INSTRUCTOR)
    session.add(member)
    session.flush()
    return member


def update_course(
    database: Database,
    account_id: int,
    course_id: int,
    settings: CourseSettings,
    keeps_clock: bool | None = None,
) -> None:
    """A new sign rule reaches only the assignments that are not issued yet.

    `keeps_clock` says whether dates keep their clock times or their moments in a new time zone.
    """
    turned = turned_files(database, account_id, course_id, settings.signs)
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        before, signs, zone = _named_settings(course), course.signs, course.time_zone
        _configured(course, settings)
        if course.time_zone != zone:
            follow_time_zone(session, account_id, course, zone, keeps_clock)
        for (name, old), (_, new) in zip(before, _named_settings(course), strict=True):
            if old != new:
                audit.record(session, account_id, course, audit.change(name, old, new))
        if course.signs != signs:
            audit.record(session, account_id, course, Message("Changed the sign rule."))
            pass_on_signs(session, course_id, signs, course.signs, turned)


def _named_settings(course: Course) -> list[tuple[Message, str]]:
    return [
        (Message("Title"), course.title),
        (Message("Language"), course.language),
        (Message("Time zone"), course.time_zone),
        (Message("Paper"), course.paper.capitalize()),
    ]


def _configured(course: Course, settings: CourseSettings) -> Course:
    course.title = required_line(settings.title, Message("Title"))
    check_language(settings.language)
    if settings.time_zone not in time_zones():
        raise Refusal("Choose one from the list.").at(Message("Time zone"))
    if settings.paper not in ("a4", "letter"):
        raise Refusal("Choose one from the list.").at(Message("Paper"))
    course.paper = settings.paper
    course.language, course.time_zone, course.signs = settings.language, settings.time_zone, settings.signs
    return course


def set_archived(database: Database, account_id: int, course_id: int, is_archived: bool) -> None:
    """An archived course can be read and exported, but not changed. `gradebook.access` sees to that."""
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True, even_archived=True).course
        if is_archived != bool(course.archived_at):
            course.archived_at = now() if is_archived else None
            what = Message("Archived the course.") if is_archived else Message("Reopened the course.")
            audit.record(session, account_id, course, what)
