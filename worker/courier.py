"""Runs the outbox, in threads of their own. A slow LMS holds up only its own lane."""

import logging
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from sqlalchemy.exc import NoResultFound

from gradebook import outbox
from gradebook.database import Database
from gradebook.lti.column_search import find_column
from gradebook.lti.launches import forget_launches
from gradebook.lti.passback import queue_changed_scores, send_score
from gradebook.lti.platform_keys import fetch_keys
from gradebook.lti.registering import complete_registration
from gradebook.lti.roster_fetching import fetch_roster
from gradebook.mail.addresses import MailSettings
from gradebook.mail.reminders import queue_reminders
from gradebook.mail.requests import look_up_request
from gradebook.mail.smtp import send_mail
from gradebook.outbox import MAIL_LANE, Undelivered
from gradebook.tables import Errand, LmsCall, Mail
from grader.messages import Message

POLL_SECONDS = 1.0
LONGEST_PAUSE = 60  # of a lane in an outage, unless the other side asks for more
_RUNNERS: dict[str, Callable[[Database, Errand], None]] = {
    LmsCall.REGISTRATION: complete_registration,
    LmsCall.KEYS: fetch_keys,
    LmsCall.ROSTER: fetch_roster,
    LmsCall.COLUMN: find_column,
    LmsCall.SCORE: send_score,
    Mail.LINK_REQUEST: look_up_request,
    Mail.PASSWORD_REQUEST: look_up_request,
}
log = logging.getLogger(__name__)


class Tried(NamedTuple):
    failure: Undelivered | None = None
    was_mailed: bool = False


class Courier:
    def __init__(self, database: Database, mail: MailSettings | None) -> None:
        self._database, self._mail = database, mail
        self._lanes: dict[str, threading.Thread] = {}

    def run(self) -> None:
        """For ever."""
        for chore in (outbox.resume_errands, outbox.tidy_outbox):
            self._do(chore)
        slow = [outbox.tidy_outbox, forget_launches, *([queue_reminders] if self._mail else [])]
        for seconds, chores in ((2, [queue_changed_scores]), (60, slow)):
            threading.Thread(target=self._repeat, args=(seconds, chores), daemon=True).start()
        self._repeat(POLL_SECONDS, [self._open_lanes])

    def _repeat(self, seconds: float, chores: list[Callable[[Database], None]]) -> None:
        while True:
            began = time.thread_time()
            for chore in chores:
                self._do(chore)
            # Comparing a whole university's scores must not take the processor from marking.
            time.sleep(max(seconds, min(20 * (time.thread_time() - began), LONGEST_PAUSE)))

    def _do(self, chore: Callable[[Database], None]) -> None:
        try:
            chore(self._database)
        except Exception as error:
            log.warning("%s failed, and will be tried again: %s", chore.__name__, error)

    def _open_lanes(self, database: Database) -> None:
        self._lanes = {lane: thread for lane, thread in self._lanes.items() if thread.is_alive()}
        for lane in outbox.lanes_with_work(database):
            if lane not in self._lanes and (self._mail or lane != MAIL_LANE):
                self._lanes[lane] = threading.Thread(target=self._drain, args=(lane,), name=lane, daemon=True)
                self._lanes[lane].start()

    def _drain(self, lane: str) -> None:
        outages = 0
        try:
            while tried := self.try_next(lane):
                if tried.failure and tried.failure.is_outage:
                    time.sleep(max(tried.failure.wait, min(2**outages, LONGEST_PAUSE)))
                    outages = min(outages + 1, 10)
                    continue
                outages = 0
                if tried.was_mailed and self._mail:
                    time.sleep(60 / self._mail.per_minute)
        except Exception as error:
            log.warning("The outbox could not be read or written. It will be tried again: %s", error)

    def try_next(self, lane: str) -> Tried | None:
        """None if nothing in the lane is due."""
        if (errand := outbox.claim_next(self._database, lane)) is None:
            return None
        try:
            return Tried(was_mailed=self._run(errand))
        except Undelivered as undelivered:
            failure = undelivered
            log.warning("Try %d of errand %d (%s) failed.", errand.tries, errand.id, errand.kind)
        except Exception as error:
            failure = Undelivered(Message("Something went wrong on our side"))
            if not isinstance(
                error, NoResultFound
            ):  # what it was about has been deleted, and the errand with it
                log.exception("Try %d of errand %d (%s) failed.", errand.tries, errand.id, errand.kind)
        outbox.note_failure(self._database, errand, failure)
        return Tried(failure)

    def _run(self, errand: Errand) -> bool:
        if runner := _RUNNERS.get(errand.kind):
            runner(self._database, errand)
            return False
        assert self._mail
        return send_mail(self._mail, self._database, errand)
