"""The stored records. Any change here needs a migration."""

from datetime import UTC, datetime
from enum import StrEnum
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    MetaData,
    Text,
    TypeDecorator,
    UniqueConstraint,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from grader.conventions import CutSide, Sense, SignRule


def now() -> datetime:
    return datetime.now(UTC)


class UtcTime(TypeDecorator[datetime]):
    """SQLite keeps no zone, so both databases store plain UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Record(DeclarativeBase):
    # Named constraints can be altered by later migrations, on SQLite too.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {str: Text, float: Double, datetime: UtcTime, dict[str, Any]: JSON}


class Secret(Record):
    __tablename__ = "secrets"
    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Account(Record):
    """A member of staff. Students have links instead."""

    __tablename__ = "accounts"
    id: Mapped[int] = mapped_column(primary_key=True)
    login: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    may_create_courses: Mapped[bool]
    password_hash: Mapped[str | None]
    invitation_hash: Mapped[str | None] = mapped_column(unique=True)
    invited_at: Mapped[datetime | None]
    session_stamp: Mapped[str]  # a new one signs the account out everywhere


class Signed:
    positive_sense: Mapped[str]
    cut_side: Mapped[str]

    @property
    def signs(self) -> SignRule:
        return SignRule(Sense(self.positive_sense), CutSide(self.cut_side))

    @signs.setter
    def signs(self, rule: SignRule) -> None:
        self.positive_sense, self.cut_side = rule.sense.value, rule.cut_side.value


class Course(Signed, Record):
    __tablename__ = "courses"
    id: Mapped[int] = mapped_column(primary_key=True)
    title: Mapped[str]
    language: Mapped[str]
    time_zone: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)


class Role(StrEnum):
    INSTRUCTOR = "instructor"
    TA = "ta"


class Membership(Record):
    __tablename__ = "memberships"
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), primary_key=True, index=True)
    role: Mapped[str]

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)
    account: Mapped[Account] = relationship(lazy="joined", innerjoin=True)

    @property
    def is_instructor(self) -> bool:
        return self.role == Role.INSTRUCTOR


class Student(Record):
    __tablename__ = "students"
    __table_args__ = (UniqueConstraint("course_id", "code"),)
    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"))
    position: Mapped[int]
    code: Mapped[str]
    name: Mapped[str]
    email: Mapped[str]
    group_name: Mapped[str]
    link_token: Mapped[str] = mapped_column(unique=True)  # not hashed: handouts are reprinted with it
    session_stamp: Mapped[str]

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)


class Assignment(Signed, Record):
    __tablename__ = "assignments"
    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    title: Mapped[str]
    attempt_limit: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(default=now)
    issued_at: Mapped[datetime | None]
    solutions_released_at: Mapped[datetime | None]

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)


class Part(Record):
    """One problem of an assignment, with the problem file as it was when it was added."""

    __tablename__ = "parts"
    id: Mapped[int] = mapped_column(primary_key=True)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    definition: Mapped[str]

    assignment: Mapped[Assignment] = relationship(lazy="joined", innerjoin=True)


class TableRow(Record):
    """One variant in a part's table."""

    __tablename__ = "table_rows"
    __table_args__ = (UniqueConstraint("part_id", "position"),)
    id: Mapped[int] = mapped_column(primary_key=True)
    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"))
    position: Mapped[int]
    label: Mapped[str]
    givens: Mapped[dict[str, Any]]


class IssuedVariant(Record):
    """A student's own copy of a variant, which later edits of the table do not reach."""

    __tablename__ = "issued_variants"
    __table_args__ = (UniqueConstraint("student_id", "part_id"),)
    id: Mapped[int] = mapped_column(primary_key=True)
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id"))
    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id"), index=True)
    label: Mapped[str]
    givens: Mapped[dict[str, Any]]
    issued_at: Mapped[datetime] = mapped_column(default=now)


class Submission(Record):
    """Never altered."""

    __tablename__ = "submissions"
    __table_args__ = (UniqueConstraint("issued_variant_id", "attempt"),)
    id: Mapped[int] = mapped_column(primary_key=True)
    issued_variant_id: Mapped[int] = mapped_column(ForeignKey("issued_variants.id"))
    attempt: Mapped[int]
    receipt: Mapped[str]
    typed: Mapped[dict[str, Any]]
    language: Mapped[str]
    received_at: Mapped[datetime]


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
