"""The server's clock in a timed test."""

from datetime import timedelta

import pytest

from gradebook.answering.submitting import own_work
from gradebook.marking.by_hand import set_total
from gradebook.marking.marking_jobs import mark_submission
from gradebook.people.tries import TooManyTries
from gradebook.tables import Counted, LateWork
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.groups import set_groups
from gradebook.teaching.releasing import Audience, release_solutions
from gradebook.teaching.retakes import give_previewed, preview_retakes
from gradebook.teaching.term_changes import Whom
from gradebook.timed.sitting import WRONG_CODES, finish_test
from gradebook.timed.supervising import accept_left_over, give_time, open_sitter
from grader.messages import Refusal
from tests.support.courses import SampleCourse
from tests.support.scores import assert_scores_are_fresh
from tests.support.term import Homework, collect, hours, let_pass, timed_test


@pytest.fixture
def course(database):
    yield SampleCourse(database, issued=False)
    assert_scores_are_fresh(database)


def test_the_time_runs_from_each_students_own_start_and_the_last_draft_is_submitted(course):
    test = timed_test(course, problems=2)
    test.start(0)
    let_pass(course.database, minutes=20)
    test.start(0)  # from another device, which does not wind the clock up again
    test.start(1)
    test.submit(4)
    for student, problem, count in ((0, 0, 9), (0, 1, 3), (1, 0, 5)):
        test.draft(count, student, problem)
    let_pass(course.database, minutes=10, seconds=5)
    assert collect(course.database) == 0  # what is on its way may still arrive
    let_pass(course.database, seconds=15)
    assert [collect(course.database), collect(course.database)] == [2, 0]
    assert (test.standing(0).points, test.standing(1).points) == (12, None)
    assert not any(each.is_late or each.entered_by for each in test.standing(0).attempts)
    with pytest.raises(Refusal, match="Your test is over"):
        test.submit(20)
    assert (collect(course.database), test.standing(0).points) == (0, 12)


def test_the_window_cuts_the_time_short_and_extra_time_moves_both(course):
    test = timed_test(course, due_at=(closing := hours(0.25)))
    give_time(*test.staff, test.work(1).id, 10)
    give_time(*test.staff, test.work(2).id, 60)
    for student in range(3):
        test.start(student)
    ends = [test.work(student).terms.ends_at - closing for student in range(3)]
    assert ends == [timedelta(minutes=each) for each in (0, 10, 60)]


def test_it_cannot_be_started_outside_its_window_or_answered_before_the_start(course):
    test = timed_test(course, opens_at=hours(1))
    with pytest.raises(Refusal, match="not open yet"):
        test.start()
    let_pass(course.database, minutes=61)
    for act in (test.submit, test.draft):
        with pytest.raises(Refusal, match="not started"):
            act(5)
    let_pass(course.database, minutes=59)
    with pytest.raises(Refusal, match="has closed"):
        test.start()


def test_the_room_code_is_needed_once_and_cannot_be_guessed_at(course):
    test = timed_test(course, room_code="Hall 7")
    test.start(0, " hall7 ")
    test.start(0)
    for guess in range(WRONG_CODES):
        with pytest.raises(Refusal, match="not the room code"):
            test.start(1, str(guess))
    with pytest.raises(TooManyTries):
        test.start(1, "Hall 7")
    test.start(2, "HALL 7")
    assert [test.work(student).terms.awaits_start for student in range(3)] == [False, True, False]


def test_finishing_submits_the_drafts_and_nothing_can_be_sent_from_the_corridor(course):
    test = timed_test(course)
    test.start()
    test.draft(7)
    work = test.work()
    (submission_id,) = finish_test(course.database, work.student.id, work.id)
    mark_submission(course.database, submission_id)
    with pytest.raises(Refusal, match="Your test is over"):
        test.submit(20)
    let_pass(course.database, hours=1)
    assert (collect(course.database), test.standing().points) == (0, 7)


def test_more_time_reopens_a_test_that_has_run_out_until_it_has_closed(course):
    test = timed_test(course, attempt_limit=1)
    test.start()
    test.draft(7)
    let_pass(course.database, minutes=31)
    assert collect(course.database) == 1
    test.draft(9)  # the phone is online again
    give_time(*test.staff, test.work().id, 10)
    assert (collect(course.database), test.work().is_open) == (0, True)
    let_pass(course.database, minutes=10)
    assert (collect(course.database), test.standing().points) == (1, 9)
    let_pass(course.database, hours=2)
    with pytest.raises(Refusal, match="has closed for this student"):
        give_time(*test.staff, test.work().id, 600)


