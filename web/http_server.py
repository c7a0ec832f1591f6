"""The HTTP server, which is waitress."""

import logging
import socket
from collections.abc import Sized
from typing import cast

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.server import TcpWSGIServer

from web.forms import MAX_UPLOAD_BYTES

THREADS = 8
MOST_CONNECTIONS = 500
# Browsers hold idle connections for minutes. A class's would use up the limit, and each slows waitress's loop.
MOST_KEPT_OPEN = 32


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        """A request's thread sends its own reply. Waitress would spin meanwhile, and take the interpreter from it."""
        if self.requests and not self.will_close and self.total_outbufs_len <= self.adj.outbuf_high_watermark:
            return False
        return super().writable()

    def service(self) -> None:
        if len(cast(Sized, self.server.active_channels)) > MOST_KEPT_OPEN:
            self.requests[0].headers = {**self.requests[0].headers, "CONNECTION": "close"}
        super().service()


class _Server(TcpWSGIServer):
    channel_class = _Channel

    def readable(self) -> bool:
        """A backlog waits in the system's queue, where it costs nothing and another process may take it."""
        return super().readable() and len(self.task_dispatcher.queue) < THREADS


def http_server(app: Flask, listener: socket.socket) -> TcpWSGIServer:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return _Server(
        app,
        _sock=listener,
        sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
        bind_socket=False,
        threads=THREADS,
        connection_limit=MOST_CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=4 * MAX_UPLOAD_BYTES,  # above ours, so that a large file gets our page
        # Forwarding headers are judged by the app: see `web.service`, `web.hooks.limits` and `web.views.accounts`.
        clear_untrusted_proxy_headers=False,
        ident="",
    )
