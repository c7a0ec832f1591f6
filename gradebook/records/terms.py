"""When and how often one student may submit to one assignment."""

from collections.abc import Iterable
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
) -> Terms:
    """Of several extensions the latest holds, and extra attempts add up."""
    own = [
        each
        for each in allowances
        if each.assignment_id == assignment.id
        and (each.student_id == student.id or each.group_name == student.group_name)
    ]
    due_at = (issued and issued.due_at) or assignment.due_at
    due_at = due_at and max([due_at, *(each.due_at for each in own if each.due_at)])
    if issued and issued.round > 1 and due_at and due_at + _ITS_MINUTE <= issued.issued_at:
        due_at = None  # a retake given after the deadline has none, unless it is given one
    return Terms(assignment, due_at, assignment.attempt_limit + sum(each.extra_attempts for each in own))
