"""A student's launch."""

from dataclasses import dataclass

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.lti.claims import LaunchRefused, LmsRole, Person
from gradebook.lti.known_people import enrolled, is_free_for, is_of_same_lms, known_people, noted, tie
from gradebook.lti.launches import Arrival, learn_from, link_of, use_up
from gradebook.lti.matching import Match, Matcher
from gradebook.people.students import roster
from gradebook.tables import (
    Account,
    Assignment,
    Course,
    LmsAccount,
    LmsCourse,
    LmsStudent,
    Membership,
    Student,
)
from gradebook.teaching.issuing import issue_to_newcomer
from grader.messages import Message

NOT_LINKED = Message(
    "This course is not linked to Twistmark yet. Its instructor must open Twistmark from it first."
)


@dataclass(frozen=True)
class Entry:
    student: Student | None  # None until staff have said who they are
    assignment: Assignment | None


def _known(session: Session, link: LmsCourse, person: Person) -> LmsStudent | None:
    return session.scalar(select(LmsStudent).filter_by(lms_course_id=link.id, subject=person.subject))


def _match(database: Database, arrival: Arrival) -> Match | None:
    """For one who is not matched yet. It reads the whole roster, so submissions must not wait for it."""
    with database.reading() as session:
        link, person = link_of(session, arrival), arrival.launch.person
        if link is None or ((known := _known(session, link, person)) and known.student_id):
            return None
        people = known_people(session, link)
        if person.subject in people.students:
            return Match(session.get_one(Student, people.students[person.subject]), (), is_by_name=False)
        if person.subject in people.doubted | people.staff:
            return None
        return Matcher(roster(session, link.course_id), people.taken).match(person)


def enter_as_student(database: Database, arrival: Arrival) -> Entry:
    launch, found = arrival.launch, _match(database, arrival)
    with database.writing() as session:
        database.lock_installation(session)
        use_up(session, arrival)
        if (link := link_of(session, arrival)) is None:
            raise LaunchRefused(403, NOT_LINKED)
        assignment = learn_from(session, link, launch)
        _end_staff_sessions(session, link, launch.person)
        known = noted(_known(session, link, launch.person), link, launch.person)
        if known.student_id is None:
            known.is_waiting = True
            if found:
                _act_on(session, link, known, found, may_enrol=launch.role == LmsRole.STUDENT)
            if known.is_waiting and link.course.archived_at:
                raise LaunchRefused(403, Message("This course is over."))
        session.add(known)
        student = session.get_one(Student, known.student_id) if known.student_id else None
    if student and assignment:
        issue_to_newcomer(database, assignment.id, student)
    return Entry(student, assignment)


def _end_staff_sessions(session: Session, link: LmsCourse, person: Person) -> None:
    """They may have lost their role, and without a password only a teacher's launch lets them in again."""
    identity = session.get(LmsAccount, (link.platform_id, person.subject))
    if identity and session.get(Membership, (link.course_id, identity.account_id)):
        account = session.get_one(Account, identity.account_id)
        if not account.password_hash:
            account.session_stamp = new_stamp()


def _act_on(session: Session, link: LmsCourse, known: LmsStudent, found: Match, may_enrol: bool) -> None:
    course = session.get_one(Course, link.course_id, with_for_update={"of": Course})  # as enrolling does
    if student := found.certain:
        is_there = session.scalar(select(Student.id).filter_by(id=student.id, link_token=student.link_token))
        if is_there and is_free_for(session, link, student.id, known.subject):
            tie(known, student.id)
            audit.record(session, None, course, Message("Matched with a student of the LMS."), student.id)
    elif found.is_by_name and not found.candidates and may_enrol and not course.archived_at:
        # While anyone here is unknown to the LMS, this may be them, and a second record would be a second variant.
        is_known = exists().where(LmsStudent.student_id == Student.id, is_of_same_lms(link))
        unknown = select(Student.id).filter_by(course_id=course.id, left_at=None).where(~is_known)
        if session.scalar(unknown.limit(1)) is None:
            tie(known, enrolled(session, None, course, known).id)
