"""Wakes a worker for each submission, and again for any that stays unmarked."""

import logging
import threading

from gradebook.database import Database
from gradebook.marking.marking_jobs import make_all_overdue, take_overdue
from worker.tasks import EMBEDDED_BROKER, MARK, create_celery

SWEEP_SECONDS = 1.0
log = logging.getLogger(__name__)


class Dispatcher:
    """With no broker, it also runs the worker, in a thread of this process."""

    def __init__(self, database: Database, broker_url: str | None) -> None:
        self._database, self._is_embedded = database, broker_url is None
        self._celery = create_celery(database, broker_url or EMBEDDED_BROKER)
        # By default a publish blocks for half a minute on a frozen Redis.
        quick_to_fail = {"socket_timeout": 0.3, "socket_connect_timeout": 0.3, "max_retries": 0}
        self._celery.conf.broker_transport_options = (
            {"polling_interval": 0.02} if self._is_embedded else quick_to_fail
        )
        self._stopping = threading.Event()

    def send(self, submission_id: int, is_resend: bool = False) -> bool:
        """Never raises: the submission is already safe in the database."""
        try:
            self._celery.send_task(MARK, (submission_id, is_resend), retry=False, ignore_result=True)
        except Exception as error:
            log.warning(
                "The broker did not take submission %d (%s). It will be sent again.", submission_id, error
            )
            return False
        return True

    def start(self) -> None:
        make_all_overdue(self._database)
        if self._is_embedded:
            threading.Thread(target=self._work, name="worker", daemon=True).start()
        threading.Thread(target=self._sweep, name="sweeper", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def _work(self) -> None:
        self._celery.set_current()  # the solo pool looks tasks up in its own thread's app
        while not self._stopping.is_set():
            # It returns only after an error that it has logged, and marking must go on.
            self._celery.WorkController(
                pool_cls="solo",
                concurrency=1,
                without_heartbeat=True,
                without_mingle=True,
                without_gossip=True,
            ).start()
            self._stopping.wait(SWEEP_SECONDS)

    def _sweep(self) -> None:
        while not self._stopping.is_set():
            try:
                for submission_id in take_overdue(self._database):
                    if not self.send(submission_id, is_resend=True):
                        break
            except Exception:
                log.exception("The sweeper could not read the database. It will try again.")
            self._stopping.wait(SWEEP_SECONDS)
