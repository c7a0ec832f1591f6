"""Connections, transactions and migrations, for SQLite and PostgreSQL."""

import secrets
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Executable,
    create_engine,
    event,
    exists,
    make_url,
    select,
    text,
)
from sqlalchemy.exc import DBAPIError, SQLAlchemyError
from sqlalchemy.orm import Session

from gradebook.records import scores
from gradebook.revisions import known_revisions, revision_of, upgrade
from gradebook.tables import Secret
from gradebook.wait_limit import Locked, WaitedTooLong, seconds_left, waiting
from grader.messages import Refusal

_INSTALLATION_LOCK = 0x74776973
_LOCK_SECONDS = 15  # how long a writer waits for SQLite, outside a request
Outcome = TypeVar("Outcome")


@dataclass
class Precondition:
    check: Callable[[Connection], None]
    is_met: bool = False  # the transaction that it ran in is committed


_preconditions: ContextVar[tuple[Precondition, ...]] = ContextVar("preconditions", default=())


@contextmanager
def before_first_write(check: Callable[[Connection], None]) -> Iterator[Precondition]:
    """The first change made inside begins with `check`, in the same transaction. Such changes go one at a time."""
    precondition = Precondition(check)
    token = _preconditions.set((*_preconditions.get(), precondition))
    try:
        yield precondition
    finally:
        _preconditions.reset(token)


