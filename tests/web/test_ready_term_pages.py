"""The pages of a ready term, for an instructor and a student."""

from datetime import timedelta

import pytest

from gradebook.grades.scheme import Weighting, set_scheme
from gradebook.grades.totals import Grading
from gradebook.tables import now
from gradebook.teaching import assignments
from gradebook.teaching.assignments import AssignmentSettings
from grader.solving import Variant
from tests.support.answering import change_assignment
from tests.support.term import Homework, hours
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

LATE_STUDENT = {"name": "Late Sample", "group": "A"}


def ticked(page):
    return [
        page.html.find(id=box["aria-labelledby"]).text for box in page.html.select("[name=chosen][checked]")
    ]


def test_a_refused_plan_keeps_what_was_typed_and_makes_no_course(instructor):
    typed = {"title": "Next", "plan": "torsion", "first-day-0": "2031-09-01", "last-day-0": "2031-09-02"}
    page = instructor.press("/courses/new", "Create course", typed)
    assert page.status == 422 and "must have 12 to 366 days" in page.text
    assert page.html.select_one("[name=plan][checked]")["value"] == "torsion"
    assert page.fields("main")["last-day-0"] == "2031-09-02"
    assert "Next" not in instructor.get("/courses").text


def test_a_student_has_only_what_has_opened_and_sees_when_the_rest_will(course, instructor, student):
    for title, days in (("Second", 7), ("Third", 14)):
        settings = AssignmentSettings(title, opens_at=now() + timedelta(days=days))
        assignments.update_assignment(*course.as_instructor, course.new_assignment(title).id, settings)
    page = instructor.get(instructor.get(f"/courses/{course.id}").link("Issue all"))
    assert ticked(page) == ["Second", "Third"]
    assert "Issued." in instructor.press(page, "Issue the ticked").notices[0]
    assert "Issue all" not in instructor.get(f"/courses/{course.id}").text

    home = student.get("/work")
    assert [each.get_text(" ").split()[:2] for each in home.html.select("#to-come li")] == [
        ["Second", "Opens"],
        ["Third", "Opens"],
    ]
    assert [link["href"] for link in home.html.select(".own-work a")] == [f"/work/{course.work().id}"]


def test_a_latecomer_gets_what_is_not_over_in_one_go(course, instructor):
    Homework(course, "Second", due_at=hours(30))
    Homework(course, "Third", due_at=hours(60))
    change_assignment(course, due_at=hours(-1))
    assert "Issue all" in instructor.post(f"/courses/{course.id}/students/new", LATE_STUDENT).notices[1]
    page = instructor.get(f"/courses/{course.id}/issue")
    assert ticked(page) == ["Second", "Third"] and "The deadline has passed." in page.text
    instructor.press(page, "Issue the ticked")
    waiting = instructor.get(f"/courses/{course.id}/issue").html.select("[name=chosen]:not([disabled])")
    assert [box["value"] for box in waiting] == [str(course.assignment.id)]


def test_a_test_without_a_window_cannot_be_ticked_or_sent(course, instructor):
    test = course.new_assignment("Test")
    assignments.update_assignment(*course.as_instructor, test.id, AssignmentSettings("Test", minutes=45))
    other = course.new_assignment("Second")
    page = instructor.get(f"/courses/{course.id}/issue")
    assert ticked(page) == ["Second"] and "needs a deadline" in page.text
    failed = instructor.press(page, "Issue the ticked", {"chosen": [str(test.id), str(other.id)]})
    assert failed.notices[0].startswith("Nothing was issued. Test: A timed test needs a deadline")


def test_one_draft_with_much_to_draw_is_issued_by_a_job(course, instructor, monkeypatch):
    monkeypatch.setattr("web.views.instructor.assignments.MOST_DRAWN_AT_ONCE", 1)
    drawn = draw_variants(built_in_problem("punching"), 1, "seed")
    draft = assignments.create_assignment(*course.as_instructor, course.id, "Punches", 3, drawn, "seed")
    reply = instructor.press(f"/assignments/{draft.id}", "Issue to 3", follow_redirects=False)
    assert reply.headers["Location"].startswith("/jobs/")
    page = instructor.get(reply.headers["Location"])
    assert page.path == f"/assignments/{draft.id}" and "3 variants" in page.text and "Withdraw" in page.text


class TestWhileTheJobWaits:
    @pytest.fixture
    def wake_job_worker(self):
        return lambda job_id: None

    def test_the_page_leads_to_it_and_its_draft_cannot_be_deleted(self, course, instructor):
        draft = course.new_assignment("Second")
        tabs = [instructor.get(f"/courses/{course.id}/issue") for _ in range(2)]
        first, second = (instructor.press(tab, "Issue the ticked").path for tab in tabs)
        assert first == second == instructor.get(f"/courses/{course.id}/issue").link("See the details")
        assert "being issued" in instructor.press(f"/assignments/{draft.id}", "Delete draft").notices[0]


def test_a_students_list_writes_the_steps_of_no_variant_that_has_no_marks(student, monkeypatch):
    """For a whole term's variants that takes a third of a second."""
    monkeypatch.setattr(Variant, "layout", property(lambda _: pytest.fail("It wrote a variant's steps.")))
    assert "Homework" in student.get("/work").text


def test_a_second_terms_drafts_are_set_apart_with_a_word_on_the_first_terms_grade(course, instructor):
    key, address = f"a{course.new_assignment('Frames').id}", f"/courses/{course.id}/issue"
    assert "a grade after the first term" not in instructor.get(address).text
    set_scheme(*course.as_instructor, course.id, Grading(), {key: Weighting(1, "Second term")})
    page = instructor.get(address)
    assert page.html.select_one(".schedule h2").text == "Second term"
    assert "a grade after the first term" in page.text
