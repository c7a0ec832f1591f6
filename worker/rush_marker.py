"""For the embedded worker: from the first rush on, marks are worked out on another core than the pages."""

import gc
import logging
import multiprocessing
from collections.abc import Sequence
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from gradebook.database import Database
from gradebook.marking.marking_jobs import Worked, work_out
from worker.children import start_child

RUSH = 3  # submissions in one message
log = logging.getLogger(__name__)


class RushMarker:
    """For one thread. A small class never pays for the second process."""

    def __init__(self) -> None:
        self.child: BaseProcess | None = None

    def __call__(self, database: Database, submission_ids: Sequence[int]) -> Worked:
        """What it leaves out is the sweeper's to send again."""
        if self.child is None or not self.child.is_alive():
            if len(submission_ids) < RUSH:
                return work_out(database, submission_ids)
            self._pipe, far_end = multiprocessing.Pipe()
            with far_end:
                self.child = start_child(_serve, database, far_end, daemon=True)
        try:
            self._pipe.send(submission_ids)
            worked: Worked = self._pipe.recv()
        except (EOFError, OSError):
            log.warning("The marking process ended. Submissions %s will be sent again.", submission_ids)
            self.child = None
            return {}
        return worked


def _serve(database: Database, pipe: Connection) -> None:
    gc.freeze()  # or each full collection would walk all the imported code
    while True:
        try:
            submission_ids = pipe.recv()
        except EOFError:
            return
        try:
            worked = work_out(database, submission_ids)
        except Exception:
            log.exception("Submissions %s could not be marked together.", submission_ids)
            worked = {}
        pipe.send(worked)
