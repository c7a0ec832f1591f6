"""Child processes that share the database, and end with their parent."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from multiprocessing.process import BaseProcess
from pathlib import Path

from sqlalchemy import URL

from gradebook.database import Database
from worker.logs import start_logging

STOP_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")]


def start_child(
    target: Callable[..., None], database: Database, *arguments: object, imports: Sequence[str] = ()
) -> BaseProcess:
    """Calls `target(database, *arguments)` in a new process. The caller kills it, or else waits for it at exit.

    On Linux, children that name their `imports` share one copy of them, and start at once.
    """
    shares = imports and sys.platform == "linux"
    context = multiprocessing.get_context("forkserver") if shares else multiprocessing.get_context("spawn")
    context.set_forkserver_preload(list(imports))
    child = context.Process(target=_as_child, args=(target, database.engine.url, database.folder, *arguments))
    child.start()
    return child


def _as_child(target: Callable[..., None], url: URL, folder: Path | None, *arguments: object) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    start_logging()
    # Ctrl+C and service managers signal every process, and the parent may still have work for this one.
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    target(Database(url, folder), *arguments)
