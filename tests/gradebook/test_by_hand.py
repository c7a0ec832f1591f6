"""Marks by hand, and answers entered from paper."""

from datetime import timedelta

import pytest

from gradebook.answering import paper
from gradebook.marking import by_hand
from gradebook.marking.marking_jobs import mark_submission
from gradebook.records.log import read_log
from gradebook.tables import LateWork, now
from grader.messages import Refusal
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import allow_drawing, answers_file, change_terms
from variants.catalogue import built_in_problem
from variants.importing.answer_table import read_handed_in


@pytest.fixture
def on_work(course):
    return course.database, course.ta.id, course.work().id


def test_a_step_mark_can_make_its_attempt_the_best(course, on_work):
    course.submit({**ONE_SLIP, "tau_max": ""})
    course.submit({**ONE_SLIP, "phi4": "0.888"})
    by_hand.mark_step(*on_work, 1, "phi4", 0.5, "Right method")
    assert (course.work().counted.number, course.work().points) == (2, 19)
    by_hand.mark_step(*on_work, 1, "tau_max", 1, "It is on the drawing")
    assert (course.work().counted.number, course.work().points) == (1, 19.5)
    by_hand.take_back_step(*on_work, 1, "tau_max")
    assert course.work().points == 19


def test_taking_back_a_total_that_was_set_twice_leaves_the_automatic_score(course, on_work):
    course.submit(ONE_SLIP)
    for points in (5, 0, 0):
        by_hand.set_total(*on_work, points, "Copied")
    assert course.work().points == 0
    for _ in range(2):
        by_hand.take_back_total(*on_work)
    assert course.work().points == 19
    entries = read_log(course.database, course.ta.id, course.id, search="007").entries
    assert [str(entry.what).rpartition(": ")[2] for entry in entries] == [
        "points were 0.0, now 19.0]",
        "points were 5.0, now 0.0]",
        "points were 19.0, now 5.0]",
    ]


def test_a_drawing_adds_its_points(course, on_work):
    with pytest.raises(Refusal, match="no points for hand-drawn"):
        by_hand.mark_drawing(*on_work, 0, "")
    allow_drawing(course, 4)
    course.submit(ONE_SLIP)
    by_hand.mark_drawing(*on_work, 2.5, "")
    assert (course.work().points, course.work().max_points) == (21.5, 24)
    by_hand.take_back_drawing(*on_work)
    assert course.work().points == 19


def test_a_mark_needs_a_reason_a_marked_attempt_and_possible_points(course, on_work):
    course.submit(ONE_SLIP)
    course.submit(RIGHT, marked=False)
    for *refused, cause in [
        (1, "phi4", 1.01, "Why", "from 0 to 1"),
        (1, "phi4", -1, "Why", "from 0 to 1"),
        (1, "phi4", float("nan"), "Why", "from 0 to 1"),
        (1, "phi4", 1, " ", "Reason"),
        (1, "phi9", 1, "Why", "Step"),
        (2, "phi4", 1, "Why", "not marked"),
    ]:
        with pytest.raises(Refusal, match=cause):
            by_hand.mark_step(*on_work, *refused)
    assert course.work().points == 19


def test_the_stated_time_decides_the_penalty_and_an_earlier_one_mends_it(course, on_work):
    due = now() - timedelta(days=3)
    change_terms(course, attempt_limit=1, due_at=due, late_work=LateWork.FLAT, late_penalty=0.25)

    def enter(moment):
        receipt = paper.enter_answers(*on_work, RIGHT, "en", moment)
        mark_submission(course.database, receipt.submission_id)
        return receipt.is_repeat, course.work().points

    assert enter(due + timedelta(hours=1)) == (False, 15)
    assert enter(due + timedelta(hours=2)) == (True, 15)
    assert enter(due) == (False, 20)
    assert enter(due - timedelta(hours=1)) == (True, 20)
    assert course.work().counted.entered_by == course.ta.id
    with pytest.raises(Refusal, match="future"):
        enter(now() + timedelta(minutes=5))


def entry(course, content):
    rows, _ = read_handed_in(content, "answers.csv", built_in_problem("shaft-design"), "en")
    return course.database, course.ta.id, course.work().part_id, rows, "en", now()


def test_the_same_file_twice_adds_nothing_even_after_the_student_submits(course):
    content = answers_file({"student": "007", **ONE_SLIP}, {"student": "008", **RIGHT})
    assert len(paper.enter_rows(*entry(course, content))) == 2
    course.submit(RIGHT)
    assert paper.enter_rows(*entry(course, content)) == []
    assert [len(course.work(each).attempts) for each in range(3)] == [2, 1, 0]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([{"student": "007", "variant": "2", **RIGHT}], "was issued variant 1"),
        ([{"student": "777", **RIGHT}], "Nobody with this id"),
        ([{"student": "007", **RIGHT}, {"student": "007", **ONE_SLIP}], "more than one row"),
        ([{"student": "007", **RIGHT, "T1": "1/1/2030"}], "date"),
        ([{"student": "007", **RIGHT, "T1": "much"}], "T1"),
        ([{"student": "007", "variant": "1", **dict.fromkeys(RIGHT, "")}], "no answers"),
    ],
)
def test_a_doubtful_row_is_left_out_and_the_others_go_in(course, rows, cause):
    asked = entry(course, answers_file(*rows, {"student": "009", "variant": "01", **RIGHT}))
    assert cause in str(paper.preview_rows(*asked)[0].faults[0])
    paper.enter_rows(*asked)
    assert [len(course.work(each).attempts) for each in range(3)] == [0, 0, 1]
