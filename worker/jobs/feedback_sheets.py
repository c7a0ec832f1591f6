"""A ZIP of feedback sheets."""

from gradebook.jobs import JobFile
from gradebook.records.results import class_results
from gradebook.reports.bundles import feedback_archive
from worker.jobs import RunningJob


def run(job: RunningJob, group: str | None = None) -> JobFile:
    return feedback_archive(
        class_results(job.database, job.account_id, job.assignment_id), group, job.counting
    )
