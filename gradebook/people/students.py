"""A course's students and their personal links."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, membership, taught_student
from gradebook.database import Database
from gradebook.entries import new_stamp, one_line, readable_code
from gradebook.tables import Course, Student
from grader.messages import Message
from variants.tables.roster import RosterEntry

_LINK_GROUPS = 6  # 119 bits


@dataclass(frozen=True)
class Enrolment:
    added: int
    updated: int


def roster(session: Session, course_id: int) -> Sequence[Student]:
    return session.scalars(
        select(Student).where(Student.course_id == course_id).order_by(Student.position)
    ).all()


def students_of(database: Database, account_id: int, course_id: int) -> Sequence[Student]:
    with database.reading() as session:
        membership(session, account_id, course_id)
        return roster(session, course_id)


def enrol(database: Database, account_id: int, course_id: int, entries: Iterable[RosterEntry]) -> Enrolment:
    """Adds new students at the end of the list and updates known ones. Nobody is removed."""
    with database.writing() as session:
        membership(session, account_id, course_id, instructor=True)
        course = session.get_one(Course, course_id, with_for_update=True)
        known = {student.code.casefold(): student for student in roster(session, course_id)}
        position = max((student.position for student in known.values()), default=0)
        added = updated = 0
        for entry in entries:
            student = known.get(entry.code.casefold())
            if student is None:
                added += 1
                student = Student(course_id=course_id, position=position + added, code=entry.code)
                student.name, student.email, student.group_name = (
                    entry.name,
                    entry.email or "",
                    entry.group or "",
                )
                session.add(_with_new_link(student))
                continue
            student.name = entry.name
            student.email = student.email if entry.email is None else entry.email
            student.group_name = student.group_name if entry.group is None else entry.group
            updated += session.is_modified(student)
        if added or updated:
            what = Message(
                "Changed the roster. Added: {added}. Updated: {updated}.", added=added, updated=updated
            )
            audit.record(session, account_id, course, what)
        return Enrolment(added, updated)


def student_with_link(database: Database, account_id: int, student_id: int) -> Student:
    with database.reading() as session:
        return taught_student(session, account_id, student_id)


def replace_link(database: Database, account_id: int, student_id: int) -> None:
    """The old link stops working, and whoever opened it is signed out. The student's work stays."""
    with database.writing() as session:
        student = _with_new_link(taught_student(session, account_id, student_id))
        audit.record(session, account_id, student.course, Message("Replaced the personal link."), student.id)


def student_by_link(database: Database, token: str) -> Student:
    with database.reading() as session:
        student = session.scalar(
            select(Student).where(Student.link_token == one_line(token).lower().strip("."))
        )
    if student is None:
        raise NotFound
    return student


def signed_in_student(database: Database, student_id: int, stamp: str) -> Student | None:
    with database.reading() as session:
        student = session.get(Student, student_id)
        return student if student and student.session_stamp == stamp else None


def _with_new_link(student: Student) -> Student:
    student.link_token, student.session_stamp = readable_code(_LINK_GROUPS), new_stamp()
    return student
