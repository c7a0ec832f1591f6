"""A worker apart from the web server, fed over Redis."""

import gc
import logging
import signal
import time
from contextlib import suppress
from multiprocessing.process import BaseProcess

from sqlalchemy.exc import SQLAlchemyError

from gradebook.database import Database
from gradebook.wait_limit import waiting_at_most
from worker.children import start_child
from worker.tasks import JOB_QUEUE, MARKING_QUEUE, create_celery, work_alone

log = logging.getLogger(__name__)


def run_worker(database: Database, broker_url: str, concurrency: int) -> None:
    """Until interrupted. Celery's own pool works only where processes fork, which on macOS and Windows they do not."""

    def start(queue: str) -> BaseProcess:
        return start_child(_work, database, broker_url, queue)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Jobs have a process of their own, so they never take the place of one that marks.
    queues = [MARKING_QUEUE] * concurrency + [JOB_QUEUE]
    children: list[BaseProcess] = []
    try:
        with suppress(KeyboardInterrupt):
            children.extend(map(start, queues))
            while True:
                # A connection that stays open is how `restore` knows that the data is in use.
                with suppress(SQLAlchemyError), waiting_at_most(1):
                    database.is_up_to_date()
                time.sleep(1)
                for place, child in enumerate(children):
                    if not child.is_alive():
                        log.warning("Process %s ended with code %s.", child.pid, child.exitcode)
                        children[place] = start(queues[place])
    finally:
        for child in children:
            child.kill()  # the sweeper sends again whatever it had begun
            child.join()


def _work(database: Database, broker_url: str, queue: str) -> None:
    gc.freeze()  # or each full collection would walk all the imported code
    work_alone(create_celery(database, broker_url, queue))
