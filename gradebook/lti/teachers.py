"""A teacher's launch: which account is theirs, which course is meant, and their rights in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import InstructorsOnly, NotFound, is_within_limit
from gradebook.database import Database
from gradebook.entries import new_stamp, readable_code
from gradebook.lti.claims import LmsRole
from gradebook.lti.launches import Arrival, context_of, learn_from, link_of, use_up
from gradebook.people.accounts import end_invitation, new_account
from gradebook.people.courses import CourseSettings, add_course
from gradebook.people.staffing import joining
from gradebook.tables import Account, Assignment, Course, LmsAccount, LmsCourse, Membership, Role
from grader.messages import Message, Refusal


@dataclass(frozen=True)
class Admission:
    link: LmsCourse | None  # None while the LMS's course is linked to none
    assignment: Assignment | None = None


def _identity(session: Session, arrival: Arrival) -> LmsAccount | None:
    return session.get(LmsAccount, (arrival.platform.id, arrival.launch.person.subject))


def account_of(database: Database, arrival: Arrival) -> Account | None:
    with database.reading() as session:
        identity = _identity(session, arrival)
        return session.get_one(Account, identity.account_id) if identity else None


def linked_course(database: Database, arrival: Arrival) -> LmsCourse | None:
    with database.reading() as session:
        return link_of(session, arrival)


def enter_as_staff(database: Database, arrival: Arrival) -> Account:
    """Someone who is not known gets an account with no password. An email address proves nothing here."""
    with database.writing() as session:
        database.lock_installation(session)
        use_up(session, arrival)
        if identity := _identity(session, arrival):
            return session.get_one(Account, identity.account_id)
        person = arrival.launch.person
        account = new_account(session, person.name, f"lms-{readable_code(2)}")
        session.add(
            LmsAccount(platform_id=arrival.platform.id, subject=person.subject, account_id=account.id)
        )
        return account


def adopt_account(database: Database, arrival: Arrival, account: Account) -> None:
    """They have shown by its password that it is theirs."""
    with database.writing() as session:
        database.lock_installation(session)
        if not arrival.is_entered:
            use_up(session, arrival)
        identity = _identity(session, arrival)
        former = identity and session.get_one(Account, identity.account_id)
        if former and not former.password_hash:
            _take_over(session, former, account.id)
        # Whoever made an unused password link must not follow the account into the LMS's courses.
        end_invitation(session.get_one(Account, account.id))
        subject = arrival.launch.person.subject
        session.merge(LmsAccount(platform_id=arrival.platform.id, subject=subject, account_id=account.id))


def _take_over(session: Session, former: Account, account_id: int) -> None:
    for member in session.scalars(select(Membership).filter_by(account_id=former.id)).all():
        if not session.get(Membership, (member.course_id, account_id)):
            kept = {name: getattr(member, name) for name in ("course_id", "role", "groups", "is_from_lms")}
            session.add(Membership(account_id=account_id, **kept))
        session.delete(member)
    former.session_stamp = new_stamp()


def admit_staff(database: Database, arrival: Arrival, account_id: int) -> Admission:
    with database.writing() as session:
        database.lock_installation(session)
        if (link := link_of(session, arrival)) is None:
            return Admission(None)
        role, member = Role(arrival.launch.role), session.get(Membership, (link.course_id, account_id))
        # A role that an instructor has given here is not the LMS's to change.
        if member is None or (member.is_from_lms and member.role != role):
            member = member or Membership(course_id=link.course_id, account_id=account_id, is_from_lms=True)
            member.role, member.groups = role, None
            session.add(member)
            audit.record(session, None, link.course, joining(session.get_one(Account, account_id), role))
        return Admission(link, learn_from(session, link, arrival.launch))


def _linkable(session: Session, account_id: int) -> list[Course]:
    """Without a password, someone could never again reach a course of theirs that no LMS leads to."""
    has_password = bool(session.get_one(Account, account_id).password_hash)
    taught = (
        select(Course, exists().where(LmsCourse.course_id == Course.id))
        .join(Membership)
        .where(
            Membership.account_id == account_id,
            Membership.role == Role.INSTRUCTOR,
            Course.archived_at.is_(None),
        )
    )
    return [
        course
        for course, is_linked in session.execute(taught.order_by(Course.id.desc()))
        if is_within_limit(course.id) or not (has_password or is_linked)
    ]


def linkable_courses(database: Database, account_id: int) -> Sequence[Course]:
    with database.reading() as session:
        return _linkable(session, account_id)


def link_course(database: Database, arrival: Arrival, account_id: int, chosen: int | CourseSettings) -> None:
    """To a course of theirs, or to a new one."""
    if arrival.launch.role != LmsRole.INSTRUCTOR:
        raise InstructorsOnly
    with database.writing() as session:
        database.lock_installation(session)
        if link := link_of(session, arrival):
            raise Refusal(
                "This course of the LMS has just been linked to “{title}”.", title=link.course.title
            )
        if isinstance(chosen, CourseSettings):
            member = add_course(session, account_id, chosen)
            course, member.is_from_lms = member.course, True
        elif found := next((each for each in _linkable(session, account_id) if each.id == chosen), None):
            course = found
        else:
            raise NotFound
        session.add(LmsCourse(course_id=course.id, title=arrival.launch.title, **context_of(arrival)))
        audit.record(
            session,
            account_id,
            course,
            Message("Linked the LMS's course “{title}”.", title=arrival.launch.title),
        )
