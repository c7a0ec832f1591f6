"""Whether the database can take a submission, and if not, why."""

import os
import sqlite3
from enum import StrEnum

from sqlalchemy import delete, false, text, update
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from gradebook.database import Database
from gradebook.tables import Submission, Upkeep, UpkeepNote, now
from gradebook.upkeep.disk import MEGABYTE, disk_of
from gradebook.wait_limit import Locked, WaitedTooLong, seconds_left, waiting_at_most
from grader.messages import Message, Refusal

OLDEST_SQLITE = (3, 35)  # for RETURNING
CHECK_SECONDS = 4
# More than a submission writes, or this could fit on a disk where that does not.
_PROBE_BYTES = 64_000


class Fault(StrEnum):
    BUSY = "busy"
    LOCKED = "locked"
    SILENT = "silent"
    FULL = "full"
    UNWRITABLE = "unwritable"
    OTHER_VERSION = "other_version"

    @property
    def message(self) -> Message:
        return _MESSAGES[self]


_MESSAGES = {
    Fault.BUSY: Message("The server is very busy, or its database is slow to answer."),
    Fault.LOCKED: Message("The database is locked by another program or a long task."),
    Fault.SILENT: Message("The database does not answer."),
    Fault.FULL: Message("The database's disk is full."),
    Fault.UNWRITABLE: Message(
        "The database cannot be written to. Its disk may be full, faulty or read-only."
    ),
    Fault.OTHER_VERSION: Message("The data belongs to another version of Twistmark."),
}
# By SQLite's primary result code, or PostgreSQL's SQLSTATE.
_FAULTS: dict[object, Fault] = {
    sqlite3.SQLITE_BUSY: Fault.LOCKED,
    sqlite3.SQLITE_FULL: Fault.FULL,
    sqlite3.SQLITE_IOERR: Fault.UNWRITABLE,
    sqlite3.SQLITE_READONLY: Fault.UNWRITABLE,
    "25006": Fault.UNWRITABLE,
    "40P01": Fault.LOCKED,
    "53100": Fault.FULL,
    "55P03": Fault.LOCKED,
    "58030": Fault.UNWRITABLE,
}


def fault_behind(error: DBAPIError) -> Fault:
    if isinstance(error, WaitedTooLong):
        return Fault.LOCKED if isinstance(error, Locked) else Fault.BUSY
    if isinstance(error.orig, sqlite3.Error):
        return _FAULTS.get(getattr(error.orig, "sqlite_errorcode", 0) & 0xFF, Fault.SILENT)
    return _FAULTS.get(getattr(error.orig, "sqlstate", None), Fault.SILENT)


def find_fault(database: Database) -> Fault | None:
    """It really writes, since a locked or full database still reads."""
    left = seconds_left()
    try:
        with waiting_at_most(CHECK_SECONDS if left is None else min(left, CHECK_SECONDS)):
            if not database.is_up_to_date():
                return Fault.OTHER_VERSION
            if (disk := disk_of(database)) and database.is_sqlite and disk.free < MEGABYTE:
                return Fault.FULL
            _probe(database)
    except SQLAlchemyError as error:
        return fault_behind(error) if isinstance(error, DBAPIError) else Fault.BUSY
    return None


def _probe(database: Database) -> None:
    with database.writing_directly() as connection:
        if not database.is_sqlite:
            connection.execute(text(f"SET LOCAL lock_timeout = '{CHECK_SECONDS - 1}s'"))
            connection.execute(delete(Submission).where(false()))  # takes the lock that a submission needs
        probed = update(UpkeepNote).filter_by(name=Upkeep.PROBED.value)
        connection.execute(probed.values(noted_at=now(), filler=os.urandom(_PROBE_BYTES)))


def refuse_if_unfit(database: Database) -> None:
    """For a start: such a database would open, and then fail on the first submission or foreign name."""
    if database.is_sqlite:
        if sqlite3.sqlite_version_info < OLDEST_SQLITE:
            raise Refusal(
                "This Python has SQLite {found}, and Twistmark needs {needed} or later. Install it with a "
                "newer Python, such as python.org's or conda-forge's, or use PostgreSQL.",
                found=".".join(map(str, sqlite3.sqlite_version_info)),
                needed=".".join(map(str, OLDEST_SQLITE)),
            )
    elif (encoding := database.scalars(text("SHOW server_encoding"))[0]) != "UTF8":
        raise Refusal(
            "The database's encoding is {encoding}, and names need UTF-8. Make another with “{command}”. "
            "If this one holds data, carry it over with “twistmark backup” and “twistmark restore”.",
            encoding=encoding,
            command="createdb --encoding=UTF8 --locale=C --template=template0 NAME",
        ).at("TWISTMARK_DATABASE_URL")
