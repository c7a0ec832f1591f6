"""Works out whose marks a regrade would change."""

from gradebook.regrading.applying import preview_regrade
from worker.jobs import RunningJob


def run(job: RunningJob, regrade_id: int) -> None:
    preview_regrade(job.database, job.account_id, regrade_id, job.counting)
