"""Marking a stored submission. The database is the truth; the broker is only a wake-up call."""

import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from functools import cache, partial

from sqlalchemy import bindparam, delete, select, update
from sqlalchemy.exc import OperationalError

from gradebook.database import Database
from gradebook.marking.replay import fresh_marking
from gradebook.records.results import review_work
from gradebook.records.scores import rescore_submissions, rescore_work
from gradebook.records.student_problem import MAX_RETRIES
from gradebook.tables import IssuedVariant, Marking, MarkingJob, Part, Submission, now

FIRST_RESEND = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=1)
RESEND_BATCH = 500
_IS_ASKED_FOR = MarkingJob.submission_id.in_(bindparam("ids"))
_WAITING = select(Submission, IssuedVariant).join(IssuedVariant).join(MarkingJob).where(_IS_ASKED_FOR)
# A locked job is being settled by another worker or by a regrade. Waiting for it could deadlock.
_UNLOCKED = select(MarkingJob.submission_id).where(_IS_ASKED_FOR).with_for_update(skip_locked=True)
_SETTLE = (
    delete(MarkingJob).where(MarkingJob.submission_id.in_(_UNLOCKED)).returning(MarkingJob.submission_id)
)


def compute_markings(database: Database, submission_ids: Sequence[int]) -> dict[int, Marking]:
    """By submission, for those that still wait. It stores nothing."""
    with database.reading() as session:
        part_of = cache(partial(session.get_one, Part))
        return {
            submission.id: fresh_marking(session, part_of(issued.part_id), issued, submission)
            for submission, issued in session.execute(_WAITING, {"ids": submission_ids}).all()
        }


def mark_together(database: Database, submission_ids: Sequence[int]) -> set[int]:
    """Safe to run twice, also at the same time. If one fails, the sweeper sends each of them again alone.

    Returns those that it passed over, since another had their jobs.
    """
    if markings := compute_markings(database, submission_ids):
        with database.writing() as session:
            settled = session.connection().scalars(_SETTLE, {"ids": list(markings)}).all()
            session.add_all(markings.pop(id) for id in settled)
    return set(markings)


def mark_submission(database: Database, submission_id: int, *, is_resend: bool = False) -> None:
    """Only a try that ends in an error of its own, or in the worker's death, is used up."""
    # Counted before the work, so that a submission which kills its worker cannot loop for ever.
    if is_resend and not _count_try(database, submission_id):
        return
    try:
        passed_over = mark_together(database, [submission_id])
    except OperationalError:
        if is_resend:
            _give_try_back(database, submission_id)
        raise
    if is_resend and passed_over:
        _give_try_back(database, submission_id)


def _count_try(database: Database, submission_id: int) -> bool:
    counting = update(MarkingJob).values(retries=MarkingJob.retries + 1).returning(MarkingJob.retries)
    this_job = (MarkingJob.submission_id == submission_id, MarkingJob.retries < MAX_RETRIES)
    with database.writing() as session:
        tries = session.scalar(counting.where(*this_job))
        if tries == MAX_RETRIES:
            rescore_submissions(session, [submission_id])  # after its last try it has failed
        return tries is not None


def _give_try_back(database: Database, submission_id: int) -> None:
    """Nothing can be marked until an outage ends, so this waits for that."""
    giving = update(MarkingJob).values(retries=MarkingJob.retries - 1).returning(MarkingJob.retries)
    this_job = (MarkingJob.submission_id == submission_id, MarkingJob.retries > 0)
    while True:
        with suppress(OperationalError):
            with database.writing() as session:
                if session.scalar(giving.where(*this_job)) == MAX_RETRIES - 1:
                    rescore_submissions(session, [submission_id])
            return
        time.sleep(1)


def take_overdue(database: Database) -> list[int]:
    """The submissions to send again now. Each then waits twice as long as before."""
    is_overdue = (MarkingJob.resend_at <= now()) & (MarkingJob.retries < MAX_RETRIES)
    if not database.has_any(is_overdue):
        return []
    overdue = select(MarkingJob).where(is_overdue).order_by(MarkingJob.resend_at).limit(RESEND_BATCH)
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


def retry_marking(database: Database, account_id: int, work_id: int) -> list[int]:
    """Hands this work's unmarked submissions back to the sweeper, and returns them."""
    review_work(database, account_id, work_id)
    with database.writing() as session:
        submissions = select(Submission.id).where(Submission.issued_variant_id == work_id)
        jobs = update(MarkingJob).where(MarkingJob.submission_id.in_(submissions))
        reset = jobs.values(retries=0, resends=0, resend_at=now())
        rescore_work(session, [work_id])
        return list(session.scalars(reset.returning(MarkingJob.submission_id)))
