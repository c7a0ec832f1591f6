"""A regrade's new rows, in temporary tables. Filling those holds up nobody, and copying from them is quick."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Connection,
    Integer,
    MetaData,
    Table,
    delete,
    insert,
    literal,
    select,
    update,
)
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.tables import (
    FormerMarking,
    IssuedVariant,
    Marking,
    MarkingJob,
    Record,
    RegradeEffect,
    Student,
    now,
)
from gradebook.tables.base import UtcTime

_staged = MetaData()
_BATCH = 500


def _like(record: type[Record], *names: str, more: Sequence[Column[Any]] = ()) -> Table:
    columns = [Column(name, record.__table__.c[name].type) for name in names]
    student = Column("student_id", Integer, index=True)
    return Table(f"staged_{record.__tablename__}", _staged, student, *columns, *more, prefixes=["TEMPORARY"])


_MARKED = ("submission_id", "points", "max_points", "details")
MARKINGS = _like(Marking, *_MARKED)
FORMER = _like(FormerMarking, *_MARKED, "was_granted")
EFFECTS = _like(RegradeEffect, "scores")
GIVENS = _like(
    IssuedVariant, "id", "givens", "former_givens", "counting_givens", more=[Column("is_corrected", Boolean)]
)
Rows = Mapping[Table, Sequence[Mapping[str, object]]]


@contextmanager
def staging(database: Database) -> Iterator[Connection]:
    """A connection with the empty tables, which end with it."""
    with database.connect() as connection:
        connection.detach()
        _staged.create_all(connection, checkfirst=False)
        yield connection


def stage(connection: Connection, student_ids: Collection[int], rows: Rows) -> None:
    """In place of all that is staged for these students."""
    ids = list(student_ids)
    for table in _staged.sorted_tables:
        for start in range(0, len(ids), _BATCH):
            connection.execute(delete(table).where(table.c.student_id.in_(ids[start : start + _BATCH])))
        if rows.get(table):
            connection.execute(insert(table), rows[table])


def store_staged(connection: Connection, regrade_id: int) -> None:
    def copy(source: Table, target: type[Record], **constants: Any) -> None:
        columns = {each.name: each for each in source.c if each.name in target.__table__.c} | constants
        connection.execute(insert(target).from_select(list(columns), select(*columns.values())))

    regrade, moment = literal(regrade_id), now()
    for table in (MarkingJob, Marking):
        connection.execute(delete(table).where(table.submission_id.in_(select(MARKINGS.c.submission_id))))
    copy(MARKINGS, Marking, marked_at=literal(moment, UtcTime))
    copy(FORMER, FormerMarking, regrade_id=regrade)
    connection.execute(delete(RegradeEffect).where(RegradeEffect.regrade_id == regrade_id))
    copy(EFFECTS, RegradeEffect, regrade_id=regrade)

    issued = update(IssuedVariant).where(IssuedVariant.id == GIVENS.c.id)
    connection.execute(
        issued.values({name: GIVENS.c[name] for name in ("givens", "former_givens", "counting_givens")})
    )
    connection.execute(issued.where(GIVENS.c.is_corrected).values(corrected_at=moment))


def with_new_givens(session: Session) -> Iterator[tuple[int, Student]]:
    """Each work's id with its student. The session is on the staging connection."""
    corrected = select(GIVENS.c.id, Student).join(Student, Student.id == GIVENS.c.student_id)
    yield from session.execute(corrected.where(GIVENS.c.is_corrected))
