import re

import pytest

from gradebook.answering import submitting
from tests.support.courses import ONE_SLIP, RIGHT


@pytest.fixture
def form(course):
    return f"/work/{course.work().id}"


def answers_in(page):
    return {name: text for name, text in page.fields("#answers").items() if name in RIGHT}


def test_the_form_has_the_students_own_variant_and_a_field_for_each_step(student, form):
    page = student.get(form)
    assert answers_in(page) == dict.fromkeys(RIGHT, "")
    assert "Variant 1" in page.text
    assert "2.3" in page.html.select_one("figure svg").get_text()


def test_a_partly_filled_form_is_marked_and_comes_back_for_the_next_attempt(student, form):
    receipt = student.post(form, {"T1": "1.1", "T2": "-1200 N*m"})
    assert "2 of 20 points" in receipt.text
    assert "Blank" in receipt.html.select_one("[data-step=T3]").text
    assert answers_in(student.get(receipt.link("Try again")))["T2"] == "-1200 N*m"


@pytest.mark.parametrize(
    "text", ["about two", "5 MPa", '"><b>x', "9" * 5000, "nan"], ids=lambda text: text[:9]
)
def test_an_unreadable_answer_comes_back_with_its_cause_and_all_that_was_typed(student, form, course, text):
    typed = {**RIGHT, "T2": text}
    page = student.post(form, typed)
    assert (page.status, answers_in(page)) == (422, typed)
    assert [field["name"] for field in page.html.select("[aria-invalid]")] == ["T2"]
    assert page.html.select_one("#answer-T2-note").text
    assert course.work().attempts == ()


def test_a_double_tap_uses_one_attempt(student, form):
    first, second = student.post(form, ONE_SLIP), student.post(form, ONE_SLIP)
    assert second.path == first.path
    assert "already received" in second.text


def test_a_form_left_open_past_the_last_attempt_keeps_its_answers(student, form, course):
    for value in "123":
        course.submit({"T1": value})
    assert not student.get(form).html.select("#answers")
    page = student.post(form, RIGHT)
    assert "used all your attempts" in page.text
    assert answers_in(page) == RIGHT


def test_a_stale_form_keeps_its_answers_and_works_the_second_time(student, form):
    page = student.post(form, {**RIGHT, "csrf_token": "stale"})
    assert "20 of 20 points" in student.post(form, page.fields("#answers")).text


def test_answers_are_shown_back_after_a_lost_session_or_a_server_fault(visit, student, form, monkeypatch):
    monkeypatch.setattr(submitting, "submit", lambda *_: 1 / 0)
    for visitor, status, told in (
        (visit(), 403, "were not submitted"),
        (student, 500, "There is no receipt"),
    ):
        page = visitor.post(form, RIGHT)
        assert page.status == status
        assert told in page.text
        assert "T_max 1.2" in page.text


def test_an_oversized_form_is_refused_with_the_limit(student, form):
    page = student.post(form, {"T1": "1" * 200_000})
    assert page.status == 413
    assert "100 kB" in page.text


@pytest.mark.parametrize("wake_worker", [lambda id: None], ids=["no worker"])
def test_with_no_worker_the_receipt_says_that_the_marks_will_come(student, form, ta, course):
    page = student.post(form, RIGHT)
    assert course.work().attempts[0].receipt in page.text
    assert "Marking…" in page.text
    assert student.get(f"{page.path}/marks").html.select_one("h2[data-waiting]").text == "Marking…"
    assert student.get(f"{page.path}/feedback.pdf").status == 404
    assert "Being marked" in ta.get(f"/review/{course.work().id}").text


def test_the_key_reaches_no_page_figure_or_pdf_until_release(student, instructor, form, course):
    # d_min, θ, τ1, τ_max and φ1, under either convention and to any number of digits.
    key = re.compile(r"\b(42\.[124]|0\.03[67]|25\.[459]|28\.[23]|27\.[78]|0\.020[1-5])")

    def everything_shown():
        """Follows every link, and reads text and field values, but not the figures' coordinates."""
        waiting, shown = {"/work", f"{form}/solution", f"{form}/attempts/1/marks"}, {}
        while waiting:
            page = student.get(url := waiting.pop())
            shown[url] = f"{page.text} {answers_in(page)}"
            waiting |= {link["href"].split("#")[0] for link in page.html.select("a[href^='/']")} - set(shown)
        shown["handouts"] = instructor.get(f"/assignments/{course.assignment.id}/handouts.pdf").text
        shown["sheet from staff"] = instructor.get(f"/review/{course.work().id}/attempts/1/feedback.pdf").text
        return shown

    for value in "789":
        student.post(form, {"d_min": value, "tau1": value, "phi1": value})
    sheet, before = f"{form}/attempts/3/feedback.pdf", everything_shown()
    assert "Wrong" in before[sheet]
    assert [url for url, text in before.items() if key.search(text) or "Worked solution" in text] == []

    course.release()
    after = everything_shown()
    for url in (sheet, f"{form}/solution", f"{form}/attempts/3", "sheet from staff"):
        assert key.search(after[url]), url
    assert "Worked solution" in after[sheet]
