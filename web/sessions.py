"""Who is signed in. A browser is one person at a time, since lab computers are shared."""

from flask import Flask, g, session
from flask.sessions import SecureCookieSessionInterface

from gradebook.people.accounts import signed_in_account
from gradebook.people.students import signed_in_student
from gradebook.tables import Account, Student
from web.service import came_over_https, database


class StaffSignInNeeded(Exception):
    pass


class PersonalLinkNeeded(Exception):
    pass


class CookieSessions(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return came_over_https()


def start_session(person: Account | Student) -> None:
    identity = ["staff" if isinstance(person, Account) else "student", person.id, person.session_stamp]
    # Opening one's link again keeps the session, and with it any form that is open in another tab.
    if session.get("identity") != identity:
        session.clear()
        session["identity"] = identity
    session.permanent = isinstance(person, Student)


def load_person() -> None:
    kind, id, stamp = session.get("identity", (None, 0, ""))
    g.account = signed_in_account(database(), id, stamp) if kind == "staff" else None
    g.student = signed_in_student(database(), id, stamp) if kind == "student" else None


def current_account() -> Account:
    account: Account | None = g.get("account")
    if account is None:
        raise StaffSignInNeeded
    return account


def current_student() -> Student:
    student: Student | None = g.get("student")
    if student is None:
        raise PersonalLinkNeeded
    return student
