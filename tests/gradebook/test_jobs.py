"""The life of a long job."""

from datetime import timedelta

import pytest

from gradebook import jobs
from gradebook.access import NotFound
from gradebook.tables import now


def create(course, **arguments):
    return jobs.create_job(
        *course.as_instructor, course.assignment.id, "handouts", arguments, title="Job", language="en"
    )


def later(monkeypatch, **delay):
    monkeypatch.setattr(jobs, "now", lambda: now() + timedelta(**delay))


def test_a_job_is_one_job_for_one_worker_and_one_reader(database, course):
    job_id = create(course)
    assert create(course) == job_id != create(course, group="A")
    job = jobs.claim_job(database, job_id)
    assert jobs.claim_job(database, job_id) is None
    jobs.finish_job(database, job, jobs.JobFile(b"made", "it.pdf"))
    assert jobs.job_file(*course.as_instructor, job_id).content == b"made"
    with pytest.raises(NotFound):
        jobs.job_file(database, course.ta.id, job_id)


def test_a_silent_job_is_sent_again_and_its_old_try_counts_for_nothing(database, course, monkeypatch):
    first = jobs.claim_job(database, create(course))
    later(monkeypatch, seconds=50)
    assert jobs.report_progress(database, first, 0.5)
    later(monkeypatch, seconds=100)
    assert jobs.take_overdue_jobs(database) == []
    later(monkeypatch, seconds=200)
    assert jobs.take_overdue_jobs(database) == [first.id]
    jobs.claim_job(database, first.id)
    jobs.finish_job(database, first, None)
    assert not jobs.report_progress(database, first, 1)
    assert jobs.open_job(*course.as_instructor, first.id).state == "running"


def test_a_job_that_always_crashes_fails_and_is_deleted_after_a_day(database, course, monkeypatch):
    job_id, tries = create(course), 0
    while job := jobs.claim_job(database, job_id):
        tries += 1
        jobs.abandon_try(database, job)
        jobs.take_overdue_jobs(database)
    jobs.delete_old_jobs(database)
    assert (tries, jobs.open_job(*course.as_instructor, job_id).state) == (3, "failed")
    later(monkeypatch, hours=25)
    jobs.delete_old_jobs(database)
    with pytest.raises(NotFound):
        jobs.open_job(*course.as_instructor, job_id)
