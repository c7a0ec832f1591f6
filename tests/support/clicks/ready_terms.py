"""Starting from a plan, and issuing assignments together."""

from gradebook.teaching import assignments
from tests.support.clicks import Click, case
from tests.support.clicks.assignments import of_assignment, opened


@case("ready_terms.plan")
def plan(scene):
    course, instructor, _ = opened(scene, issued=False)
    assignments.delete_draft(*of_assignment(course))
    return Click(
        instructor,
        f"/courses/{course.id}/plan",
        "Make the drafts",
        {"plan": "torsion"},
        meanwhile=lambda: course.new_assignment("Made by hand"),
        refused="Only a course that has no assignments",
    )


@case("ready_terms.issue")
def issue(scene):
    course, instructor, page = opened(scene, issued=False)
    course.new_assignment("Second")
    return Click(
        instructor,
        f"/courses/{course.id}/issue",
        "Issue the ticked",
        meanwhile=lambda: instructor.press(f"{page}/settings", "Save", {"opens_at": "2090-01-02T09:00"}),
        refused="“Homework”: changed.",
    )


@case("ready_terms.move")
def move(scene):
    course, instructor, page = opened(scene, issued=False)
    instructor.press(f"{page}/settings", "Save", {"due_at": "2090-01-09T09:00"})
    return Click(
        instructor,
        f"/courses/{course.id}/move-dates",
        "Save",
        {"begins": "2090-02-06"},
        meanwhile=lambda: instructor.press(f"{page}/settings", "Save", {"opens_at": "2090-01-02T09:00"}),
        refused="was 2090-01-09, now 2090-01-02",
    )
