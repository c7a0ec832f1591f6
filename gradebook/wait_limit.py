"""How long a request may wait for the database, so that it gets an answer even when the database gives none."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sqlalchemy.exc import OperationalError

# A shorter wait is the database at work, and a long report may have any number of them.
_STALL_SECONDS = 0.5


class WaitedTooLong(OperationalError):
    def __init__(self, cause: str = "There was no time left to ask the database.") -> None:
        super().__init__(None, None, TimeoutError(cause))


class Locked(WaitedTooLong):
    def __init__(self) -> None:
        super().__init__("database is locked")


@dataclass
class _WaitLimit:
    seconds: float


_current: ContextVar[_WaitLimit | None] = ContextVar("wait_limit", default=None)


@contextmanager
def waiting_at_most(seconds: float) -> Iterator[None]:
    """Inside, all stalls together take at most so long. After that every use of the database fails at once."""
    token = _current.set(_WaitLimit(seconds))
    try:
        yield
    finally:
        _current.reset(token)


def seconds_left() -> float | None:
    """None where there is no limit."""
    current = _current.get()
    return None if current is None else current.seconds


@contextmanager
def waiting() -> Iterator[float | None]:
    """Around one wait. It gives the seconds that the wait may take."""
    current, began = _current.get(), time.monotonic()
    try:
        yield seconds_left()
    finally:
        took = time.monotonic() - began
        if current and took >= min(_STALL_SECONDS, current.seconds):
            current.seconds = max(0, current.seconds - took)


def stays_true(condition: Callable[[], object]) -> bool:
    """For a second: a process that has just been stopped, or a short transaction, takes a moment to let go."""
    for _ in range(10):
        if not condition():
            return False
        time.sleep(0.1)
    return True
