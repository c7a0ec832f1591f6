"""PostgreSQL connections that give up in time. A frozen server ends no statement itself, whatever its settings."""

import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, Self

import psycopg

from gradebook.wait_limit import waiting

_SHORTEST_CONNECT_TIMEOUT = 2  # libpq's
_WATCH_SECONDS = 0.2


class _Watchdog:
    """Cuts the line of any connection that has waited too long, which makes its wait fail."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._cut_at: dict[int, float] = {}  # by socket
        threading.Thread(target=self._watch, name="watchdog", daemon=True).start()

    @contextmanager
    def watching(self, descriptor: int, seconds: float) -> Iterator[None]:
        # A copy, since the driver may close its own, and the number may then be another connection's.
        copy = socket.dup(descriptor)
        with self._lock:
            self._cut_at[copy] = time.monotonic() + seconds
        try:
            yield
        finally:
            with self._lock:
                del self._cut_at[copy]
            socket.close(copy)

    def _watch(self) -> None:
        while True:
            time.sleep(_WATCH_SECONDS)
            with self._lock:
                for descriptor, moment in self._cut_at.items():
                    if moment <= time.monotonic():
                        with suppress(OSError), socket.socket(fileno=socket.dup(descriptor)) as line:
                            line.shutdown(socket.SHUT_RDWR)


@cache
def _watchdog() -> _Watchdog:
    return _Watchdog()


@contextmanager
def _in_time(connection: psycopg.Connection[Any]) -> Iterator[None]:
    with waiting() as seconds:
        if seconds is None or connection.closed:
            yield
        else:
            with _watchdog().watching(connection.fileno(), max(seconds, _WATCH_SECONDS)):
                yield


class _Cursor(psycopg.Cursor[Any]):
    def execute(self, *arguments: Any, **options: Any) -> Self:
        with _in_time(self.connection):
            return super().execute(*arguments, **options)

    def executemany(self, *arguments: Any, **options: Any) -> None:
        with _in_time(self.connection):
            super().executemany(*arguments, **options)


class _Connection(psycopg.Connection[Any]):
    def commit(self) -> None:
        with _in_time(self):
            super().commit()

    def rollback(self) -> None:
        with _in_time(self):
            super().rollback()


def connect(*arguments: Any, **options: Any) -> psycopg.Connection[Any]:
    with waiting() as seconds:
        timeout = int(options.get("connect_timeout", 10))
        if seconds is not None:
            timeout = max(_SHORTEST_CONNECT_TIMEOUT, int(min(seconds, timeout or seconds)))
        options |= {"connect_timeout": timeout, "client_encoding": "utf8", "cursor_factory": _Cursor}
        return _Connection.connect(*arguments, **options)
