"""What the mechanisms of `test_second_click` show, and their edges."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from gradebook.teaching import assignments
from tests.support.courses import PASSWORD, SampleCourse


@pytest.fixture
def settings(course):
    return f"/assignments/{course.assignment.id}/settings"


def test_a_stale_form_comes_back_with_both_changes_and_then_saves_both(instructor, course, settings):
    first, second = instructor.get(settings), instructor.get(settings)
    instructor.press(first, "Save", {"opens_at": "2090-01-02T09:00", "allows_practice": "y"})
    shown = instructor.press(second, "Save", {"title": "Exam", "late_penalty": "12,5"})
    stored = course.results.assignment
    assert stored.opens_at and stored.title == "Homework" and shown.status == 409

    instructor.press(shown, "Save")
    stored = course.results.assignment
    assert (stored.opens_at.year, stored.allows_practice, stored.title, stored.late_penalty) == (
        2090,
        True,
        "Exam",
        0.125,
    )


def test_a_refused_form_is_still_checked_when_it_is_sent_again(instructor, course, settings):
    refused = instructor.press(settings, "Save", {"attempt_limit": "0"})
    assert refused.status == 422 and refused.html.select("[name=attempt_limit][aria-invalid]")
    instructor.press(settings, "Save", {"title": "Exam"})
    assert "Title: was Homework, now Exam." in instructor.press(refused, "Save", {"attempt_limit": "2"}).text


def test_the_same_change_or_another_language_is_no_conflict(instructor, course, settings):
    instructor.press(settings, "Save", {"late_penalty": "1.125"})
    page = instructor.get(settings)
    instructor.press(settings, "Save", {"title": "Exam"})
    instructor.post("/language", {"language": "vi"})  # where 1.125 would be a thousand
    instructor.press(page, "Save", {"title": "Exam", "attempt_limit": "2"})
    stored = course.results.assignment
    assert (stored.attempt_limit, stored.late_penalty) == (2, 0.01125)


def test_dates_typed_for_one_time_zone_are_not_saved_in_another(instructor, course, settings):
    page = instructor.get(settings)
    instructor.press(f"/courses/{course.id}/settings", "Save", {"time_zone": "Asia/Shanghai"})
    assert "Time zone: was UTC" in instructor.press(page, "Save", {"due_at": "2090-01-03T23:59"}).text


def test_a_change_between_the_check_and_the_saving_is_caught(instructor, course, settings, monkeypatch):
    save = assignments.update_assignment

    def overtaken(*arguments):
        with ThreadPoolExecutor() as elsewhere:
            elsewhere.submit(save, *arguments[:3], assignments.AssignmentSettings("Exam")).result()
        save(*arguments)

    monkeypatch.setattr(assignments, "update_assignment", overtaken)
    assert instructor.press(settings, "Save", {"attempt_limit": "2"}).status == 409
    assert course.results.assignment.title == "Exam"


@pytest.mark.parametrize("seen", ["", "[]", '{"language": "xx", "fields": {}, "facts": {}}', "[" * 5000])
def test_a_damaged_form_changes_nothing(instructor, course, settings, seen):
    assert instructor.press(settings, "Save", {"title": "Exam", "form-seen": seen}).status == 400
    assert course.results.assignment.title == "Homework"


def test_a_form_sent_again_after_others_does_not_claim_to_have_acted(instructor, course):
    page = f"/students/{course.students[0].id}"
    leaving = instructor.get(page).filled("Mark as having left")
    instructor.press(instructor.post(*leaving), "Take the student back")
    again = instructor.post(*leaving)
    assert course.students[0].left_at is None
    assert again.notices[0] == "This form was sent before, so nothing was done again."


def test_a_page_opened_anew_acts_anew(instructor, course):
    for _ in range(2):
        instructor.press(f"/courses/{course.id}/students", "Add the student", {"name": "Twin Sample"})
    assert len(course.students) == 5


def test_another_browser_cannot_have_a_forms_reply(visit, database):
    account = SampleCourse(database).instructor
    first, second = visit(), visit()
    sent = first.get("/sign-in").filled("Sign in", {"login": account.login, "password": PASSWORD})
    assert first.post(*sent).path == "/courses"
    second.get("/sign-in")
    assert second.post(*sent).status == 400 and second.get("/courses").path == "/sign-in"


def test_a_box_that_starts_clear_is_saved_as_a_browser_sends_it(course, instructor):
    page = instructor.get(f"/assignments/{course.assignment.id}/settings")
    instructor.press(
        page, "Save", {"allows_practice": page.html.select_one("[name=allows_practice]")["value"]}
    )
    assert course.work().assignment.allows_practice
