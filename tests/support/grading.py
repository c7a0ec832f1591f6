"""What tests of marks by hand and of reports set up."""

import csv
import io
from datetime import timedelta

from gradebook.tables import Assignment, Draft, Part
from gradebook.teaching.assignments import AssignmentSettings, update_assignment

# Four made-up torques, and three steps that follow from them: ∛(16 · 8 kN·m / (π · 80 MPa)) = 79.86 mm.
INVENTED = {"T1": "5", "T2": "6", "T3": "7", "T4": "8", "T_max": "8", "d_min": "79.86", "d_strength": "80"}


def change_terms(course, **settings):
    update_assignment(*course.as_instructor, course.assignment.id, AssignmentSettings("Homework", **settings))


def allow_drawing(course, points):
    part_id = course.work().part_id
    with course.database.writing() as session:
        session.get_one(Part, part_id).drawing_points = points


def answers_file(*rows):
    output = io.StringIO()
    writer = csv.DictWriter(output, dict.fromkeys(title for row in rows for title in row))
    writer.writeheader()
    writer.writerows(rows)
    return output.getvalue().encode()


def csv_rows(page):
    return list(csv.DictReader(io.StringIO(page.content.decode("utf-8-sig"))))


def leave_draft(course, typed, due_at):
    """The first student's, saved an hour before the deadline that this sets."""
    work_id, saved_at = course.work().id, due_at - timedelta(hours=1)
    with course.database.writing() as session:
        session.get_one(Assignment, course.assignment.id).due_at = due_at
        session.add(
            Draft(
                issued_variant_id=work_id,
                typed=typed,
                language="en",
                saved_at=saved_at,
                stamp="",
                is_unsent=True,
            )
        )


def mark_step(visitor, page, step, points):
    typed = {"step": step, "step-points": points, "step-reason": "As we agreed"}
    return visitor.press(page, "Save the mark", typed, "#mark-step")


def apply(instructor, preview, marks="may_fall"):
    return instructor.press(preview, "Apply the regrade", {"marks": marks})


def undo(instructor, applied):
    instructor.press(instructor.press(applied, "Undo"), "Undo the regrade", {"marks": "may_fall"})
