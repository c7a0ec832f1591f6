"""Backups. One is an SQLite file of bare rows, whichever database it came from.

Nothing here reads the models: tables are copied as the database has them, so any version's data can be saved.
"""

import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sql
from sqlalchemy import Column, Connection, MetaData, Table
from sqlalchemy.exc import DBAPIError
from sqlalchemy.types import NullType, TypeEngine

from gradebook.database import Database
from gradebook.revisions import known_revisions, revision_of, upgrade
from gradebook.tables import Attachment, Course, Student, Submission
from gradebook.wait_limit import stays_true
from grader.messages import Refusal

_BACKUP_MARK = 0x54774D6B  # SQLite's application_id
UNFINISHED = ".twistmark-"  # begins the name of the folder that a backup is written in
_REVISION_TABLE = "alembic_version"
_FILLED_BY_A_START = {_REVISION_TABLE, "secrets", "try_counts", "upkeep_notes"}
# Any other type, JSON above all, travels as its exact text.
_TYPES = (sql.Boolean, sql.Integer, sql.Float, sql.DateTime, sql.LargeBinary)


def back_up(database: Database, path: Path) -> None:
    """Safe while the service runs. The file appears whole or not at all, and only its owner may read it."""
    if path.exists():
        raise Refusal("This file exists already. Choose another name.").at(str(path))
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=UNFINISHED) as folder:
        unfinished = Path(folder) / "backup"
        unfinished.touch(mode=0o600)
        with database.snapshot() as source, _sqlite_file(unfinished) as target:
            if revision_of(source) is None:
                raise Refusal("There is no Twistmark data here.")
            target.exec_driver_sql(f"PRAGMA application_id={_BACKUP_MARK}")
            for table in _tables(source):
                columns = (Column(each.name, _plain_type(each) or sql.Text()) for each in table.columns)
                bare = Table(table.name, MetaData(), *columns)
                bare.create(target)
                _copy_rows(source, table, target)
        unfinished.replace(path)


def restore(database: Database, path: Path, before_replacing: Callable[[], object]) -> list[str]:
    """Fills the database from a backup or from an installation's SQLite file, and migrates it, all or nothing.

    It refuses while another process uses the database. `before_replacing` runs if that holds data, and may
    refuse too. Returns the names of the tables left out because they are not Twistmark's.
    """
    with _sqlite_file(path, read_only=True) as source:
        revision = _checked_revision(source, path)
        saved = {table.name: table for table in _tables(source) if table.name != _REVISION_TABLE}
        with _alone_with(database) as target:
            present = _tables(target)
            if any(_has_rows(target, each) for each in present if each.name not in _FILLED_BY_A_START):
                before_replacing()
            if present:
                present[0].metadata.drop_all(target)
            upgrade(target, revision)
            tables = [table for table in _tables(target) if table.name in saved]
            for table in reversed(tables):
                target.execute(table.delete())  # what a migration put there is in the backup too
            for table in tables:
                _copy_rows(source, saved.pop(table.name), target)
                if not database.is_sqlite:
                    _continue_numbering(target, table)
            upgrade(target)
    database.refresh_scores()
    return sorted(saved)


def is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(72)[68:] == _BACKUP_MARK.to_bytes(4)


@dataclass(frozen=True)
class BackupContents:
    courses: int
    students: int
    submissions: int
    attachments: int
    last_submitted_at: datetime | None


def contents_of(database: Database) -> BackupContents:
    with database.snapshot() as connection:
        courses, students, submissions, attachments = (
            connection.execute(sql.select(sql.func.count()).select_from(table)).scalar_one()
            for table in (Course, Student, Submission, Attachment)
        )
        last = connection.scalar(sql.select(sql.func.max(Submission.received_at)))
    return BackupContents(courses, students, submissions, attachments, last)


def holds_student(path: Path, student: Student) -> bool:
    """Also true of a file that cannot be read, since it may."""
    is_them = sql.text(
        "SELECT 1 FROM students WHERE link_token = :token OR (course_id = :course AND (id = :id OR code = :code))"
    )
    known = {"token": student.link_token, "course": student.course_id, "id": student.id, "code": student.code}
    try:
        with _sqlite_file(path, read_only=True) as backup:
            return backup.scalar(is_them, known) is not None
    except DBAPIError:
        return path.exists()


