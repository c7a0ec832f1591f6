"""The kinds of long job. A function's name is stored as the job's kind.

Each takes a `RunningJob` and its arguments, and may return a file. It runs in the language of whoever asked, reads
through the use cases as that person, and may be run again after a crash. A `Refusal` is shown to them.
"""

import json

from gradebook.jobs import JobFile, RunningJob
from gradebook.ready_terms.issuing_together import issue_together
from gradebook.records.results import class_results
from gradebook.regrading.applying import apply_regrade, preview_regrade
from gradebook.reports.bundles import feedback_archive, handouts_file, latest_work
from grader.messages import Refusal


def feedback_sheets(job: RunningJob, group: str | None = None) -> JobFile:
    return feedback_archive(
        class_results(job.database, job.account_id, job.assignment_id), group, job.counting
    )


def handouts(job: RunningJob, link_start: str | None, group: str | None = None) -> JobFile:
    """Only an instructor may print them with personal links."""
    shown = class_results(
        job.database, job.account_id, job.assignment_id, instructor=bool(link_start), group=group
    )
    title, work = shown.assignment.title, latest_work(shown)
    if not work:
        raise Refusal("Issue the assignment first.")

    def on_page(done: int) -> None:
        job.progress = done / len(work)

    return handouts_file(title, work, link_start, on_page)


def issue_assignments(job: RunningJob, confirmed: str) -> None:
    """`confirmed` is JSON."""
    issue_together(job, json.loads(confirmed))


def regrade(job: RunningJob, regrade_id: int, may_fall: bool, previewed: str) -> None:
    """Applies one, or undoes one."""
    apply_regrade(job.database, job.account_id, regrade_id, may_fall, previewed, job.counting)


def regrade_preview(job: RunningJob, regrade_id: int) -> None:
    preview_regrade(job.database, job.account_id, regrade_id, job.counting)
