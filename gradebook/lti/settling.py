"""What an instructor settles when it is not clear who someone from an LMS is."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, taught_student
from gradebook.database import Database
from gradebook.entries import bare, new_stamp
from gradebook.lti.known_people import (
    enrolled,
    is_free_for,
    is_of_same_lms,
    known_people,
    person_of,
    put_aside,
    tie,
)
from gradebook.lti.links import staff_link
from gradebook.lti.matching import Matcher
from gradebook.people.students import locked_course, roster
from gradebook.tables import LmsCourse, LmsStudent, Student
from grader.messages import Message, Refusal


@dataclass(frozen=True)
class Doubt:
    known: LmsStudent
    link: LmsCourse
    is_staff: bool
    likely: Sequence[Student]
    others: Sequence[Student]  # whom nobody in this LMS is yet
    clashes: Sequence[Student]  # who are like them, but are someone else of the LMS


def _taught(session: Session, account_id: int, known_id: int) -> tuple[LmsStudent, LmsCourse]:
    known = session.get(LmsStudent, known_id)
    if known is None:
        raise NotFound
    return known, staff_link(session, account_id, known.lms_course_id, instructor=True)


def _in_each_course(session: Session, link: LmsCourse, known: LmsStudent) -> Sequence[LmsStudent]:
    return session.scalars(
        select(LmsStudent).where(is_of_same_lms(link), LmsStudent.subject == known.subject)
    ).all()


def open_doubt(database: Database, account_id: int, known_id: int) -> Doubt:
    with database.reading() as session:
        known, link = _taught(session, account_id, known_id)
        students, people = roster(session, link.course_id), known_people(session, link)
        taken = people.taken - {people.students.get(known.subject)}
        alike = Matcher(students, ()).match(person_of(known)).candidates
        others = sorted(
            (each for each in students if each.id not in taken and each not in alike),
            key=lambda each: bare(each.name),
        )
        likely, clashes = (
            [each for each in alike if (each.id in taken) is is_taken] for is_taken in (False, True)
        )
        return Doubt(known, link, known.subject in people.staff, likely, others, clashes)


def settle(database: Database, account_id: int, known_id: int, student_id: int | None) -> None:
    """As this student, or else as a new one."""
    with database.writing() as session:
        database.lock_installation(session)
        known, link = _taught(session, account_id, known_id)
        course = locked_course(session, account_id, link.course_id)
        if not known.name:
            raise NotFound
        student = (
            taught_student(session, account_id, student_id)
            if student_id
            else enrolled(session, account_id, course, known)
        )
        if student.course_id != course.id:
            raise NotFound
        if not is_free_for(session, link, student.id, known.subject):
            raise Refusal("One of the two has been matched with someone else meanwhile.")
        for each in _in_each_course(session, link, known):
            tie(each, student.id)
        audit.record(session, account_id, course, Message("Matched with a student of the LMS."), student.id)


def set_aside(database: Database, account_id: int, known_id: int) -> None:
    """They are listed again at their next launch."""
    with database.writing() as session:
        known, _ = _taught(session, account_id, known_id)
        if known.student_id is None:
            put_aside(known)


def matches_of(database: Database, account_id: int, student_id: int) -> list[LmsStudent]:
    """One for each person of an LMS."""
    with database.reading() as session:
        taught_student(session, account_id, student_id)
        theirs = session.scalars(select(LmsStudent).filter_by(student_id=student_id).order_by(LmsStudent.id))
        return list({each.subject: each for each in theirs}.values())


def undo_match(database: Database, account_id: int, known_id: int) -> None:
    """Whoever came in as the student is signed out, and the scores that went to them are cleared."""
    with database.writing() as session:
        known, link = _taught(session, account_id, known_id)
        if known.student_id:
            student = session.get_one(Student, known.student_id)
            student.session_stamp = new_stamp()
            for each in _in_each_course(session, link, known):
                each.student_id, each.is_waiting, each.is_doubted = None, True, True
            what = Message("Undid the match with a student of the LMS.")
            audit.record(session, account_id, link.course, what, student.id)
