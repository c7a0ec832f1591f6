"""A worker in a process of its own, fed over Redis."""

import gc
import os
import threading

from celery.signals import worker_process_init

from gradebook.database import Database
from worker.children import start_child
from worker.tasks import JOB_QUEUE, create_celery, work_alone


def run_worker(database: Database, broker_url: str, concurrency: int) -> int:
    """Returns the exit code, once the worker is told to stop."""

    def prepare_a_fork(**_: object) -> None:
        database.engine.dispose(close=False)
        gc.freeze()  # or each full collection would walk, and so copy, all of the parent's memory

    database.engine.dispose()
    worker_process_init.connect(prepare_a_fork, weak=False)
    app = create_celery(database, broker_url)
    app.set_current()
    worker = app.Worker(
        pool_cls="prefork" if hasattr(os, "fork") else "solo",
        concurrency=concurrency,
        quiet=True,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    # Jobs have a worker of their own, so they never take a place in the pool that marks.
    job_worker = start_child(_serve_jobs, database, broker_url, daemon=False)
    try:
        worker.start()
    finally:
        job_worker.kill()
    return int(worker.exitcode or 0)


def _serve_jobs(database: Database, broker_url: str) -> None:
    work_alone(create_celery(database, broker_url, JOB_QUEUE), threading.Event())
