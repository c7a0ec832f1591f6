"""Submit on a page that has missed other answers asks first, and loses neither the answers nor their time."""

from datetime import timedelta

import pytest

from gradebook.answering.unsent import unsent_draft
from gradebook.people.languages import choose_language
from gradebook.tables import now
from tests.support.answering import change_assignment, close_in
from tests.support.courses import ONE_SLIP, RIGHT
from web.server.app_processes import RECEIVED_AT

pytestmark = pytest.mark.both_databases
SUBMIT, WAITING = "Submit answers", "Submit the waiting answers"


@pytest.fixture
def form(course):
    return f"/work/{course.work().id}"


@pytest.fixture
def laptop(visit, course):
    return visit().enter(course.students[0])


def ago(**time):
    return {"environ_overrides": {RECEIVED_AT: now() - timedelta(**time)}}


def attempts(course):
    return [each.points for each in course.work().attempts]


@pytest.fixture
def ask(student, laptop, course, form):
    """The phone's Submit comes ten minutes ago, after the laptop's button. The deadline has passed since."""

    def ask(button, answers=ONE_SLIP, minutes=10):
        close_in(course, 3600)
        older, newer = student.get(form), laptop.get(form)
        close_in(course, -300)
        laptop.press(newer, button, RIGHT, **ago(minutes=minutes + 1))
        return student.press(older, SUBMIT, answers, **ago(minutes=minutes))

    return ask


def test_an_old_page_uses_no_attempt_and_shows_both_sets(student, laptop, course, form):
    change_assignment(course, counted="last")
    older = student.press(form, "Save draft", {"T1": "7"})
    laptop.press(form, SUBMIT, RIGHT)
    page = student.press(older, SUBMIT)
    assert attempts(course) == [20]
    rows = [[cell.text for cell in row.select("td")] for row in page.html.select("tbody tr")]
    assert ["7", "1.1"] in rows and ["—", "no"] in rows
    assert "in place of attempt 1" in page.text

    page = student.press(page, "Keep attempt 1")
    assert (page.fields("#answers")["T1"], course.work().points) == ("1.1", 20)
    assert "nothing is submitted" not in page.text


def test_replacing_the_draft_does_not_hide_an_attempt_made_elsewhere(student, laptop, course, form):
    older = student.get(form)
    laptop.press(form, SUBMIT, RIGHT)
    address, fields = older.filled(SUBMIT, {"T1": "7"})
    student.post(f"{form}/draft", fields | {"draft-replace": "1"})
    page = student.post(address, fields | {"draft-seen": student.get(form).fields("#answers")["draft-seen"]})
    assert attempts(course) == [20]
    student.press(page, WAITING)
    assert attempts(course) == [20, 0]


@pytest.mark.parametrize(("button", "points"), [(WAITING, 19), ("Submit the draft", 20)])
def test_either_set_counts_from_the_first_press_on_any_device(ask, laptop, course, form, button, points):
    ask("Save draft")
    assert "Choose which answers" in laptop.get("/work").text
    page = laptop.press(laptop.get(form).link("Choose which answers"), button)
    assert "received and saved" in page.text
    [attempt] = course.work().attempts
    assert (attempt.points, attempt.is_late) == (points, False)
    assert timedelta(minutes=10) < now() - attempt.received_at < timedelta(minutes=11)
    assert "Choose which answers" not in laptop.get(form).text


def test_no_other_answers_get_that_time(ask, student, course, form):
    question = ask("Save draft")
    student.press(form, "Save draft", {"T1": "9"})
    for page in (
        student.press(question, WAITING, {"T1": "8"}),
        student.press(f"{form}/question", "Submit the draft"),
    ):
        assert "The deadline has passed" in page.text
    assert attempts(course) == []


def test_the_time_is_kept_for_a_week(ask, student, course, form):
    page = ask("Save draft", minutes=8 * 24 * 60)
    assert "Choose which answers" not in page.text
    assert "The deadline has passed" in student.post(form, ONE_SLIP).text
    assert attempts(course) == []


def test_once_the_key_is_out_staff_decide(ask, student, course):
    question = ask("Save draft")
    course.release()
    assert "Solutions are released" in student.press(question, WAITING).text
    assert attempts(course) == []
    assert unsent_draft(course.database, course.work()).draft.typed == ONE_SLIP


@pytest.mark.parametrize(
    ("button", "answers", "counted", "offered"),
    [
        ("Save draft", ONE_SLIP, "last", ONE_SLIP),
        ("Save draft", {"T1": "7"}, "best", RIGHT),
        (SUBMIT, ONE_SLIP, "best", ONE_SLIP),
        (SUBMIT, ONE_SLIP, "last", None),
    ],
)
def test_unanswered_staff_are_offered_them_where_they_do_no_harm(
    ask, course, button, answers, counted, offered
):
    change_assignment(course, counted=counted)
    ask(button, answers)
    left = unsent_draft(course.database, course.work())
    assert (left and left.draft.typed) == offered


def test_waiting_answers_are_read_in_the_language_that_they_were_typed_in(student, laptop, course, form):
    choose_language(course.database, course.students[0], "ru")
    older = student.get(form)
    laptop.post(f"{form}/draft", {"T2": "3"})
    student.post(form, older.fields("#answers") | {"T1": "1,100"})
    choose_language(course.database, course.students[0], "en")
    student.press(f"{form}/question", WAITING)
    assert attempts(course) == [1]


def test_a_second_click_gets_the_same_receipt_and_a_new_page_is_told_of_the_repeat(student, course, form):
    page = student.get(form)
    first, second = (student.press(page, SUBMIT, ONE_SLIP) for _ in range(2))
    assert second.notices == first.notices
    assert "no attempt was used" in student.press(form, SUBMIT).text
    student.press(form, SUBMIT, RIGHT)
    assert student.press(page, SUBMIT, ONE_SLIP).path == first.path
    assert attempts(course) == [19, 20]
    assert student.get(form).fields("#answers")["phi4"] == RIGHT["phi4"]
