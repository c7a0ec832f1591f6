"""Long jobs, and what they made."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now


class JobState(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class Job(Record):
    """Committed before it is queued, so the broker may lose what it likes."""

    __tablename__ = "jobs"
    __table_args__ = ({"sqlite_autoincrement": True},)  # a stale message must not find a newer job
    id: Mapped[int] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    role: Mapped[str]  # of whoever asked, when they asked
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    kind: Mapped[str]
    arguments: Mapped[dict[str, Any]]
    language: Mapped[str]
    title: Mapped[str]
    next_page: Mapped[str | None]  # shows what a job without a file has done
    created_at: Mapped[datetime] = mapped_column(default=now)

    state: Mapped[str] = mapped_column(default=JobState.WAITING.value)
    tries: Mapped[int] = mapped_column(default=0)
    resend_at: Mapped[datetime | None] = mapped_column(index=True)  # a running job keeps putting it off
    progress: Mapped[float] = mapped_column(default=0.0)  # a share of 1

    finished_at: Mapped[datetime | None] = mapped_column(index=True)
    cause: Mapped[str | None]  # of a refusal
    file_name: Mapped[str | None]
    content: Mapped[bytes | None] = mapped_column(deferred=True)
