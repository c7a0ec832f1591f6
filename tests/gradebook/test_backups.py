import shutil
import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import inspect, select, text

from gradebook import revisions
from gradebook.database import Database
from gradebook.tables import Record
from gradebook.upkeep.backups import back_up, restore
from grader.messages import Refusal
from tests.support.answering import attach_and_query
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from twistmark.settings import Settings
from twistmark.storage import opened


def rows(database):
    with database.reading() as session:
        tables = Record.metadata.sorted_tables
        return {each.name: session.execute(select(each).order_by(*each.primary_key)).all() for each in tables}


def never():
    raise Refusal("It holds data")


@pytest.fixture
def saved(database, course, tmp_path):
    course.submit(ONE_SLIP)
    course.submit({**RIGHT, "T1": "1,1 кН·м"}, marked=False)
    attach_and_query(course)
    back_up(database, tmp_path / "term?#%.backup")
    return tmp_path / "term?#%.backup"


@pytest.fixture
def next_version(tmp_path, monkeypatch):
    """Makes the code one migration newer than the data."""

    def install(*lines):
        head = revisions.known_revisions()[-1]
        folder = shutil.copytree(revisions.MIGRATIONS, tmp_path / "migrations")
        source = (
            f"import sqlalchemy as sa\nfrom alembic import op\nrevision, down_revision = '9999', {head!r}\n"
        )
        (folder / "versions/v9999_next.py").write_text(source + "\n    ".join(["def upgrade():", *lines]))
        monkeypatch.setattr(revisions, "MIGRATIONS", folder)

    return install


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_a_backup_restores_every_row_on_either_database(request, database, saved, tmp_path, kind):
    is_sqlite = kind == "sqlite"
    other = Database(tmp_path / "other.db" if is_sqlite else request.getfixturevalue(kind).new_database())
    assert restore(other, saved, never) == []
    assert rows(other) == rows(database)
    assert SampleCourse(other, "next").submit(RIGHT).submission_id == 3  # the numbering goes on
    assert saved.stat().st_mode & 0o077 == 0
    other.engine.dispose()


def test_data_is_replaced_only_with_consent_and_a_file_never(database, course, saved):
    before = rows(database)
    course.submit(RIGHT, student=1)
    later = rows(database)
    with pytest.raises(Refusal, match="exists already"):
        back_up(database, saved)
    with pytest.raises(Refusal):
        restore(database, saved, never)
    assert rows(database) == later
    restore(database, saved, lambda: None)
    assert rows(database) == before


def test_a_bad_backup_changes_nothing(database, saved):
    before, whole = rows(database), saved.read_bytes()
    for content in (b"", b"id,name\n" * 100, whole[: len(whole) // 2]):
        saved.write_bytes(content)
        with pytest.raises(Refusal, match="not a Twistmark backup"):
            restore(database, saved, lambda: None)
    for change, cause in [
        ("UPDATE alembic_version SET version_num = 'future'", "newer Twistmark"),
        ("DELETE FROM students", "do not exist|foreign key"),
    ]:
        saved.write_bytes(whole)
        with closing(sqlite3.connect(saved, isolation_level=None)) as connection:
            connection.execute(change)
        with pytest.raises(Exception, match=cause):
            restore(database, saved, lambda: None)
    assert rows(database) == before


def test_an_older_backup_is_migrated_and_newer_data_can_be_rolled_back(
    database, saved, next_version, tmp_path, monkeypatch
):
    before = rows(database)
    next_version(
        "op.create_table('notes', sa.Column('text', sa.Text))",
        "op.execute(\"INSERT INTO notes VALUES ('a')\")",
    )
    restore(database, saved, lambda: None)
    assert database.is_up_to_date()
    assert rows(database) == before

    back_up(database, tmp_path / "newer")
    restore(database, tmp_path / "newer", lambda: None)
    with database.reading() as session:
        assert session.scalars(text("SELECT text FROM notes")).all() == ["a"]

    monkeypatch.undo()
    restore(database, saved, lambda: back_up(database, tmp_path / "newer-again"))
    assert rows(database) == before
    assert not inspect(database.engine).has_table("notes")


def test_a_migration_waits_for_its_backup_and_may_rebuild_a_table(database, saved, next_version, tmp_path):
    before = rows(database)
    database.migrate(never)  # there is nothing to do
    next_version(
        "with op.batch_alter_table('issued_variants') as table: table.alter_column('label', nullable=True)"
    )
    with pytest.raises(Refusal):
        database.migrate(never)
    assert not database.is_up_to_date()
    database.migrate(lambda: back_up(database, tmp_path / "before"))
    assert database.is_up_to_date()
    assert rows(database) == before
    assert (tmp_path / "before").read_bytes() == saved.read_bytes()


def test_a_start_saves_older_data_in_the_data_folder(database, database_url, saved, next_version, tmp_path):
    next_version("op.add_column('students', sa.Column('nickname', sa.Text))")
    for _ in range(2):
        with opened(Settings(tmp_path, database_url, None, None, None)):
            pass
    (kept,) = tmp_path.glob("backups/before-upgrade-*.backup")
    assert kept.read_bytes() == saved.read_bytes()
    assert database.is_up_to_date()


def test_a_migration_that_orphans_rows_is_undone(database, saved, next_version):
    before = rows(database)
    next_version("op.execute('DELETE FROM students')")
    with pytest.raises(Exception, match=r"do not exist|foreign key"):
        database.migrate()
    assert rows(database) == before
