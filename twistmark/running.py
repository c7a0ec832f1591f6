"""Starts the parts of the service in this process."""

import gc
import signal
import socket
import sys
from collections.abc import Callable

from gradebook.database import Database
from grader.messages import Message, Refusal
from twistmark.settings import Settings
from web.app import create_app
from web.http_server import http_server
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
    server = http_server(create_app(service, settings.secret_key or database.secret("secret_key")), listener)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    dispatcher.start()
    gc.freeze()  # or each full collection would walk all the imported code, and hold up every request
    announce()
    try:
        server.run()
    finally:
        dispatcher.stop()
