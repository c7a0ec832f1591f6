"""Wakes a worker for each submission and each job, and again for any that stays undone."""

import logging
import threading

from celery import Celery

from gradebook.database import Database
from gradebook.importing.uploads import discard_old_uploads
from gradebook.jobs import delete_old_jobs, make_jobs_overdue, take_overdue_jobs
from gradebook.marking.marking_jobs import make_all_overdue, take_overdue
from worker.tasks import EMBEDDED_BROKER, JOB_QUEUE, MARK, MARKING_QUEUE, RUN_JOB, create_celery, work_alone

SWEEP_SECONDS = 1.0
log = logging.getLogger(__name__)


class Dispatcher:
    """With no broker, it also runs a worker for each queue, in threads of this process."""

    def __init__(self, database: Database, broker_url: str | None) -> None:
        self._database, self._is_embedded = database, broker_url is None
        # By default a publish blocks for half a minute on a frozen Redis.
        quick_to_fail = {"socket_timeout": 0.3, "socket_connect_timeout": 0.3, "max_retries": 0}
        self._marking, self._jobs = (
            create_celery(database, broker_url or EMBEDDED_BROKER, queue)
            for queue in (MARKING_QUEUE, JOB_QUEUE)
        )
        for app in (self._marking, self._jobs):
            app.conf.broker_transport_options = (
                {"polling_interval": 0.02} if self._is_embedded else quick_to_fail
            )
        self._stopping = threading.Event()

    def send(self, submission_id: int, is_resend: bool = False) -> bool:
        return _send(self._marking, MARK, submission_id, is_resend)

    def send_job(self, job_id: int) -> bool:
        return _send(self._jobs, RUN_JOB, job_id)

    def start(self) -> None:
        make_all_overdue(self._database)
        if self._is_embedded:
            make_jobs_overdue(self._database)
            for name, app in (("marking", self._marking), ("jobs", self._jobs)):
                threading.Thread(
                    target=work_alone, args=(app, self._stopping), name=name, daemon=True
                ).start()
        threading.Thread(target=self._sweep, name="sweeper", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def _sweep(self) -> None:
        while not self._stopping.is_set():
            try:
                for submission_id in take_overdue(self._database):
                    if not self.send(submission_id, is_resend=True):
                        break
                for job_id in take_overdue_jobs(self._database):
                    if not self.send_job(job_id):
                        break
                delete_old_jobs(self._database)
                discard_old_uploads(self._database)
            except Exception:
                log.exception("The sweeper could not read the database. It will try again.")
            self._stopping.wait(SWEEP_SECONDS)


def _send(app: Celery, task: str, id: int, *more: object) -> bool:
    """Never raises: what is to be done is already safe in the database."""
    try:
        app.send_task(task, (id, *more), retry=False, ignore_result=True)
    except Exception as error:
        log.warning("The broker did not take %s %d (%s). It will be sent again.", task, id, error)
        return False
    return True
