"""When a session ends: by age, by signing out, or by a new stamp on its person."""

from datetime import timedelta
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import Select, bindparam, delete, exists, select

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.tables import Account, Course, EndedSession, Student, now
from gradebook.tables.copies import columns_of, copy_of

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
    for row in database.rows(_unless_ended(table), id=person_id, session=session_id):
        values = iter(row)
        related = {"course": copy_of(Course, values)} if table is Student else {}
        person = copy_of(table, values, **related)
        if person.session_stamp == stamp:
            return person
    return None


@cache
def _unless_ended(table: type[Person]) -> Select[Any]:
    people = select(*columns_of(Account))
    if table is Student:
        people = select(*columns_of(Course, Student)).join_from(Student, Course)
    return people.where(table.id == bindparam("id"), ~exists().where(EndedSession.id == bindparam("session")))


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
