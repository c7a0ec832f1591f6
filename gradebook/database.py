"""Connections, transactions and migrations, for SQLite and PostgreSQL."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, create_engine, event, make_url, text
from sqlalchemy.orm import Session

from gradebook.tables import Secret
from grader.messages import Message, Refusal

MIGRATIONS = Path(__file__).parent / "migrations"
_INSTALLATION_LOCK = 0x74776973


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
        self.engine = create_engine(
            parsed, pool_pre_ping=not self.is_sqlite, pool_size=10, hide_parameters=True
        )
        self._writing_engine = self.engine.execution_options(writes=True)
        # SQLite has one writer. Queueing here is fairer and quicker than its sleep-and-retry.
        self._writer_turn = threading.Lock() if self.is_sqlite else nullcontext()
        if self.is_sqlite:
            event.listen(self.engine, "connect", _configure_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with Session(self.engine) as session:
            yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """Commits on leaving, or rolls back on any error."""
        with (
            self._writer_turn,
            Session(self._writing_engine, expire_on_commit=False) as session,
            session.begin(),
        ):
            yield session

    @contextmanager
    def snapshot(self) -> Iterator[Connection]:
        """Sees every table as it was at one moment, and holds up no writer."""
        with self.engine.connect() as connection:
            if not self.is_sqlite:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def restructuring(self) -> Iterator[Connection]:
        """One transaction, in one process at a time, in which tables may be dropped and rebuilt."""
        with self._writer_turn, self._writing_engine.connect() as connection:
            if self.is_sqlite:
                # Dropping a table would delete the rows that refer to it. This works only before BEGIN.
                connection.connection.cursor().execute("PRAGMA foreign_keys=OFF")
                connection.detach()
            with connection.begin():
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
            return revision_of(connection) == _revisions(MIGRATIONS)[0]

    def migrate(self, before_changing: Callable[[], object] = lambda: None) -> None:
        """`before_changing` runs only when there is older data, and an error in it leaves that data alone."""
        if self.is_up_to_date():
            return
        with self.restructuring() as connection:
            revision = revision_of(connection)
            if revision and not is_known(revision):
                raise Refusal(Message("This data was written by a newer Twistmark. Upgrade to open it."))
            if revision not in (None, _revisions(MIGRATIONS)[0]):
                before_changing()
            upgrade(connection)

    def secret(self, name: str) -> str:
        """Generated on first use, and the same for every process from then on."""
        with self.writing() as session:
            self.lock_installation(session)
            stored = session.get(Secret, name) or Secret(name=name, value=secrets.token_urlsafe(32))
            session.add(stored)
            return stored.value


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def is_known(revision: str) -> bool:
    return revision in _revisions(MIGRATIONS)


def upgrade(connection: Connection, revision: str = "head") -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


@cache
def _revisions(folder: Path) -> list[str]:
    """The latest first."""
    return [script.revision for script in ScriptDirectory(folder).walk_revisions()]


def _configure_sqlite(connection: Any, _: object) -> None:
    connection.isolation_level = None  # the driver's own BEGIN comes too late, after the first read
    for pragma in ("busy_timeout=15000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    # A writer locks before it reads, or two requests could both see one attempt left.
    connection.exec_driver_sql(
        "BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN"
    )
