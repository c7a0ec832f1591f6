"""Learning management systems, their courses and people, and the scores that they have been sent."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gradebook.tables.base import Record, now
from gradebook.tables.people import Course

_IDS_ARE_NOT_REUSED = {"sqlite_autoincrement": True}  # an old page or a slow call must not reach a newer row


class Platform(Record):
    """An LMS. While it is only invited to register itself, it has no issuer."""

    __tablename__ = "platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"), _IDS_ARE_NOT_REUSED)

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    issuer: Mapped[str | None]
    client_id: Mapped[str] = mapped_column(default="")
    deployment_ids: Mapped[list[str]] = mapped_column(JSON, default=list)
    login_url: Mapped[str] = mapped_column(default="")
    token_url: Mapped[str] = mapped_column(default="")
    keys_url: Mapped[str] = mapped_column(default="")
    audience: Mapped[str] = mapped_column(default="")  # of a request for a token, if that is not `token_url`
    hosts: Mapped[list[str]] = mapped_column(JSON, default=list)  # origins, beside those of the above
    invitation_hash: Mapped[str | None] = mapped_column(unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class PlatformKeys(Record):
    """Kept here so that a launch never waits for the LMS."""

    __tablename__ = "platform_keys"

    platform_id: Mapped[int] = mapped_column(ForeignKey("platforms.id", ondelete="CASCADE"), primary_key=True)
    keys: Mapped[dict[str, Any]]  # JWKs, by their ids
    fetched_at: Mapped[datetime]


class StoredLaunch(Record):
    """A launch that has passed its checks. It is kept for longer than it could be sent again."""

    __tablename__ = "launches"

    nonce: Mapped[str] = mapped_column(primary_key=True)
    platform_id: Mapped[int] = mapped_column(ForeignKey("platforms.id", ondelete="CASCADE"))
    claims: Mapped[dict[str, Any]]
    is_entered: Mapped[bool] = mapped_column(default=False)  # it signs someone in once
    forget_at: Mapped[datetime] = mapped_column(index=True)


class LmsAccount(Record):
    """Which member of staff a user of an LMS is."""

    __tablename__ = "lms_accounts"

    platform_id: Mapped[int] = mapped_column(ForeignKey("platforms.id", ondelete="CASCADE"), primary_key=True)
    subject: Mapped[str] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), index=True)


class LmsCourse(Record):
    """A course of an LMS. Several may be linked to one of ours, such as one for each group."""

    __tablename__ = "lms_courses"
    __table_args__ = (UniqueConstraint("platform_id", "deployment_id", "context_id"), _IDS_ARE_NOT_REUSED)

    id: Mapped[int] = mapped_column(primary_key=True)
    platform_id: Mapped[int] = mapped_column(ForeignKey("platforms.id", ondelete="CASCADE"))
    deployment_id: Mapped[str]
    context_id: Mapped[str]
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    title: Mapped[str] = mapped_column(default="")
    members_url: Mapped[str] = mapped_column(default="")
    line_items_url: Mapped[str] = mapped_column(default="")
    may_add_columns: Mapped[bool] = mapped_column(default=False)
    sends_zeros: Mapped[bool] = mapped_column(default=False)  # for missing work
    # The link keys of the assignments whose scores are not to go, even to a column that turns up later.
    stopped: Mapped[list[str]] = mapped_column(JSON, default=list)

    platform: Mapped[Platform] = relationship(lazy="joined", innerjoin=True)
    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)


class LmsStudent(Record):
    """A student as the LMS tells of them, and which of ours they are, once that is known."""

    __tablename__ = "lms_students"
    __table_args__ = (
        UniqueConstraint("lms_course_id", "subject"),
        UniqueConstraint("student_id", "lms_course_id"),
        _IDS_ARE_NOT_REUSED,
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    lms_course_id: Mapped[int] = mapped_column(ForeignKey("lms_courses.id", ondelete="CASCADE"))
    subject: Mapped[str]
    student_id: Mapped[int | None] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"))
    name: Mapped[str]
    code: Mapped[str]
    email: Mapped[str]
    is_waiting: Mapped[bool] = mapped_column(default=False)  # for staff to say who they are
    is_doubted: Mapped[bool] = mapped_column(default=False)  # by staff, so only staff may match them
    is_gone: Mapped[bool] = mapped_column(default=False)  # from the LMS's roster, so it takes no scores


class LmsColumn(Record):
    """A column of the LMS's gradebook, which LTI calls a line item."""

    __tablename__ = "lms_columns"
    __table_args__ = (UniqueConstraint("lms_course_id", "url"), _IDS_ARE_NOT_REUSED)

    id: Mapped[int] = mapped_column(primary_key=True)
    lms_course_id: Mapped[int] = mapped_column(ForeignKey("lms_courses.id", ondelete="CASCADE"))
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    url: Mapped[str]
    is_on: Mapped[bool] = mapped_column(default=True)


class LmsScore(Record):
    """What one cell of the LMS's gradebook was last sent."""

    __tablename__ = "lms_scores"
    __table_args__ = (UniqueConstraint("column_id", "lms_student_id"), _IDS_ARE_NOT_REUSED)

    id: Mapped[int] = mapped_column(primary_key=True)
    column_id: Mapped[int] = mapped_column(ForeignKey("lms_columns.id", ondelete="CASCADE"))
    lms_student_id: Mapped[int] = mapped_column(ForeignKey("lms_students.id", ondelete="CASCADE"), index=True)
    points: Mapped[float | None]
    max_points: Mapped[float | None]
    stamped_at: Mapped[datetime | None]
    handed_in_at: Mapped[datetime | None]  # as the LMS knows it
    has_arrived: Mapped[bool] = mapped_column(default=False)
