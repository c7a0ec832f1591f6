"""The life of a long job. As with marking, the database is the truth and the broker only a wake-up call."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, TypeVar

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from gradebook.access import NotFound, membership, staff_assignment
from gradebook.database import Database
from gradebook.tables import Job, JobState, Role, now
from gradebook.upkeep.disk import NEARLY_FULL, has_room_for
from grader.messages import Refusal

MAX_TRIES = 3
RESEND = timedelta(seconds=10)
SILENCE = timedelta(seconds=60)  # after which a running job is taken for dead
KEPT_HOURS = 24


@dataclass(frozen=True)
class JobFile:
    content: bytes
    name: str  # with its extension


Item = TypeVar("Item")


@dataclass
class RunningJob:
    database: Database
    account_id: int
    assignment_id: int
    progress: float = 0  # a share of 1

    def counting(self, items: Sequence[Item], until: float = 1) -> Iterator[Item]:
        """Moves the progress bar as the items are used. A job of several stages says where each ends."""
        start = self.progress if self.progress < until else 0
        for done, item in enumerate(items, 1):
            yield item
            self.progress = start + (until - start) * done / len(items)


def create_job(
    database: Database,
    account_id: int,
    assignment_id: int,
    kind: str,
    arguments: Mapping[str, Any],
    *,
    title: str,
    language: str,
    instructor: bool = False,
    next_page: str | None = None,
) -> int:
    """Asking again for what is still under way gives the same job."""
    with database.reading() as session:  # so an archived course can still be exported
        course_id = staff_assignment(session, account_id, assignment_id, instructor=instructor).course_id
        role = membership(session, account_id, course_id).role
    with database.writing() as session:
        asked = {"account_id": account_id, "assignment_id": assignment_id, "kind": kind, "language": language}
        for earlier in session.scalars(select(Job).filter_by(**asked, finished_at=None)):
            if earlier.arguments == arguments:
                return earlier.id
        job = Job(
            **asked,
            role=role,
            course_id=course_id,
            arguments=dict(arguments),
            title=title,
            next_page=next_page,
            resend_at=now() + RESEND,
        )
        session.add(job)
        session.flush()
        return job.id


def open_job(database: Database, account_id: int, job_id: int) -> Job:
    with database.reading() as session:
        return _own(session, account_id, job_id)


def job_file(database: Database, account_id: int, job_id: int) -> JobFile:
    with database.reading() as session:
        job = _own(session, account_id, job_id)
        if job.content is None or job.file_name is None:
            raise NotFound
        return JobFile(job.content, job.file_name)


def _own(session: Session, account_id: int, job_id: int) -> Job:
    job = session.get(Job, job_id)
    if job is None or job.account_id != account_id:
        raise NotFound
    membership(session, account_id, job.course_id, instructor=job.role == Role.INSTRUCTOR)
    return job


def claim_job(database: Database, job_id: int) -> Job | None:
    """For one worker only. The try is counted first, so a job that kills its worker cannot loop for ever."""
    with database.writing() as session:
        waiting = (Job.id == job_id, Job.state == JobState.WAITING)
        job = session.scalar(select(Job).where(*waiting).with_for_update())
        if job:
            job.state, job.tries, job.resend_at = JobState.RUNNING, job.tries + 1, now() + SILENCE
        return job


def report_progress(database: Database, job: Job, progress: float) -> bool:
    """False once this try is no longer wanted."""
    return _change(database, job, progress=progress, resend_at=now() + SILENCE)


def finish_job(database: Database, job: Job, file: JobFile | None) -> None:
    if file and not has_room_for(database, len(file.content)):
        raise Refusal(NEARLY_FULL)
    made = {"content": file.content, "file_name": file.name} if file else {}
    _change(database, job, state=JobState.DONE, progress=1, resend_at=None, finished_at=now(), **made)


def refuse_job(database: Database, job: Job, cause: str) -> None:
    _change(database, job, state=JobState.FAILED, cause=cause, resend_at=None, finished_at=now())


def abandon_try(database: Database, job: Job) -> None:
    """Hands the job to the sweeper, unless this try has finished it."""
    _change(database, job, resend_at=now())


def _change(database: Database, job: Job, **values: object) -> bool:
    this_try = (Job.id == job.id, Job.state == JobState.RUNNING, Job.tries == job.tries)
    with database.writing() as session:
        return session.scalar(update(Job).where(*this_try).values(values).returning(Job.id)) is not None


def take_overdue_jobs(database: Database) -> list[int]:
    """The jobs to send again now. Those that have had all their tries fail instead."""
    overdue = Job.resend_at <= now()
    if not database.has_any(overdue):
        return []
    with database.writing() as session:
        jobs: Sequence[Job] = session.scalars(
            select(Job).where(overdue).order_by(Job.id).with_for_update(skip_locked=True)
        ).all()
        for job in jobs:
            if job.tries >= MAX_TRIES:
                job.state, job.resend_at, job.finished_at = JobState.FAILED, None, now()
            else:
                job.state, job.resend_at, job.progress = JobState.WAITING, now() + RESEND, 0
        return [job.id for job in jobs if job.state == JobState.WAITING]


def make_jobs_overdue(database: Database) -> None:
    """For a start with the embedded worker: whatever was queued or running ended with the last process."""
    with database.writing() as session:
        session.execute(update(Job).where(Job.finished_at.is_(None)).values(resend_at=now()))


def delete_old_jobs(database: Database) -> None:
    old = Job.finished_at < now() - timedelta(hours=KEPT_HOURS)
    if database.has_any(old):
        with database.writing() as session:
            session.execute(delete(Job).where(old))
