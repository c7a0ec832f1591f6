"""Connections, transactions and migrations, for SQLite and PostgreSQL."""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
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

    def lock_installation(self, session: Session) -> None:
        """For what must happen once, however many processes start together."""
        if not self.is_sqlite:
            session.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _INSTALLATION_LOCK})

    def migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        with self.writing() as session:
            self.lock_installation(session)
            config.attributes["connection"] = session.connection()
            if MigrationContext.configure(session.connection()).get_current_revision() not in {None, *known}:
                raise Refusal(Message("This data was written by a newer Twistmark. Upgrade to open it."))
            command.upgrade(config, "head")

    def secret(self, name: str) -> str:
        """Generated on first use, and the same for every process from then on."""
        with self.writing() as session:
            self.lock_installation(session)
            stored = session.get(Secret, name) or Secret(name=name, value=secrets.token_urlsafe(32))
            session.add(stored)
            return stored.value


def _configure_sqlite(connection: Any, _: object) -> None:
    connection.isolation_level = None  # the driver's own BEGIN comes too late, after the first read
    for pragma in ("busy_timeout=15000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    # A writer locks before it reads, or two requests could both see one attempt left.
    connection.exec_driver_sql(
        "BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN"
    )
