import pytest

from gradebook.records.pending import with_open_query
from tests.support.answering import attach_and_query, change_assignment
from tests.support.courses import ONE_SLIP


@pytest.fixture
def attempt(course):
    course.submit(ONE_SLIP)
    return f"/work/{course.work().id}/attempts/1"


def queried(course):
    with course.database.reading() as session:
        return with_open_query(session, [course.work().part_id])


def test_a_query_reaches_a_ta_once_and_the_reply_reaches_the_student(student, ta, course, attempt):
    for _ in range(2):
        page = student.post(f"{attempt}/query", {"step": "phi4", "question": "<b>Why</b>\0?"})
    assert "Waiting for a reply" in page.text
    assert queried(course) == {course.work().id}
    assert "<b>Why</b>\ufffd?" in ta.get(f"/review/{course.work().id}").text
    [form] = ta.get(f"/courses/{course.id}/queries").html.select("form.reply")

    assert "No query is waiting" in ta.post(form["action"], {"reply": "See the sum.", "from-list": "1"}).text
    assert queried(course) == set()
    assert "Query answered" in student.get("/work").text
    page = student.get(attempt)
    assert "See the sum." in page.text
    assert "0.00167" not in page.text


@pytest.mark.parametrize(
    ("feedback", "step", "status"),
    [("score", "", 200), ("score", "T1", 422), ("receipt", "", 422), ("verdicts", "nothing", 422)],
)
def test_only_a_mark_that_is_shown_can_be_queried(student, course, attempt, feedback, step, status):
    change_assignment(course, feedback=feedback)
    page = student.post(f"{attempt}/query", {"step": step, "question": "Please look again."})
    assert page.status == status
    assert "Please look again." in page.text


def test_a_second_reply_replaces_nothing_and_is_shown_back(ta, instructor, student, course, attempt):
    address = f"/review/{course.work().id}/queries/{attach_and_query(course)[1]}"
    ta.post(address, {"reply": "The first reply"})
    page = instructor.post(address, {"reply": "The second reply"})
    assert (page.status, page.html.textarea.text.removeprefix("\r\n")) == (422, "The second reply")
    assert "The first reply" in student.get(attempt).text
