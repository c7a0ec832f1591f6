"""A course's copy for the next term: its teaching, without its students, their work or its dates."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import inspect, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.entries import new_stamp, required_line
from gradebook.records.stored import problem_of
from gradebook.tables import Assignment, Course, Membership, OwnProblem, Part, Record, TableRow
from gradebook.tables.base import UtcTime
from gradebook.teaching.parts import parts_of, rows_of
from grader.messages import Message, Refusal
from grader.rules import EDITION
from variants.sampling import draw_variants, new_seed

# A drawn table grows when it is issued, so the copy need not be as long as last term's class.
MOST_DRAWN = 40
Columns = dict[str, Any]


def copy_course(database: Database, account_id: int, course_id: int, title: str) -> Course:
    with database.reading() as session:
        member = membership(session, account_id, course_id, instructor=True)
        title = required_line(title, Message("Title"))
        staff = [
            (each.account_id, each.role)
            for each in session.scalars(select(Membership).filter_by(course_id=course_id))
        ]
        problems = session.scalars(
            select(OwnProblem).filter_by(course_id=course_id).order_by(OwnProblem.id)
        ).all()
        assignments = [
            (_lasting(each), [_next_part(session, part) for part in parts_of(session, each.id)])
            for each in session.scalars(
                select(Assignment).filter_by(course_id=course_id).order_by(Assignment.id)
            ).all()
        ]

    with database.writing() as session:
        course = Course(**_lasting(member.course) | {"title": title})
        session.add(course)
        session.flush()
        session.add_all(Membership(course=course, account_id=id, role=role) for id, role in staff)
        session.add_all(OwnProblem(course_id=course.id, **_lasting(each)) for each in problems)
        for settings, parts in assignments:
            # Its sign rule stays too, since its own schemes and pictures are written in that rule.
            assignment = Assignment(course=course, **settings | {"marking_edition": EDITION})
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
