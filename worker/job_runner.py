"""Runs a long job in a child process, where it shares neither the interpreter nor ReportLab with marking."""

import logging
import os
import threading
import time

from gradebook import jobs
from gradebook.access import InstructorsOnly, NotFound
from gradebook.database import Database
from gradebook.jobs import RunningJob
from gradebook.tables import Job
from grader.messages import Refusal
from sheets.translation import _, translate, use_language
from worker.children import start_child

LONGEST_SECONDS = 30 * 60
REPORT_SECONDS = 1.0
log = logging.getLogger(__name__)


def run_job_in_child(database: Database, job_id: int) -> None:
    """Safe to run twice, also at the same time."""
    job = jobs.claim_job(database, job_id)
    if job is None:
        return
    try:
        child = start_child(_run_claimed, database, job)
        child.join(LONGEST_SECONDS)
        child.kill()
        child.join()
        if child.exitcode:
            log.warning("Try %d of job %d ended with code %d.", job.tries, job.id, child.exitcode)
    finally:
        jobs.abandon_try(database, job)


def _run_claimed(database: Database, job: Job) -> None:
    running = RunningJob(database, job.account_id, job.assignment_id)
    is_ending = threading.Lock()

    def keep_reporting() -> None:
        while True:
            time.sleep(REPORT_SECONDS)
            with is_ending:
                try:
                    if not jobs.report_progress(database, job, running.progress):
                        os._exit(0)
                except Exception:
                    log.exception("Job %d could not report its progress.", job.id)

    threading.Thread(target=keep_reporting, daemon=True).start()
    try:
        run_job(database, job, running)
    finally:
        is_ending.acquire()


def run_job(database: Database, job: Job, running: RunningJob) -> None:
    from worker import jobs as kinds  # only the job's own process needs ReportLab and the reports

    with use_language(job.language):
        try:
            jobs.finish_job(database, job, getattr(kinds, job.kind)(running, **job.arguments))
        except Refusal as refusal:
            jobs.refuse_job(database, job, "\n".join(map(translate, refusal.messages)))
        except (NotFound, InstructorsOnly):
            jobs.refuse_job(database, job, _("There is no such page, or it belongs to someone else."))
