from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from gradebook.access import NotFound
from gradebook.answering import disclosure, submitting
from gradebook.database import Database
from grader.marking import mark
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse


def test_the_text_is_stored_as_typed_and_marked(course):
    typed = {**RIGHT, "T1": " 1100 N·m "}
    course.submit({**typed, "not_a_step": "1"})
    (attempt,) = course.work().attempts
    assert attempt.typed == typed
    assert attempt.marks.score == 1
    assert attempt.received_at.utcoffset().total_seconds() == 0


def test_stored_marks_read_back_as_the_grader_gave_them(course):
    typed = {**RIGHT, "M_R": "1.1", "T1": "-1.1", "theta": "", "phi4": "0.777"}
    course.submit(typed)
    work = course.work()
    assert course.results.standings[0].work[0].counted.marks == mark(
        work.variant, read_sheet(work.variant.layout, typed, "en")
    )


def test_a_partly_filled_sheet_earns_its_points(course):
    course.submit({"M_R": "-1.1", "T1": "1.1"})
    marks = course.work().counted.marks
    assert (marks.points, marks.max_points, marks.steps["T2"].verdict) == (2, 20, "blank")


@pytest.mark.parametrize("answers", [{**RIGHT, "T2": "about two"}, {}, {"T1": "  "}])
def test_an_unreadable_or_empty_sheet_uses_no_attempt(course, answers):
    with pytest.raises(Refusal, match=r"[Nn]o attempt was used"):
        course.submit(answers)
    assert course.work().attempts == ()


def test_the_best_attempt_counts_and_a_fourth_is_refused(course):
    for answers in (ONE_SLIP, RIGHT, {"T1": "1.1"}):
        course.submit(answers)
    with pytest.raises(Refusal, match="all your attempts"):
        course.submit(ONE_SLIP)
    assert (course.work().counted.number, course.results.standings[0].score) == (2, 1)


def test_release_closes_the_assignment_and_opens_the_key(course):
    assert disclosure.released_key(course.work(), None) is None
    course.release()
    assert disclosure.released_key(course.work(), None).answers["d"] == pytest.approx(60)
    with pytest.raises(Refusal, match="closed"):
        course.submit(RIGHT)


def test_nobody_submits_for_a_classmate(database, course):
    with pytest.raises(NotFound):
        submitting.submit(database, course.students[1].id, course.work(0).id, RIGHT, "en")


def test_a_decimal_comma_is_read_in_the_courses_language(database):
    course = SampleCourse(database, language="ru")
    course.submit({id: text.replace(".", ",") for id, text in RIGHT.items()})
    assert course.work().counted.marks.score == 1


@pytest.mark.parametrize(("different_sheets", "accepted"), [(8, 3), (1, 1)])
def test_simultaneous_submissions_keep_the_limit_and_a_repeat_is_free(
    course, database_url, different_sheets, accepted
):
    work, together = course.work(), Barrier(8)

    def submit(index):
        own = Database(database_url)  # as a separate process would have
        together.wait()
        try:
            answers = {"T1": str(index % different_sheets + 1)}
            return submitting.submit(own, work.student.id, work.id, answers, "en").attempt
        except Refusal:
            return None
        finally:
            own.engine.dispose()

    with ThreadPoolExecutor(8) as pool:
        numbers = set(pool.map(submit, range(8))) - {None}
    assert numbers == {attempt.number for attempt in course.work().attempts} == set(range(1, accepted + 1))
