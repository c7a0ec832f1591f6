"""Dates, penalties, extensions and retakes. Berlin's clocks change on 31 March and 27 October 2030."""

from datetime import UTC, datetime, timedelta

import pytest

from gradebook.answering import submitting
from gradebook.clock import read_local_time
from gradebook.marking.marking_jobs import mark_submission
from gradebook.records.terms import Terms
from gradebook.tables import Assignment, Course, now
from gradebook.teaching import allowances, fresh_variants, retakes
from gradebook.teaching.allowances import Whom
from grader.messages import Message, Refusal
from tests.support.answering import change_assignment
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.retakes import give_retake

DAY = timedelta(days=1)


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def in_berlin(due, late_work="daily", penalty=0.1):
    assignment = Assignment(
        course=Course(time_zone="Europe/Berlin"), late_work=late_work, late_penalty=penalty
    )
    return Terms(assignment, read_local_time(due, "Europe/Berlin"), 3)


def submit_at(course, monkeypatch, moment, answers, **options):
    with monkeypatch.context() as patch:
        patch.setattr(submitting, "now", lambda: moment)
        return course.submit(answers, **options)


def grant(course, whom, due_at=None, extra=0):
    return allowances.grant(*course.as_instructor, course.assignment.id, whom, due_at, extra)


def retake(course, student=0, **options):
    whom = Whom(course.students[student].id)
    given = give_retake(*course.as_instructor, course.assignment.id, whom, **options)
    return given, submitting.own_work(course.database, whom.student_id)[-1]


def test_a_typed_time_is_read_in_the_zone_on_either_side_of_a_change():
    assert read_local_time("2030-03-30T23:59", "Europe/Berlin") == utc("2030-03-30 22:59")
    assert read_local_time("2030-03-31T23:59", "Europe/Berlin") == utc("2030-03-31 21:59")
    for text, cause in (
        ("2030-03-31T02:30", "skip"),
        ("2030-10-27T02:30", "twice"),
        ("2030-10-27", "not a date"),
    ):
        with pytest.raises(Refusal, match=cause):
            read_local_time(text, "Europe/Berlin")


@pytest.mark.parametrize(
    ("due", "received", "penalty"),
    [
        ("2030-03-30 23:59", "2030-03-30 22:59:59", 0),
        ("2030-03-30 23:59", "2030-03-30 23:00:00", 0.1),
        ("2030-03-30 23:59", "2030-03-31 21:59:59", 0.1),  # a day of 23 hours
        ("2030-03-30 23:59", "2030-03-31 22:00:00", 0.2),
        ("2030-10-26 23:59", "2030-10-27 22:59:59", 0.1),  # a day of 25 hours
        ("2030-10-26 23:59", "2030-10-27 23:00:00", 0.2),
        ("2030-10-26 02:30", "2030-10-27 00:30:59", 0.1),
        ("2030-10-26 02:30", "2030-10-27 00:45:00", 0.2),  # 02:45, the first time
        ("2030-10-26 02:30", "2030-10-27 01:15:00", 0.2),  # 02:15, the second time: later is never cheaper
        ("2030-03-30 23:59", "2030-05-01 12:00:00", 1),
    ],
)
def test_a_daily_penalty_follows_the_wall_clock(due, received, penalty):
    assert in_berlin(due).penalty(utc(received)) == penalty


def test_a_flat_penalty_is_taken_once():
    assert in_berlin("2030-03-30 23:59", "flat", 0.25).penalty(utc("2030-05-01 12:00")) == 0.25


def test_the_time_of_receipt_counts_and_not_of_marking(course, monkeypatch):
    due = now() - 3 * DAY
    change_assignment(course, due_at=due, late_work="daily", late_penalty=0.1)
    receipt = submit_at(course, monkeypatch, due + timedelta(seconds=59), RIGHT, marked=False)
    mark_submission(course.database, receipt.submission_id)
    assert course.work().points == 20 and not course.work().attempts[0].is_late


