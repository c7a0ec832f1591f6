"""Assignments, their problems, and who has which variant."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import JSON, ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gradebook.entries import new_stamp
from gradebook.tables.base import HasTopicSettings, Record, now
from gradebook.tables.grades import CountsInTerm
from gradebook.tables.people import Course
from grader.rules import EDITION, TOLERANCE, Accepted, Rules


class Feedback(StrEnum):
    """What a student is told before solutions are released."""

    RECEIPT = "receipt"
    SCORE = "score"
    VERDICTS = "verdicts"  # and hints, once no attempt is left
    HINTS = "hints"


class LateWork(StrEnum):
    REFUSED = "refused"
    FLAT = "flat"  # the penalty is taken once
    DAILY = "daily"  # for each day begun


class Counted(StrEnum):
    BEST = "best"
    LAST = "last"


@lru_cache
def _rules(tolerance: float, conventions: str, follow_through: float) -> Rules:
    return Rules(tolerance, Accepted(conventions), follow_through)


class Dates(NamedTuple):
    opens_at: datetime | None = None
    due_at: datetime | None = None


class Assignment(HasTopicSettings, CountsInTerm, Record):
    __tablename__ = "assignments"
    id: Mapped[int] = mapped_column(primary_key=True)
    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id"), index=True)
    title: Mapped[str]
    attempt_limit: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(default=now)
    issued_at: Mapped[datetime | None]
    solutions_released_at: Mapped[datetime | None]  # to everyone who has a variant
    withdrawn_at: Mapped[datetime | None]  # students no longer see it, but their work is kept
    opens_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None]
    late_work: Mapped[str] = mapped_column(default=LateWork.REFUSED.value)
    late_penalty: Mapped[float] = mapped_column(default=0.0)  # a share of the points earned
    counted: Mapped[str] = mapped_column(default=Counted.BEST.value)
    feedback: Mapped[str] = mapped_column(default=Feedback.VERDICTS.value)
    allows_practice: Mapped[bool] = mapped_column(default=False)
    tolerance: Mapped[float] = mapped_column(default=TOLERANCE)
    conventions: Mapped[str] = mapped_column(default=Accepted.ANY.value)
    follow_through: Mapped[float] = mapped_column(default=1.0)
    marking_edition: Mapped[int] = mapped_column(default=EDITION)  # the oldest that a mark of it may be by

    groups: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))  # None for every group
    group_dates: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    needs_acceptance: Mapped[bool] = mapped_column(default=False, server_default=false())
    admits_to_exam: Mapped[bool] = mapped_column(default=False, server_default=false())
    minutes: Mapped[int | None]  # of a timed test, from each student's own start
    room_code: Mapped[str] = mapped_column(default="", server_default="")
    # What an LMS's link names it by. A course's copy keeps it, so the LMS's copied links work too.
    link_key: Mapped[str] = mapped_column(default=new_stamp, server_default="")

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)

    def is_for(self, group: str) -> bool:
        return self.groups is None or group in self.groups

    @property
    def own_dates(self) -> dict[str, Dates]:
        """By group. Where one of the two is missing, the group has the assignment's."""
        return {group: self._own_dates(group) for group in self.group_dates or {}}

    @own_dates.setter
    def own_dates(self, by_group: Mapping[str, Dates]) -> None:
        stored = {
            group: [each and each.isoformat() for each in dates]
            for group, dates in by_group.items()
            if any(dates)
        }
        self.group_dates = stored or None

    def _own_dates(self, group: str) -> Dates:
        return Dates(
            *(each and datetime.fromisoformat(each) for each in (self.group_dates or {}).get(group, ()))
        )

    def dates_for(self, group: str) -> Dates:
        own = self._own_dates(group)
        return Dates(own.opens_at or self.opens_at, own.due_at or self.due_at)

    @property
    def all_dates(self) -> list[Dates]:
        """Those of each group. Where it is for every group, the common ones count too if any are set."""
        common, named = Dates(self.opens_at, self.due_at), self.groups or self.group_dates or ()
        has_common = not named or (self.groups is None and any(common))
        return [*map(self.dates_for, named), *[common] * has_common]

    @property
    def span(self) -> Dates:
        """From the first opening to the last deadline."""
        openings, deadlines = zip(*self.all_dates, strict=True)
        return Dates(
            None if None in openings else min(openings), None if None in deadlines else max(deadlines)
        )

    @property
    def has_older_marks(self) -> bool:
        return self.marking_edition < EDITION

    @property
    def rules(self) -> Rules:
        return _rules(self.tolerance, self.conventions, self.follow_through)

    @rules.setter
    def rules(self, rules: Rules) -> None:
        self.tolerance, self.follow_through = rules.tolerance, rules.follow_through
        self.conventions = rules.conventions.value