def test_answers_that_arrive_after_the_end_wait_for_staff(course):
    test = timed_test(course)
    test.start()
    test.draft(7)
    let_pass(course.database, minutes=31)
    test.draft(15)  # before the sweeper has come
    assert (collect(course.database), test.standing().points) == (1, 7)
    (submission_id,) = accept_left_over(course.database, course.ta.id, test.work().id)
    mark_submission(course.database, submission_id)
    assert (test.standing().points, open_sitter(*test.staff, test.work().id).left_over) == (15, {})


def test_a_retake_has_its_own_window_and_start_and_keeps_the_extra_time(course):
    test, whom = timed_test(course), Whom(course.students[0].id)
    give_time(*test.staff, test.work().id, 15)
    test.start()
    test.submit(5)
    let_pass(course.database, hours=3)
    with pytest.raises(Refusal, match="needs a deadline of its own"):
        preview_retakes(*test.staff, test.id, whom)
    give_previewed(
        *test.staff,
        test.id,
        preview_retakes(*test.staff, test.id, whom, due_at=hours(26), opens_at=hours(24)),
    )
    with pytest.raises(Refusal, match="not open yet"):
        test.start()
    let_pass(course.database, hours=24)
    test.start()
    test.submit({"M_R": "123"})

    def shown():
        return [each.points for each in own_work(course.database, course.students[0].id)]

    assert (test.work().terms.minutes, shown()) == (45, [5, None])
    let_pass(course.database, hours=3)
    assert shown() == [5, 0]


def test_the_last_answers_count_whatever_the_limit_of_attempts(course):
    test = timed_test(course, attempt_limit=1)
    test.start()
    test.submit(3)
    test.draft(20)
    let_pass(course.database, minutes=31)
    assert (collect(course.database), test.standing().points) == (1, 20)


@pytest.mark.parametrize("change", ["release", "deadline", "minutes"])
def test_drafts_are_submitted_at_the_end_wherever_that_is_moved(course, change):
    test = timed_test(course)
    test.start()
    let_pass(course.database, minutes=31 if change == "minutes" else 5)
    test.draft(7)
    if change == "release":
        release_solutions(*test.staff, test.id)
    else:
        test.change(**({"minutes": 33} if change == "minutes" else {"due_at": hours(0.05)}))
        assert collect(course.database) == 0
        let_pass(course.database, minutes=4)
    assert (collect(course.database), test.standing().points) == (1, 7)


def test_nobodys_time_can_be_ended_in_the_past_or_left_without_a_window(course):
    test = timed_test(course, due_at=None, dates=dict.fromkeys("AB", Dates(None, hours(2))))
    test.start()
    let_pass(course.database, minutes=20)
    with pytest.raises(Refusal, match="would be up in the past"):
        test.change(minutes=10)
    with pytest.raises(Refusal, match="Group B: A timed test needs a deadline"):
        set_groups(*test.staff, test.id, None, {"A": Dates(None, hours(2))})


def test_a_paper_closes_the_whole_test_to_the_phone(course):
    test = timed_test(course, problems=2)
    set_total(*test.staff, test.work(0, 1).id, 12, "On paper")
    with pytest.raises(Refusal, match="Your paper has been handed in"):
        test.start()
    assert open_sitter(*test.staff, test.work().id).progress == "on_paper"


def test_solutions_for_those_who_have_finished_wait_until_the_test_closes(course):
    test = timed_test(course)
    test.start()
    let_pass(course.database, minutes=40)
    assert release_solutions(*test.staff, test.id, Audience.FINISHED) == 0
    let_pass(course.database, hours=2)
    assert release_solutions(*test.staff, test.id, Audience.FINISHED) == 3


def test_settings_that_would_spoil_a_test_are_refused_or_put_right(course):
    test = timed_test(course, late_work=LateWork.FLAT, counted=Counted.BEST)
    assert (test.work().assignment.late_work, test.work().assignment.counted) == ("refused", "last")
    with pytest.raises(Refusal, match="needs a deadline"):
        Homework(course, minutes=10)
    with pytest.raises(Refusal, match="cannot be returned"):
        timed_test(course, needs_acceptance=True)
    test.start()
    with pytest.raises(Refusal, match="have begun it"):
        test.change(minutes=None)
