"""When and how often one student may submit to one assignment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from gradebook.clock import local
from gradebook.tables import Allowance, Assignment, IssuedVariant, LateWork, Student
from gradebook.tables.acceptance import Decision as Decision
from gradebook.tables.acceptance import Stage as Stage

# A deadline of 23:59 is met at 23:59:59.
_ITS_MINUTE = timedelta(minutes=1)
NEVER = datetime(9000, 1, 1, tzinfo=UTC)

# What a phone sends as a test's time runs out has this long to arrive.
ON_THE_WAY = timedelta(seconds=15)
# The last counts and none gets marks, so this only stops a flood.
TEST_ATTEMPTS = 100


@dataclass(frozen=True)
class Terms:
    assignment: Assignment
    due_at: datetime | None  # in a timed test, the end of its window
    attempt_limit: int
    opens_at: datetime | None = None
    is_extended: bool = False
    extra_attempts: int = 0
    extra_minutes: int = 0
    started_at: datetime | None = None
    finished_at: datetime | None = None
    returned_at: datetime | None = None  # for the first time
    stage: Stage | None = None

    def with_grants(self, granted: Sequence[Allowance]) -> "Terms":
        """Of several deadlines the latest holds, and none is the latest of all. Attempts and minutes add up."""
        if not granted:
            return self
        due_at = self.due_at and max([self.due_at, *(each.due_at for each in granted if each.due_at)])
        attempts = sum(each.extra_attempts for each in granted)
        minutes = sum(each.extra_minutes or 0 for each in granted) if self.is_timed else 0
        return replace(
            self,
            due_at=due_at and due_at + timedelta(minutes=minutes),
            attempt_limit=self.attempt_limit + attempts,
            is_extended=self.is_extended or due_at != self.due_at,
            extra_attempts=self.extra_attempts + attempts,
            extra_minutes=self.extra_minutes + minutes,
        )

    def after(self, decisions: Sequence[Decision]) -> "Terms":
        """Each return brings one more attempt."""
        if not decisions:
            return self
        returns = [each.made_at for each in decisions if each.stage == Stage.RETURNED]
        return replace(
            self,
            attempt_limit=self.attempt_limit + len(returns),
            returned_at=min(returns, default=None),
            stage=Stage(decisions[-1].stage) if self.assignment.needs_acceptance else None,
        )

    @property
    def is_returned(self) -> bool:
        return self.returned_at is not None and self.stage in (Stage.RETURNED, Stage.CORRECTED)

    @property
    def is_timed(self) -> bool:
        return bool(self.assignment.minutes)

    @property
    def minutes(self) -> int:
        return (self.assignment.minutes or 0) + self.extra_minutes

    @property
    def awaits_start(self) -> bool:
        return self.is_timed and self.started_at is None

    def end_if_started(self, moment: datetime) -> datetime:
        return min(filter(None, (moment + timedelta(minutes=self.minutes), self.due_at)))

    @property
    def ends_at(self) -> datetime | None:
        """Of a test that is started: when its time is up."""
        return self.end_if_started(self.started_at) if self.is_timed and self.started_at else None

    @property
    def late_from(self) -> datetime | None:
        if ends_at := self.ends_at:
            return min(filter(None, (ends_at + ON_THE_WAY, self.finished_at)))
        return self.due_at and self.due_at + _ITS_MINUTE

    def is_early(self, moment: datetime) -> bool:
        """A test that is started goes on, whatever becomes of its dates."""
        return self.opens_at is not None and moment < self.opens_at and self.ends_at is None

    def is_late(self, moment: datetime) -> bool:
        late_from = self.late_from
        return late_from is not None and moment >= late_from

    def is_too_late(self, moment: datetime) -> bool:
        return self.is_late(moment) and self.assignment.late_work == LateWork.REFUSED and not self.is_returned

    def is_in_window(self, moment: datetime) -> bool:
        """Whether a test is yet to close."""
        return moment < (self.window_closes_at or moment)

    @property
    def window_closes_at(self) -> datetime | None:
        """None unless it is a test."""
        return (self.due_at + _ITS_MINUTE if self.due_at else NEVER) if self.is_timed else None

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
    decisions: Sequence[Decision] = (),
) -> Terms:
    """A grant reaches the variants that its students hold when it is given. A retake starts afresh.

    `successor_id` is that of the retake that has replaced this variant.
    """
    retake = issued if issued and issued.round > 1 else None
    group = student.group_name if issued is None or issued.former_group is None else issued.former_group
    theirs = [
        each
        for each in allowances
        if each.assignment_id == assignment.id
        and (each.student_id == student.id or each.group_name in (group, student.group_name))
    ]
    granted = [
        each
        for each in theirs
        # Whoever has more time in a test has it in the resit too.
        if retake is None or retake.id <= each.newest_variant or each.extra_minutes
        if successor_id is None or successor_id > each.newest_variant
    ]
    dates = assignment.dates_for(group)
    limit = (
        TEST_ATTEMPTS if assignment.minutes else (retake and retake.attempt_limit) or assignment.attempt_limit
    )
    terms = Terms(assignment, (retake or dates).due_at, limit, (retake and retake.opens_at) or dates.opens_at)
    if issued and issued.started_at:
        finished_at = min(filter(None, (issued.finished_at, issued.released_at)), default=None)
        terms = replace(terms, started_at=issued.started_at, finished_at=finished_at)
    since = [each for each in decisions if retake is None or each.made_at >= retake.issued_at]
    return terms.with_grants(granted).after(since)


def class_terms(assignment: Assignment) -> Terms:
    """From the first group's opening to the last one's deadline."""
    opens_at, due_at = assignment.span
    return Terms(assignment, due_at, assignment.attempt_limit, opens_at)
