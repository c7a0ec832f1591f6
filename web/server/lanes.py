"""Which request goes first, which process takes it, and which is dropped when there are too many."""

import asyncio
import re
import time
from collections import Counter, deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from enum import Enum

# Every request gets its turn and its database within this, or is told that it did not.
MOST_WAIT_SECONDS = 10
# Once a student has waited so long, whatever is spare is dropped.
RUSH_SECONDS = 1


class Pool(Enum):
    """A kind of process. Threads would share one core, and a report would slow every submission."""

    ANSWERS = "answers"
    PAGES = "pages"
    CHANGES = "changes"  # by staff, who hold the database's lock and so must not be slowed
    READING = "reading"  # gets the processor only when the others leave it


@dataclass(frozen=True, eq=False)
class Lane:
    pool: Pool
    at_once: int  # in each process
    pattern: str  # of the method and the path
    is_repeatable: bool = True  # if its process ends in the middle
    is_spare: bool = False
    is_for_scripts: bool = False  # a script tries again by itself, so it needs no page to say why


_WORK = r"/work/\d+"
SUBMISSION = Lane(Pool.ANSWERS, 3, rf"POST {_WORK}")
DRAFT = Lane(Pool.ANSWERS, 1, rf"POST {_WORK}/draft")
RECEIPT = Lane(Pool.PAGES, 1, rf"GET {_WORK}/attempts/\d+")
PAGE = Lane(
    Pool.PAGES, 2, r"GET /(health|s/.*|work.*)?|POST /(work/.*|language|sign-out)", is_repeatable=False
)
LAUNCH = Lane(Pool.PAGES, 1, r"\w+ /lti/(login|launch|jwks|launches/\w+)", is_repeatable=False)
UPLOAD = Lane(Pool.PAGES, 1, rf"POST {_WORK}/attachments")
PRACTICE = Lane(Pool.PAGES, 1, rf"\w+ {_WORK}/practice(/new)?", is_repeatable=False)
POLL = Lane(
    Pool.PAGES, 1, r"GET (/work/.*/(marks|clock)|/jobs/\d+/progress)", is_spare=True, is_for_scripts=True
)
PREVIEW = Lane(Pool.PAGES, 1, r"POST /(work|review)/.*/preview", is_spare=True, is_for_scripts=True)
TURNED_AWAY = Lane(Pool.CHANGES, 2, "")
CHECK = Lane(Pool.CHANGES, 1, r"GET /(ready|status)")
CHANGE = Lane(Pool.CHANGES, 4, r"POST .*", is_repeatable=False)
STAFF_PAGE = Lane(Pool.READING, 4, r".*")
FEEDBACK = Lane(Pool.READING, 1, r"GET /work/.*\.pdf", is_spare=True)
REPORT = Lane(Pool.READING, 2, r"GET .*\.(pdf|csv|xlsx|zip)", is_spare=True)

# Within a pool, most urgent first.
LANES = (
    *(SUBMISSION, DRAFT),
    *(RECEIPT, PAGE, LAUNCH, UPLOAD, PRACTICE, POLL, PREVIEW),
    *(TURNED_AWAY, CHECK, CHANGE),
    *(STAFF_PAGE, FEEDBACK, REPORT),
)
_AT = {pool: [lane for lane in LANES if lane.pool is pool] for pool in Pool}
_STUDENTS_WAIT_IN = (SUBMISSION, DRAFT, RECEIPT, PAGE)
_PARTICULAR = (SUBMISSION, DRAFT, RECEIPT, LAUNCH, UPLOAD, PRACTICE, POLL, PREVIEW, CHECK, FEEDBACK, REPORT)
_NARROWEST_FIRST = [(re.compile(lane.pattern, re.DOTALL), lane) for lane in (*_PARTICULAR, PAGE, CHANGE)]


def lane_of(method: str, path: str) -> Lane:
    line = f"{'GET' if method == 'HEAD' else method} {path}"
    return next((lane for pattern, lane in _NARROWEST_FIRST if pattern.fullmatch(line)), STAFF_PAGE)


def threads_at(pool: Pool) -> int:
    return sum(lane.at_once for lane in _AT[pool])


class NoTurn(Exception):
    pass


class Turns:
    def __init__(self, page_processes: int) -> None:
        self._page_processes = page_processes
        self._waiting: dict[Lane, deque[tuple[float, asyncio.Future[None]]]] = {
            lane: deque() for lane in LANES
        }
        self._running: Counter[Lane] = Counter()

    @asynccontextmanager
    async def turn(self, lane: Lane) -> AsyncIterator[None]:
        if lane.is_spare and self._is_a_rush():
            raise NoTurn
        called = asyncio.get_running_loop().create_future()
        self._waiting[lane].append(ticket := (time.monotonic(), called))
        self._call_next(lane.pool)
        try:
            if not called.done():
                await asyncio.wait(
                    [called], timeout=RUSH_SECONDS if lane.is_for_scripts else MOST_WAIT_SECONDS
                )
            if not called.done():
                raise NoTurn
            yield
        finally:
            if called.done():
                self._running[lane] -= 1
            else:
                self._waiting[lane].remove(ticket)
            self._call_next(lane.pool)

    def _is_a_rush(self) -> bool:
        since = time.monotonic() - RUSH_SECONDS
        return any(queue and queue[0][0] < since for queue in map(self._waiting.get, _STUDENTS_WAIT_IN))

    def _call_next(self, pool: Pool) -> None:
        for lane in _AT[pool]:
            queue, most = (
                self._waiting[lane],
                lane.at_once * (self._page_processes if pool is Pool.PAGES else 1),
            )
            while queue and self._running[lane] < most:
                self._running[lane] += 1
                queue.popleft()[1].set_result(None)
            if queue and lane in _STUDENTS_WAIT_IN:
                return
