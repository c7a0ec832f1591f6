from datetime import timedelta

import pytest

from gradebook.answering import unsent
from gradebook.answering.submitting import own_work
from gradebook.tables import now
from gradebook.teaching.retakes import Whom
from tests.support.answering import change_assignment
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.retakes import give_retake


@pytest.fixture
def form(course):
    return f"/work/{course.work().id}"


def test_the_button_saves_a_draft_for_another_device_and_uses_no_attempt(student, visit, course, form):
    assert (
        "Draft saved" in student.post(f"{form}/draft", {**student.get(form).fields("#answers"), **RIGHT}).text
    )
    phone = visit().enter(course.students[0])
    assert RIGHT.items() <= phone.get(form).fields("#answers").items()
    assert "Unsent draft" in phone.get("/work").text
    assert course.work().attempts == ()


@pytest.mark.parametrize("route", ["/draft", "", "/attachments"])
def test_an_older_tab_is_asked_before_it_replaces_newer_work(student, form, route):
    older = student.get(form).fields("#answers")
    student.post(f"{form}/draft", {**older, "T1": "5"})
    page = student.post(form + route, {**older, "T1": "seven"})
    assert not page.html.select_one("#draft-conflict").has_attr("hidden")
    assert student.post(f"{form}/draft", page.fields("#answers")).status == 409
    assert student.get(form).fields("#answers")["T1"] == "5"
    student.post(f"{form}/draft", {**page.fields("#answers"), "draft-replace": "1"})
    assert student.get(form).fields("#answers")["T1"] == "seven"


@pytest.mark.parametrize(("text", "days"), [("about two", 1), ("2", -1)], ids=["unreadable", "late"])
def test_a_refused_submission_is_kept(student, course, form, text, days):
    change_assignment(course, due_at=now() + timedelta(days=days))
    assert student.post(form, {"T1": text}).status == 422
    assert student.get(form).fields("#answers")["T1"] == text


def test_a_students_pages_are_not_kept_by_the_browser(student, form):
    assert student.get(form).headers["Cache-Control"] == "no-store"


def test_the_history_has_each_receipt_and_sheet(student, course, form):
    for answers in (ONE_SLIP, RIGHT):
        course.submit(answers)
    items = student.get(form).html.select(".history li")
    for item, attempt in zip(items, course.work().attempts, strict=True):
        assert attempt.receipt in item.text
        assert attempt.receipt in student.get(item.select("a")[-1]["href"]).text


def test_staff_see_unsent_drafts_and_an_instructor_accepts_all(visit, instructor, ta, course, monkeypatch):
    monkeypatch.setattr("web.first_tries.now", lambda: now() - timedelta(days=2))
    change_assignment(course, due_at=now() - timedelta(days=1))
    for place in (0, 1):
        visit().enter(course.students[place]).post(f"/work/{course.work(place).id}/draft", RIGHT)
    address = ta.get(f"/assignments/{course.assignment.id}").link("2 drafts were left unsent")
    assert not ta.get(address).html.select("main button")
    assert "25.94" in ta.get(f"/review/{course.work().id}").html.select_one("#unsent").text

    page = instructor.post(f"{address}/accept", instructor.get(address).fields("main section form"))
    assert "2 drafts are accepted" in page.text
    assert course.work().points == 20


def test_staff_are_told_of_a_draft_left_at_a_retakes_own_deadline(student, ta, course, monkeypatch):
    student.post(f"/work/{course.work().id}/draft", RIGHT)
    give_retake(
        *course.as_instructor,
        course.assignment.id,
        Whom(course.students[0].id),
        due_at=now() + timedelta(days=1),
    )
    retake = own_work(course.database, course.students[0].id)[-1]
    student.post(f"/work/{retake.id}/draft", RIGHT)
    page = f"/assignments/{course.assignment.id}"
    assert "left unsent" not in ta.get(page).text
    monkeypatch.setattr(unsent, "now", lambda: now() + timedelta(days=2))
    assert "1 draft was left unsent" in ta.get(page).text
