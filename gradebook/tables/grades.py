"""What the course's gradebook adds to its assignments' scores."""

from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record


class CountsInTerm:
    weight: Mapped[float] = mapped_column(default=1.0, server_default="1")  # 0 leaves it out of the total
    category: Mapped[str] = mapped_column(default="", server_default="")


class GradingScheme(Record):
    """A course has none until an instructor sets it."""

    __tablename__ = "grading_schemes"

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), primary_key=True)
    by_points: Mapped[bool]
    scale: Mapped[str]
    thresholds: Mapped[list[float]] = mapped_column(JSON)
    categories: Mapped[dict[str, Any]]  # by name: its weight, and how many of the lowest it drops


class GradeColumn(CountsInTerm, Record):
    """Points that staff type or upload: an exam, a lab, attendance."""

    __tablename__ = "grade_columns"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not reach a newer column

    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    title: Mapped[str]
    max_points: Mapped[float]
    is_shown: Mapped[bool]  # to students


class ColumnGrade(Record):
    __tablename__ = "column_grades"

    column_id: Mapped[int] = mapped_column(
        ForeignKey("grade_columns.id", ondelete="CASCADE"), primary_key=True
    )
    student_id: Mapped[int] = mapped_column(
        ForeignKey("students.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    points: Mapped[float | None]  # None for one who was absent


class Excusal(Record):
    """Leaves an assignment or a column out of one student's total."""

    __tablename__ = "excusals"

    id: Mapped[int] = mapped_column(primary_key=True)
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), index=True)
    assignment_id: Mapped[int | None] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    column_id: Mapped[int | None] = mapped_column(ForeignKey("grade_columns.id", ondelete="CASCADE"))
