from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import func, select, text
from sqlalchemy.exc import IntegrityError, InternalError

from gradebook.database import Database
from gradebook.revisions import MIGRATIONS, known_revisions
from gradebook.tables import Membership, Record, Secret
from grader.messages import Refusal


def test_migrations_build_exactly_the_models(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Record.metadata) == []


def test_the_revisions_files_are_named_as_alembic_orders_them():
    newest_first = [script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()]
    assert known_revisions() == newest_first[::-1]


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


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_a_refused_commit_leaves_no_transaction_open(database):
    with pytest.raises(IntegrityError), database.writing() as session:
        session.execute(text("PRAGMA defer_foreign_keys=ON"))
        session.add(Membership(course_id=1, account_id=1, role="ta"))
    assert database.secret("key")
    assert database.scalars(select(Membership.role)) == []


def test_a_reader_stores_nothing(database):
    with suppress(InternalError), database.reading() as session:
        session.add(Secret(name="read", value="written"))
        session.flush()
    assert database.secret("read") != "written"


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
@pytest.mark.parametrize("use", ["scalars", "reading", "writing"])
def test_connections_that_died_in_the_pool_are_replaced_unnoticed(database, database_url, use):
    value, query = database.secret("key"), select(Secret.value)
    with database.reading() as first, database.reading() as second:
        pooled = [session.scalar(select(func.pg_backend_pid())) for session in (first, second)]
    other = Database(database_url)
    assert all(other.scalars(select(func.pg_terminate_backend(id, 10_000))) == [True] for id in pooled)
    other.engine.dispose()
    if use == "scalars":
        assert database.scalars(query) == [value]
    else:
        with getattr(database, use)() as session:
            assert session.scalar(query) == value


def test_connections_that_start_together_agree_on_a_secret(database, database_url):
    others = [Database(database_url) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        (secret,) = set(pool.map(lambda other: other.secret("key"), others))
    for other in others:
        other.engine.dispose()
    assert len(secret) >= 32
    assert secret != database.secret("another")
