"""Data that an earlier release stored. Each file holds the sample course, as that format had it."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from gradebook.marking.marking_jobs import mark_submission
from gradebook.people import accounts
from gradebook.records.results import class_results
from gradebook.upkeep.backups import restore
from gradebook.upkeep.scrubbing import awaits_scrubbing
from tests.support.courses import PASSWORD
from tests.support.visitors import pdf_text
from worker.documents import feedback_sheet

RELEASED = sorted(Path(__file__).with_name("released").glob("*.backup.gz"))


@pytest.mark.parametrize("stored", RELEASED, ids=lambda path: path.name)
def test_it_opens_whole_and_what_waited_is_marked(database, stored, tmp_path):
    (tmp_path / "backup").write_bytes(gzip.decompress(stored.read_bytes()))
    restore(database, tmp_path / "backup", lambda: None)
    instructor = accounts.sign_in(database, "torsion-instructor", PASSWORD)
    marked, _, waiting = class_results(database, instructor.id, 1).standings
    assert "19 of 20 points" in pdf_text(feedback_sheet(marked.work[0], 1))

    mark_submission(database, waiting.attempts[0].submission_id)
    assert [each.points for each in class_results(database, instructor.id, 1).standings] == [19, None, 2]


def test_a_student_erased_under_the_first_format_is_then_cleared_from_the_files(database, tmp_path):
    (path := tmp_path / "backup").write_bytes(gzip.decompress(RELEASED[0].read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        message = json.dumps({"key": "Erased a student, with all their work.", "values": {}})
        old.execute("UPDATE audit_entries SET message = ? WHERE id = 1", [message])
    restore(database, path, lambda: None)
    assert awaits_scrubbing(database)
