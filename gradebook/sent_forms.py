"""Forms that have been acted on. Each is noted in the transaction of its change, so both are stored or neither."""

from datetime import timedelta

from sqlalchemy import Connection, delete, insert, select, update

from gradebook.database import Database
from gradebook.tables import SentForm, now

KEPT = timedelta(days=7)


class AlreadySent(Exception):
    pass


def note_sent(key: str, connection: Connection) -> None:
    """For `before_first_write`."""
    if connection.scalar(select(SentForm.key).filter_by(key=key)):
        raise AlreadySent
    connection.execute(delete(SentForm).where(SentForm.forget_at < now()))
    connection.execute(insert(SentForm).values(key=key, forget_at=now() + KEPT))


def find_sent(database: Database, key: str) -> SentForm | None:
    with database.reading() as session:
        return session.get(SentForm, key)


def keep_reply(database: Database, key: str, reply: str) -> None:
    with database.writing() as session:
        session.execute(update(SentForm).filter_by(key=key).values(reply=reply))


def forget_sent(database: Database, key: str) -> None:
    with database.writing() as session:
        session.execute(delete(SentForm).filter_by(key=key))
