"""Data that an earlier release stored. Each file holds the sample course, as that format had it."""

import csv
import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import select

from gradebook.acceptance.defences import defences_of, task_of
from gradebook.answering.paper import enter_answers
from gradebook.grades.reading import Listing, course_grades
from gradebook.lti.keys import key_id
from gradebook.lti.overview import lms_overview
from gradebook.mail.course_mail import mail_overview
from gradebook.marking import by_hand
from gradebook.marking.marking_jobs import mark_submission
from gradebook.people import accounts
from gradebook.records.results import class_results
from gradebook.reports.documents import feedback_sheet
from gradebook.tables import Account, Assignment, Course, now
from gradebook.upkeep.backups import restore
from gradebook.upkeep.scrubbing import awaits_scrubbing
from tests.support import beams
from tests.support.courses import PASSWORD, RIGHT
from tests.support.grading import csv_rows
from tests.support.term import collect
from tests.support.visitors import pdf_text
from variants.problem_files import loading
from variants.structures.beam.beam import Beam

FOLDER = Path(__file__).with_name("released")
RELEASED = sorted(FOLDER.glob("*.backup.gz"))


def restored(database, tmp_path, revision):
    stored = FOLDER / f"{revision}.backup.gz"
    (path := tmp_path / "backup").write_bytes(gzip.decompress(stored.read_bytes()))
    restore(database, path, lambda: None)


@pytest.mark.parametrize("stored", RELEASED, ids=lambda path: path.name)
def test_it_opens_whole_and_what_waited_is_marked(database, stored, tmp_path):
    (tmp_path / "backup").write_bytes(gzip.decompress(stored.read_bytes()))
    restore(database, tmp_path / "backup", lambda: None)
    instructor = accounts.sign_in(database, "torsion-instructor", PASSWORD)
    marked, _, waiting = class_results(database, instructor.id, 1).standings
    assert "19 of 20 points" in pdf_text(feedback_sheet(marked.work[0], 1))

    mark_submission(database, waiting.attempts[0].submission_id)
    assert [each.points for each in class_results(database, instructor.id, 1).standings] == [19, None, 2]


def test_own_problems_and_schemes_of_0_1_0_open_with_the_reports_that_it_gave(database, visit, tmp_path):
    """Release 0.1.0 wrote the backup and the reports. Its second own problem has none of the built-in schemes."""
    restored(database, tmp_path, "0.1.0/course")
    instructor = visit().sign_in(accounts.sign_in(database, "torsion-instructor", PASSWORD))
    changed = {}
    for id in (1, 2, 3):
        given = (FOLDER / "0.1.0" / f"report-{id}.csv").read_text(encoding="utf-8-sig")
        rows = csv_rows(instructor.get(f"/assignments/{id}/report.csv"))
        for old, new in zip(csv.DictReader(given.splitlines()), rows, strict=True):
            assert list(new) == list(old)
            changed |= {
                (id, old["Student id"], title): new[title] for title in old if new[title] != old[title]
            }
    # The changelog names both: no penalty under a total by hand, and more notes.
    assert changed == {(1, "007", "Late penalty, %"): "", (3, "009", "Notes"): "Retake"}

    (student := visit()).get("/s/rwm3-gue5-3rzg-kne9-uvmc-7x2u")
    assert "A stepped bar" in student.get("/work").text
    assert instructor.get("/parts/2/variants/1").html.select_one("svg[aria-label='A bar'] image")
    assert instructor.get("/edit/problem/2/schemes/51").status == 200


def test_an_issued_beam_opens_from_the_steps_that_were_kept(database, tmp_path, monkeypatch):
    monkeypatch.setattr(Beam, "write", lambda *_: pytest.fail("The steps were written again."))
    loading._problem.cache_clear()
    restored(database, tmp_path, "0005")
    slipped, _, silent = (each.work[0] for each in class_results(database, 1, 2).standings)
    assert "13 of 14 points" in pdf_text(feedback_sheet(slipped, 1))

    receipt = enter_answers(database, 1, silent.id, beams.RIGHT["3"], "en", now())
    mark_submission(database, receipt.submission_id)
    assert [each.points for each in class_results(database, 1, 2).standings] == [13, 9, 8]


