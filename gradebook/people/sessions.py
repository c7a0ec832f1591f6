"""When a session ends: by age, by signing out, or by a new stamp on its person."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import Select, bindparam, delete, exists, select

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.tables import Account, EndedSession, Student, now

STAFF_LIFETIME = timedelta(days=7)
STUDENT_LIFETIME = timedelta(days=180)

Person = TypeVar("Person", Account, Student)


def signed_in(
    database: Database, table: type[Person], person_id: int, stamp: str, session_id: str, began: float
) -> Person | None:
    """None once their session has ended."""
    lifetime = STAFF_LIFETIME if table is Account else STUDENT_LIFETIME
    if now().timestamp() - began > lifetime.total_seconds():
        return None
    found: Sequence[Person] = database.scalars(_unless_ended(table), id=person_id, session=session_id)
    return next((person for person in found if person.session_stamp == stamp), None)


@cache
def _unless_ended(table: type[Person]) -> Select[Any]:
    return select(table).where(
        table.id == bindparam("id"), ~exists().where(EndedSession.id == bindparam("session"))
    )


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
