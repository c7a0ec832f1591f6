"""A student's launch, and what staff settle when it is not clear who they are."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, exists, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, taught_student
from gradebook.database import Database
from gradebook.entries import bare, new_stamp
from gradebook.importing.roster_changes import Details
from gradebook.lti.claims import LaunchRefused, LmsRole, Person
from gradebook.lti.launches import Arrival, learn_from, link_of, use_up
from gradebook.lti.links import staff_link
from gradebook.lti.matching import Match, Matcher
from gradebook.people.students import append_student, roster
from gradebook.tables import Assignment, Course, LmsCourse, LmsStudent, Student
from gradebook.teaching.issuing import issue_to_newcomer
from grader.messages import Message, Refusal

NOT_LINKED = Message(
    "This course is not linked to Twistmark yet. Its instructor must open Twistmark from it first."
)


@dataclass(frozen=True)
class Entry:
    student: Student | None  # None until staff have said who they are
    assignment: Assignment | None


def person_of(known: LmsStudent) -> Person:
    return Person(known.subject, known.name, known.code, known.email)


def noted(known: LmsStudent | None, link: LmsCourse, person: Person) -> LmsStudent:
    known = known or LmsStudent(lms_course_id=link.id, subject=person.subject)
    known.name, known.code, known.email = person.name, person.code, person.email
    return known


def matched_in(session: Session, *conditions: ColumnElement[bool]) -> set[int]:
    """The ids of the students who are known to be someone in an LMS."""
    return set(
        filter(None, session.scalars(select(LmsStudent.student_id).join(LmsCourse).where(*conditions)))
    )


def tie(known: LmsStudent, student: Student) -> None:
    known.student_id, known.is_waiting, known.is_doubted = student.id, False, False


def _known(session: Session, link: LmsCourse, person: Person) -> LmsStudent | None:
    return session.scalar(select(LmsStudent).filter_by(lms_course_id=link.id, subject=person.subject))


def _match(database: Database, arrival: Arrival) -> Match | None:
    """For one who is not matched yet. It reads the whole roster, so submissions must not wait for it."""
    with database.reading() as session:
        link, person = link_of(session, arrival), arrival.launch.person
        if link is None or ((known := _known(session, link, person)) and known.student_id):
            return None
        return Matcher(roster(session, link.course_id), matched_in(session, LmsCourse.id == link.id)).match(
            person
        )


def enter_as_student(database: Database, arrival: Arrival) -> Entry:
    launch, found = arrival.launch, _match(database, arrival)
    with database.writing() as session:
        database.lock_installation(session)
        use_up(session, arrival)
        if (link := link_of(session, arrival)) is None:
            raise LaunchRefused(403, NOT_LINKED)
        assignment = learn_from(session, link, launch)
        known = noted(_known(session, link, launch.person), link, launch.person)
        if known.student_id is None:
            known.is_waiting = True
            if found and not known.is_doubted:
                _act_on(session, link, known, found, may_enrol=launch.role == LmsRole.STUDENT)
        session.add(known)
        student = session.get_one(Student, known.student_id) if known.student_id else None
    if student and assignment:
        issue_to_newcomer(database, assignment.id, student)
    return Entry(student, assignment)


def _act_on(session: Session, link: LmsCourse, known: LmsStudent, found: Match, may_enrol: bool) -> None:
    course = session.get_one(Course, link.course_id, with_for_update={"of": Course})  # as enrolling does
    is_matched = exists().where(LmsStudent.student_id == Student.id)
    if found.certain:
        still_free = select(Student).filter_by(id=found.certain.id, link_token=found.certain.link_token)
        if student := session.scalar(
            still_free.where(~is_matched.where(LmsStudent.lms_course_id == link.id))
        ):
            tie(known, student)
            audit.record(session, None, course, Message("Matched with a student of the LMS."), student.id)
    elif found.is_by_name and not found.candidates and may_enrol and not course.archived_at:
        # While anyone here is unknown to the LMS, this may be them, and a second record would be a second variant.
        unmatched = select(Student.id).filter_by(course_id=course.id, left_at=None).where(~is_matched)
        if session.scalar(unmatched.limit(1)) is None:
            tie(known, _added(session, None, course, known))


def _added(session: Session, account_id: int | None, course: Course, known: LmsStudent) -> Student:
    codes = {each.casefold() for each in session.scalars(select(Student.code).filter_by(course_id=course.id))}
    code = "" if known.code.casefold() in codes else known.code
    return append_student(session, account_id, course, Details(code, known.name, email=known.email))


def _taught(session: Session, account_id: int, known_id: int) -> tuple[LmsStudent, LmsCourse]:
    known = session.get(LmsStudent, known_id)
    if known is None:
        raise NotFound
    return known, staff_link(session, account_id, known.lms_course_id, instructor=True)


@dataclass(frozen=True)
class Doubt:
    known: LmsStudent
    link: LmsCourse
    likely: Sequence[Student]
    others: Sequence[Student]  # whom nobody in this course of the LMS is yet
    clashes: Sequence[Student]  # who have this id or email, but are someone else of the LMS


def open_doubt(database: Database, account_id: int, known_id: int) -> Doubt:
    with database.reading() as session:
        known, link = _taught(session, account_id, known_id)
        students, taken = roster(session, link.course_id), matched_in(session, LmsCourse.id == link.id)
        alike = Matcher(students, ()).match(person_of(known)).candidates
        others = [each for each in students if each.id not in taken and each not in alike]
        likely, clashes = (
            [each for each in alike if (each.id in taken) is is_taken] for is_taken in (False, True)
        )
        return Doubt(known, link, likely, sorted(others, key=lambda each: bare(each.name)), clashes)


def settle(database: Database, account_id: int, known_id: int, student_id: int | None) -> None:
    """As this student, or else as a new one."""
    with database.writing() as session:
        database.lock_installation(session)
        known, link = _taught(session, account_id, known_id)
        course = session.get_one(Course, link.course_id, with_for_update={"of": Course})
        if known.student_id or student_id in matched_in(session, LmsCourse.id == link.id):
            raise Refusal("One of the two has been matched with someone else meanwhile.")
        student = (
            taught_student(session, account_id, student_id)
            if student_id
            else _added(session, account_id, course, known)
        )
        if student.course_id != course.id:
            raise NotFound
        tie(known, student)
        audit.record(session, account_id, course, Message("Matched with a student of the LMS."), student.id)


def set_aside(database: Database, account_id: int, known_id: int) -> None:
    """They are listed again at their next launch."""
    with database.writing() as session:
        known, _ = _taught(session, account_id, known_id)
        known.is_waiting, known.is_doubted = False, known.student_id is None


def matches_of(database: Database, account_id: int, student_id: int) -> Sequence[LmsStudent]:
    with database.reading() as session:
        taught_student(session, account_id, student_id)
        return session.scalars(
            select(LmsStudent).filter_by(student_id=student_id).order_by(LmsStudent.id)
        ).all()


def undo_match(database: Database, account_id: int, known_id: int) -> None:
    """Whoever came in as the student is signed out, and the scores that went to them are cleared."""
    with database.writing() as session:
        known, link = _taught(session, account_id, known_id)
        if known.student_id:
            student = session.get_one(Student, known.student_id)
            student.session_stamp = new_stamp()
            known.student_id, known.is_waiting, known.is_doubted = None, True, True
            what = Message("Undid the match with a student of the LMS.")
            audit.record(session, account_id, link.course, what, student.id)