def test_a_student_erased_under_the_first_format_is_then_cleared_from_the_files(database, tmp_path):
    (path := tmp_path / "backup").write_bytes(gzip.decompress(RELEASED[0].read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        message = json.dumps({"key": "Erased a student, with all their work.", "values": {}})
        old.execute("UPDATE audit_entries SET message = ? WHERE id = 1", [message])
    restore(database, path, lambda: None)
    assert awaits_scrubbing(database)


def test_a_course_and_its_assignment_keep_their_own_sign_rules(database, tmp_path):
    (path := tmp_path / "backup").write_bytes(gzip.decompress(RELEASED[0].read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        old.executescript("""
            UPDATE courses SET positive_sense = 'clockwise';
            UPDATE assignments SET cut_side = 'left';
            INSERT INTO courses (id, title, language, time_zone, paper, created_at, positive_sense, cut_side)
                SELECT 2, title, language, time_zone, paper, created_at, 'clockwise', 'left' FROM courses;
        """)
    restore(database, path, lambda: None)
    with database.reading() as session:
        rows = [session.get(Course, 1), session.get(Course, 2), session.get(Assignment, 1)]
    rules = [(row.signs["positive_sense"], row.signs["cut_side"]) for row in rows]
    assert rules == [("clockwise", "right"), ("clockwise", "left"), ("counterclockwise", "left")]


def test_old_marks_stand_until_the_instructor_takes_the_regrade_that_is_offered(database, visit, tmp_path):
    (path := tmp_path / "backup").write_bytes(gzip.decompress(RELEASED[0].read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        # The right answers, but with W taken 10% too large. The first rules took five steps for that.
        typed = RIGHT | {id: f"{float(text) / 1.1:.4g}" for id, text in RIGHT.items() if id.startswith("tau")}
        old.execute("UPDATE submissions SET typed = ? WHERE id = 1", [json.dumps(typed)])
        old.execute("UPDATE markings SET points = 15 WHERE submission_id = 1")
    restore(database, path, lambda: None)
    account = accounts.sign_in(database, "torsion-instructor", PASSWORD)
    instructor = visit().sign_in(account)

    def state():
        is_offered = "Preview a regrade by the present rules" in instructor.get("/assignments/1").text
        return class_results(database, account.id, 1).standings[0].points, is_offered

    def apply(preview):
        form = "form[action$=apply]"
        return instructor.post(preview.html.select_one(form)["action"], preview.fields(form))

    assert state() == (15, True)
    preview = instructor.post("/assignments/1/regrades/present-rules")
    assert "Marked again by Twistmark's present rules" in preview.text and state() == (15, True)
    applied = apply(preview)
    assert state() == (19, False)
    assert "nothing to regrade" in instructor.post("/assignments/1/regrades/present-rules").text
    apply(instructor.post(applied.html.select_one("form[action$=undo]")["action"]))
    assert state() == (15, True)


def test_retakes_keep_their_terms_and_removed_staff_lose_their_access(database, tmp_path):
    (path := tmp_path / "backup").write_bytes(gzip.decompress(RELEASED[0].read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        old.executescript("""
            UPDATE assignments SET due_at = '2020-01-10 12:00:00.000000';
            INSERT INTO allowances (id, assignment_id, student_id, due_at, extra_attempts)
                VALUES (1, 1, 1, '2020-01-20 12:00:00.000000', 2);
            INSERT INTO issued_variants (id, student_id, part_id, label, givens, round, issued_at, counting_givens)
                SELECT id + 9, student_id, part_id, label, givens, 2, '2020-01-15 12:00:00.000000', '[]'
                FROM issued_variants;
            INSERT INTO accounts (id, login, name, may_create_courses, invitation_hash, invited_at, session_stamp)
                VALUES (9, 'removed', 'Removed Sample', 1, 'a digest', '2020-01-15 12:00:00.000000', '');
        """)
    restore(database, path, lambda: None)

    instructor = accounts.sign_in(database, "torsion-instructor", PASSWORD)
    extended, other, _ = (each.rounds[0] for each in class_results(database, instructor.id, 1).standings)
    terms = [
        (work.terms.due_at and work.terms.due_at.day, work.terms.attempt_limit) for work in extended + other
    ]
    assert terms == [(20, 5), (20, 5), (10, 3), (None, 3)]
    with database.reading() as session:
        removed = accounts.find_account(session, "removed")
    assert (
        instructor.may_create_courses and not removed.may_create_courses and removed.invitation_hash is None
    )


def test_a_mark_that_had_stopped_counting_changes_no_score_and_comes_back_to_staff(database, tmp_path):
    (path := tmp_path / "backup").write_bytes(gzip.decompress(RELEASED[0].read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        old.executescript(
            """
            INSERT INTO manual_marks
            (id, issued_variant_id, kind, submission_id, step, points, reason, account_id, made_at)
            SELECT 1, issued_variant_id, 'step', 1, 'T1', 0, 'No working', 1, received_at FROM submissions WHERE id = 1;
            INSERT INTO submissions (id, issued_variant_id, attempt, receipt, typed, language, received_at, entered_by)
            SELECT 9, issued_variant_id, 2, 'AB', typed, language, '2020-03-02 10:15:07.250000', 1
            FROM submissions WHERE id = 1;
            INSERT INTO markings (submission_id, points, max_points, details, marked_at)
            SELECT 9, points, max_points, details, marked_at FROM markings WHERE submission_id = 1;
            UPDATE assignments SET counted = 'best';
            """
        )
    restore(database, path, lambda: None)

    def work():
        return class_results(database, 1, 1).standings[0].work[0]

    assert (work().points, [each.attempt.number for each in work().lapses]) == (19, [2])
    assert [each.is_accepted_draft for each in work().attempts] == [False, True]
    receipt = enter_answers(database, 1, work().id, RIGHT, "en", now())
    mark_submission(database, receipt.submission_id)
    assert work().attempt(3).points == 19
    by_hand.mark_step(database, 1, work().id, 2, "T1", 0, "No working")
    assert ([each.points for each in work().attempts], work().lapses) == ([18, 18, 19], [])


def test_a_term_opens_with_its_grades_history_and_a_test_that_was_running(database, tmp_path):
    restored(database, tmp_path, "0006")
    assert collect(database) == 1
    (line,) = course_grades(database, 1, 1, Listing(student_id=1)).lines
    # 95% and 80% of homework with the lower dropped, 35% in the test and 75% in the exam, weighing 2, 1 and 1.
    assert (line.term.total, line.term.is_admitted, line.term.grade.value) == (pytest.approx(0.75), True, 4)
    work = class_results(database, 1, 2).standings[0].work[0]
    assert [each.stage for each in work.decisions] == ["returned", "corrected", "accepted"]
    assert task_of(work, defences_of(database, work)[0]).marks.points == 3
    assert [each.student.code for each in course_grades(database, 2, 1).lines] == ["007", "008"]


@pytest.mark.parametrize("revision", ["0001", "0006"])
def test_whoever_set_the_service_up_administers_it_and_each_assignment_can_be_linked(
    database, tmp_path, revision
):
    restored(database, tmp_path, revision)
    assert database.scalars(select(Account.login).where(Account.is_admin)) == ["torsion-instructor"]
    keys = database.scalars(select(Assignment.link_key))
    assert all(keys) and len(set(keys)) == len(keys)


def test_an_lms_opens_with_its_key_its_people_and_what_was_still_to_be_sent(database, tmp_path):
    restored(database, tmp_path, "0007")
    (link,) = lms_overview(database, 1, 1).links
    assert (link.matched, [each.name for each in link.waiting]) == (1, ["Анна Образцова"])
    assert (
        key_id(database) == "c5be90f16f495917"
        and link.passbacks[0].on_the_way == mail_overview(database, 1, 1).waiting == 1
    )
