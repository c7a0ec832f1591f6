"""The HTTP server, which is Hypercorn."""

import asyncio
import logging
import signal
import socket
import ssl
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from hypercorn.asyncio import serve
from hypercorn.config import Config

from web.server.app_processes import Site
from web.server.lanes import MOST_WAIT_SECONDS
from web.server.reception import Reception
from worker.children import STOP_SIGNALS

if sys.platform == "win32":
    from asyncio import run
else:
    from uvloop import run

IDLE_SECONDS = 10  # after which a connection with no request is closed
_STOPPING_SECONDS = MOST_WAIT_SECONDS + 3
_OPEN_FILES = (65_536, 10_240)  # macOS allows no more than the second


def serve_site(
    site: Site, listener: socket.socket, certificate: tuple[Path, Path] | None, announce: Callable[[], None]
) -> None:
    """Until interrupted. `certificate` is its file and its key's. `announce` runs once requests can be made."""
    _allow_many_connections()
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    config = Config.from_mapping(
        bind=[f"fd://{socket.dup(listener.fileno())}"],
        backlog=2048,
        alpn_protocols=["http/1.1"],
        keep_alive_timeout=IDLE_SECONDS,
        ssl_handshake_timeout=2 * IDLE_SECONDS,
        h11_max_incomplete_size=65_536,
        graceful_timeout=_STOPPING_SECONDS,
        include_server_header=False,
        errorlog=logging.getLogger("hypercorn.error"),
    )
    listener.close()
    if certificate:
        config.certfile, config.keyfile = map(str, certificate)
    run(_serve(Reception(site), config, announce))


async def _serve(reception: Reception, config: Config, announce: Callable[[], None]) -> None:
    loop, stopping = asyncio.get_running_loop(), asyncio.Event()
    loop.set_exception_handler(_report)
    for number in STOP_SIGNALS:
        if number.name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda *_: loop.is_closed() or loop.call_soon_threadsafe(stopping.set))
    async with reception.opened():
        serving = asyncio.create_task(serve(reception, config, shutdown_trigger=stopping.wait, mode="asgi"))
        serving.add_done_callback(lambda _: stopping.set())
        announce()
        await stopping.wait()
        # Requests that have arrived are answered, but a slow download must not hold up the stop.
        with suppress(TimeoutError):
            await asyncio.wait_for(serving, _STOPPING_SECONDS)


def _report(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """A phone that drops off the network is no fault of ours."""
    if not isinstance(context.get("exception"), TimeoutError | ConnectionError | ssl.SSLError):
        loop.default_exception_handler(context)


def _allow_many_connections() -> None:
    """Each takes an open file, of which macOS allows 256 and Linux 1,024 unless asked."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        for wanted in _OPEN_FILES:
            wanted = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
            with suppress(OSError, ValueError):
                if 0 <= allowed < wanted:
                    resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))
                return
