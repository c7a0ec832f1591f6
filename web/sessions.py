"""Who is signed in. A browser is one person at a time, since lab computers are shared."""

import logging
from typing import TypeVar

from flask import Flask, Response, after_this_request, g, session
from flask.sessions import SecureCookieSessionInterface
from flask_wtf.csrf import generate_csrf
from sqlalchemy.exc import SQLAlchemyError

from gradebook.access import limit_to_launched
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.people.courses import open_course
from gradebook.people.sessions import end_session, signed_in
from gradebook.tables import Account, Membership, Student, now
from web.hooks.limits import remember_browser
from web.service import came_over_https, database

SESSION_KEYS = ("identity", "id", "began", "csrf_token", "last_form", "launched")
About = TypeVar("About")
log = logging.getLogger(__name__)


class StaffSignInNeeded(Exception):
    pass


class PersonalLinkNeeded(Exception):
    pass


class CookieSessions(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return came_over_https()


def start_session(person: Account | Student, launched: list[int] | None = None) -> None:
    """`launched` limits staff to these courses."""
    identity = ["staff" if isinstance(person, Account) else "student", person.id, person.session_stamp]
    # Opening one's link again keeps the session, and with it any form that is open in another tab.
    if session.get("identity") != identity or not (g.account or g.student):
        sign_out()
        session.update(identity=identity, id=new_stamp())
        # Made now: left to the first page, two requests at once would each make one, and one form would be stale.
        generate_csrf()
    session["began"] = int(now().timestamp())
    session.permanent = isinstance(person, Student)
    if launched is None:
        session.pop("launched", None)
    else:
        session["launched"] = launched


def start_launched_session(account: Account) -> None:
    """A session that they have already stays as it is, however it began."""
    if not (g.account and g.account.id == account.id):
        start_session(account, [])


def launched_courses() -> list[int] | None:
    """None unless an LMS has signed them in."""
    return session.get("launched")


def open_to_session(course_id: int) -> None:
    if (launched := launched_courses()) is not None and course_id not in launched:
        session["launched"] = [*launched, course_id]


def admit(account: Account) -> None:
    """By their password."""
    start_session(account)

    @after_this_request
    def remember(response: Response) -> Response:
        remember_browser(response, account)
        return response


def sign_out() -> None:
    """A copy of the cookie stops working too."""
    try:
        if g.account or g.student:
            end_session(database(), session["id"])
    except SQLAlchemyError:
        # The next person at this computer must not be left with the session.
        log.exception("The end of a session could not be stored.")
    session.clear()


def load_person() -> None:
    g.account = g.student = None
    kind, id, stamp = session.get("identity", (None, 0, ""))
    claim = (id, stamp, session.get("id", ""), session.get("began", 0))
    if kind == "staff":
        g.account = signed_in(database(), Account, *claim)
        limit_to_launched(launched_courses())
    elif kind == "student":
        g.student = signed_in(database(), Student, *claim)


def forget_person(_error: BaseException | None) -> None:
    """The thread goes on to other work."""
    limit_to_launched(None)


def current_account() -> Account:
    account: Account | None = g.get("account")
    if account is None:
        raise StaffSignInNeeded
    return account


def as_staff(about: About) -> tuple[Database, int, About]:
    """How every use case for staff begins: the database, who asks, and about what."""
    return database(), current_account().id, about


def member_of(course_id: int, *, instructor: bool = False) -> Membership:
    return open_course(*as_staff(course_id), instructor=instructor)


def current_student() -> Student:
    student: Student | None = g.get("student")
    if student is None:
        raise PersonalLinkNeeded
    return student


def has_student_cookie() -> bool:
    """Unlike `g.student`, it can be told while the database is down."""
    return bool(session.get("identity", [None])[0] == "student")
