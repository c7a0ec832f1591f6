"""When a session ends: by age, by signing out, or by a new stamp on its person."""

from datetime import timedelta
from typing import TypeVar

from sqlalchemy import delete

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.tables import Account, EndedSession, Student, now

STAFF_LIFETIME = timedelta(days=7)
STUDENT_LIFETIME = timedelta(days=180)

Person = TypeVar("Person", Account, Student)


def is_live(database: Database, session_id: str, began: float, lifetime: timedelta) -> bool:
    if now().timestamp() - began > lifetime.total_seconds():
        return False
    with database.reading() as session:
        return session.get(EndedSession, session_id) is None


def end_session(database: Database, session_id: str) -> None:
    with database.writing() as session:
        database.lock_installation(session)
        session.execute(delete(EndedSession).where(EndedSession.forget_at < now()))
        session.merge(EndedSession(id=session_id, forget_at=now() + STUDENT_LIFETIME))


def end_all_sessions(database: Database, person: Person) -> Person:
    """Their password or link stays as it is."""
    with database.writing() as session:
        stored = session.get_one(type(person), person.id)
        stored.session_stamp = new_stamp()
        return stored
