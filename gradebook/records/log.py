"""Reading the log of who changed what."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import lazyload

from gradebook.access import membership
from gradebook.audit import message_from
from gradebook.database import Database
from gradebook.records.searching import found_by
from gradebook.tables import Account, Assignment, AuditEntry, Student
from grader.messages import Message

PAGE_SIZE = 100


@dataclass(frozen=True)
class LogEntry:
    id: int
    made_at: datetime
    author: str | None  # None for a launch from an LMS
    assignment: Assignment | None
    student: Student | None
    what: Message


@dataclass(frozen=True)
class LogPage:
    entries: Sequence[LogEntry]  # the newest first
    has_older: bool


def read_log(
    database: Database,
    account_id: int,
    course_id: int,
    assignment_id: int | None = None,
    search: str = "",
    before: int | None = None,
) -> LogPage:
    """`search` finds students, and is only that student where it is an id. `before` is an entry's id."""
    with database.reading() as session:
        member = membership(session, account_id, course_id)
        zone = member.course.time_zone
        query = (
            select(AuditEntry, Account.name, Assignment, Student)
            .outerjoin(Account, Account.id == AuditEntry.account_id)
            .outerjoin(Assignment, Assignment.id == AuditEntry.assignment_id)
            .outerjoin(Student, Student.id == AuditEntry.student_id)
            .options(lazyload(Assignment.course), lazyload(Student.course))
            .where(AuditEntry.course_id == course_id)
        )
        if member.groups is not None:
            query = query.where(AuditEntry.student_id.is_(None) | member.reach)
        if assignment_id is not None:
            query = query.where(AuditEntry.assignment_id == assignment_id)
        if before is not None:
            query = query.where(AuditEntry.id < before)
        if search.strip():
            students = select(Student.id).filter_by(course_id=course_id).correlate(None)
            found = session.scalars(students.filter_by(code=search.strip())).all() or students.where(
                found_by(search)
            )
            query = query.where(AuditEntry.student_id.in_(found))
        rows = session.execute(query.order_by(AuditEntry.id.desc()).limit(PAGE_SIZE + 1)).all()
        entries = [
            LogEntry(entry.id, entry.made_at, author, assignment, student, message_from(entry.message, zone))
            for entry, author, assignment, student in rows[:PAGE_SIZE]
        ]
        return LogPage(entries, len(rows) > PAGE_SIZE)