class Database:
    def __init__(self, location: str | URL | Path, folder: Path | None = None) -> None:
        """Takes a database URL, or the path of an SQLite file. `folder` is the installation's data folder."""
        parsed = (
            URL.create("sqlite", database=str(location)) if isinstance(location, Path) else make_url(location)
        )
        if parsed.drivername in ("postgres", "postgresql"):
            parsed = parsed.set(drivername="postgresql+psycopg")
        self.is_sqlite = parsed.get_backend_name() == "sqlite"
        self.folder = folder
        # Transactions are begun below, by name. SQLite's driver would begin one only after the first read.
        self.engine = create_engine(parsed, isolation_level="AUTOCOMMIT", pool_size=10, hide_parameters=True)
        # SQLite has one writer. Queueing here is fairer and quicker than its sleep-and-retry.
        self._writer_turn = threading.Lock()
        if self.is_sqlite:
            event.listen(self.engine, "connect", _configure_sqlite)
        else:
            from gradebook.postgres import connect

            event.listen(self.engine, "do_connect", lambda _, __, named, options: connect(*named, **options))

    @cached_property
    def file(self) -> Path | None:
        """SQLite's, however the URL spells it."""
        if not self.is_sqlite:
            return None
        with self.connect() as connection:
            return Path(connection.exec_driver_sql("PRAGMA database_list").all()[0].file)

    def connect(self) -> Connection:
        """Each statement on it is a transaction of its own."""
        if seconds_left() == 0:
            raise WaitedTooLong
        return self.engine.connect()

    def read_without_transaction(self, read: Callable[[Session], Outcome]) -> Outcome:
        """It saves a student's request two round trips. `read` may be called twice."""
        with self.connect() as connection:

            def in_a_session() -> Outcome:
                with Session(connection) as session:
                    return read(session)

            return _reconnecting(connection, in_a_session)

    def scalars(self, query: Executable, **values: object) -> Sequence[Any]:
        return self.read_without_transaction(lambda session: session.scalars(query, values).all())

    def has_any(self, condition: ColumnElement[bool]) -> bool:
        return bool(self.scalars(select(exists().where(condition)))[0])

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """Sees every table as it was at one moment."""
        begin = "BEGIN" if self.is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        with self._begun(begin) as connection:
            with Session(connection) as session:
                yield session
            if not self.is_sqlite:
                connection.commit()  # after a rollback, psycopg prepares every statement anew

    @contextmanager
    def writing(self, on: Connection | None = None) -> Iterator[Session]:
        """Commits on leaving, with the scores that have changed, or rolls back on any error."""
        with self.writing_directly(on) as connection, scores.ScoringSession(connection) as session:
            yield session
            has_more = session.rewrite_scores()
        if has_more:
            with suppress(SQLAlchemyError):  # the change is stored, and whoever reads the scores next goes on
                self.refresh_scores()

    def refresh_scores(self, assignment_id: int | None = None) -> None:
        """Those that a change for a large class has left stale. They are worked out with no lock held."""
        while True:
            with self.reading() as session:
                fresh = scores.in_place_of_stale(session, assignment_id)
            if not fresh:
                return
            with self.writing_directly() as connection:
                connection.execute(scores.REPLACE_STALE, fresh)

    @contextmanager
    def writing_directly(self, on: Connection | None = None) -> Iterator[Connection]:
        """The same without the ORM. `on` is a connection that the caller has prepared."""
        with nullcontext(on) if on else self.connect() as connection, ExitStack() as ending:
            if self.is_sqlite:
                self._lock_sqlite(connection, ending)
            else:
                _reconnecting(connection, lambda: connection.exec_driver_sql("BEGIN"))
            # After a refused commit, closing alone would leave the transaction open in the pool.
            ending.callback(connection.rollback)
            unmet = [each for each in _preconditions.get() if not each.is_met]
            for precondition in unmet:
                self.lock_installation(connection)
                precondition.check(connection)
            yield connection
            connection.commit()
            for precondition in unmet:
                precondition.is_met = True

    def _lock_sqlite(self, connection: Connection, ending: ExitStack) -> None:
        """A writer locks before it reads, or two requests could both see one attempt left."""
        with waiting() as seconds:
            give_up_at = time.monotonic() + (_LOCK_SECONDS if seconds is None else seconds)
            if not self._writer_turn.acquire(timeout=max(0, give_up_at - time.monotonic())):
                raise Locked
            ending.callback(self._writer_turn.release)
            limit = max(1, int(give_up_at - time.monotonic()))
            if connection.info.get("busy_seconds") != limit:
                connection.exec_driver_sql(f"PRAGMA busy_timeout={limit * 1000}")
                connection.info["busy_seconds"] = limit
            connection.exec_driver_sql("BEGIN IMMEDIATE")

    def snapshot(self) -> AbstractContextManager[Connection]:
        """Sees every table as it was at one moment, and holds up no writer."""
        return self._begun("BEGIN" if self.is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ")

    @contextmanager
    def _begun(self, statement: str) -> Iterator[Connection]:
        with self.connect() as connection:
            _reconnecting(connection, lambda: connection.exec_driver_sql(statement))
            try:
                yield connection
            finally:
                connection.rollback()

    @contextmanager
    def restructuring(self) -> Iterator[Connection]:
        """One transaction, in one process at a time, in which tables may be dropped and rebuilt."""
        with self.connect() as connection:
            if self.is_sqlite:
                # Dropping a table would delete the rows that refer to it. This works only before BEGIN.
                connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
                connection.detach()
            with self.writing_directly(connection):
                self.lock_installation(connection)
                yield connection
                if self.is_sqlite and (
                    broken := connection.execute(text("PRAGMA foreign_key_check")).first()
                ):
                    raise Refusal(
                        "Nothing was changed: rows of “{table}” would refer to rows that do not exist.",
                        table=broken[0],
                    )

    def fold_log(self, seconds: float) -> bool:
        """Moves SQLite's write-ahead log into the file, and empties it. Writers wait meanwhile.

        False if a reader or writer was still at it after so many seconds.
        """
        if not self.is_sqlite:
            return True
        with self.connect() as connection:
            connection.detach()
            connection.exec_driver_sql(f"PRAGMA busy_timeout={seconds * 1000:.0f}")
            return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()

    def lock_installation(self, session: Session | Connection) -> None:
        """For what must happen once, however many processes start together."""
        if not self.is_sqlite:
            session.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _INSTALLATION_LOCK})

    def is_up_to_date(self) -> bool:
        return (
            self.read_without_transaction(lambda session: revision_of(session.connection()))
            == known_revisions()[-1]
        )

    def migrate(self, before_changing: Callable[[], object] = lambda: None) -> None:
        """`before_changing` runs only when there is older data, and an error in it leaves that data alone."""
        if self.is_up_to_date():
            return
        with self.restructuring() as connection:
            revision = revision_of(connection)
            if revision and revision not in known_revisions():
                raise Refusal("This data was written by a newer Twistmark. Upgrade to open it.")
            if revision not in (None, known_revisions()[-1]):
                before_changing()
            upgrade(connection)
        self.refresh_scores()

    def secret(self, name: str, make: Callable[[], str] = secrets.token_urlsafe) -> str:
        """Generated on first use, and the same for every process from then on."""
        with self.writing() as session:
            self.lock_installation(session)
            stored = session.get(Secret, name) or Secret(name=name, value=make())
            session.add(stored)
            return stored.value


def _configure_sqlite(connection: Any, _: object) -> None:
    for pragma in (
        "busy_timeout=5000",
        "journal_mode=WAL",
        "synchronous=FULL",
        "foreign_keys=ON",
    ):
        connection.execute(f"PRAGMA {pragma}")


def _reconnecting(connection: Connection, first_use: Callable[[], Outcome]) -> Outcome:
    """The server may have restarted while the connection lay in the pool. This spares a ping before each use."""
    try:
        return first_use()
    except DBAPIError as error:
        if not error.connection_invalidated or seconds_left() == 0:
            raise
        connection.rollback()
        return first_use()
