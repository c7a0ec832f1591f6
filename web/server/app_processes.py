"""The processes that run the app, as the receiving process sees them and from inside."""

import asyncio
import gc
import io
import logging
import os
import pickle
import socket
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from gradebook.database import Database
from gradebook.wait_limit import waiting_at_most
from web.server.lanes import Pool
from worker.children import start_child
from worker.dispatch import Wake

# Keys of the WSGI environment.
RECEIVED_AT = "twistmark.received_at"
WAKES = "twistmark.wakes"

_CHUNK = 256_000  # so that a large download never keeps the receiving process from its clock
_NICENESS = {Pool.READING: 10}
log = logging.getLogger(__name__)
Line = tuple[asyncio.StreamReader, asyncio.StreamWriter]


@dataclass(frozen=True)
class Request:
    environ: dict[str, Any]
    body: Sequence[bytes]


@dataclass(frozen=True)
class Reply:
    status: int
    headers: list[tuple[str, str]]
    body: Sequence[bytes] = ()
    wakes: Sequence[tuple[Wake, int]] = ()


@dataclass(frozen=True)
class Site:
    """What each process is started with. The functions are passed by name."""

    database: Database
    make_app: Callable[[Database], Any]
    chores: dict[Pool, Callable[[Database], None]]  # each runs for ever, in a thread of that pool's
    broker_url: str | None
    page_processes: int = 1
    courier: Callable[[Database], None] | None = None  # it runs for ever, beside the dispatcher


class Ended(Exception):
    """The process ended before it had answered."""


class Child:
    """A process with a line to each of its threads, and a first one that only shows that it lives."""

    def __init__(
        self, target: Callable[..., None], database: Database, threads: int, *arguments: object
    ) -> None:
        self._target, self._database, self._threads, self._arguments = target, database, threads, arguments
        self._lines: list[Line] = []
        self.free: list[Line] = []

    async def start(self) -> None:
        near, far = zip(*(socket.socketpair() for _ in range(1 + self._threads)), strict=True)
        self._lines = [await asyncio.open_connection(sock=end, limit=_CHUNK) for end in near]
        try:
            self._process = await asyncio.to_thread(
                start_child, self._target, self._database, far, *self._arguments, imports=["web.app"]
            )
        finally:
            for end in far:
                end.close()

    async def get_ready(self) -> None:
        if not await self._lines[0][0].read(1):
            raise Ended
        self.free = self._lines[1:]

    async def keep_running(self) -> None:
        while True:
            await self._has_ended()
            log.warning("Process %s has ended, and is started again.", self._process.pid)
            await self.stop()
            try:
                await self.start()
                await self.get_ready()
            except (Ended, OSError):
                await asyncio.sleep(1)  # one that cannot start must not spin

    async def stop(self) -> None:
        self.free = []
        for _, writer in self._lines[1:]:
            writer.close()
        self._process.kill()
        with suppress(TimeoutError):
            await asyncio.wait_for(self._has_ended(), 2)
        self._lines[0][1].close()

    async def _has_ended(self) -> None:
        # The process's own handle is no guide once the process that forked it has been stopped.
        with suppress(OSError):
            await self._lines[0][0].read()


async def ask(children: Sequence[Child], request: Request, seconds: float) -> Reply:
    """Raises TimeoutError if none of the processes is up within so many seconds."""
    async with asyncio.timeout(max(seconds, 1)):
        while not (free := max((child.free for child in children), key=len)):
            await asyncio.sleep(0.05)
    reader, writer = line = free.pop()
    try:
        first, *rest = request.body or [b""]
        writer.write(pickle.dumps((request.environ, sum(map(len, request.body)), seconds)) + first)
        for chunk in rest:
            writer.write(chunk)
            await writer.drain()
        head = await reader.readexactly(int.from_bytes(await reader.readexactly(4)))
        status, headers, size, wakes = pickle.loads(head)
        body = [await reader.readexactly(min(_CHUNK, size - done)) for done in range(0, size, _CHUNK)]
    except (OSError, EOFError):
        free.clear()
        raise Ended from None
    free.append(line)
    return Reply(status, headers, body, wakes)


def serve_pool(
    database: Database,
    lines: Sequence[socket.socket],
    pool: Pool,
    make_app: Callable[[Database], Any],
    chore: Callable[[Database], None] | None,
) -> None:
    if sys.platform != "win32":
        os.nice(_NICENESS.get(pool, 0))
    app = make_app(database)
    gc.freeze()  # or each full collection would walk all the imported code
    if chore:
        threading.Thread(target=chore, args=(database,), daemon=True).start()
    ended = threading.Event()

    def serve(line: socket.socket) -> None:
        try:
            with suppress(OSError, EOFError), line.makefile("rb") as requests:
                while True:
                    _answer(app, requests, line)
        finally:
            ended.set()

    lines[0].sendall(b"!")
    for line in lines[1:]:
        threading.Thread(target=serve, args=(line,), daemon=True).start()
    ended.wait()


def _answer(app: Any, requests: io.BufferedReader, line: socket.socket) -> None:
    environ, size, seconds = pickle.load(requests)
    environ |= {"wsgi.input": io.BytesIO(requests.read(size)), "wsgi.errors": sys.stderr, WAKES: []}
    with waiting_at_most(seconds):
        response = app.response_class.from_app(app, environ, buffered=True)
    body = response.get_data()
    head = pickle.dumps((response.status_code, list(response.headers), len(body), environ[WAKES]))
    line.sendall(len(head).to_bytes(4) + head + body[:_CHUNK])
    if len(body) > _CHUNK:
        line.sendall(memoryview(body)[_CHUNK:])
