"""Staff ask for another try at a submission whose marking has failed."""

from sqlalchemy import select, update

from gradebook.database import Database
from gradebook.records.results import review_work
from gradebook.tables import MarkingJob, Submission, now


def retry_marking(database: Database, account_id: int, work_id: int) -> list[int]:
    """Hands this work's unmarked submissions back to the sweeper, and returns them."""
    review_work(database, account_id, work_id)
    with database.writing() as session:
        submissions = select(Submission.id).where(Submission.issued_variant_id == work_id)
        jobs = update(MarkingJob).where(MarkingJob.submission_id.in_(submissions))
        reset = jobs.values(retries=0, resends=0, resend_at=now())
        return list(session.scalars(reset.returning(MarkingJob.submission_id)))
