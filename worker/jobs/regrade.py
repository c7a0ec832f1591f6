"""Applies a regrade, or undoes one."""

from gradebook.regrading.applying import apply_regrade
from worker.jobs import RunningJob


def run(job: RunningJob, regrade_id: int, may_fall: bool, previewed: str) -> None:
    apply_regrade(job.database, job.account_id, regrade_id, may_fall, previewed, job.counting)
