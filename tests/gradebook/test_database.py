from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from gradebook.database import Database
from gradebook.tables import Membership, Record, Secret
from grader.messages import Refusal


def test_migrations_build_exactly_the_models(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Record.metadata) == []


def test_migrating_again_keeps_the_data(database, course):
    database.migrate()
    assert len(course.students) == 3


def test_data_from_a_newer_version_is_refused(database):
    with database.writing() as session:
        session.execute(text("UPDATE alembic_version SET version_num = 'future'"))
    with pytest.raises(Refusal, match="newer Twistmark"):
        database.migrate()


def test_foreign_keys_are_enforced(database):
    with pytest.raises(IntegrityError), database.writing() as session:
        session.add(Membership(course_id=1, account_id=1, role="ta"))


def test_an_error_rolls_the_transaction_back(database):
    with pytest.raises(ZeroDivisionError), database.writing() as session:
        session.add(Secret(name="half", value="done"))
        session.flush()
        raise ZeroDivisionError
    assert database.secret("half") != "done"


def test_connections_that_start_together_agree_on_a_secret(database, database_url):
    others = [Database(database_url) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        (secret,) = set(pool.map(lambda other: other.secret("key"), others))
    for other in others:
        other.engine.dispose()
    assert len(secret) >= 32
    assert secret != database.secret("another")
