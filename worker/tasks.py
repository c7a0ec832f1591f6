"""The Celery app and its tasks."""

import time

from celery import Celery

from gradebook.database import Database
from gradebook.marking.marking_jobs import mark_submission, mark_together
from worker.job_runner import run_job_in_child

MARK = "twistmark.mark"
MARK_AGAIN = "twistmark.mark_again"
RUN_JOB = "twistmark.run_job"
MARKING_QUEUE = "twistmark.marking"
JOB_QUEUE = "twistmark.jobs"
EMBEDDED_BROKER = "memory://localhost/"


def create_celery(database: Database, broker_url: str, queue: str = MARKING_QUEUE) -> Celery:
    """A worker of this app serves that queue alone."""
    app = Celery("twistmark", broker=broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue=queue,
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        # A lost message is the sweeper's to resend, so nothing here retries or acknowledges late.
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )

    @app.task(name=MARK, shared=False)
    def mark(*submission_ids: int) -> None:
        mark_together(database, submission_ids)

    @app.task(name=MARK_AGAIN, shared=False)
    def mark_again(submission_id: int) -> None:
        mark_submission(database, submission_id, is_resend=True)

    @app.task(name=RUN_JOB, shared=False)
    def run_job(job_id: int) -> None:
        run_job_in_child(database, job_id)

    return app


def work_alone(app: Celery) -> None:
    """Runs the app's tasks in this thread, one at a time."""
    app.set_current()  # the solo pool looks tasks up in its own thread's app
    while True:
        # It returns only after an error that it has logged, and the work must go on.
        app.WorkController(
            pool_cls="solo",
            concurrency=1,
            without_heartbeat=True,
            without_mingle=True,
            without_gossip=True,
        ).start()
        time.sleep(1)
