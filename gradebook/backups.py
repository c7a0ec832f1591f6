"""Backups. One is an SQLite file of bare rows, whichever database it came from.

Nothing here reads the models: tables are copied as the database has them, so any version's data can be saved.
"""

import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sql
from sqlalchemy import Column, Connection, MetaData, Table
from sqlalchemy.exc import DBAPIError
from sqlalchemy.types import NullType, TypeEngine

from gradebook.database import Database
from gradebook.revisions import known_revisions, revision_of, upgrade
from grader.messages import Message, Refusal

_BACKUP_MARK = 0x54774D6B  # SQLite's application_id
_REVISION_TABLE = "alembic_version"
_FILLED_BY_A_START = {_REVISION_TABLE, "secrets", "try_counts"}
# Any other type, JSON above all, travels as its exact text.
_TYPES = (sql.Boolean, sql.Integer, sql.Float, sql.DateTime, sql.LargeBinary)


def back_up(database: Database, path: Path) -> None:
    """Safe while the service runs. The file appears whole or not at all, and only its owner may read it."""
    if path.exists():
        raise Refusal(Message("This file exists already. Choose another name.").at(str(path)))
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".twistmark-") as folder:
        unfinished = Path(folder) / "backup"
        unfinished.touch(mode=0o600)
        with database.snapshot() as source, _sqlite_file(unfinished, "rw") as target:
            if revision_of(source) is None:
                raise Refusal(Message("There is no Twistmark data here."))
            target.exec_driver_sql(f"PRAGMA application_id={_BACKUP_MARK}")
            for table in _tables(source):
                columns = (Column(each.name, _plain_type(each) or sql.Text()) for each in table.columns)
                bare = Table(table.name, MetaData(), *columns)
                bare.create(target)
                _copy_rows(source, table, target)
        unfinished.replace(path)


def restore(database: Database, path: Path, before_replacing: Callable[[], object]) -> list[str]:
    """Fills the database from a backup or from an installation's SQLite file, and migrates it, all or nothing.

    `before_replacing` runs if the database holds data, and may refuse. Returns the names of the tables left
    out because they are not Twistmark's.
    """
    with _sqlite_file(path, "ro") as source:
        revision = _checked_revision(source, path)
        saved = {table.name: table for table in _tables(source) if table.name != _REVISION_TABLE}
        with database.restructuring() as target:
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
    return sorted(saved)


def is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(72)[68:] == _BACKUP_MARK.to_bytes(4)


def is_in_use(path: Path) -> bool:
    """Whether another process has an installation's SQLite file open. If not, its log is folded into it."""
    with closing(sqlite3.connect(path, timeout=0)) as connection:
        try:
            connection.execute("PRAGMA journal_mode=DELETE")
        except sqlite3.DatabaseError as error:
            return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


@contextmanager
def _sqlite_file(path: Path, mode: str) -> Iterator[Connection]:
    uri = f"{path.resolve().as_uri()}?mode={mode}"
    engine = sql.create_engine(
        "sqlite://",
        creator=lambda: sqlite3.connect(uri, uri=True, isolation_level=None),
        poolclass=sql.NullPool,
        hide_parameters=True,
    )
    with engine.begin() as connection:
        connection.exec_driver_sql("BEGIN")
        yield connection


def _checked_revision(source: Connection, path: Path) -> str:
    try:
        is_whole = source.exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
        revision = revision_of(source) if is_whole else None
    except DBAPIError:
        revision = None
    if revision is None:
        raise Refusal(Message("This is not a Twistmark backup, or it is damaged.").at(str(path)))
    if revision not in known_revisions():
        raise Refusal(
            Message("This data was written by a newer Twistmark. Upgrade to open it.").at(str(path))
        )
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
