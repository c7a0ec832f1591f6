"""The LMS's gradebook follows what each student sees."""

import random
from datetime import datetime

import pytest

from gradebook import outbox
from gradebook.answering.submitting import own_work
from gradebook.grades.excusals import set_excused
from gradebook.grades.reading import own_term
from gradebook.grades.totals import EntryStatus
from gradebook.lti import passback
from gradebook.marking import by_hand
from gradebook.marking.marking_jobs import mark_submission
from gradebook.people.courses import set_archived
from gradebook.tables import Feedback, LateWork, LmsCall, now
from gradebook.teaching.groups import limit_colleague
from gradebook.teaching.releasing import release_solutions
from gradebook.teaching.term_changes import Whom
from gradebook.teaching.withdrawing import withdraw_assignment
from grader.messages import Message
from tests.support.answering import change_assignment
from tests.support.campus import LECTURER, PICKING, SAM, deliver, deliver_all, errands
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.lms import Activity
from tests.support.retakes import give_retake
from tests.support.term import Homework, hours, let_pass, timed_test

pytestmark = pytest.mark.both_databases
CANVAS = "https://canvas.instructure.com/lti/submission"  # says that it is no new attempt


@pytest.fixture
def linked(campus):
    campus.link().fetch()
    return campus


def on_scores(answer):
    return lambda request: answer() if request.path.endswith("/scores") else None


def set_total(course, work, points):
    by_hand.set_total(*course.as_instructor, work.id, points, "Agreed")


def test_each_change_of_the_counted_score_goes_once_though_nobody_has_launched(linked, course):
    linked.pick()
    assert linked.sent() == {}
    receipt = course.submit(ONE_SLIP, marked=False)
    assert linked.sent() == {}
    mark_submission(course.database, receipt.submission_id)
    assert linked.sent() == {"u1": (19, 20)}
    course.submit({"T1": "1.1"})
    assert linked.sent() == {"u1": (19, 20)}
    by_hand.mark_step(*course.as_instructor, course.work().id, 1, "phi4", 0.5, "Nearly")
    assert linked.sent() == {"u1": (19.5, 20)}
    history = linked.lms.history["1", "u1"]
    assert len(history) == 2 and "Arrived: 1" in linked.teacher.get(linked.page).text
    # Canvas judges lateness by it.
    handed_in = datetime.fromisoformat(history[1]["submission"]["submittedAt"])
    assert [CANVAS in each for each in history] == [False, True]
    assert abs((handed_in - course.work().attempts[0].received_at).total_seconds()) < 0.001


def test_a_zero_goes_only_if_staff_choose_and_a_late_mark_or_an_extension_replaces_it(
    linked, course, database
):
    homework = Homework(course, due_at=hours(1), late_work=LateWork.FLAT, late_penalty=0.25)
    linked.pick(homework.id)
    linked.teacher.press(linked.page, "Save", {"sends_zeros": "y"})
    assert linked.sent() == {}
    let_pass(database, hours=2)
    assert linked.sent() == {"u1": (0, 20), "u2": (0, 20), "u3": (0, 20)}
    homework.submit(RIGHT)
    set_excused(*course.as_instructor, course.students[1].id, [homework.key])
    assert linked.sent() == {"u1": (15, 20), "u3": (0, 20)}
    homework.change(due_at=hours(5))
    assert linked.sent() == {"u1": (20, 20)}
    homework.change(due_at=hours(-1))
    linked.teacher.press(linked.page, "Save", {"sends_zeros": None})
    assert linked.sent() == {"u1": (15, 20)}


def test_a_hidden_score_waits_for_the_release_and_a_tests_for_its_close(linked, course, database):
    homework, test = Homework(course, feedback=Feedback.RECEIPT, due_at=hours(1)), timed_test(course)
    linked.pick(homework.id), linked.pick(test.id)
    homework.submit(12)
    test.start()
    test.submit(7)
    assert linked.sent("1") == linked.sent("2") == linked.lms.history == {}
    let_pass(database, hours=1)
    assert linked.sent("2") == {}
    let_pass(database, hours=2)
    assert (linked.sent("1"), linked.sent("2")) == ({}, {"u1": (7, 20)})
    release_solutions(*course.as_instructor, homework.id)
    assert linked.sent("1") == {"u1": (12, 20)}


def test_a_score_that_is_hidden_while_it_waits_in_the_outbox_does_not_go(linked, course, database):
    linked.pick()
    linked.sent()
    course.submit(RIGHT)
    passback.queue_changed_scores(database)
    change_assignment(course, feedback=Feedback.RECEIPT)
    assert linked.sent() == linked.lms.history == {} and errands(database, LmsCall.SCORE) == []


