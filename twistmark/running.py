"""Starts the parts of the service in this process."""

import gc
import logging
import signal
import socket
import sys
from collections.abc import Callable

from waitress.server import create_server

from gradebook.database import Database
from grader.messages import Message, Refusal
from twistmark.settings import Settings
from web.app import create_app
from web.forms import MAX_UPLOAD_BYTES
from web.service import DemoDoors, Service
from worker.dispatch import Dispatcher


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise Refusal(
            Message(
                "Cannot listen on {host}, port {port}: {error}. Choose another with --port.",
                host=host,
                port=port,
                error=error.strerror,
            )
        ) from None


def run_service(
    settings: Settings,
    database: Database,
    listener: socket.socket,
    announce: Callable[[], None],
    demo: DemoDoors | None = None,
) -> None:
    """Serves until interrupted. `announce` runs once requests can be made."""
    dispatcher = Dispatcher(database, settings.broker_url)
    service = Service(
        database,
        dispatcher.send_soon,
        database.secret("setup_code"),
        settings.base_url,
        demo,
        dispatcher.send_job,
        settings.proxies,
    )
    server = create_server(
        create_app(service, settings.secret_key or database.secret("secret_key")),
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
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    dispatcher.start()
    gc.freeze()  # or each full collection would walk all the imported code, and hold up every request
    announce()
    try:
        server.run()
    finally:
        dispatcher.stop()
