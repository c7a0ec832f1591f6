"""Staff accounts: first-run set-up, passwords and invitations."""

import secrets
from datetime import timedelta
from functools import cache

from sqlalchemy import select
from sqlalchemy.orm import Session
from werkzeug.security import check_password_hash, generate_password_hash

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.entries import new_stamp, one_line, required_line, token_digest
from gradebook.mail.addresses import checked_address
from gradebook.tables import Account, now
from grader.messages import Message, Refusal, located

MIN_PASSWORD = 10
INVITATION_DAYS = 14


def needs_setup(database: Database) -> bool:
    with database.reading() as session:
        return nobody_has_a_password(session)


def set_up(database: Database, name: str, login: str, password: str) -> Account:
    """Creates the first instructor. It works only while nobody can sign in."""
    password_hash = _hashed(password)
    with database.writing() as session:
        database.lock_installation(session)
        if not nobody_has_a_password(session):
            raise NotFound
        account = find_account(session, login) or new_account(session, name, login)
        account.password_hash, account.may_create_courses, account.is_admin = password_hash, True, True
        return account


def sign_in(database: Database, login: str, password: str) -> Account:
    with database.reading() as session:
        account = find_account(session, login)
    # An unknown name costs as much time as a wrong password, so timing does not list the accounts.
    matches = check_password_hash((account and account.password_hash) or _decoy_hash(), password)
    if account is None or not matches:
        raise Refusal("The username or the password is wrong.")
    return account


def account_by_id(database: Database, account_id: int) -> Account:
    with database.reading() as session:
        return session.get_one(Account, account_id)


def change_password(database: Database, account: Account, current: str, new: str) -> Account:
    _require_password(account, current)
    password_hash = _hashed(new)
    with database.writing() as session:
        return _with_password(session.get_one(Account, account.id), password_hash)


def _require_password(account: Account, current: str) -> None:
    if not check_password_hash(account.password_hash or _decoy_hash(), current):
        raise Refusal("The current password is wrong.")


def change_own_email(database: Database, account: Account, current: str, email: str) -> None:
    """Whoever reads that mailbox can set a new password, so this takes the present one."""
    _require_password(account, current)
    with database.writing() as session:
        stored = session.get_one(Account, account.id)
        stored.email = optional_email(email)
        end_invitation(stored)


def optional_email(text: str) -> str:
    with located(Message("Email")):
        return text.strip() and checked_address(text) and text.strip()


def set_admin(database: Database, login: str, is_admin: bool) -> None:
    with database.writing() as session:
        named_account(session, login).is_admin = is_admin


def named_account(session: Session, login: str) -> Account:
    if account := find_account(session, login):
        return account
    raise Refusal("Nobody has the username “{login}”.", login=login)


def change_own_name(database: Database, account_id: int, name: str) -> None:
    with database.writing() as session:
        session.get_one(Account, account_id).name = required_line(name, Message("Name"))


def invited_account(database: Database, token: str) -> Account:
    with database.reading() as session:
        return _invited(session, token)


def accept_invitation(database: Database, token: str, password: str, email: str | None = None) -> Account:
    """An address that someone else has typed stays only if they have seen it, and so sent it as `email`."""
    password_hash = _hashed(password)
    with database.writing() as session:
        database.lock_installation(session)  # as a removal does
        account = _invited(session, token)
        if email is not None or not account.password_hash:
            account.email = optional_email(email or "")
        return _with_password(account, password_hash)


def find_account(session: Session, login: str) -> Account | None:
    return session.scalar(select(Account).where(Account.login == one_line(login).casefold()))


def new_account(session: Session, name: str, login: str) -> Account:
    account = Account(
        name=required_line(name, Message("Name")),
        login=required_line(login, Message("Username")).casefold(),
        may_create_courses=False,
        session_stamp=new_stamp(),
    )
    session.add(account)
    session.flush()
    return account


def invite(account: Account, maker_id: int | None) -> str:
    """A token that lets its holder choose the account's password, once. It replaces any earlier one."""
    token = secrets.token_urlsafe(24)
    account.invitation_hash, account.invited_at, account.invited_by = token_digest(token), now(), maker_id
    return token


def end_invitation(account: Account) -> None:
    account.invitation_hash = account.invited_at = account.invited_by = None


def nobody_has_a_password(session: Session) -> bool:
    return session.scalar(select(Account.id).where(Account.password_hash.is_not(None)).limit(1)) is None


def _invited(session: Session, token: str) -> Account:
    earliest = now() - timedelta(days=INVITATION_DAYS)
    query = select(Account).where(
        Account.invitation_hash == token_digest(token), Account.invited_at > earliest
    )
    account = session.scalar(query)
    if account is None:
        raise NotFound
    return account


def _with_password(account: Account, password_hash: str) -> Account:
    account.password_hash, account.session_stamp = password_hash, new_stamp()
    end_invitation(account)
    return account


def _hashed(password: str) -> str:
    if len(password) < MIN_PASSWORD:
        raise Refusal("A password needs at least {limit} characters.", limit=MIN_PASSWORD)
    return generate_password_hash(password)


@cache
def _decoy_hash() -> str:
    return generate_password_hash(secrets.token_urlsafe())