def test_nothing_is_taken_before_the_opening_or_after_the_deadline(course):
    change_assignment(course, opens_at=now() + DAY)
    with pytest.raises(Refusal, match="not open yet"):
        course.submit(RIGHT)
    change_assignment(course, opens_at=None, due_at=now() - DAY)
    with pytest.raises(Refusal, match="deadline has passed"):
        course.submit(RIGHT)


@pytest.mark.parametrize(("counted", "points"), [("best", 19), ("last", 15)])
def test_the_best_attempt_is_the_best_after_its_penalty(course, monkeypatch, counted, points):
    change_assignment(course, due_at=now() - DAY, late_work="flat", late_penalty=0.25, counted=counted)
    submit_at(course, monkeypatch, now() - 2 * DAY, ONE_SLIP)
    course.submit(RIGHT)
    assert course.work().points == points


def test_an_extension_lifts_a_penalty_until_it_is_revoked(course):
    change_assignment(course, due_at=now() - DAY, late_work="flat", late_penalty=0.25)
    for student in (0, 2):
        course.submit(RIGHT, student)
    grant(course, Whom(group_name="A"), now() + DAY)
    assert (course.work(0).points, course.work(2).points) == (20, 15)
    [(allowance, _)] = allowances.allowances_of(*course.as_instructor, course.assignment.id)
    allowances.revoke(*course.as_instructor, allowance.id)
    assert course.work(0).points == 15


def test_extra_attempts_add_up_and_reach_nobody_else(course):
    grant(course, Whom(group_name="A"), extra=1)
    grant(course, Whom(course.students[0].id), extra=2)
    assert [course.work(student).attempts_left for student in range(3)] == [6, 4, 3]


def test_a_grant_that_would_do_nothing_is_refused(course):
    group = Whom(group_name="A")
    for whom, due_at, cause in (
        (Whom(group_name=""), None, "Choose one"),
        (group, None, "or both"),
        (group, now(), "none to extend"),
    ):
        with pytest.raises(Refusal, match=cause):
            grant(course, whom, due_at)
    change_assignment(course, due_at=now() + DAY)
    with pytest.raises(Refusal, match="must come after"):
        grant(course, group, now())


def test_a_retake_is_never_a_variant_that_the_student_has_had(course):
    course.submit(ONE_SLIP)
    given = [retake(course) for _ in range(3)]
    assert [(each.drawn, work.round, work.variant.label) for each, work in given] == [
        (1, 2, "3"),
        (1, 3, "4"),
        (1, 4, "5"),
    ]
    assert course.work().is_superseded and course.results.standings[0].points == 19
    with pytest.raises(Refusal, match="new variant"):
        course.submit(RIGHT)


def test_a_retake_avoids_released_solutions_where_it_can(course, monkeypatch):
    course.release()
    given, work = retake(course)
    assert (given.exposed, work.variant.label, work.is_open, work.is_released) == (0, "3", True, False)

    def no_ranges(*arguments):
        raise Refusal(Message("No ranges."))

    monkeypatch.setattr(fresh_variants, "draw_variants", no_ranges)
    given, work = retake(course)
    assert (given.exposed, work.variant.label) == (1, "2")
    with pytest.raises(Refusal, match="has had every variant"):
        retake(course)


def test_a_retakes_deadline_is_its_own(course):
    change_assignment(course, due_at=now() - DAY, late_work="flat", late_penalty=0.25)
    course.submit(RIGHT)
    due = now() + DAY
    assert retake(course, due_at=due)[1].terms.due_at == due
    assert course.work().points == 15
    assert retake(course, student=1)[1].terms.due_at is None


def test_a_retake_can_be_taken_back_until_it_has_an_attempt(course):
    _, work = retake(course)
    retakes.take_back_retake(*course.as_instructor, work.id)
    assert course.work().is_open
    _, work = retake(course)
    submitting.submit(course.database, work.student.id, work.id, RIGHT, "en")
    with pytest.raises(Refusal, match="no attempt"):
        retakes.take_back_retake(*course.as_instructor, work.id)