def is_in_use(path: Path) -> bool:
    """Whether another process has an installation's SQLite file open. If not, its log is folded into it."""
    return stays_true(lambda: _is_open_elsewhere(path))


def _is_open_elsewhere(path: Path) -> bool:
    with closing(sqlite3.connect(path, timeout=0)) as connection:
        try:
            connection.execute("PRAGMA journal_mode=DELETE")
        except sqlite3.DatabaseError as error:
            return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


@contextmanager
def _alone_with(database: Database) -> Iterator[Connection]:
    """A process that starts after the check waits for this transaction, since every start takes its lock."""
    in_use = Refusal(
        "Nothing was changed, because another process is using this data, and what it stores would be lost. "
        "Stop every “twistmark serve” and “twistmark worker”, and any other program that has it open."
    )
    file = database.file
    database.engine.dispose()
    if file and is_in_use(file):
        raise in_use
    with database.restructuring() as connection:

        def has_company() -> bool:
            connection.execute(sql.text("SELECT pg_stat_clear_snapshot()"))
            others = "datname = current_database() AND pid <> pg_backend_pid() AND usename IS NOT NULL"
            return bool(connection.scalar(sql.text(f"SELECT count(*) FROM pg_stat_activity WHERE {others}")))

        if not file and stays_true(has_company):
            raise in_use
        yield connection


@contextmanager
def _sqlite_file(path: Path, *, read_only: bool = False) -> Iterator[Connection]:
    # By its path: SQLite takes no URI with a host, which is what a network share's would have.
    engine = sql.create_engine(
        "sqlite://",
        creator=lambda: sqlite3.connect(path.absolute(), isolation_level=None),
        poolclass=sql.NullPool,
        hide_parameters=True,
    )
    with engine.begin() as connection:
        connection.exec_driver_sql(f"PRAGMA query_only={read_only}")
        connection.exec_driver_sql("BEGIN")
        yield connection


def _checked_revision(source: Connection, path: Path) -> str:
    try:
        is_whole = source.exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
        revision = revision_of(source) if is_whole else None
    except DBAPIError:
        revision = None
    if revision is None:
        raise Refusal("This is not a Twistmark backup, or it is damaged.").at(str(path))
    if revision not in known_revisions():
        raise Refusal("This data was written by a newer Twistmark. Upgrade to open it.").at(str(path))
    return revision


def _tables(connection: Connection) -> list[Table]:
    """Each after those that it refers to."""
    metadata = MetaData()
    metadata.reflect(connection)
    return metadata.sorted_tables


def _has_rows(connection: Connection, table: Table) -> bool:
    return bool(connection.scalar(sql.select(sql.select(table).exists())))


def _plain_type(column: Column[Any]) -> TypeEngine[Any] | None:
    return next((kind() for kind in _TYPES if isinstance(column.type, kind)), None)


def _copy_rows(source: Connection, table: Table, target: Connection) -> None:
    types = {column.name: _plain_type(column) for column in table.columns}
    read = (each if types[each.name] else sql.cast(each, sql.Text).label(each.name) for each in table.columns)
    # Left untyped, text is taken by PostgreSQL as whatever its column holds.
    written = sql.table(table.name, *(sql.column(name, kind or NullType()) for name, kind in types.items()))
    batch = 4 if any(isinstance(kind, sql.LargeBinary) for kind in types.values()) else 1000
    query = sql.select(*read).order_by(*table.primary_key).execution_options(yield_per=batch)
    for rows in source.execute(query).mappings().partitions():
        target.execute(written.insert(), [dict(row) for row in rows])


def _continue_numbering(postgres: Connection, table: Table) -> None:
    column = table.autoincrement_column
    if column is not None:
        sequence = sql.func.pg_get_serial_sequence(table.name, column.name)
        postgres.execute(sql.select(sql.func.setval(sequence, sql.func.max(column))))