class Part(Record):
    """One problem of an assignment, with the problem file as it was when it was added."""

    __tablename__ = "parts"
    id: Mapped[int] = mapped_column(primary_key=True)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    definition: Mapped[str]
    seed: Mapped[str | None]  # where its variants are drawn at random; no page shows it
    table_version: Mapped[str]  # a new stamp with each change to its rows
    drawing_points: Mapped[float] = mapped_column(default=0.0)  # for hand-drawn work, which staff mark
    rule: Mapped[str] = mapped_column(default="in-turn")  # who gets which variant
    rule_digits: Mapped[int] = mapped_column(default=2)
    shuffle_seed: Mapped[str] = mapped_column(default=new_stamp)
    # A table whose rows are not yet variants, but are combined into them.
    stock: Mapped[dict[str, Any] | None]
    kept_steps: Mapped[bytes | None]  # what its structures wrote for the variants that were issued
    position: Mapped[int] = mapped_column(default=0, server_default="0")  # equal ones go by their ids
    worth: Mapped[float | None]  # its points in the assignment, if they are not the sum of its steps'
    # For hand-drawn work: each fault's text, and the points that it costs.
    rubric: Mapped[list[Any] | None] = mapped_column(JSON(none_as_null=True))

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
    is_combined: Mapped[bool] = mapped_column(default=False)  # made by a rule, and no row of the booklet


class IssuedVariant(Record):
    """A student's own copy of a variant, which only a regrade changes."""

    __tablename__ = "issued_variants"
    __table_args__ = (UniqueConstraint("student_id", "part_id", "round"), {"sqlite_autoincrement": True})
    id: Mapped[int] = mapped_column(primary_key=True)
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id"))
    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id"), index=True)
    label: Mapped[str]
    givens: Mapped[dict[str, Any]]
    round: Mapped[int] = mapped_column(default=1)  # a retake begins a new one, and closes those before it
    issued_at: Mapped[datetime] = mapped_column(default=now)
    released_at: Mapped[datetime | None]  # of its solution, which also closes it
    due_at: Mapped[datetime | None]  # a retake's deadline, if it has one
    attempt_limit: Mapped[int | None]  # a retake's, in place of the assignment's
    opens_at: Mapped[datetime | None]  # a retake's, of a timed test
    former_group: Mapped[str | None]  # whose dates it keeps, since its student has moved
    started_at: Mapped[datetime | None]  # in a timed test
    finished_at: Mapped[datetime | None]  # if the student ended it before their time was up
    corrected_at: Mapped[datetime | None]  # when a regrade last changed its givens
    former_givens: Mapped[dict[str, Any] | None]
    # Each earlier state of its givens whose answers still earn marks, oldest first.
    counting_givens: Mapped[list[dict[str, Any]]] = mapped_column(JSON, default=list)


class Allowance(Record):
    """A later deadline, more attempts or more time in a test, for one student or for a group."""

    __tablename__ = "allowances"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an old page must not revoke a newer one
    id: Mapped[int] = mapped_column(primary_key=True)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    student_id: Mapped[int | None] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"))
    group_name: Mapped[str | None]
    due_at: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    extra_minutes: Mapped[int] = mapped_column(default=0, server_default="0")
    newest_variant: Mapped[int]  # its id when this was granted, which tells later retakes apart
