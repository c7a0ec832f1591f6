"""Accounts, courses and students."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, ColumnElement, ForeignKey, UniqueConstraint, event, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gradebook.entries import bare
from gradebook.tables.base import HasTopicSettings, Record, now


class Account(Record):
    """A member of staff. Students have links instead."""

    __tablename__ = "accounts"
    id: Mapped[int] = mapped_column(primary_key=True)
    login: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    may_create_courses: Mapped[bool]  # even while they are no course's instructor
    language: Mapped[str | None]  # their own choice
    password_hash: Mapped[str | None]
    invitation_hash: Mapped[str | None] = mapped_column(unique=True)
    invited_at: Mapped[datetime | None]
    invited_by: Mapped[int | None]  # the account that made the link, if that is known
    session_stamp: Mapped[str]  # a new one signs the account out everywhere
    is_admin: Mapped[bool] = mapped_column(default=False, server_default=false())  # of the whole service
    email: Mapped[str] = mapped_column(default="", server_default="")


class Course(HasTopicSettings, Record):
    __tablename__ = "courses"
    id: Mapped[int] = mapped_column(primary_key=True)
    title: Mapped[str]
    language: Mapped[str]
    time_zone: Mapped[str]
    paper: Mapped[str] = mapped_column(default="a4")
    created_at: Mapped[datetime] = mapped_column(default=now)
    archived_at: Mapped[datetime | None]
    # Before a deadline; 0 for no reminder.
    reminder_hours: Mapped[int] = mapped_column(default=0, server_default="0")


class Role(StrEnum):
    INSTRUCTOR = "instructor"
    TA = "ta"


class Membership(Record):
    __tablename__ = "memberships"
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), primary_key=True, index=True)
    role: Mapped[str]
    groups: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))  # that a TA is limited to
    is_from_lms: Mapped[bool] = mapped_column(default=False, server_default=false())  # so the role follows it

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)
    account: Mapped[Account] = relationship(lazy="joined", innerjoin=True)

    @property
    def is_instructor(self) -> bool:
        return self.role == Role.INSTRUCTOR

    def reaches(self, student: "Student") -> bool:
        return self.groups is None or student.group_name in self.groups

    @property
    def reach(self) -> ColumnElement[bool]:
        """The same as a condition on students."""
        is_in_course = Student.course_id == self.course_id
        return is_in_course if self.groups is None else is_in_course & Student.group_name.in_(self.groups)


def _search_text(context: Any) -> str:
    inserted = context.get_current_parameters()
    return bare(f"{inserted['name']} {inserted['code']} {inserted['email']}")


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
    is_code_made_up: Mapped[bool] = mapped_column(default=False)  # their list had no ids
    list_number: Mapped[int] = mapped_column(default=1)  # in their group's list
    search_text: Mapped[str] = mapped_column(default=_search_text)
    named_variant: Mapped[str] = mapped_column(default="")  # from the roster's column
    left_at: Mapped[datetime | None]
    link_token: Mapped[str] = mapped_column(unique=True)  # not hashed: handouts are reprinted with it
    session_stamp: Mapped[str]
    language: Mapped[str | None]  # their own choice

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)

    @property
    def own_code(self) -> str:
        """Empty where their list gave them none."""
        return "" if self.is_code_made_up else self.code

    @property
    def reading_language(self) -> str:
        return self.language or self.course.language


@event.listens_for(Student, "before_update")
def _keep_search_text(_mapper: object, _connection: object, student: Student) -> None:
    student.search_text = bare(f"{student.name} {student.code} {student.email}")


class AuditEntry(Record):
    """Who changed what. Names are looked up, never stored here, so that erasing a student erases them."""

    __tablename__ = "audit_entries"
    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))  # None for a launch from an LMS
    assignment_id: Mapped[int | None] = mapped_column(ForeignKey("assignments.id", ondelete="SET NULL"))
    student_id: Mapped[int | None] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"))
    message: Mapped[dict[str, Any]]
    made_at: Mapped[datetime] = mapped_column(default=now)
