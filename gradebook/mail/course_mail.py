"""A course's mail as its instructors see it: personal links, reminders, and what has not gone."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, exists, func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership, taught_student
from gradebook.database import Database
from gradebook.mail.queueing import is_mail_on, student_mail
from gradebook.outbox import MAIL_LANE, cause_of, try_again
from gradebook.people.students import locked_course
from gradebook.records.scores import NOT_HANDED_IN
from gradebook.tables import (
    Account,
    Assignment,
    Course,
    Errand,
    Excusal,
    Mail,
    Membership,
    Score,
    Student,
    now,
)
from grader.messages import Message, Refusal

LINKS_A_DAY = 3  # to one student, from staff
REMINDER_HOURS = (3, 24, 72)
MOST_LISTED = 200
NO_MAIL = Message("This service has no mail server.")


@dataclass(frozen=True)
class FailedMail:
    errand: Errand
    name: str
    cause: Message | None


@dataclass(frozen=True)
class MailOverview:
    member: Membership
    with_email: int
    without_email: Sequence[Student]
    sent: int
    waiting: int
    failed: Sequence[FailedMail]


def _is_of(course_id: int) -> ColumnElement[bool]:
    return (Errand.course_id == course_id) & (Errand.lane == MAIL_LANE)


def _is_enrolled(course_id: int) -> ColumnElement[bool]:
    return (Student.course_id == course_id) & Student.left_at.is_(None)


def mail_overview(database: Database, account_id: int, course_id: int) -> MailOverview:
    with database.reading() as session:
        member = membership(session, account_id, course_id, instructor=True)
        enrolled = select(Student).where(_is_enrolled(course_id)).order_by(Student.position)
        with_email = select(func.count()).where(_is_enrolled(course_id), Student.email != "")
        counts = select(func.count(Errand.done_at), func.count(Errand.due_at))
        sent, waiting = session.execute(counts.where(_is_of(course_id), Errand.cause.is_(None))).one()
        failed = (
            select(Errand, func.coalesce(Student.name, Account.name))
            .outerjoin(Student, Student.id == Errand.student_id)
            .outerjoin(Account, Account.id == Errand.account_id)
            .where(_is_of(course_id), Errand.cause.is_not(None))
            .order_by(Errand.id.desc())
            .limit(MOST_LISTED)
        )
        return MailOverview(
            member,
            session.scalar(with_email) or 0,
            session.scalars(enrolled.filter_by(email="")).all(),
            sent,
            waiting,
            [FailedMail(errand, name, cause_of(errand)) for errand, name in session.execute(failed)],
        )


def mail_links(database: Database, account_id: int, course_id: int, group: str | None, *, again: bool) -> int:
    """Returns how many go. Without `again`, only to those who have not been sent theirs lately."""
    with database.writing() as session:
        course = locked_course(session, account_id, course_id)
        chosen = [_is_enrolled(course_id), *([] if group is None else [Student.group_name == group])]
        if not again:
            chosen.append(
                ~exists().where(
                    Errand.student_id == Student.id, Errand.kind == Mail.LINK, Errand.done_at.is_not(None)
                )
            )
        if count := _mail_links(session, course_id, *chosen):
            audit.record(session, account_id, course, Message("Personal links mailed: {count}.", count=count))
        return count


def mail_link(database: Database, account_id: int, student_id: int) -> None:
    with database.writing() as session:
        student = taught_student(session, account_id, student_id)
        locked_course(session, account_id, student.course_id)
        if not student.email:
            raise Refusal("This student has no email address.")
        if not _mail_links(session, student.course_id, Student.id == student_id):
            raise Refusal(
                "Their link is on its way already, or has been mailed {limit} times today.", limit=LINKS_A_DAY
            )
        audit.record(
            session,
            account_id,
            student.course,
            Message("Personal links mailed: {count}.", count=1),
            student.id,
        )


def _mail_links(session: Session, course_id: int, *chosen: ColumnElement[bool]) -> int:
    if not is_mail_on(session):
        raise Refusal(NO_MAIL)
    earlier = session.scalars(select(Errand).where(_is_of(course_id), Errand.kind == Mail.LINK)).all()
    today = Counter(each.student_id for each in earlier if each.created_at > now() - timedelta(days=1))
    waiting = {each.student_id for each in earlier if each.due_at}
    students = {
        each.id: each
        for each in session.scalars(
            select(Student).where(Student.email != "", *chosen).order_by(Student.position)
        )
        if each.id not in waiting and today[each.id] < LINKS_A_DAY
    }
    for errand in earlier:
        if errand.cause and errand.student_id in students:
            session.delete(errand)
    session.add_all(student_mail(Mail.LINK, each) for each in students.values())
    return len(students)


def mail_again(database: Database, account_id: int, course_id: int) -> None:
    with database.writing() as session:
        membership(session, account_id, course_id, instructor=True)
        try_again(session, _is_of(course_id))


def set_reminder(database: Database, account_id: int, course_id: int, hours: int) -> None:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        if hours not in (0, *REMINDER_HOURS):
            raise Refusal("Choose one from the list.")
        if hours != course.reminder_hours:
            what = audit.change(
                Message("Hours from the reminder to the deadline"),
                course.reminder_hours or None,
                hours or None,
            )
            audit.record(session, account_id, course, what)
            course.reminder_hours = hours


def _to_remind(session: Session) -> list[Errand]:
    found = []
    for hours in REMINDER_HOURS:
        lead = timedelta(hours=hours)
        unsent = (
            select(Student, Assignment.id)
            .select_from(Course)
            .join(Assignment, Assignment.course_id == Course.id)
            .join(Score, Score.assignment_id == Assignment.id)
            .join(Student, Student.id == Score.student_id)
            .where(Course.reminder_hours == hours, Course.archived_at.is_(None))
            .where(Assignment.withdrawn_at.is_(None), Assignment.minutes.is_(None))
            .where(Student.left_at.is_(None), Student.email != "")
            .where(
                Score.late_from > now(),
                Score.late_from <= now() + lead,
                Score.states.bitwise_and(NOT_HANDED_IN) != 0,
            )
            .where(~exists().where(Excusal.student_id == Student.id, Excusal.assignment_id == Assignment.id))
            .where(
                ~exists().where(
                    Errand.student_id == Student.id,
                    Errand.assignment_id == Assignment.id,
                    Errand.kind == Mail.REMINDER,
                    Errand.created_at > now() - lead,
                )
            )
        )
        found += [student_mail(Mail.REMINDER, student, id) for student, id in session.execute(unsent)]
    return found


def queue_reminders(database: Database) -> None:
    with database.reading() as session:
        if not _to_remind(session):
            return
    with database.writing() as session:
        database.lock_installation(session)
        session.add_all(_to_remind(session))
