"""A course's mail as its instructors see it: personal links, and what has not gone."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership, taught_student
from gradebook.database import Database
from gradebook.entries import token_digest
from gradebook.mail.queueing import is_mail_on, student_mail
from gradebook.outbox import MAIL_LANE, cause_of, try_again
from gradebook.people.students import locked_course
from gradebook.tables import (
    Account,
    Errand,
    Mail,
    Membership,
    Student,
    now,
)
from grader.messages import Message, Refusal

LINKS_A_DAY = 3  # to one student, from staff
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
        if count := _mail_links(session, course_id, *chosen, again=again):
            audit.record(session, account_id, course, Message("Personal links mailed: {count}.", count=count))
        return count


def mail_link(database: Database, account_id: int, student_id: int) -> None:
    with database.writing() as session:
        student = taught_student(session, account_id, student_id)
        locked_course(session, account_id, student.course_id)
        if not student.email:
            raise Refusal("This student has no email address.")
        if not _mail_links(session, student.course_id, Student.id == student_id, again=True):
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


def _what_goes(student: Student) -> str:
    """Another link or another address is another mail."""
    return token_digest(f"{student.link_token} {student.email}")


def was_link_mailed(database: Database, student_id: int) -> bool:
    is_link = Errand.kind.in_((Mail.LINK, Mail.ASKED_LINK))
    return database.has_any(is_link & (Errand.student_id == student_id) & Errand.done_at.is_not(None))


def _mail_links(session: Session, course_id: int, *chosen: ColumnElement[bool], again: bool) -> int:
    if not is_mail_on(session):
        raise Refusal(NO_MAIL)
    earlier = session.scalars(select(Errand).where(_is_of(course_id), Errand.kind == Mail.LINK)).all()
    today = Counter(each.student_id for each in earlier if each.created_at > now() - timedelta(days=1))
    waiting = {each.student_id for each in earlier if each.due_at}
    mailed = set() if again else {each.details.get("what") for each in earlier if each.done_at}
    students = {
        each.id: each
        for each in session.scalars(
            select(Student).where(Student.email != "", *chosen).order_by(Student.position)
        )
        if each.id not in waiting and today[each.id] < LINKS_A_DAY and _what_goes(each) not in mailed
    }
    for errand in earlier:
        if errand.cause and errand.student_id in students:
            session.delete(errand)
    session.add_all(student_mail(Mail.LINK, each, what=_what_goes(each)) for each in students.values())
    return len(students)


def mail_again(database: Database, account_id: int, course_id: int) -> None:
    with database.writing() as session:
        membership(session, account_id, course_id, instructor=True)
        try_again(session, _is_of(course_id))
