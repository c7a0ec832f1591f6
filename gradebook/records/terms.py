"""When and how often one student may submit to one assignment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from gradebook.clock import local
from gradebook.tables import Allowance, Assignment, IssuedVariant, LateWork, Student

# A deadline of 23:59 is met at 23:59:59.
_ITS_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Terms:
    assignment: Assignment
    due_at: datetime | None
    attempt_limit: int
    is_extended: bool = False
    extra_attempts: int = 0

    def with_grants(self, granted: Sequence[Allowance]) -> "Terms":
        """Of several deadlines the latest holds, and none is the latest of all. Extra attempts add up."""
        if not granted:
            return self
        due_at = self.due_at and max([self.due_at, *(each.due_at for each in granted if each.due_at)])
        extra = sum(each.extra_attempts for each in granted)
        is_extended = self.is_extended or due_at != self.due_at
        return Terms(
            self.assignment, due_at, self.attempt_limit + extra, is_extended, self.extra_attempts + extra
        )

    def is_early(self, moment: datetime) -> bool:
        return self.assignment.opens_at is not None and moment < self.assignment.opens_at

    def is_late(self, moment: datetime) -> bool:
        return self.due_at is not None and moment >= self.due_at + _ITS_MINUTE

    def is_too_late(self, moment: datetime) -> bool:
        return self.is_late(moment) and self.assignment.late_work == LateWork.REFUSED

    def penalty(self, moment: datetime) -> float:
        """The share of its points that work received then loses."""
        if self.due_at is None or not self.is_late(moment) or self.assignment.late_work == LateWork.REFUSED:
            return 0
        if self.assignment.late_work == LateWork.FLAT:
            return self.assignment.late_penalty
        # By the wall clock, so that a day ends at the deadline's hour across a clock change too.
        zone = self.assignment.course.time_zone
        first_late = local(self.due_at, zone) + _ITS_MINUTE
        days = max(1, (moment - self.due_at).days - 1)
        # Compared in UTC, since the wall clock goes through an hour twice.
        while (first_late + timedelta(days=days)).astimezone(UTC) <= moment:
            days += 1
        return min(1.0, round(days * self.assignment.late_penalty, 9))


def terms_for(
    assignment: Assignment,
    student: Student,
    allowances: Iterable[Allowance],
    issued: IssuedVariant | None = None,
    successor_id: int | None = None,
) -> Terms:
    """A grant reaches the variants that its students hold when it is given. A retake starts afresh.

    `successor_id` is that of the retake that has replaced this variant.
    """
    retake = issued if issued and issued.round > 1 else None
    granted = tuple(
        each
        for each in allowances
        if each.assignment_id == assignment.id
        and (each.student_id == student.id or each.group_name == student.group_name)
        and (retake is None or retake.id <= each.newest_variant)
        and (successor_id is None or successor_id > each.newest_variant)
    )
    limit = (retake and retake.attempt_limit) or assignment.attempt_limit
    return Terms(assignment, (retake or assignment).due_at, limit).with_grants(granted)
