"""Clears erased rows out of the database's files, where a deletion leaves them. That takes a rewrite."""

import logging
from datetime import datetime, timedelta

from sqlalchemy import Connection, select, text, update
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.tables import (
    Allowance,
    Assignment,
    Draft,
    IssuedVariant,
    Record,
    Submission,
    Upkeep,
    UpkeepNote,
    now,
)
from gradebook.upkeep.disk import MEGABYTE, has_room_for, size_of
from gradebook.wait_limit import stays_true
from grader.messages import Message

# Submissions wait during a rewrite, so one that would take over a second is left for a quiet time.
QUICK_BYTES = 50 * MEGABYTE
QUIET = timedelta(minutes=15)
BEFORE_A_DEADLINE = timedelta(hours=2)
AWAITS_SCRUBBING = Message(
    "Traces of an erased student are still in the database's files. "
    "They go at the next quiet time, if the disk has room."
)
_LOCK_SECONDS = 0.3
log = logging.getLogger(__name__)


def note_erasure(session: Session) -> None:
    session.execute(update(UpkeepNote).filter_by(name=Upkeep.ERASED.value).values(noted_at=now()))


def noted_at(database: Database, what: Upkeep) -> datetime | None:
    noted = select(UpkeepNote.noted_at).filter_by(name=what.value)
    return database.read_without_transaction(lambda session: session.scalar(noted))


def awaits_scrubbing(database: Database) -> bool:
    erased_at = noted_at(database, Upkeep.ERASED)
    return erased_at is not None and erased_at != noted_at(database, Upkeep.SCRUBBED)


def scrub_now(database: Database) -> bool:
    """Right after an erasure. Returns whether it is done; if not, `scrub_when_quiet` does it."""
    try:
        if size_of(database) <= QUICK_BYTES:
            return _scrub(database)
        database.fold_log(_LOCK_SECONDS)  # SQLite has overwritten the rows themselves
    except OperationalError as error:
        log.warning("Erased data is not cleared from the files yet: %s", error.orig)
    return False


def scrub_when_quiet(database: Database) -> None:
    if awaits_scrubbing(database) and (size_of(database) <= QUICK_BYTES or _is_quiet(database)):
        _scrub(database)


def _is_quiet(database: Database) -> bool:
    since, until = now() - QUIET, now() + BEFORE_A_DEADLINE
    signs_of_life = [
        Draft.saved_at > since,
        Submission.received_at > since,
        *(table.due_at.between(since, until) for table in (Assignment, Allowance, IssuedVariant)),
    ]
    return not any(map(database.has_any, signs_of_life))


def _scrub(database: Database) -> bool:
    erased_at = noted_at(database, Upkeep.ERASED)
    if not has_room_for(database, size_of(database)):
        database.fold_log(_LOCK_SECONDS)
        return False
    with database.connect() as connection:
        is_done = (
            _rewrite_sqlite(database, connection) if database.is_sqlite else _rewrite_postgres(connection)
        )
    if is_done:
        with database.writing_directly() as connection:
            scrubbed = update(UpkeepNote).filter_by(name=Upkeep.SCRUBBED.value)
            connection.execute(scrubbed.values(noted_at=erased_at))
    return is_done


def _rewrite_sqlite(database: Database, connection: Connection) -> bool:
    connection.exec_driver_sql("VACUUM")
    return database.fold_log(_LOCK_SECONDS)


def _rewrite_postgres(connection: Connection) -> bool:
    connection.detach()
    # While it waits for a table, everyone else waits behind it.
    connection.execute(text(f"SET lock_timeout = {_LOCK_SECONDS * 1000:.0f}"))
    # The planner's statistics quote names, so they are renewed and then rewritten too.
    for statement in (
        f"VACUUM (FULL, ANALYZE) {', '.join(Record.metadata.tables)}",
        "VACUUM FULL pg_statistic",
    ):
        if not _outlasts_other_transactions(connection):
            return False
        connection.execute(text(statement))
    return True


def _outlasts_other_transactions(connection: Connection) -> bool:
    """A rewrite keeps whatever an older transaction, such as a backup's, can still see."""
    older = text(
        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND xact_start < :began"
    ).bindparams(began=connection.scalar(text("SELECT clock_timestamp()")))
    return not stays_true(lambda: connection.scalar(older))
