"""The HTTP server, which is waitress."""

import logging
import socket
from typing import cast

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server

from web.forms import MAX_UPLOAD_BYTES


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        """A request's thread sends its own reply. Waitress would spin meanwhile, and take the interpreter from it."""
        if self.requests and not self.will_close and self.total_outbufs_len <= self.adj.outbuf_high_watermark:
            return False
        return super().writable()


def http_server(app: Flask, listener: socket.socket) -> BaseWSGIServer:
    created = create_server(
        app,
        sockets=[listener],
        threads=8,
        connection_limit=500,
        asyncore_use_poll=True,
        max_request_body_size=4 * MAX_UPLOAD_BYTES,  # above ours, so that a large file gets our page
        # Forwarding headers are judged by the app: see `web.service`, `web.hooks.limits` and `web.views.accounts`.
        clear_untrusted_proxy_headers=False,
        ident="",
    )
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = cast(BaseWSGIServer, created)  # since there is one socket
    server.channel_class = _Channel
    return server
