"""A worker in a process of its own, fed over Redis."""

import os

from celery.signals import worker_process_init

from gradebook.database import Database
from worker.tasks import create_celery


def run_worker(database: Database, broker_url: str, concurrency: int) -> int:
    """Returns the exit code, once the worker is told to stop."""

    def leave_the_parents_connections(**_: object) -> None:
        database.engine.dispose(close=False)

    database.engine.dispose()
    worker_process_init.connect(leave_the_parents_connections, weak=False)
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
    worker.start()
    return int(worker.exitcode or 0)
