"""Prepared statements, held against SQLAlchemy's own way of running them."""

from datetime import UTC, datetime, timedelta, timezone

import pytest
from sqlalchemy import bindparam, insert, select
from sqlalchemy.exc import IntegrityError

from gradebook.tables import Draft, Record
from gradebook.tables.prepared import run_prepared
from tests.support.courses import RIGHT

ADD = insert(Draft).returning(Draft.id)
DRAFT = {
    "typed": {"T1": "−1,5 кН·м", "d": "'; DROP TABLE drafts; -- %s %(x)s ? :x"},
    "language": "ru",
    "saved_at": datetime(2030, 1, 1, 2, 30, 0, 123456, timezone(timedelta(hours=7))),
    "stamp": "100%",
    "is_unsent": True,
}


def test_every_table_is_read_as_sqlalchemy_reads_it(database, course):
    course.submit(RIGHT)
    with database.snapshot() as connection:
        for table in Record.metadata.sorted_tables:
            query = select(table).order_by(*table.primary_key)
            expected = [list(row) for row in connection.execute(query)]
            assert repr(run_prepared(connection, query)) == repr(expected)


def test_what_is_written_is_what_the_orm_loads(database, course):
    with database.writing_directly() as connection:
        ((id,),) = run_prepared(connection, ADD, issued_variant_id=course.work().id, **DRAFT)
    with database.reading() as session:
        stored = session.get_one(Draft, id)
        assert {name: getattr(stored, name) for name in DRAFT} == DRAFT
    by_time = select(Draft.id).where(Draft.saved_at == bindparam("time"))
    assert database.rows(by_time, time=datetime(2029, 12, 31, 19, 30, 0, 123456, UTC)) == [[id]]


def test_a_refusal_is_sqlalchemys_error_shows_no_answers_and_rolls_back(database, course):
    work_id = course.work().id
    with pytest.raises(IntegrityError) as refusal, database.writing_directly() as connection:
        run_prepared(connection, ADD, issued_variant_id=work_id, **DRAFT)
        run_prepared(connection, ADD, issued_variant_id=10**6, **DRAFT)
    assert "кН" not in str(refusal.value)
    assert database.rows(select(Draft.id)) == []
