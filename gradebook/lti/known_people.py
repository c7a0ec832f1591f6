"""Whom a course knows of an LMS's people. Someone is the same person in each of that LMS's linked courses."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gradebook.importing.roster_changes import Details
from gradebook.lti.claims import Person
from gradebook.lti.matching import Matcher
from gradebook.people.students import append_student
from gradebook.tables import Course, LmsAccount, LmsCourse, LmsStudent, Membership, Student


@dataclass(frozen=True)
class KnownPeople:
    """By their subjects."""

    students: dict[str, int]
    doubted: set[str]
    # Moodle lists a non-editing teacher as a learner, and any teacher who has switched roles.
    staff: set[str]

    @property
    def taken(self) -> set[int]:
        return set(self.students.values())


def is_of_same_lms(link: LmsCourse) -> ColumnElement[bool]:
    siblings = select(LmsCourse.id).filter_by(course_id=link.course_id, platform_id=link.platform_id)
    return LmsStudent.lms_course_id.in_(siblings)


def known_people(session: Session, link: LmsCourse) -> KnownPeople:
    listed = select(LmsStudent.subject, LmsStudent.student_id, LmsStudent.is_doubted).where(
        is_of_same_lms(link)
    )
    rows = session.execute(listed).all()
    staff = select(LmsAccount.subject).join(Membership, Membership.account_id == LmsAccount.account_id)
    return KnownPeople(
        {subject: student_id for subject, student_id, _ in rows if student_id},
        {subject for subject, _, is_doubted in rows if is_doubted},
        set(
            session.scalars(
                staff.where(
                    LmsAccount.platform_id == link.platform_id, Membership.course_id == link.course_id
                )
            )
        ),
    )


def is_free_for(session: Session, link: LmsCourse, student_id: int, subject: str) -> bool:
    """Whether neither of the two is matched with anyone else."""
    is_them, is_theirs = LmsStudent.subject == subject, LmsStudent.student_id == student_id
    clash = select(LmsStudent.id).where(is_of_same_lms(link), (is_them & ~is_theirs) | (is_theirs & ~is_them))
    return session.scalar(clash.limit(1)) is None


def person_of(known: LmsStudent) -> Person:
    return Person(known.subject, known.name, known.code, known.email)


def noted(known: LmsStudent | None, link: LmsCourse, person: Person) -> LmsStudent:
    known = known or LmsStudent(lms_course_id=link.id, subject=person.subject)
    known.name, known.code, known.email, known.is_gone = person.name, person.code, person.email, False
    return known


def tie(known: LmsStudent, student_id: int) -> None:
    known.student_id, known.is_waiting, known.is_doubted = student_id, False, False


def put_aside(known: LmsStudent) -> None:
    """Only the LMS's id for them is kept, so that a roster leaves them out."""
    known.is_waiting, known.is_doubted = False, True
    known.name = known.code = known.email = ""


def forget_unmatched(session: Session, student: Student) -> None:
    """Someone from an LMS who is not matched refers to no student, but may be this one."""
    unmatched = (
        select(LmsStudent)
        .join(LmsCourse)
        .where(LmsCourse.course_id == student.course_id, LmsStudent.student_id.is_(None))
    )
    matcher = Matcher([student], ())
    for each in session.scalars(unmatched):
        if matcher.match(person_of(each)).candidates:
            put_aside(each)


def enrolled(session: Session, account_id: int | None, course: Course, known: LmsStudent) -> Student:
    codes = {each.casefold() for each in session.scalars(select(Student.code).filter_by(course_id=course.id))}
    code = "" if known.code.casefold() in codes else known.code
    return append_student(session, account_id, course, Details(code, known.name, email=known.email))
