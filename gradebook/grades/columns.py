"""Columns that staff type or upload."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session, lazyload

from gradebook import audit
from gradebook.access import NotFound, membership
from gradebook.database import Database
from gradebook.entries import required_line
from gradebook.records.selection import list_order
from gradebook.tables import Membership, Student
from gradebook.tables.grades import ColumnGrade as ColumnGrade
from gradebook.tables.grades import Excusal as Excusal
from gradebook.tables.grades import GradeColumn as GradeColumn
from grader.messages import Message, Refusal, require_within
from variants.importing.points_table import ABSENT, Entered

MAX_COLUMNS = 50
MAX_POINTS = 999  # so that 1,000 can only be a number with decimals


@dataclass(frozen=True)
class ColumnSheet:
    member: Membership
    column: GradeColumn
    students: Sequence[Student]  # group by group
    points: Mapping[int, Entered]  # by student


def add_column(
    database: Database, account_id: int, course_id: int, title: str, max_points: float, is_shown: bool = True
) -> int:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        if (
            session.scalar(select(func.count()).where(GradeColumn.course_id == course_id)) or 0
        ) >= MAX_COLUMNS:
            raise Refusal("A gradebook may have at most {limit} columns of its own.", limit=MAX_COLUMNS)
        session.add(column := GradeColumn(course_id=course_id, **_checked(title, max_points, is_shown)))
        session.flush()
        _require_own_title(session, column)
        audit.record(session, account_id, course, Message("Added the column “{title}”.", title=column.title))
        return column.id


def _checked(title: str, max_points: float, is_shown: bool) -> dict[str, object]:
    require_within(max_points, 0.01, MAX_POINTS, Message("Out of"))
    return {
        "title": required_line(title, Message("Title")),
        "max_points": float(max_points),
        "is_shown": is_shown,
    }


def _require_own_title(session: Session, column: GradeColumn) -> None:
    twins = select(GradeColumn.id).filter_by(course_id=column.course_id, title=column.title)
    if session.scalar(twins.where(GradeColumn.id != column.id).limit(1)):
        raise Refusal("There is a column with this title already.")


def _staff_column(
    session: Session, account_id: int, column_id: int, *, instructor: bool = False
) -> tuple[Membership, GradeColumn]:
    column = session.get(GradeColumn, column_id, with_for_update=session.info.get("writes"))
    if column is None:
        raise NotFound
    return membership(session, account_id, column.course_id, instructor=instructor), column


def open_column(database: Database, account_id: int, column_id: int) -> GradeColumn:
    """For instructors."""
    with database.reading() as session:
        return _staff_column(session, account_id, column_id, instructor=True)[1]


def update_column(
    database: Database, account_id: int, column_id: int, title: str, max_points: float, is_shown: bool
) -> None:
    """The points that are entered stay as they are."""
    names = {
        "title": Message("Title"),
        "max_points": Message("Out of"),
        "is_shown": Message("Students see their points"),
    }
    with database.writing() as session:
        member, column = _staff_column(session, account_id, column_id, instructor=True)
        wanted = _checked(title, max_points, is_shown)
        best = session.scalar(select(func.max(ColumnGrade.points)).filter_by(column_id=column_id)) or 0
        if best > max_points:
            raise Refusal("Someone has {points} points in it.", points=float(best)).at(Message("Out of"))
        for name, value in wanted.items():
            if (old := getattr(column, name)) != value:
                audit.record(
                    session, account_id, member.course, audit.change(names[name], old, value).at(column.title)
                )
                setattr(column, name, value)
        _require_own_title(session, column)


def delete_column(database: Database, account_id: int, column_id: int) -> None:
    with database.writing() as session:
        member, column = _staff_column(session, account_id, column_id, instructor=True)
        if session.scalar(select(ColumnGrade.student_id).filter_by(column_id=column_id).limit(1)):
            raise Refusal("This column has points in it. Clear them first, or give it the weight 0.")
        session.delete(column)
        audit.record(
            session, account_id, member.course, Message("Deleted the column “{title}”.", title=column.title)
        )


def column_sheet(database: Database, account_id: int, column_id: int) -> ColumnSheet:
    with database.reading() as session:
        member, column = _staff_column(session, account_id, column_id)
        points = _entered(session, member, column)
        students = session.scalars(select(Student).options(lazyload(Student.course)).where(member.reach))
        listed = [each for each in students if not each.left_at or each.id in points]
        return ColumnSheet(member, column, sorted(listed, key=list_order), points)


def _entered(session: Session, member: Membership, column: GradeColumn) -> dict[int, Entered]:
    stored = (
        select(ColumnGrade.student_id, ColumnGrade.points)
        .join(Student)
        .where(ColumnGrade.column_id == column.id, member.reach)
    )
    return {id: ABSENT if points is None else points for id, points in session.execute(stored)}


def enter_points(
    database: Database, account_id: int, column_id: int, wanted: Mapping[int, Entered | None]
) -> int:
    """By student. None clears a cell. Returns how many have changed."""
    with database.writing() as session:
        member, column = _staff_column(session, account_id, column_id)
        before = _entered(session, member, column)
        names = dict(session.execute(select(Student.id, Student.name).where(member.reach)).all())
        if not wanted.keys() <= names.keys():
            raise NotFound
        changed = {id: points for id, points in wanted.items() if points != before.get(id)}
        for id, points in changed.items():
            if isinstance(points, float | int):
                require_within(points, 0, column.max_points, names[id])
            old, new = (Message("absent") if each == ABSENT else each for each in (before.get(id), points))
            audit.record(
                session,
                account_id,
                member.course,
                audit.change(Message("Points"), old, new).at(column.title),
                id,
            )
        session.execute(
            delete(ColumnGrade).where(ColumnGrade.column_id == column_id, ColumnGrade.student_id.in_(changed))
        )
        session.add_all(
            ColumnGrade(
                column_id=column_id, student_id=id, points=None if isinstance(points, str) else points
            )
            for id, points in changed.items()
            if points is not None
        )
        return len(changed)
