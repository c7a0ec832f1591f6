from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import pytest
from sqlalchemy import select

from gradebook.marking import marking_jobs
from gradebook.marking.marking_jobs import make_all_overdue, mark_submission, retry_marking, take_overdue
from gradebook.records.student_problem import MAX_RETRIES
from gradebook.tables import Marking, MarkingJob, now
from tests.support.courses import ONE_SLIP


@pytest.fixture
def waiting(course):
    return course.submit(ONE_SLIP, marked=False).submission_id


def markings(database):
    with database.reading() as session:
        return session.execute(select(Marking.points, Marking.marked_at)).all()


def test_marking_many_times_at_once_stores_one_result(database, waiting):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda index: mark_submission(database, waiting, is_resend=index % 2), range(6)))
    (first,) = markings(database)
    mark_submission(database, waiting)
    mark_submission(database, waiting + 1)  # a message about nothing
    assert markings(database) == [first]
    assert first.points == 19


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
def test_a_job_that_another_holds_does_not_use_up_a_sound_submissions_tries(
    database, course, waiting, monkeypatch
):
    mark_together = marking_jobs.mark_together

    def while_the_sweeper_holds_it(*arguments):
        with database.writing() as session:
            session.execute(select(MarkingJob).with_for_update())
            return mark_together(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(marking_jobs, "mark_together", while_the_sweeper_holds_it)
        for _ in range(MAX_RETRIES):
            mark_submission(database, waiting, is_resend=True)
    assert course.work().status == "waiting"
    mark_submission(database, waiting, is_resend=True)
    assert course.work().status == "marked"


def test_unmarked_work_has_no_score_rather_than_zero(course, waiting):
    assert (course.work().status, course.results.standings[0].score) == ("waiting", None)


def test_the_sweeper_waits_longer_each_time_and_stops_once_it_is_marked(database, waiting, monkeypatch):
    def sweep_after(seconds):
        monkeypatch.setattr(marking_jobs, "now", lambda: start + timedelta(seconds=seconds))
        return take_overdue(database)

    start = now()
    assert [seconds for seconds in range(0, 220, 5) if sweep_after(seconds)][-6:] == [5, 15, 35, 75, 135, 195]
    mark_submission(database, waiting)
    assert sweep_after(10_000) == []


def test_a_submission_that_breaks_marking_is_shown_to_staff_who_can_retry(
    database, course, waiting, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(marking_jobs, "fresh_marking", lambda *_: 1 / 0)
        for _ in range(MAX_RETRIES):
            make_all_overdue(database)
            assert take_overdue(database) == [waiting]
            with suppress(ZeroDivisionError):
                mark_submission(database, waiting, is_resend=True)
    make_all_overdue(database)
    assert take_overdue(database) == []
    assert [score.status for score in course.results.scores.values()].count("failed") == 1

    retry_marking(database, course.ta.id, course.work().id)
    assert take_overdue(database) == [waiting]
    mark_submission(database, waiting, is_resend=True)
    assert course.work().status == "marked"
