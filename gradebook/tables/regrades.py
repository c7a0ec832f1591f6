"""Corrections to an assignment, with what is needed to preview and to undo them."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now


class Regrade(Record):
    """A proposal until it is applied. Undoing one is a regrade too."""

    __tablename__ = "regrades"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not apply a newer proposal
    id: Mapped[int] = mapped_column(primary_key=True)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    undoes_id: Mapped[int | None] = mapped_column(ForeignKey("regrades.id", ondelete="CASCADE"))
    before: Mapped[dict[str, Any]]  # both are a `Basis`
    after: Mapped[dict[str, Any]]
    created_at: Mapped[datetime] = mapped_column(default=now)
    previewed_at: Mapped[datetime | None]
    applied_at: Mapped[datetime | None]
    may_fall: Mapped[bool | None]
    undone_at: Mapped[datetime | None]


class RegradeEffect(Record):
    """What a regrade does to one student's mark: as previewed, and then as applied."""

    __tablename__ = "regrade_effects"
    regrade_id: Mapped[int] = mapped_column(ForeignKey("regrades.id", ondelete="CASCADE"), primary_key=True)
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), primary_key=True)
    scores: Mapped[dict[str, Any]]


class FormerMarking(Record):
    """A submission's marking as it was before a regrade."""

    __tablename__ = "former_markings"
    regrade_id: Mapped[int] = mapped_column(ForeignKey("regrades.id", ondelete="CASCADE"), primary_key=True)
    submission_id: Mapped[int] = mapped_column(ForeignKey("submissions.id"), primary_key=True, index=True)
    points: Mapped[float]
    max_points: Mapped[float]
    details: Mapped[dict[str, Any]]
    was_granted: Mapped[bool]  # its withheld follow-through
