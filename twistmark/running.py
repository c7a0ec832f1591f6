"""Starts the parts of the service in this process."""

import logging
import signal
import socket
import sys
from collections.abc import Callable

from sqlalchemy.exc import ArgumentError, DBAPIError
from waitress.server import create_server

from gradebook.database import Database
from grader.messages import Message, Refusal
from twistmark.console import naming_file, warn
from twistmark.settings import Settings
from web.app import create_app
from web.forms import MAX_UPLOAD_BYTES
from web.service import DemoDoors, Service
from worker.dispatch import Dispatcher


def open_database(settings: Settings) -> Database:
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    path = settings.data_dir.resolve() / "twistmark.db"
    if not settings.database_url:
        with naming_file(settings.data_dir):
            settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
    try:
        database = Database(settings.database_url or path)
        database.migrate()
    except ModuleNotFoundError:
        raise Refusal(
            Message("PostgreSQL needs its driver. In Twistmark's folder, run: pip install '.[postgres]'")
        ) from None
    except (DBAPIError, ArgumentError, ValueError) as error:
        cause = Message(
            "The database cannot be opened: {error}", error=str(getattr(error, "orig", error)).strip()
        )
        raise Refusal(cause.at("TWISTMARK_DATABASE_URL" if settings.database_url else str(path))) from None
    return database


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
    announce: Callable[[Service], None],
    demo: DemoDoors | None = None,
) -> None:
    """Serves until interrupted. `announce` runs once requests can be made."""
    dispatcher = Dispatcher(database, settings.broker_url)
    service = Service(
        database, dispatcher.send, database.secret("setup_code"), settings.base_url, demo, dispatcher.send_job
    )
    server = create_server(
        create_app(service, settings.secret_key or database.secret("secret_key")),
        sockets=[listener],
        threads=8,
        connection_limit=500,
        asyncore_use_poll=True,
        max_request_body_size=4 * MAX_UPLOAD_BYTES,  # above ours, so that a large file gets our page
        # Forwarding headers only ever make the app stricter: see `web.service` and `web.views.accounts`.
        clear_untrusted_proxy_headers=False,
        ident="",
    )
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    dispatcher.start()
    announce(service)
    if settings.broker_url:
        warn(
            [Message("TWISTMARK_BROKER_URL is set, so nothing is marked unless “twistmark worker” runs too.")]
        )
    try:
        server.run()
    finally:
        dispatcher.stop()
