"""Submissions and their marks."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now


class Submission(Record):
    """Never altered."""

    __tablename__ = "submissions"
    # An erased submission's id is never used again: a worker may still be marking it.
    __table_args__ = (UniqueConstraint("issued_variant_id", "attempt"), {"sqlite_autoincrement": True})
    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey("issued_variants.id"))
    attempt: Mapped[int]
    receipt: Mapped[str]
    typed: Mapped[dict[str, Any]]
    language: Mapped[str]
    received_at: Mapped[datetime]
    entered_by: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))  # staff, for the student


class Marking(Record):
    """Derived from a submission. Every page, sheet and report reads its score from here."""

    __tablename__ = "markings"
    submission_id: Mapped[int] = mapped_column(ForeignKey("submissions.id"), primary_key=True)
    points: Mapped[float]
    max_points: Mapped[float]
    details: Mapped[dict[str, Any]]
    marked_at: Mapped[datetime] = mapped_column(default=now)


class MarkingJob(Record):
    """Written with a submission and deleted with its marking, so the broker may lose what it likes."""

    __tablename__ = "marking_jobs"
    submission_id: Mapped[int] = mapped_column(ForeignKey("submissions.id"), primary_key=True)
    resend_at: Mapped[datetime] = mapped_column(index=True)
    resends: Mapped[int] = mapped_column(default=0)
    retries: Mapped[int] = mapped_column(default=0)  # resends that a worker began


class Manual(StrEnum):
    STEP = "step"  # one step of a submission, and of the others with the same answers to it
    FOLLOW_THROUGH = "follow_through"  # grants the credit that was withheld, likewise
    LEFT = "left"  # one of those two is not to apply to this submission's changed answers
    DRAWING = "drawing"
    TOTAL = "total"  # stands whatever is submitted, and however late
    WITHDRAWAL = "withdrawal"  # of one submission that staff entered by mistake
    ACCEPTED_DRAFT = "accepted_draft"  # a submission that staff made of an unsent draft


class ManualMark(Record):
    """A mark by staff. It is kept apart from the marking, so it survives a regrade, and it wins."""

    __tablename__ = "manual_marks"
    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey("issued_variants.id"), index=True)
    kind: Mapped[str]
    submission_id: Mapped[int | None] = mapped_column(ForeignKey("submissions.id"))
    step: Mapped[str | None]
    points: Mapped[float]
    reason: Mapped[str]
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    made_at: Mapped[datetime] = mapped_column(default=now)
    # It passes only to submissions with a higher id. An upgrade sets this, so that it changes no score.
    passes_after: Mapped[int] = mapped_column(default=0, server_default="0")
    # Of a mark from the marking desk: the faults that were ticked, and the comment beside them.
    rubric: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))


class Score(Record):
    """One student's standing in one assignment, derived from their work. See `gradebook.records.scores`."""

    __tablename__ = "scores"
    __table_args__ = (Index(None, "assignment_id", "max_points"),)

    assignment_id: Mapped[int] = mapped_column(
        ForeignKey("assignments.id", ondelete="CASCADE"), primary_key=True
    )
    student_id: Mapped[int] = mapped_column(
        ForeignKey("students.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    points: Mapped[float | None]  # None, not zero, while nothing is marked
    max_points: Mapped[float | None]
    band: Mapped[int | None]
    status: Mapped[str | None]
    states: Mapped[int | None]  # a bit for each
    findings: Mapped[str | None]  # the steps missed and the mistakes made, as words between spaces
    late_from: Mapped[datetime | None]  # when the last of the student's deadlines in it passes
    hidden_until: Mapped[datetime | None]  # from the student
    stale_stamp: Mapped[str | None] = mapped_column(index=True)  # set while the rest is out of date
