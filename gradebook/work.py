"""One student's variant of one problem, with their attempts at it. It holds nothing of the key."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gradebook.access import NotFound
from gradebook.stored import marks_from, variant_of
from gradebook.tables import Assignment, IssuedVariant, Marking, MarkingJob, Part, Student, Submission
from grader.marking import Marks, key_for
from grader.reading.answers import read_sheet
from grader.solving import Solution, Variant, solve

# After this many, a submission is shown to staff as failed rather than tried for ever.
MAX_RETRIES = 4


class Status(StrEnum):
    """Most in need of attention first."""

    FAILED = "failed"
    WAITING = "waiting"
    MARKED = "marked"
    NOT_SUBMITTED = "not_submitted"
    NOT_ISSUED = "not_issued"


@dataclass(frozen=True)
class Attempt:
    submission_id: int
    number: int
    receipt: str
    typed: Mapping[str, str]
    language: str
    received_at: datetime
    marks: Marks | None
    status: Status


@dataclass(frozen=True)
class Work:
    id: int
    part_id: int
    student: Student
    assignment: Assignment
    variant: Variant
    attempts: tuple[Attempt, ...]

    @property
    def attempts_left(self) -> int:
        return max(0, self.assignment.attempt_limit - len(self.attempts))

    @property
    def is_released(self) -> bool:
        return self.assignment.solutions_released_at is not None

    @property
    def is_open(self) -> bool:
        return self.attempts_left > 0 and not self.is_released

    @property
    def counted(self) -> Attempt | None:
        """The best marked attempt; of equals, the earliest."""
        marked = [
            (attempt.marks.points, -attempt.number, attempt) for attempt in self.attempts if attempt.marks
        ]
        return max(marked)[2] if marked else None

    @property
    def status(self) -> Status:
        return most_urgent([attempt.status for attempt in self.attempts] or [Status.NOT_SUBMITTED])

    def attempt(self, number: int) -> Attempt:
        if not 1 <= number <= len(self.attempts):
            raise NotFound
        return self.attempts[number - 1]


def most_urgent(statuses: list[Status]) -> Status:
    return min(statuses, key=list(Status).index)


def load_work(session: Session, *conditions: ColumnElement[bool]) -> list[Work]:
    """The issued variants that meet the conditions, which may be on IssuedVariant only."""
    attempts = defaultdict(list)
    submitted = select(Submission, Marking, MarkingJob.retries).join(IssuedVariant)
    submitted = submitted.outerjoin(Marking, Marking.submission_id == Submission.id)
    submitted = submitted.outerjoin(MarkingJob, MarkingJob.submission_id == Submission.id)
    for submission, marking, retries in session.execute(
        submitted.where(*conditions).order_by(Submission.attempt)
    ):
        attempts[submission.issued_variant_id].append(_attempt(submission, marking, retries))

    issued = session.scalars(select(IssuedVariant).where(*conditions).order_by(IssuedVariant.part_id)).all()
    owners = select(Student).where(Student.id.in_(select(IssuedVariant.student_id).where(*conditions)))
    students = {student.id: student for student in session.scalars(owners)}
    parts = {id: session.get_one(Part, id) for id in {row.part_id for row in issued}}
    return [
        Work(
            row.id,
            row.part_id,
            students[row.student_id],
            parts[row.part_id].assignment,
            variant_of(parts[row.part_id], row),
            tuple(attempts[row.id]),
        )
        for row in issued
    ]


def load_one_work(session: Session, *conditions: ColumnElement[bool]) -> Work:
    found = load_work(session, *conditions)
    if not found:
        raise NotFound
    return found[0]


def _attempt(submission: Submission, marking: Marking | None, retries: int | None) -> Attempt:
    unmarked = Status.FAILED if (retries or 0) >= MAX_RETRIES else Status.WAITING
    return Attempt(
        submission.id,
        submission.attempt,
        submission.receipt,
        submission.typed,
        submission.language,
        submission.received_at,
        marks_from(marking) if marking else None,
        Status.MARKED if marking else unmarked,
    )


def key_of(work: Work, attempt: Attempt | None) -> Solution:
    """For staff. It is in the convention that the attempt fits best."""
    if attempt is None or attempt.marks is None:
        return solve(work.variant)
    sheet = read_sheet(work.variant.layout, attempt.typed, attempt.language)
    return key_for(work.variant, sheet, attempt.marks.convention)
