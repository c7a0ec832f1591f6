"""A course's copy for the next term: its teaching, without its students, their groups or their work."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from sqlalchemy import inspect, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.clock import days_later, local
from gradebook.database import Database
from gradebook.entries import new_stamp, readable_code, required_line
from gradebook.records.stored import problem_of
from gradebook.tables import Assignment, Course, Membership, OwnProblem, Part, Record, TableRow, now
from gradebook.tables.assignments import Dates as Dates
from gradebook.tables.base import UtcTime
from gradebook.tables.desk import SavedComment as SavedComment
from gradebook.tables.grades import GradeColumn as GradeColumn
from gradebook.tables.grades import GradingScheme as GradingScheme
from gradebook.teaching.parts import parts_of, rows_of
from grader.messages import Message, Refusal
from grader.rules import EDITION
from variants.sampling import draw_variants, new_seed

# A drawn table grows when it is issued, so the copy need not be as long as last term's class.
MOST_DRAWN = 40
Columns = dict[str, Any]


def first_day(database: Database, account_id: int, course_id: int) -> date | None:
    """Of the earliest opening or deadline."""
    with database.reading() as session:
        return _first_day(session, membership(session, account_id, course_id, instructor=True).course)


def _first_day(session: Session, course: Course) -> date | None:
    assignments = session.scalars(select(Assignment).filter_by(course_id=course.id))
    times = [time for each in assignments for time in _common_dates(each) if time]
    return local(min(times), course.time_zone).date() if times else None


def _common_dates(assignment: Assignment) -> Dates:
    """Next term has other groups, so where only groups had dates, their span stands in, or a test's first window."""
    span = assignment.span
    if assignment.minutes and span.due_at:
        span = min(assignment.all_dates, key=lambda each: each.due_at or now())
    return Dates(assignment.opens_at or span.opens_at, assignment.due_at or span.due_at)


def _next_assignment(assignment: Assignment, shift: timedelta | None) -> Columns:
    zone = assignment.course.time_zone
    opens_at, due_at = (
        days_later(time, shift, zone) if time and shift is not None else None
        for time in _common_dates(assignment)
    )
    anew = {
        "marking_edition": EDITION,
        "groups": None,
        "group_dates": None,
        "opens_at": opens_at,
        "due_at": due_at,
    }
    # Last term's students know the code.
    return _lasting(assignment) | anew | {"room_code": assignment.room_code and readable_code(1)}


def copy_course(
    database: Database, account_id: int, course_id: int, title: str, begins: date | None = None
) -> Course:
    """`begins` is where the course's first date moves to, and the others with it. Without it the copy has none."""
    with database.reading() as session:
        member = membership(session, account_id, course_id, instructor=True)
        title = required_line(title, Message("Title"))
        began = _first_day(session, member.course)
        shift = begins - began if begins and began else None
        lists = [
            (table, _lasting(each))
            for table in (GradingScheme, GradeColumn, SavedComment)
            for each in session.scalars(
                select(table).filter_by(course_id=course_id).order_by(*table.__table__.primary_key)
            )
        ]
        staff = [
            {"account_id": each.account_id, **_lasting(each)}
            for each in session.scalars(select(Membership).filter_by(course_id=course_id))
        ]
        problems = session.scalars(
            select(OwnProblem).filter_by(course_id=course_id).order_by(OwnProblem.id)
        ).all()
        assignments = [
            (
                _next_assignment(each, shift),
                [_next_part(session, part) for part in parts_of(session, each.id)],
            )
            for each in session.scalars(
                select(Assignment).filter_by(course_id=course_id).order_by(Assignment.id)
            ).all()
        ]

    with database.writing() as session:
        course = Course(**_lasting(member.course) | {"title": title})
        session.add(course)
        session.flush()
        session.add_all(Membership(course=course, **each) for each in staff)
        session.add_all(table(course_id=course.id, **columns) for table, columns in lists)
        session.add_all(OwnProblem(course_id=course.id, **_lasting(each)) for each in problems)
        for settings, parts in assignments:
            # Its sign rule stays too, since its own schemes and pictures are written in that rule.
            assignment = Assignment(course=course, **settings)
            session.add(assignment)
            for columns, rows in parts:
                part = Part(assignment=assignment, **columns)
                session.add(part)
                session.flush()
                session.add_all(TableRow(part_id=part.id, **row) for row in rows)
        audit.record(
            session, account_id, course, Message("Copied from “{title}”.", title=member.course.title)
        )
        return course


def _next_part(session: Session, part: Part) -> tuple[Columns, Sequence[Columns]]:
    """Drawn variants are drawn anew, so that last term's solutions are of no use."""
    columns: Columns = _lasting(part) | {
        "table_version": new_stamp(),
        "shuffle_seed": new_stamp(),
        "kept_steps": None,
    }
    rows = [_lasting(row) for row in rows_of(session, part)]
    if part.seed is not None:
        columns["seed"] = seed = new_seed()
        try:
            drawn = draw_variants(problem_of(part), min(len(rows), MOST_DRAWN), seed)
        except Refusal:
            return columns, rows  # its ranges allow few variants, so they would be much the same anyway
        rows = [
            {"position": at, "label": each.label, "givens": dict(each.givens)}
            for at, each in enumerate(drawn, 1)
        ]
    return columns, rows


def _lasting(record: Record) -> Columns:
    """Every column but keys and times, so that a setting added later is copied too."""
    return {
        column.name: getattr(record, column.name)
        for column in inspect(type(record)).columns
        if not (column.primary_key or column.foreign_keys or isinstance(column.type, UtcTime))
    }
