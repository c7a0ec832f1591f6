"""A work's way to being accepted."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now


class Stage(StrEnum):
    RETURNED = "returned"
    CORRECTED = "corrected"  # the student has sent something since it was returned
    TO_DEFEND = "to_defend"
    ACCEPTED = "accepted"


class Decision(Record):
    """One entry in the history of a student's work in an assignment. The latest is its stage."""

    __tablename__ = "decisions"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), index=True)
    stage: Mapped[str]
    comment: Mapped[str] = mapped_column(default="")
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    made_at: Mapped[datetime] = mapped_column(default=now)


class Defence(Record):
    """A few steps of a student's problem on fresh numbers. It changes no score."""

    __tablename__ = "defences"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not answer a newer one

    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(
        ForeignKey("issued_variants.id", ondelete="CASCADE"), index=True
    )
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    given_at: Mapped[datetime] = mapped_column(default=now)
    givens: Mapped[dict[str, Any]]
    steps: Mapped[list[str]] = mapped_column(JSON)
    typed: Mapped[dict[str, Any]]
    language: Mapped[str]
    answered_at: Mapped[datetime | None]
    marking: Mapped[dict[str, Any] | None]  # as a marking's details
