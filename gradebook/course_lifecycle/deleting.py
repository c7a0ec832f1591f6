"""Deleting a course that has no students."""

from dataclasses import dataclass

from sqlalchemy import delete, func, select

from gradebook.access import membership
from gradebook.database import Database
from gradebook.people.accounts import end_invitation
from gradebook.tables import (
    Account,
    Assignment,
    AuditEntry,
    Course,
    Job,
    Membership,
    OwnProblem,
    Role,
    Student,
)
from grader.messages import Message, Refusal

HAS_STUDENTS = Message("A course with students cannot be deleted. Archive it instead.")


@dataclass(frozen=True)
class CourseContents:
    member: Membership
    students: int
    assignments: int
    problems: int
    is_last: bool  # without it, this person may create no courses


def contents_of(database: Database, account_id: int, course_id: int) -> CourseContents:
    with database.reading() as session:
        member = membership(session, account_id, course_id, instructor=True)
        students, assignments, problems = (
            session.scalar(select(func.count()).where(table.course_id == course_id)) or 0
            for table in (Student, Assignment, OwnProblem)
        )
        teaching = select(func.count()).where(
            Membership.account_id == account_id, Membership.role == Role.INSTRUCTOR
        )
        is_last = not member.account.may_create_courses and session.scalar(teaching) == 1
        return CourseContents(member, students, assignments, problems, is_last)


def delete_course(database: Database, account_id: int, course_id: int) -> None:
    with database.writing() as session:
        membership(session, account_id, course_id, instructor=True, even_archived=True)
        session.get_one(Course, course_id, with_for_update=True)  # as enrolling does
        if session.scalar(select(Student.id).filter_by(course_id=course_id).limit(1)):
            raise Refusal(HAS_STUDENTS)
        here, elsewhere = (
            select(Membership.account_id).where(condition)
            for condition in (Membership.course_id == course_id, Membership.course_id != course_id)
        )
        for account in session.scalars(
            select(Account).where(Account.id.in_(here), Account.id.not_in(elsewhere))
        ):
            end_invitation(account)
        for table in (AuditEntry, Job, Assignment, Membership):
            session.execute(delete(table).where(table.course_id == course_id))
        session.execute(delete(Course).filter_by(id=course_id))
