"""Connections, transactions and migrations, for SQLite and PostgreSQL."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Select,
    create_engine,
    event,
    exists,
    make_url,
    select,
    text,
)
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from gradebook.revisions import known_revisions, revision_of, upgrade
from gradebook.tables import Secret
from gradebook.tables.prepared import run_prepared
from grader.messages import Message, Refusal

_INSTALLATION_LOCK = 0x74776973
Outcome = TypeVar("Outcome")


class Database:
    def __init__(self, location: str | Path) -> None:
        """Takes a database URL, or the path of an SQLite file."""
        parsed = (
            URL.create("sqlite", database=str(location)) if isinstance(location, Path) else make_url(location)
        )
        if parsed.drivername in ("postgres", "postgresql"):
            parsed = parsed.set(drivername="postgresql+psycopg")
        self.is_sqlite = parsed.get_backend_name() == "sqlite"
        if not self.is_sqlite and "connect_timeout" not in parsed.query:
            parsed = parsed.update_query_dict({"connect_timeout": "10"})
        # Transactions are begun below, by name. SQLite's driver would begin one only after the first read.
        self.engine = create_engine(parsed, isolation_level="AUTOCOMMIT", pool_size=10, hide_parameters=True)
        # SQLite has one writer. Queueing here is fairer and quicker than its sleep-and-retry.
        self._writer_turn = threading.Lock() if self.is_sqlite else nullcontext()
        # A writer locks before it reads, or two requests could both see one attempt left.
        self._begin_writing = "BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN"
        if self.is_sqlite:
            event.listen(self.engine, "connect", _configure_sqlite)

    def glance(self, read: Callable[[Connection], Outcome]) -> Outcome:
        """For reading that needs neither a transaction nor the ORM. `read` may be called twice."""
        with self.engine.connect() as connection:
            return _reconnecting(connection, lambda: read(connection))

    def rows(self, query: Select[Any], **values: object) -> list[list[Any]]:
        """For a module's constant: see `run_prepared`."""
        return self.glance(lambda connection: run_prepared(connection, query, **values))

    def has_any(self, condition: ColumnElement[bool]) -> bool:
        return bool(self.glance(lambda connection: connection.scalar(select(exists().where(condition)))))

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with self._begun("BEGIN" if self.is_sqlite else "BEGIN READ ONLY") as connection:
            with Session(connection) as session:
                yield session
            if not self.is_sqlite:
                connection.commit()  # after a rollback, psycopg prepares every statement anew

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """Commits on leaving, or rolls back on any error."""
        with (
            self.writing_directly() as connection,
            Session(connection, expire_on_commit=False, info={"writes": True}) as session,
        ):
            yield session
            session.flush()

    @contextmanager
    def writing_directly(self) -> Iterator[Connection]:
        """The same without the ORM."""
        with self._writer_turn, self._begun(self._begin_writing) as connection:
            yield connection
            connection.commit()

    def snapshot(self) -> AbstractContextManager[Connection]:
        """Sees every table as it was at one moment, and holds up no writer."""
        return self._begun("BEGIN" if self.is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ")

    @contextmanager
    def _begun(self, statement: str) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            _reconnecting(connection, lambda: connection.exec_driver_sql(statement))
            try:
                yield connection
            finally:
                # After a refused commit, closing alone would leave the transaction open in the pool.
                connection.rollback()

    @contextmanager
    def restructuring(self) -> Iterator[Connection]:
        """One transaction, in one process at a time, in which tables may be dropped and rebuilt."""
        with self._writer_turn, self.engine.connect() as connection:
            if self.is_sqlite:
                # Dropping a table would delete the rows that refer to it. This works only before BEGIN.
                connection.connection.cursor().execute("PRAGMA foreign_keys=OFF")
                connection.detach()
            with connection.begin():
                connection.exec_driver_sql(self._begin_writing)
                self.lock_installation(connection)
                yield connection
                if self.is_sqlite and (
                    broken := connection.execute(text("PRAGMA foreign_key_check")).first()
                ):
                    raise Refusal(
                        Message(
                            "Nothing was changed: rows of “{table}” would refer to rows that do not exist.",
                            table=broken[0],
                        )
                    )

    def lock_installation(self, session: Session | Connection) -> None:
        """For what must happen once, however many processes start together."""
        if not self.is_sqlite:
            session.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _INSTALLATION_LOCK})

    def is_up_to_date(self) -> bool:
        with self.engine.connect() as connection:
            return revision_of(connection) == known_revisions()[-1]

    def migrate(self, before_changing: Callable[[], object] = lambda: None) -> None:
        """`before_changing` runs only when there is older data, and an error in it leaves that data alone."""
        if self.is_up_to_date():
            return
        with self.restructuring() as connection:
            revision = revision_of(connection)
            if revision and revision not in known_revisions():
                raise Refusal(Message("This data was written by a newer Twistmark. Upgrade to open it."))
            if revision not in (None, known_revisions()[-1]):
                before_changing()
            upgrade(connection)

    def secret(self, name: str) -> str:
        """Generated on first use, and the same for every process from then on."""
        with self.writing() as session:
            self.lock_installation(session)
            stored = session.get(Secret, name) or Secret(name=name, value=secrets.token_urlsafe(32))
            session.add(stored)
            return stored.value


def _configure_sqlite(connection: Any, _: object) -> None:
    for pragma in ("busy_timeout=15000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")


def _reconnecting(connection: Connection, first_use: Callable[[], Outcome]) -> Outcome:
    """The server may have restarted while the connection lay in the pool. This spares a ping before each use."""
    try:
        return first_use()
    except DBAPIError as error:
        if not error.connection_invalidated:
            raise
        connection.rollback()
        return first_use()