@pytest.mark.parametrize("seed", range(2))
def test_whatever_happens_the_lms_ends_with_what_each_student_sees(linked, course, database, seed):
    chance = random.Random(seed)
    homework = Homework(
        course, problems=2, due_at=hours(3), late_work=LateWork.FLAT, late_penalty=0.1, attempt_limit=20
    )
    linked.pick(homework.id)
    linked.teacher.press(linked.page, "Save", {"sends_zeros": "y"})
    acts = [
        lambda who: homework.submit(chance.randint(1, 20), who, chance.randrange(2)),
        lambda who: set_total(course, homework.work(who), chance.randint(0, 20)),
        lambda who: homework.change(feedback=chance.choice(list(Feedback))),
        lambda who: homework.change(due_at=hours(chance.choice((-3, 3)))),
        lambda who: set_excused(
            *course.as_instructor, course.students[who].id, [homework.key] * chance.randrange(2)
        ),
    ]
    for _ in range(12):
        for _ in range(2):
            chance.choice(acts)(chance.randrange(3))
            linked.lms.meddle = on_scores(lambda: chance.choice((None, ("", 500))))
            deliver_all(database)
        linked.lms.meddle = lambda request: None
        deliver_all(database)
        seen = {}
        for place, student in enumerate(course.students, 1):
            term = own_term(database, student, own_work(database, student.id))
            entry = next(entry for item, entry in term.entries.items() if item.key == homework.key)
            if entry.status in (EntryStatus.SCORED, EntryStatus.MISSING):
                seen[f"u{place}"] = (round(entry.points or 0, 2), 40)
        assert linked.sent() == seen


def test_a_withdrawn_assignments_scores_are_cleared(linked, course):
    linked.pick()
    course.submit(RIGHT)
    assert linked.sent() == {"u1": (20, 20)}
    withdraw_assignment(*course.as_instructor, course.assignment.id)
    assert linked.sent() == {}


def test_an_older_score_that_arrives_late_does_not_overwrite_a_newer_one(linked, course, database):
    linked.pick()
    linked.sent()
    course.submit(ONE_SLIP)
    overtaken = []

    def overtake():
        """While the first call hangs, its lease ends and another server sends the next score."""
        if not overtaken:
            overtaken.append(course.submit(RIGHT))
            assert deliver_all(database) == []

    linked.lms.meddle = on_scores(overtake)
    assert deliver(database) == ["The LMS answered: HTTP 409 oldtimestamp"]
    assert linked.sent() == {"u1": (20, 20)} and errands(database, LmsCall.SCORE) == []


def test_a_score_whose_arrival_is_unknown_is_put_right_even_if_it_goes_back_to_the_old_one(
    linked, course, database, monkeypatch
):
    linked.pick()
    course.submit(ONE_SLIP)
    linked.sent()
    set_total(course, course.work(), 5)
    send = passback.ask_service

    def lose_the_reply(*arguments):
        send(*arguments)
        raise outbox.Undelivered(Message("lost"))

    with monkeypatch.context() as patch:
        patch.setattr(passback, "ask_service", lose_the_reply)
        deliver(database)
    set_total(course, course.work(), 19)
    deliver_all(database)
    assert [each["scoreGiven"] for each in linked.lms.history["1", "u1"]] == [19, 5, 19]


def test_staff_see_what_has_not_arrived_and_why_and_send_it_again(linked, course, database, ta):
    linked.pick()
    linked.sent()
    course.submit(RIGHT), course.submit(RIGHT, 2)
    linked.lms.meddle = on_scores(lambda: ({"error": "It is <b>unpublished"}, 422))
    assert len(deliver(database)) == 2
    assert "2 scores have not reached the LMS" in linked.teacher.get("/courses/1").text
    limit_colleague(*course.as_instructor, course.id, course.ta.id, ["A"])
    page = ta.get(linked.page)
    assert (
        '1 score has not reached the LMS. The LMS answered: HTTP 422 {"error":"It is <b>unpublished"} Sam Sample'
        in page.text
    )
    assert "Nguyễn" not in page.text
    linked.lms.meddle = lambda request: None
    ta.press(page, "Try the failed ones now")
    assert linked.sent()["u1"] == (20, 20)
    deliver_all(database)
    linked.lms.history.clear()
    linked.teacher.press(linked.page, "Send all scores again")
    assert linked.sent().keys() == {"u1", "u3"} and "not reached" not in linked.teacher.get("/courses/1").text


def test_the_lms_is_left_alone_for_as_long_as_it_asks(linked, course, database):
    linked.pick()
    linked.sent()
    course.submit(RIGHT)
    linked.lms.meddle = on_scores(lambda: ("", 429, {"Retry-After": "600"}))
    assert deliver(database) == ["The LMS asks for fewer requests."]
    assert 590 < (errands(database, LmsCall.SCORE)[0].due_at - now()).total_seconds() <= 600


def test_a_column_is_learned_from_a_launch_or_made_on_request_and_can_be_stopped(linked, course, database):
    activity, homework = linked.pick(), Homework(course, "Second")
    del linked.lms.line_items["1"]["resourceId"]
    course.submit(RIGHT), homework.submit(3)
    deliver(database)
    assert "no column for it yet" in linked.teacher.get(linked.page).text
    linked.come(SAM, activity)
    let_pass(database, hours=3)
    linked.teacher.press(linked.page, "Send its scores")
    assert linked.sent("1") == {"u1": (20, 20)} and linked.sent("2") == {"u1": (3, 20)}
    assert linked.lms.line_items["2"]["label"] == "Second"

    second = f"form[action$='/assignments/{homework.id}']"
    linked.teacher.press(linked.page, "Stop sending", within=second)
    homework.submit(9)
    assert linked.sent("2") == {"u1": (3, 20)}
    linked.teacher.press(linked.page, "Send its scores", within=second)
    assert linked.sent("2") == {"u1": (9, 20)} and len(linked.lms.line_items) == 2


