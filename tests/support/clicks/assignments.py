"""An assignment's settings, issue and release."""

from tests.support.clicks import Click, case


@case("assignments.settings")
def dates(scene):
    course = scene.course()
    instructor, page = scene.staff(course.instructor), f"/assignments/{course.assignment.id}/settings"
    return Click(
        instructor,
        page,
        "Save",
        {"attempt_limit": "5"},
        meanwhile=lambda: instructor.press(page, "Save", {"opens_at": "2090-01-02T09:00"}),
        refused="Opens: was none, now 2090-01-02 09:00.",
    )
