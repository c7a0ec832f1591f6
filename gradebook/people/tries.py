"""Limits on guessing, counted in the database so that every process shares them."""

import hashlib
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, select, update

from gradebook.database import Database
from gradebook.tables import TryCount, now

WINDOW = timedelta(minutes=5)


class TooManyTries(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = max(1, math.ceil(seconds))


@dataclass(frozen=True)
class Limit:
    name: str
    tries: int  # in one window
    window: timedelta = WINDOW

    @property
    def key(self) -> str:
        return hashlib.sha256(self.name.encode(errors="replace")).hexdigest()


def require_tries_left(database: Database, *limits: Limit) -> None:
    allowed = {limit.key: limit.tries for limit in limits}
    with database.reading() as session:
        current = select(TryCount).where(TryCount.key.in_(allowed), TryCount.forget_at > now())
        for count in session.scalars(current.order_by(TryCount.forget_at.desc())):
            _check(count, allowed[count.key])


def count_try(database: Database, *limits: Limit) -> None:
    """A try that is turned away is not counted, so it costs no write and does not lengthen the wait."""
    require_tries_left(database, *limits)
    with database.writing() as session:
        database.lock_installation(session)
        session.execute(delete(TryCount).where(TryCount.forget_at <= now()))
        for limit in limits:
            count = session.get(TryCount, limit.key) or TryCount(
                key=limit.key, tries=0, forget_at=now() + limit.window
            )
            _check(count, limit.tries)
            count.tries += 1
            session.add(count)


def _check(count: TryCount, most: int) -> None:
    if count.tries >= most:
        raise TooManyTries((count.forget_at - now()).total_seconds())


@contextmanager
def limited(database: Database, *limits: Limit) -> Iterator[None]:
    """Counts the try first, so that simultaneous ones cannot pass the limit, and takes it back if it succeeds."""
    count_try(database, *limits)
    yield
    with database.writing() as session:
        database.lock_installation(session)
        keys = [limit.key for limit in limits]
        session.execute(update(TryCount).where(TryCount.key.in_(keys)).values(tries=TryCount.tries - 1))