def test_an_activity_that_is_given_another_assignment_gets_that_ones_scores(linked, course):
    activity, homework = linked.pick(), Homework(course, "Second")
    course.submit(RIGHT), homework.submit(3, student=1)
    assert linked.sent() == {"u1": (20, 20)}
    activity.custom = {"assignment": homework.work().assignment.link_key}
    linked.come(SAM, activity)
    assert linked.sent() == {"u2": (3, 20)}
    # The LMS still names the first one in that column.
    linked.teacher.press(linked.page, "Send its scores")
    assert (linked.sent("1"), linked.sent("2")) == ({"u2": (3, 20)}, {"u1": (20, 20)})


def test_an_activity_that_is_deleted_is_noticed_and_one_that_is_added_again_is_filled(
    linked, course, database
):
    linked.pick()
    course.submit(ONE_SLIP)
    linked.sent()
    linked.pick()
    assert linked.sent("2") == {"u1": (19, 20)} and "several columns" in linked.teacher.get(linked.page).text
    del linked.lms.line_items["1"]
    course.submit(RIGHT)
    assert (
        linked.sent_at_last("2") == {"u1": (20, 20)}
        and errands(database, LmsCall.SCORE, LmsCall.COLUMN) == []
    )

    del linked.lms.line_items["2"]
    set_total(course, course.work(), 18)
    linked.sent_at_last()
    let_pass(database, hours=1)
    assert "1 assignment has no column in the LMS" in linked.teacher.get("/courses/1").text
    linked.teacher.press(linked.page, "Make a column")
    assert linked.sent("3") == {"u1": (18, 20)} and "no column" not in linked.teacher.get("/courses/1").text


def test_selecting_an_activitys_content_again_raises_no_alarm(linked, database):
    linked.pick()
    linked.sent()
    page = linked.lms.launch(linked.teacher, LECTURER, PICKING)
    linked.teacher.press(page, "Add to the LMS", {"assignments": 1})
    deliver(database)
    assert "column" not in linked.teacher.get(linked.page).text
    let_pass(database, hours=3)
    assert deliver(database) == errands(database, LmsCall.COLUMN) == []


def test_stopping_holds_for_a_column_that_turns_up_later(linked, course):
    activity = linked.pick()
    linked.teacher.press(linked.page, "Stop sending")
    linked.come(SAM, activity)
    course.submit(RIGHT)
    assert linked.sent() == {}


@pytest.mark.parametrize("why", ["gone from the LMS", "archived"])
def test_a_refused_score_is_not_tried_for_ever(linked, course, database, why):
    linked.pick()
    course.submit(RIGHT)
    linked.lms.meddle = on_scores(lambda: ("", 400))
    linked.sent_at_last()
    if why == "archived":
        set_archived(*course.as_instructor, course.id, True)
        let_pass(database, days=2)
    else:
        linked.lms.members["course-1"].remove(SAM)
        linked.fetch()
        assert "1 student is not matched" in linked.teacher.get(linked.page).text
    assert deliver_all(database) == deliver(database) == errands(database, LmsCall.SCORE) == []


def test_columns_that_differ_only_in_their_query_are_kept_apart(linked, course):
    homework, asked = Homework(course, "Second"), {}
    course.submit(RIGHT), homework.submit(3)
    for id, assignment in enumerate((course.assignment, homework.work().assignment)):
        column = f"{linked.lms.address}/column.php?id={id}"
        linked.come(SAM, Activity(custom={"assignment": assignment.link_key}, line_item=column))

    def take(request):
        if request.path.endswith("/scores"):
            asked[request.args["id"]] = request.json["scoreGiven"]
            return ""
        return None

    linked.lms.meddle = take
    assert deliver(course.database) == [] and asked == {"0": 20, "1": 3}


def test_saving_an_old_roster_does_not_stop_the_scores_of_one_who_has_joined_since(campus, course):
    activity = campus.link().pick()
    campus.lms.members["course-1"].remove(SAM)
    preview = campus.preview()
    campus.come(SAM, activity)
    assert "Students added: 0" in campus.teacher.press(preview, "Save the roster").text
    course.submit(RIGHT)
    assert campus.sent() == {"u1": (20, 20)}


def test_a_retake_replaces_the_score_once_it_counts(linked, course):
    linked.pick()
    course.submit({"T1": "1.1"})
    assert linked.sent() == {"u1": (1, 20)}
    give_retake(*course.as_instructor, course.assignment.id, Whom(course.students[0].id))
    assert linked.sent() == {"u1": (1, 20)}
    set_total(course, own_work(course.database, course.students[0].id)[-1], 17)
    assert linked.sent() == {"u1": (17, 20)}
