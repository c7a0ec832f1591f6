"""Files and settings for the tests of drafts, attachments, practice and queries."""

import io
from datetime import timedelta

from PIL import Image

from gradebook.answering import appeals, attachments
from gradebook.tables import Assignment, Part, now


def picture(format="PNG", shade=0):
    file = io.BytesIO()
    Image.new("RGB", (40, 30), (shade, 90, 160)).save(file, format)
    return file.getvalue()


def change_assignment(course, **columns):
    with course.database.writing() as session:
        assignment = session.get_one(Assignment, course.assignment.id)
        for name, value in columns.items():
            setattr(assignment, name, value)


def attach_and_query(course):
    """For the first student, who has submitted. Returns the ids of the attachment and the query."""
    database, work = course.database, course.work()
    attachments.attach(database, work.student.id, work.id, picture(), "diagrams.png")
    appeals.ask(database, work.student.id, work.id, 1, "T1", "Is the sign not right?")
    return attachments.attachments_of(database, work)[0].id, appeals.queries_on(database, work)[0].stored.id


def close_in(course, seconds):
    """Moves the deadline so that work is late from then on, and returns that moment."""
    closing = now() + timedelta(seconds=seconds)
    change_assignment(course, due_at=closing - timedelta(minutes=1))
    return closing


def give_drawing_points(course, points):
    with course.database.writing() as session:
        session.get_one(Part, course.work().part_id).drawing_points = points
