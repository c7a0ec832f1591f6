"""The handouts of a large class."""

from gradebook.jobs import JobFile
from gradebook.records.results import class_results
from gradebook.reports.bundles import handouts_file, latest_work
from grader.messages import Message, Refusal
from worker.jobs import RunningJob


def run(job: RunningJob, link_start: str) -> JobFile:
    shown = class_results(job.database, job.account_id, job.assignment_id, instructor=True)
    title, work = shown.assignment.title, latest_work(shown)
    if not work:
        raise Refusal(Message("Issue the assignment first."))

    def on_page(done: int) -> None:
        job.progress = done / len(work)

    return handouts_file(title, work, link_start, on_page)
