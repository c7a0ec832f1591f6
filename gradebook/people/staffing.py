"""Who teaches and assists in a course."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import is_own_membership, may_create_courses, membership
from gradebook.database import Database
from gradebook.entries import required_line
from gradebook.mail.queueing import mail_invitation
from gradebook.people.accounts import (
    end_invitation,
    find_account,
    invite,
    named_account,
    new_account,
    optional_email,
)
from gradebook.tables import Account, Course, Membership, Role
from gradebook.tables.lms import LmsAccount as LmsAccount
from grader.messages import Message, Refusal


class UsernameTaken(Refusal):
    def __init__(self, holder: Account) -> None:
        super().__init__(
            Message("The username “{login}” belongs to {name}.", login=holder.login, name=holder.name)
        )
        self.holder = holder


def staff_of(database: Database, account_id: int, course_id: int) -> Sequence[Membership]:
    with database.reading() as session:
        membership(session, account_id, course_id, instructor=True)
        query = select(Membership).where(Membership.course_id == course_id)
        return session.scalars(query.order_by(Membership.role, Membership.account_id)).all()


def open_colleague(database: Database, account_id: int, course_id: int, colleague_id: int) -> Membership:
    with database.reading() as session:
        return _colleague(session, account_id, course_id, colleague_id)


def add_staff(
    database: Database, account_id: int, course_id: int, name: str, login: str, role: Role, email: str = ""
) -> tuple[Account, str | None]:
    """The account, and its invitation token if it is new. No name means whoever has this username already."""
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        account, token = find_account(session, login), None
        if account is None or (name and _is_unused(session, account)):
            account = account or new_account(session, name, login)
            account.name, token = required_line(name, Message("Name")), invite(account, account_id)
            account.email = optional_email(email)
            mail_invitation(session, course_id, account, token)
        elif session.get(Membership, (course_id, account.id)):
            raise Refusal("{name} is already on this course's staff.", name=account.name)
        elif name:
            raise UsernameTaken(account)
        elif account.password_hash:
            # Whoever made an unused password link must not follow the account into this course.
            end_invitation(account)
        session.add(Membership(course_id=course_id, account_id=account.id, role=role))
        audit.record(session, account_id, course, joining(account, role))
        return account, token


def joining(account: Account, role: Role) -> Message:
    if role is Role.INSTRUCTOR:
        return Message("Added {name} as an instructor.", name=account.name)
    return Message("Added {name} as a TA.", name=account.name)


def _comes_from_lms(session: Session, account: Account) -> bool:
    """The LMS may give them any course later."""
    return session.scalar(select(LmsAccount.subject).filter_by(account_id=account.id).limit(1)) is not None


def _is_unused(session: Session, account: Account) -> bool:
    """It was invited, and removed before it chose a password."""
    courses = select(Membership.course_id).filter_by(account_id=account.id)
    has_rights = account.may_create_courses or account.is_admin or _comes_from_lms(session, account)
    return not (account.password_hash or has_rights or session.scalar(courses.limit(1)))


def invite_again(
    database: Database, account_id: int, course_id: int, colleague_id: int
) -> tuple[Account, str]:
    """For a lost invitation or a TA's forgotten password."""
    with database.writing() as session:
        colleague = _another(session, account_id, course_id, colleague_id).account
        # Whoever holds the link becomes the colleague, so it must open nothing that the instructor cannot.
        is_peer = colleague.is_admin or (colleague.password_hash and may_create_courses(session, colleague))
        if _comes_from_lms(session, colleague):
            raise Refusal(
                "{name} signs in through the LMS. If they need a password too, whoever runs the server can make "
                "the link, with the command: twistmark password-link {login}",
                name=colleague.name,
                login=colleague.login,
            )
        if is_peer or _works_elsewhere(session, account_id, colleague_id):
            raise Refusal(
                "{name} is an instructor or works in other courses. Whoever runs the server can make "
                "the link, with the command: twistmark password-link {login}",
                name=colleague.name,
                login=colleague.login,
            )
        what = Message("Made a link for {name} to set a password.", name=colleague.name)
        audit.record(session, account_id, session.get_one(Course, course_id), what)
        mail_invitation(session, course_id, colleague, token := invite(colleague, account_id))
        return colleague, token


def rename_colleague(
    database: Database, account_id: int, course_id: int, colleague_id: int, name: str
) -> None:
    with database.writing() as session:
        member = _colleague(session, account_id, course_id, colleague_id)
        colleague, name = member.account, required_line(name, Message("Name"))
        if colleague_id != account_id and _works_elsewhere(session, account_id, colleague_id):
            raise Refusal(
                "{name} works in other courses too. They can correct their name themselves, in the menu "
                "at the top of any page.",
                name=colleague.name,
            )
        if name != colleague.name:
            what = audit.change(Message("Name"), colleague.name, name)
            audit.record(session, account_id, member.course, what)
            colleague.name = name


def _works_elsewhere(session: Session, account_id: int, colleague_id: int) -> bool:
    taught = select(Membership.course_id).where(
        is_own_membership(account_id), Membership.role == Role.INSTRUCTOR
    )
    others = select(Membership.course_id).filter_by(account_id=colleague_id)
    return session.scalar(others.where(Membership.course_id.not_in(taught)).limit(1)) is not None


def invite_from_console(database: Database, login: str) -> str:
    with database.writing() as session:
        return invite(named_account(session, login), None)


def remove_staff(database: Database, account_id: int, course_id: int, colleague_id: int) -> list[Account]:
    """Every password link that they hold or made ends. Returns the others whose link that was."""
    with database.writing() as session:
        database.lock_installation(session)
        colleague = _another(session, account_id, course_id, colleague_id, even_archived=True)
        theirs = (Account.id == colleague_id) | (Account.invited_by == colleague_id)
        staff = select(Membership.account_id).filter_by(course_id=course_id)
        if colleague.is_instructor:  # a link whose maker is not known may be theirs
            theirs |= Account.invited_by.is_(None) & Account.id.in_(staff)
        holders = session.scalars(select(Account).where(theirs, Account.invitation_hash.is_not(None))).all()
        for holder in holders:
            end_invitation(holder)
        what = Message("Removed {name} from the staff.", name=colleague.account.name)
        audit.record(session, account_id, colleague.course, what)
        session.delete(colleague)
        colleagues = set(session.scalars(staff))
        return [each for each in holders if each.id in colleagues]


def _colleague(
    session: Session, account_id: int, course_id: int, colleague_id: int, even_archived: bool = False
) -> Membership:
    membership(session, account_id, course_id, instructor=True, even_archived=even_archived)
    return membership(session, colleague_id, course_id, even_archived=True)


def _another(
    session: Session, account_id: int, course_id: int, colleague_id: int, even_archived: bool = False
) -> Membership:
    colleague = _colleague(session, account_id, course_id, colleague_id, even_archived)
    if colleague_id == account_id:
        raise Refusal("Ask another instructor of the course to do this for you.")
    return colleague
