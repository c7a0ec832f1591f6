"""What is to be sent to an LMS or a mail server."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gradebook.tables.base import Record, now


class LmsCall(StrEnum):
    REGISTRATION = "registration"
    KEYS = "keys"
    ROSTER = "roster"
    COLUMN = "column"
    SCORE = "score"


class Mail(StrEnum):
    LINK = "link"
    REPLY = "reply"
    RETURNED = "returned"
    GIVENS = "givens"
    REMINDER = "reminder"
    INVITATION = "invitation"  # or a password link that an instructor has made
    # A stranger's form stores only an address. Whose it is, if anyone's, is looked up later.
    LINK_REQUEST = "link_request"
    PASSWORD_REQUEST = "password_request"
    ASKED_LINK = "asked_link"
    ASKED_PASSWORD = "asked_password"


def _goes_with(table: str, **options: Any) -> Mapped[int | None]:
    return mapped_column(ForeignKey(f"{table}.id", ondelete="CASCADE"), **options)


class Errand(Record):
    """It names what it is about. The message itself is made as it is sent, so it is never out of date."""

    __tablename__ = "outbox"
    __table_args__ = ({"sqlite_autoincrement": True},)  # a slow call must not finish a newer errand

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    lane: Mapped[str]  # those of one lane go one after another
    is_urgent: Mapped[bool] = mapped_column(default=False)
    details: Mapped[dict[str, Any]] = mapped_column(default=dict)
    platform_id: Mapped[int | None] = _goes_with("platforms")
    lms_course_id: Mapped[int | None] = _goes_with("lms_courses")
    lms_score_id: Mapped[int | None] = _goes_with("lms_scores", unique=True)
    course_id: Mapped[int | None] = _goes_with("courses", index=True)
    assignment_id: Mapped[int | None] = _goes_with("assignments")
    student_id: Mapped[int | None] = _goes_with("students", index=True)
    account_id: Mapped[int | None] = _goes_with("accounts")
    upload_id: Mapped[int | None] = _goes_with("uploads")
    created_at: Mapped[datetime] = mapped_column(default=now)

    due_at: Mapped[datetime | None] = mapped_column(index=True)  # None once it is done or given up
    give_up_at: Mapped[datetime | None]
    tries: Mapped[int] = mapped_column(default=0)
    cause: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))  # of the last failure
    done_at: Mapped[datetime | None]
