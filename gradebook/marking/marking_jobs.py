"""Marking a stored submission. The database is the truth; the broker is only a wake-up call."""

from datetime import timedelta

from sqlalchemy import delete, select, update

from gradebook.database import Database
from gradebook.marking.replay import replay
from gradebook.records.work import MAX_RETRIES
from gradebook.tables import MarkingJob, Submission, now

FIRST_RESEND = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=1)
RESEND_BATCH = 500


def mark_submission(database: Database, submission_id: int, *, is_resend: bool = False) -> None:
    """Safe to run twice, also at the same time."""
    this_job = MarkingJob.submission_id == submission_id
    if is_resend:
        # Counted before the work, so that a submission which kills its worker cannot loop for ever.
        with database.writing() as session:
            counting = update(MarkingJob).where(this_job, MarkingJob.retries < MAX_RETRIES)
            if not session.scalar(
                counting.values(retries=MarkingJob.retries + 1).returning(MarkingJob.retries)
            ):
                return

    with database.reading() as session:
        if session.get(MarkingJob, submission_id) is None:
            return
        marking = replay(session, session.get_one(Submission, submission_id))

    with database.writing() as session:
        if session.scalar(delete(MarkingJob).where(this_job).returning(MarkingJob.submission_id)):
            session.add(marking)


def take_overdue(database: Database) -> list[int]:
    """The submissions to send again now. Each then waits twice as long as before."""
    overdue = select(MarkingJob).where(MarkingJob.resend_at <= now(), MarkingJob.retries < MAX_RETRIES)
    overdue = overdue.order_by(MarkingJob.resend_at).limit(RESEND_BATCH)
    with database.reading() as session:
        if session.scalars(overdue.limit(1)).first() is None:
            return []
    with database.writing() as session:
        jobs = session.scalars(overdue.with_for_update(skip_locked=True)).all()
        for job in jobs:
            job.resends += 1
            job.resend_at = now() + min(FIRST_RESEND * 2 ** min(job.resends, 10), LONGEST_WAIT)
        return [job.submission_id for job in jobs]


def make_all_overdue(database: Database) -> None:
    """For a start: whatever was queued in the last process is gone."""
    with database.writing() as session:
        session.execute(update(MarkingJob).values(resend_at=now(), resends=0))
