"""What tests of marks by hand and of reports set up."""

import csv
import io

from gradebook.tables import Part
from gradebook.teaching.assignments import AssignmentSettings, update_assignment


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
