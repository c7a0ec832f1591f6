"""The previews of files, and the files that go out."""

from tests.support.clicks import Click, case
from tests.support.courses import ONE_SLIP, RIGHT, TABLE
from tests.support.grading import answers_file


def table_preview(scene):
    course = scene.course()
    instructor, typed = scene.staff(course.instructor), {"problem": "shaft-design", "pasted": TABLE.decode()}
    return instructor, instructor.press(f"/courses/{course.id}/assignments/new", "Continue", typed).path


@case("table_preview.submit")
def corrected_meanwhile(scene):
    instructor, page = table_preview(scene)
    return Click(
        instructor,
        page,
        "Create draft",
        meanwhile=lambda: instructor.press(page, "Update the preview", {"unit-3": "dm"}),
        refused="Column 3: Unit: was none, now dm.",
    )


@case("table_preview.submit")
def imported_meanwhile(scene):
    instructor, page = table_preview(scene)
    return Click(
        instructor,
        page,
        "Update the preview",
        {"unit-3": "dm"},
        meanwhile=lambda: instructor.press(page, "Create draft"),
        refused="It has been imported or discarded",
    )


@case("roster_preview.submit")
def students_changed(scene):
    course = scene.course()
    instructor = scene.staff(course.instructor)
    page = instructor.post(
        f"/courses/{course.id}/students", {"pasted": "id,name,group\n007,Sam Sample,A\n010,Alex Example,A\n"}
    )
    return Click(
        instructor,
        page,
        "Save the roster",
        meanwhile=lambda: course.enrol(b"id,name,group\n007,Sam Sample,B\n"),
        refused="What this list would change: changed",
    )


@case("paper_table.enter")
def submitted_meanwhile(scene):
    course = scene.course()
    ta = scene.staff(course.ta)
    typed = {"file": (answers_file({"student": "007", **ONE_SLIP}), "a.csv"), "handed-in": "2020-03-02T10:15"}
    page = ta.press(f"/parts/{course.work().part_id}/paper", "Preview", typed)
    return Click(
        ta,
        page,
        "Enter 1 sheet",
        meanwhile=lambda: course.submit(RIGHT),
        refused="has changed since the preview",
    )


@case("lms.fill")
def marked_meanwhile(scene):
    course = scene.course()
    course.submit(ONE_SLIP)
    ta = scene.staff(course.ta)
    export = b"First name,Last name,ID number,Assignment: Homework (Real)\nSam,Sample,007,-\n"
    page = ta.press(f"/assignments/{course.assignment.id}/lms", "Continue", {"file": (export, "grades.csv")})
    page = ta.press(page, "Preview", {"column": "3"})
    return Click(
        ta, page, "Download", meanwhile=lambda: course.submit(RIGHT), refused="would differ from the preview"
    )


@case("reports.make_feedback_sheets")
def feedback_sheets(scene):
    course = scene.course()
    course.submit(RIGHT)
    page = f"/assignments/{course.assignment.id}/reports"
    return Click(
        scene.staff(course.ta), page, "Make the ZIP", meanwhile=lambda: course.submit(RIGHT, 1), refused=None
    )
