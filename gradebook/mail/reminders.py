"""Who is to be reminded of a deadline."""

from datetime import timedelta

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.grades.excusals import SCORE_IS_EXCUSED
from gradebook.mail.queueing import student_mail
from gradebook.records.scores import NOT_HANDED_IN
from gradebook.tables import (
    Assignment,
    Course,
    Errand,
    Mail,
    Score,
    Student,
    now,
)
from grader.messages import Message, Refusal

REMINDER_HOURS = (3, 24, 72)


def set_reminder(database: Database, account_id: int, course_id: int, hours: int) -> None:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        if hours not in (0, *REMINDER_HOURS):
            raise Refusal("Choose one from the list.")
        if hours != course.reminder_hours:
            what = audit.change(
                Message("Hours from the reminder to the deadline"),
                course.reminder_hours or None,
                hours or None,
            )
            audit.record(session, account_id, course, what)
            course.reminder_hours = hours


def _to_remind(session: Session) -> list[Errand]:
    found = []
    for hours in REMINDER_HOURS:
        lead = timedelta(hours=hours)
        unsent = (
            select(Student, Assignment, Score.late_from)
            .select_from(Course)
            .join(Assignment, Assignment.course_id == Course.id)
            .join(Score, Score.assignment_id == Assignment.id)
            .join(Student, Student.id == Score.student_id)
            .where(Course.reminder_hours == hours, Course.archived_at.is_(None))
            .where(Assignment.withdrawn_at.is_(None), Assignment.minutes.is_(None))
            .where(Student.left_at.is_(None), Student.email != "")
            .where(
                Score.late_from > now(),
                Score.late_from <= now() + lead,
                Score.states.bitwise_and(NOT_HANDED_IN) != 0,
            )
            .where(~SCORE_IS_EXCUSED)
            .where(
                ~exists().where(
                    Errand.student_id == Student.id,
                    Errand.assignment_id == Assignment.id,
                    Errand.kind == Mail.REMINDER,
                    Errand.created_at > now() - lead,
                )
            )
        )
        for student, assignment, late_from in session.execute(unsent):
            opens_at, deadline = assignment.dates_for(student.group_name).opens_at, str(late_from)
            if opens_at and opens_at > now():
                continue
            theirs = {"kind": Mail.REMINDER, "student_id": student.id, "assignment_id": assignment.id}
            if {"deadline": deadline} not in session.scalars(
                select(Errand.details).filter_by(**theirs)
            ).all():
                found.append(student_mail(Mail.REMINDER, student, assignment.id, deadline=deadline))
    return found


def queue_reminders(database: Database) -> None:
    with database.reading() as session:
        if not _to_remind(session):
            return
    with database.writing() as session:
        database.lock_installation(session)
        session.add_all(_to_remind(session))
