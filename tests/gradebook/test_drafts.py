from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest

from gradebook.answering import drafts, submitting, unsent
from gradebook.answering.drafts import Edit, NewerDraft
from gradebook.answering.held import AnswersHeld
from gradebook.marking.marking_jobs import mark_submission
from grader.messages import Refusal
from tests.support.answering import change_assignment
from tests.support.courses import ONE_SLIP, RIGHT

DUE = datetime(2020, 3, 1, 23, 59, tzinfo=UTC)


@pytest.fixture
def at(monkeypatch):
    """Sets the time at which answers arrive, in minutes from the deadline."""

    def at(minutes):
        for module in (drafts, submitting):
            monkeypatch.setattr(module, "now", lambda: DUE + timedelta(minutes=minutes))

    return at


def save(course, answers, seen=None, stamp="", student=0):
    work = course.work(student)
    return drafts.save_draft(course.database, work.student.id, work.id, answers, "en", Edit(seen, stamp))


def saved(course):
    return drafts.own_saved(course.database, course.work()).draft.typed


def is_listed(course):
    return course.work().has_unsent_draft


def waiting(course):
    return unsent.unsent_drafts(course.database, course.ta.id, course.assignment.id).drafts


def accept(course, ids):
    accepted = unsent.accept_drafts(*course.as_instructor, course.assignment.id, ids)
    for id in accepted:
        mark_submission(course.database, id)
    return accepted


def test_a_draft_is_unsent_while_it_holds_answers_that_were_not_submitted(course):
    save(course, {"T1": " "})
    assert not is_listed(course)
    save(course, RIGHT)
    assert is_listed(course)
    course.submit(RIGHT)
    assert not is_listed(course)
    save(course, {**RIGHT, "T1": "1.10"})
    assert not is_listed(course)
    save(course, ONE_SLIP)
    assert is_listed(course)


def test_only_a_page_that_has_seen_the_draft_replaces_it(course):
    save(course, {"T1": "1"}, [], "first")
    save(course, {"T1": "3"}, ["first", "second", "third"], "third")
    for seen in ([], ["first", "second"]):  # another tab, and a request that was overtaken
        with pytest.raises(NewerDraft):
            save(course, {"T1": "2"}, seen, "second")
    assert saved(course)["T1"] == "3"


def test_submitting_from_an_older_tab_holds_the_answers_and_keeps_the_newer_draft(course):
    save(course, RIGHT)
    work = course.work()
    with pytest.raises(AnswersHeld):
        submitting.submit(course.database, work.student.id, work.id, ONE_SLIP, "en", Edit([]))
    assert course.work().attempts == ()
    assert (saved(course), drafts.own_saved(course.database, work).held.typed) == (RIGHT, ONE_SLIP)


def test_a_draft_is_accepted_once_as_it_stood_at_the_deadline(course, at):
    change_assignment(course, due_at=DUE)
    at(0.9)
    save(course, ONE_SLIP)
    at(1)
    with pytest.raises(Refusal, match="deadline"):
        course.submit(RIGHT)
    assert saved(course) == RIGHT

    ids = [each.draft.id for each in waiting(course)]
    with ThreadPoolExecutor(4) as pool:
        assert sum(map(len, pool.map(lambda _: accept(course, ids), range(4)))) == 1
    [attempt] = course.work().attempts
    assert (attempt.points, attempt.is_late, attempt.entered_by) == (19, False, course.instructor.id)
    assert attempt.received_at == DUE + timedelta(seconds=54)
    assert waiting(course) == []


def test_a_draft_begun_after_the_deadline_waits_only_once_the_deadline_moves(course, at):
    change_assignment(course, due_at=DUE)
    at(5)
    draft = save(course, RIGHT)
    assert (waiting(course), accept(course, [draft.id])) == ([], [])
    change_assignment(course, due_at=DUE + timedelta(hours=1))
    assert len(waiting(course)) == 1
    change_assignment(course, due_at=datetime(2150, 1, 1, tzinfo=UTC))
    assert waiting(course) == []


@pytest.mark.parametrize(("counted", "points"), [("best", 20), ("last", 10)])
def test_a_draft_can_stand_beside_late_work_but_never_displaces_it(course, at, counted, points):
    change_assignment(course, due_at=DUE, late_work="flat", late_penalty=0.5, counted=counted)
    at(-1)
    draft = save(course, RIGHT)
    at(2)
    course.submit(RIGHT)
    assert not is_listed(course)
    accept(course, [draft.id])
    assert course.work().points == points


def test_a_draft_gives_no_attempt_beyond_the_limit(course, at):
    change_assignment(course, due_at=DUE, attempt_limit=1)
    at(-2)
    course.submit(ONE_SLIP)
    at(-1)
    assert accept(course, [save(course, RIGHT).id]) == []


def test_nothing_typed_after_solutions_are_released_is_kept(course):
    save(course, ONE_SLIP)
    course.release()
    for send in (save, type(course).submit):
        with pytest.raises(Refusal, match="released"):
            send(course, RIGHT)
    assert saved(course) == ONE_SLIP


def test_the_limit_holds_among_concurrent_saves_and_submissions(course):
    def send(number):
        with suppress(Refusal):
            save(course, {"T1": str(number)})
            course.submit({"T2": str(number)}, marked=False)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(send, range(8)))
    assert [attempt.number for attempt in course.work().attempts] == [1, 2, 3]
