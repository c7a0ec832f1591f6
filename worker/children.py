"""Child processes that share the database, and end with their parent."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from pathlib import Path

from gradebook.database import Database
from worker.logs import start_logging


def start_child(
    target: Callable[..., None], database: Database, *arguments: object, daemon: bool
) -> BaseProcess:
    """Calls `target(database, *arguments)` in a new interpreter, which ends when this process does."""
    url = database.engine.url
    location = Path(url.database or "") if database.is_sqlite else url.render_as_string(hide_password=False)
    child = multiprocessing.get_context("spawn").Process(
        target=_as_child, args=(target, location, *arguments), daemon=daemon
    )
    child.start()
    return child


def _as_child(target: Callable[..., None], location: str | Path, *arguments: object) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    start_logging()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches every process of the terminal
    threading.Thread(target=end_with_parent, daemon=True).start()
    target(Database(location), *arguments)
