"""Several web processes on one port."""

import logging
import signal
import socket
import sys
import time
from contextlib import suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from gradebook.database import Database
from twistmark.running import run_service
from twistmark.settings import Settings
from worker.children import start_child

log = logging.getLogger(__name__)


def run_web_processes(settings: Settings, database: Database, listener: socket.socket, count: int) -> None:
    """Serves until interrupted, and replaces any process that ends."""

    def start() -> BaseProcess:
        return start_child(_serve, database, settings, listener, daemon=True)

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    database.engine.dispose()
    children = [start() for _ in range(count)]
    try:
        with suppress(KeyboardInterrupt):
            while True:
                wait([child.sentinel for child in children])
                time.sleep(1)  # one that cannot start must not spin
                for place, child in enumerate(children):
                    if not child.is_alive():
                        log.warning("Web process %s ended with code %s.", child.pid, child.exitcode)
                        children[place] = start()
    finally:
        for child in children:
            child.terminate()  # it finishes the requests that it has begun
        for child in children:
            child.join(8)
            child.kill()


def _serve(database: Database, settings: Settings, listener: socket.socket) -> None:
    run_service(settings, database, listener, lambda: None)
