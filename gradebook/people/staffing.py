"""Who teaches and assists in a course."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.people.accounts import find_account, invite, new_account
from gradebook.tables import Account, Course, Membership, Role
from grader.messages import Message, Refusal


def staff_of(database: Database, account_id: int, course_id: int) -> Sequence[Membership]:
    with database.reading() as session:
        membership(session, account_id, course_id, instructor=True)
        query = select(Membership).where(Membership.course_id == course_id)
        return session.scalars(query.order_by(Membership.role, Membership.account_id)).all()


def add_staff(
    database: Database, account_id: int, course_id: int, name: str, login: str, role: Role
) -> tuple[Account, str | None]:
    """The account, and its invitation token if it is new."""
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        account, token = find_account(session, login), None
        if account is None:
            account = new_account(session, name, login)
            token = invite(account)
        elif session.get(Membership, (course_id, account.id)):
            raise Refusal(Message("{name} is already on this course's staff.", name=account.name))
        elif account.password_hash:
            # Whoever made an unused password link must not follow the account into this course.
            account.invitation_hash = account.invited_at = None
        account.may_create_courses |= role is Role.INSTRUCTOR
        session.add(Membership(course_id=course_id, account_id=account.id, role=role))
        what = (
            Message("Added {name} as an instructor.", name=account.name)
            if role is Role.INSTRUCTOR
            else Message("Added {name} as a TA.", name=account.name)
        )
        audit.record(session, account_id, course, what)
        return account, token


def invite_again(
    database: Database, account_id: int, course_id: int, colleague_id: int
) -> tuple[Account, str]:
    """For a lost invitation or a TA's forgotten password."""
    with database.writing() as session:
        colleague = _colleague(session, account_id, course_id, colleague_id).account
        # Whoever holds the link becomes the colleague, so it must open nothing that the instructor cannot.
        taught = select(Membership.course_id).where(
            Membership.account_id == account_id, Membership.role == Role.INSTRUCTOR
        )
        elsewhere = select(Membership).where(
            Membership.account_id == colleague_id, Membership.course_id.not_in(taught)
        )
        if (colleague.may_create_courses and colleague.password_hash) or session.scalars(elsewhere).first():
            raise Refusal(
                Message(
                    "{name} is an instructor or works in other courses. Whoever runs the server can make "
                    "the link, with the command: twistmark password-link {login}",
                    name=colleague.name,
                    login=colleague.login,
                )
            )
        what = Message("Made a link for {name} to set a password.", name=colleague.name)
        audit.record(session, account_id, session.get_one(Course, course_id), what)
        return colleague, invite(colleague)


def invite_from_console(database: Database, login: str) -> str:
    with database.writing() as session:
        account = find_account(session, login)
        if account is None:
            raise Refusal(Message("Nobody has the username “{login}”.", login=login))
        return invite(account)


def remove_staff(database: Database, account_id: int, course_id: int, colleague_id: int) -> None:
    with database.writing() as session:
        colleague = _colleague(session, account_id, course_id, colleague_id)
        what = Message("Removed {name} from the staff.", name=colleague.account.name)
        audit.record(session, account_id, colleague.course, what)
        session.delete(colleague)


def _colleague(session: Session, account_id: int, course_id: int, colleague_id: int) -> Membership:
    membership(session, account_id, course_id, instructor=True)
    if colleague_id == account_id:
        raise Refusal(Message("Ask another instructor of the course to do this for you."))
    return membership(session, colleague_id, course_id)
