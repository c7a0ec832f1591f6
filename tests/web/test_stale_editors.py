"""What the editors and the previews keep and tell when their page is out of date, and in an archive."""

import pytest

from gradebook.authoring.own_problems import add_problem, delete_problem, open_problem
from gradebook.people.courses import set_archived
from gradebook.teaching import assignments
from tests.support.courses import RIGHT, TABLE
from variants.catalogue import built_in_problem

SHAFT = built_in_problem("shaft-design")


def test_a_problems_numbers_keep_both_changes(course, instructor):
    own = add_problem(*course.as_instructor, course.id, SHAFT)
    page = instructor.get(f"/edit/problem/{own}")
    instructor.press(page.path, "Save", {"default-G": "79"})
    refused = instructor.press(page, "Save", {"default-tau_allow": "90"})
    assert "G: Constant: was 80, now 79." in refused.text
    instructor.press(refused, "Save")
    givens = open_problem(*course.as_instructor, own)[0].givens
    assert (givens["G"].default, givens["tau_allow"].default) == (79, 90)


def test_a_preview_keeps_the_corrections_of_both_tabs(course, instructor):
    page = instructor.press(
        f"/courses/{course.id}/assignments/new", "Continue", {"pasted": TABLE.decode(), "problem": SHAFT.id}
    )
    instructor.press(page.path, "Update the preview", {"unit-3": "dm"})
    refused = instructor.press(page, "Update the preview", {"unit-4": "cm"})
    assert "Column 3: Unit: was none, now dm." in refused.text
    fields = instructor.press(refused, "Update the preview").fields("main")
    assert (fields["unit-3"], fields["unit-4"]) == ("dm", "cm")


def test_a_deleted_problem_is_not_taken_for_the_next_one(course, instructor):
    own = add_problem(*course.as_instructor, course.id, SHAFT)
    page = instructor.get(f"/courses/{course.id}/assignments/new?problem=own_{own}")
    delete_problem(*course.as_instructor, own)
    add_problem(*course.as_instructor, course.id, built_in_problem("punching"))
    assert "There is no problem" in instructor.press(page, "Continue").text
    assert len(assignments.assignments_of(*course.as_instructor, course.id)) == 1


@pytest.fixture
def archived(course, instructor):
    """The addresses of its pages."""
    course.submit(RIGHT)
    part, issued = course.work().part_id, course.assignment.id
    own = add_problem(*course.as_instructor, course.id, SHAFT)
    draft = course.new_assignment("Draft").id
    previews = [
        instructor.post(f"/courses/{course.id}/students", {"pasted": "name\nAlex Example\n"}),
        instructor.post(
            f"/courses/{course.id}/assignments/new",
            {"pasted": TABLE.decode(), "problem": SHAFT.id, "attempts": "3"},
        ),
        instructor.post(f"/parts/{part}/correct/variant", {"given-a": "1.5"}),
    ]
    set_archived(*course.as_instructor, course.id, True)
    return [
        *(page.path for page in previews),
        *(
            f"/edit/problem/{own}{tab}"
            for tab in ("", "/text", "/picture", "/schemes", "/schemes/1", "/delete")
        ),
        *(
            f"/parts/{part}/{page}"
            for page in ("rule", "paper", "correct/variant", "correct/formula", "correct/text")
        ),
        *(
            f"/courses/{course.id}/{page}"
            for page in ("assignments/new", "own-problems/new", "problems", "problems/punching")
        ),
        *(f"/assignments/{draft}/{page}" for page in ("signs", "parts/new")),
        f"/assignments/{issued}/regrades",
    ]


def usable_buttons(page):
    return [each.text for each in page.html.select("main form button") if not each.find_parent(disabled=True)]


def test_an_archive_offers_only_what_works_in_it(course, instructor, archived):
    pages = [instructor.get(address) for address in archived]
    assert {
        page.path: usable_buttons(page) for page in pages if usable_buttons(page) or page.status != 200
    } == {}
    assert not any("Assign this problem" in page.text for page in pages)
    reports = instructor.get(f"/assignments/{course.assignment.id}/reports")
    assert usable_buttons(reports) == ["Make the ZIP"]
    assert instructor.press(reports, "Make the ZIP").path.startswith("/jobs/")
    assert usable_buttons(instructor.get(reports.link("Fill an LMS gradebook"))) == ["Continue"]
