"""Receives each request whole and notes the time. It does no slow work, so that time is right however busy we are."""

import asyncio
import pickle
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any
from urllib.parse import unquote_to_bytes

from gradebook.tables import now
from web.request_sizes import MAX_FORM_BYTES, MAX_REQUEST_BYTES
from web.server import lanes
from web.server.app_processes import RECEIVED_AT, Child, Ended, Reply, Request, Site, ask, serve_pool
from web.server.lanes import MOST_WAIT_SECONDS, Lane, NoTurn, Pool, Turns, lane_of, threads_at
from web.static_files import static_reply
from worker.dispatch import dispatch_from

SILENCE_SECONDS = 60  # in the middle of a request or a reply
LONGEST_UPLOAD_SECONDS = 30 * 60
# Of the files that are arriving or waiting. Further ones are told to come again.
MOST_HELD_BYTES = 400_000_000
_BUSY = Reply(503, [("Retry-After", "5"), ("Content-Length", "0")])


class _Gone(Exception):
    """The request never arrived whole."""


class Reception:
    """The ASGI app."""

    def __init__(self, site: Site) -> None:
        def child_at(pool: Pool) -> Child:
            return Child(
                serve_pool, site.database, threads_at(pool), pool, site.make_app, site.chores.get(pool)
            )

        counts = {pool: site.page_processes if pool is Pool.PAGES else 1 for pool in Pool}
        self._pools = {pool: [child_at(pool) for _ in range(count)] for pool, count in counts.items()}
        self._dispatcher = Child(dispatch_from, site.database, 1, site.broker_url, site.courier)
        self._turns = Turns(site.page_processes)
        self._held = 0

    @asynccontextmanager
    async def opened(self) -> AsyncIterator[None]:
        children, started = [self._dispatcher, *(each for pool in self._pools.values() for each in pool)], []
        watching = []
        try:
            for child in children:
                await child.start()
                started.append(child)
            for child in children:
                await child.get_ready()
            watching = [asyncio.create_task(child.keep_running()) for child in children]
            yield
        finally:
            for task in watching:
                task.cancel()
            await asyncio.gather(*watching, return_exceptions=True)
            await asyncio.gather(*(child.stop() for child in started))

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        if scope["type"] != "http":
            return
        environ = _environ(scope)
        with suppress(_Gone, TimeoutError):
            reply = await self._reply(environ, receive)
            headers = [(name.encode("latin-1"), value.encode("latin-1")) for name, value in reply.headers]
            await send({"type": "http.response.start", "status": reply.status, "headers": headers})
            for count, chunk in enumerate(reply.body or [b""], 1):
                async with asyncio.timeout(SILENCE_SECONDS):
                    await send(
                        {"type": "http.response.body", "body": chunk, "more_body": count < len(reply.body)}
                    )

    async def _reply(self, environ: dict[str, Any], receive: Any) -> Reply:
        lane = lane_of(environ["REQUEST_METHOD"], environ["PATH_INFO"])
        limit = MAX_REQUEST_BYTES if lane in (lanes.UPLOAD, lanes.CHANGE) else MAX_FORM_BYTES
        async with self._body(receive, limit) as (body, size):
            environ |= {RECEIVED_AT: now(), "CONTENT_LENGTH": str(size)}
            if found := static_reply(environ):
                return Reply(found.status, found.headers, [found.content])
            if body is None and size <= limit:
                return await self._turn_away(Request(environ | {"CONTENT_LENGTH": "0"}, ()))
            if body is None:
                environ["CONTENT_LENGTH"] = str(MAX_REQUEST_BYTES + 1)  # so the app says that it is too large
            return await self._in_turn(lane, Request(environ, body or ()))

    @asynccontextmanager
    async def _body(self, receive: Any, limit: int) -> AsyncIterator[tuple[list[bytes] | None, int]]:
        """None if there is no room for it. It is still read, or a browser would not show our reply."""
        body: list[bytes] | None = []
        size = held = 0
        give_up_at = time.monotonic() + LONGEST_UPLOAD_SECONDS
        try:
            while size <= 2 * MAX_REQUEST_BYTES:
                async with asyncio.timeout(min(SILENCE_SECONDS, give_up_at - time.monotonic())):
                    event = await receive()
                if event["type"] != "http.request":
                    raise _Gone
                size += len(chunk := event.get("body", b""))
                if size > limit or (size > MAX_FORM_BYTES and self._held > MOST_HELD_BYTES):
                    body, self._held, held = None, self._held - held, 0
                if body is not None and chunk:
                    body.append(chunk)
                    self._held, held = self._held + len(chunk), held + len(chunk)
                if not event.get("more_body"):
                    break
            yield body, size
        finally:
            self._held -= held

    async def _in_turn(self, lane: Lane, request: Request) -> Reply:
        give_up_at = time.monotonic() + MOST_WAIT_SECONDS
        may_repeat = lane.is_repeatable or request.environ["REQUEST_METHOD"] == "GET"
        with suppress(NoTurn, TimeoutError):
            async with self._turns.turn(lane):
                for _ in range(1 + may_repeat * len(self._pools[lane.pool])):
                    with suppress(Ended):
                        reply = await ask(
                            self._pools[lane.pool], request, max(1, give_up_at - time.monotonic())
                        )
                        self._wake_workers(reply)
                        return reply
        return _BUSY if lane.is_for_scripts else await self._turn_away(request)

    async def _turn_away(self, request: Request) -> Reply:
        """With no time for the database, the app says that it is busy, and hands back what was typed."""
        with suppress(NoTurn, TimeoutError, Ended):
            async with self._turns.turn(lanes.TURNED_AWAY):
                return await ask(self._pools[lanes.TURNED_AWAY.pool], request, 0)
        return _BUSY

    def _wake_workers(self, reply: Reply) -> None:
        """What is lost on the way, the sweeper finds."""
        for _, line in self._dispatcher.free:
            if reply.wakes and not line.is_closing():
                line.write(pickle.dumps(reply.wakes))


def _environ(scope: Any) -> dict[str, Any]:
    host, port = scope["server"][:2]
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for raw_name, raw_value in scope["headers"]:
        name, value = raw_name.decode("latin-1").upper(), raw_value.decode("latin-1")
        # With an underscore, a name could pass for one that a proxy vouches for.
        if "_" not in name and name not in ("CONTENT-LENGTH", "TRANSFER-ENCODING"):
            key = ("" if name == "CONTENT-TYPE" else "HTTP_") + name.replace("-", "_")
            environ[key] = (
                f"{environ[key]}{'; ' if name == 'COOKIE' else ','}{value}" if key in environ else value
            )
    return environ
