"""Runs a long job in a child process, where it shares neither the interpreter nor ReportLab with marking."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from importlib import import_module
from multiprocessing.process import BaseProcess
from pathlib import Path

from gradebook import jobs
from gradebook.access import InstructorsOnly, NotFound
from gradebook.database import Database
from gradebook.tables import Job
from grader.messages import Refusal
from sheets.translation import _, say, speaking
from worker.jobs import RunningJob
from worker.logs import start_logging

LONGEST_SECONDS = 30 * 60
REPORT_SECONDS = 1.0
log = logging.getLogger(__name__)


def run_job_in_child(database: Database, job_id: int) -> None:
    """Safe to run twice, also at the same time."""
    job = jobs.claim_job(database, job_id)
    if job is None:
        return
    try:
        child = start_child(_run_claimed, database, job, daemon=True)
        child.join(LONGEST_SECONDS)
        child.kill()
        child.join()
        if child.exitcode:
            log.warning("Try %d of job %d ended with code %d.", job.tries, job.id, child.exitcode)
    finally:
        jobs.abandon_try(database, job)


def run_job_here(database: Database, job_id: int) -> None:
    """For tests: in this thread, with no progress reports and no time limit."""
    if job := jobs.claim_job(database, job_id):
        _run(database, job, RunningJob(database, job.account_id, job.assignment_id))


def start_child(
    target: Callable[..., None], database: Database, *arguments: object, daemon: bool
) -> BaseProcess:
    """Calls `target(database, *arguments)` in a new interpreter, which ends when this process does."""
    url = database.engine.url
    location = Path(url.database or "") if database.is_sqlite else url.render_as_string(hide_password=False)
    child = multiprocessing.get_context("spawn").Process(
        target=_as_child, args=(target, location, *arguments), daemon=daemon
    )
    child.start()
    return child


def _as_child(target: Callable[..., None], location: str | Path, *arguments: object) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    start_logging()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches every process of the terminal
    threading.Thread(target=end_with_parent, daemon=True).start()
    target(Database(location), *arguments)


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
        _run(database, job, running)
    finally:
        is_ending.acquire()


def _run(database: Database, job: Job, running: RunningJob) -> None:
    with speaking(job.language):
        try:
            jobs.finish_job(
                database, job, import_module(f"worker.jobs.{job.kind}").run(running, **job.arguments)
            )
        except Refusal as refusal:
            jobs.refuse_job(database, job, "\n".join(map(say, refusal.messages)))
        except (NotFound, InstructorsOnly):
            jobs.refuse_job(database, job, _("There is no such page, or it belongs to someone else."))
