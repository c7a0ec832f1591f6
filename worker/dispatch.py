"""Wakes a worker for each submission and each job, and again for any that stays undone."""

import gc
import logging
import pickle
import socket
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import Enum
from queue import SimpleQueue

from celery import Celery
from sqlalchemy.exc import OperationalError

from gradebook.database import Database
from gradebook.importing.uploads import discard_old_uploads
from gradebook.jobs import delete_old_jobs, make_jobs_overdue, take_overdue_jobs
from gradebook.marking.marking_jobs import make_all_overdue, take_overdue
from gradebook.timed.sitting import collect_drafts
from worker.tasks import (
    EMBEDDED_BROKER,
    JOB_QUEUE,
    MARK,
    MARK_AGAIN,
    MARKING_QUEUE,
    RUN_JOB,
    create_celery,
    work_alone,
)

SWEEP_SECONDS = 1.0
# In a rush, submissions share a message and a transaction. One that comes alone is sent at once.
GATHER_SECONDS = 0.2
MOST_TOGETHER = 100
log = logging.getLogger(__name__)


class Wake(Enum):
    MARKING = "marking"
    JOB = "job"


def dispatch_from(
    database: Database,
    lines: Sequence[socket.socket],
    broker_url: str | None,
    courier: Callable[[Database], None] | None,
) -> None:
    """As a process of the web server, which tells it what has been stored."""
    dispatcher = Dispatcher(database, broker_url)
    dispatcher.start()
    if courier:
        threading.Thread(target=courier, args=(database,), name="courier", daemon=True).start()
    gc.freeze()  # or each full collection would walk all the imported code
    lines[0].sendall(b"!")
    with suppress(OSError, EOFError), lines[1].makefile("rb") as told:
        while True:
            for what, id in pickle.load(told):
                (dispatcher.send_soon if what is Wake.MARKING else dispatcher.send_job)(id)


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
        for app, pause in ((self._marking, 0.1), (self._jobs, 0.3)):
            app.conf.broker_transport_options = (
                {"polling_interval": pause} if self._is_embedded else quick_to_fail
            )
        self._unsent: SimpleQueue[int] = SimpleQueue()

    def send_soon(self, submission_id: int) -> None:
        """Returns at once, so that requests never wait for the broker."""
        self._unsent.put(submission_id)

    def send(self, *submission_ids: int) -> bool:
        return _send(self._marking, MARK, *submission_ids)

    def send_job(self, job_id: int) -> bool:
        return _send(self._jobs, RUN_JOB, job_id)

    def start(self) -> None:
        with suppress(OperationalError):  # they fall overdue by themselves, only later
            make_all_overdue(self._database)
            if self._is_embedded:
                make_jobs_overdue(self._database)
        if self._is_embedded:
            for name, app in (("marking", self._marking), ("jobs", self._jobs)):
                threading.Thread(target=work_alone, args=(app,), name=name, daemon=True).start()
        threading.Thread(target=self._send_unsent, name="sender", daemon=True).start()
        threading.Thread(target=self._sweep, name="sweeper", daemon=True).start()

    def _send_unsent(self) -> None:
        self.send()  # the first message is slow on both sides, so it is an empty one
        while True:
            ids = [self._unsent.get()]
            ids += [self._unsent.get() for _ in range(self._unsent.qsize())]
            for start in range(0, len(ids), MOST_TOGETHER):
                if not self.send(*ids[start : start + MOST_TOGETHER]):
                    break
            time.sleep(GATHER_SECONDS)

    def _sweep(self) -> None:
        while True:
            try:
                for submission_id in take_overdue(self._database):
                    if not _send(self._marking, MARK_AGAIN, submission_id):
                        break
                for job_id in take_overdue_jobs(self._database):
                    if not self.send_job(job_id):
                        break
                delete_old_jobs(self._database)
                discard_old_uploads(self._database)
                for submission_id in collect_drafts(self._database):
                    self.send_soon(submission_id)
            except Exception:
                log.exception("The sweeper could not read the database. It will try again.")
            time.sleep(SWEEP_SECONDS)


def _send(app: Celery, task: str, *ids: int) -> bool:
    """Never raises: what is to be done is already safe in the database."""
    try:
        app.send_task(task, ids, retry=False, ignore_result=True)
    except Exception as error:
        log.warning("The broker did not take %s %s (%s). It will be sent again.", task, ids, error)
        return False
    return True
