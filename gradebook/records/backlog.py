"""What waits to be done, and what has failed."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import false, func, or_, select

from gradebook.access import is_own_membership
from gradebook.database import Database
from gradebook.records.student_problem import MAX_RETRIES
from gradebook.tables import (
    Assignment,
    IssuedVariant,
    Job,
    JobState,
    MarkingJob,
    Membership,
    Part,
    Student,
    Submission,
    now,
)

LONG_WAIT = timedelta(minutes=1)
MAX_FAILED_JOBS = 50


@dataclass(frozen=True)
class Unmarked:
    assignment: Assignment
    waiting: int
    failed: int
    oldest: datetime


@dataclass(frozen=True)
class Backlog:
    # Of the whole server, since all courses share its workers.
    waiting: int
    longest_wait: timedelta | None
    unfinished_jobs: int
    # Of this person's courses.
    unmarked: list[Unmarked]
    failed_jobs: list[tuple[Job, Assignment]]

    @property
    def is_stalled(self) -> bool:
        return self.longest_wait is not None and self.longest_wait > LONG_WAIT


def backlog(database: Database, account_id: int) -> Backlog:
    has_failed = MarkingJob.retries >= MAX_RETRIES
    is_own = Assignment.course_id.in_(select(Membership.course_id).where(is_own_membership(account_id)))
    oldest = func.min(Submission.received_at)
    with database.reading() as session:
        reached = [
            each.reach for each in session.scalars(select(Membership).where(is_own_membership(account_id)))
        ]
        waiting, since = session.execute(
            select(func.count(), oldest).select_from(MarkingJob).join(Submission).where(~has_failed)
        ).one()
        by_assignment = session.execute(
            select(Assignment.id, func.count().filter(~has_failed), func.count().filter(has_failed), oldest)
            .select_from(MarkingJob)
            .join(Submission)
            .join(IssuedVariant, Submission.issued_variant_id == IssuedVariant.id)
            .join(Part)
            .join(Assignment)
            .join(Student, Student.id == IssuedVariant.student_id)
            .where(or_(false(), *reached))
            .group_by(Assignment.id)
            .order_by(oldest)
        ).all()
        failed_jobs = session.execute(
            select(Job, Assignment)
            .join(Assignment, Job.assignment_id == Assignment.id)
            .where(is_own, Job.state == JobState.FAILED)
            .order_by(Job.id.desc())
            .limit(MAX_FAILED_JOBS)
        )
        return Backlog(
            waiting,
            now() - since if since else None,
            session.scalar(select(func.count(Job.id)).where(Job.finished_at.is_(None))) or 0,
            [Unmarked(session.get_one(Assignment, row[0]), row[1], row[2], row[3]) for row in by_assignment],
            [(job, assignment) for job, assignment in failed_jobs],
        )
