"""Who may reach what."""

from collections.abc import Collection
from contextvars import ContextVar

from sqlalchemy import ColumnElement, select, true
from sqlalchemy.orm import Session

from gradebook.tables import Account, Assignment, Membership, Role, Student
from grader.messages import Message, Refusal

_launched: ContextVar[Collection[int] | None] = ContextVar("launched", default=None)


class NotFound(Exception):
    """No such record, or not one that this person may know of. The two look the same."""


class InstructorsOnly(Exception):
    pass


class AdminsOnly(Exception):
    pass


class Archived(Refusal):
    def __init__(self) -> None:
        super().__init__(Message("This course is archived, so nothing in it can be changed."))


def limit_to_launched(course_ids: Collection[int] | None) -> None:
    """For a request by staff whom an LMS has signed in. An LMS speaks only for its own courses."""
    _launched.set(course_ids)


def is_limited() -> bool:
    return _launched.get() is not None


def is_within_limit(course_id: int) -> bool:
    launched = _launched.get()
    return launched is None or course_id in launched


def is_own_membership(account_id: int) -> ColumnElement[bool]:
    """For whoever is asking."""
    launched, is_own = _launched.get(), Membership.account_id == account_id
    return is_own if launched is None else is_own & Membership.course_id.in_(launched)


def is_admin(account: Account) -> bool:
    return account.is_admin and not is_limited()


def require_admin(session: Session, account_id: int) -> None:
    if not is_admin(session.get_one(Account, account_id)):
        raise AdminsOnly


def membership(
    session: Session,
    account_id: int,
    course_id: int,
    *,
    instructor: bool = False,
    even_archived: bool = False,
) -> Membership:
    """Every change by staff passes here, in its transaction, so this is what keeps an archive read-only."""
    member = session.get(Membership, (course_id, account_id))
    if member is None or not is_within_limit(course_id):
        raise NotFound
    if instructor and not member.is_instructor:
        raise InstructorsOnly
    if member.course.archived_at and not even_archived and session.info.get("writes"):
        raise Archived
    return member


def may_create_courses(session: Session, account: Account) -> bool:
    teaching = select(Membership.course_id).filter_by(account_id=account.id, role=Role.INSTRUCTOR)
    return account.may_create_courses or session.scalar(teaching.limit(1)) is not None


def find_assignment(session: Session, assignment_id: int, *, lock: bool) -> Assignment | None:
    """It asks nobody's rights."""
    # This lock lets others go on adding rows that refer to the assignment, which would otherwise deadlock.
    locking = {"of": Assignment, "key_share": True} if lock else None
    return session.get(Assignment, assignment_id, with_for_update=locking)


def staff_assignment(
    session: Session, account_id: int, assignment_id: int, *, instructor: bool = False, lock: bool = False
) -> Assignment:
    assignment = find_assignment(session, assignment_id, lock=lock)
    if assignment is None:
        raise NotFound
    membership(session, account_id, assignment.course_id, instructor=instructor)
    return assignment


def member_for(session: Session, account_id: int, student: Student) -> Membership:
    """To a TA, a student outside their groups does not exist."""
    member = membership(session, account_id, student.course_id, even_archived=True)
    if not member.reaches(student):
        raise NotFound
    return membership(session, account_id, student.course_id)


def taught_student(
    session: Session, account_id: int, student_id: int, *, even_archived: bool = False
) -> Student:
    student = session.get(Student, student_id)
    if student is None:
        raise NotFound
    membership(session, account_id, student.course_id, instructor=True, even_archived=even_archived)
    return student


def is_issued_to(assignment: Assignment) -> ColumnElement[bool]:
    """`Assignment.is_for`, as a condition on students."""
    return true() if assignment.groups is None else Student.group_name.in_(assignment.groups)
