"""What instructors bring in: their own problems, files that wait in a preview, and variants chosen by hand."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now


class Upload(Record):
    """A table or a roster, kept for whoever sent it until it is imported or grows old."""

    __tablename__ = "uploads"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not find a newer file
    id: Mapped[int] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    assignment_id: Mapped[int | None] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    kind: Mapped[str]
    file_name: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)
    choices: Mapped[dict[str, Any]]  # the preview's form, as it was last sent
    created_at: Mapped[datetime] = mapped_column(default=now)
    # Of a roster that is fetched from an LMS. Its content is empty until it has come.
    lms_course_id: Mapped[int | None] = mapped_column(ForeignKey("lms_courses.id", ondelete="CASCADE"))


class HandPick(Record):
    """Wins over the part's rule."""

    __tablename__ = "hand_picks"
    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"), primary_key=True)
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), primary_key=True)
    label: Mapped[str]


class OwnProblem(Record):
    """A problem file. An assignment keeps a copy of its own, which later edits do not reach."""

    __tablename__ = "own_problems"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not reach a newer problem
    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    definition: Mapped[str]
