"""Programs that a test starts and stops."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from tests.support.forking import CAN_FORK, Forked

ROOT = Path(__file__).parents[2]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(condition, seconds=60):
    """The condition's first true value. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "It did not happen."
        time.sleep(0.05)
    return value


class Process:
    def __init__(self, command, log, launch=subprocess.Popen, **options):
        self._log = log
        with log.open("wb") as output:
            self._popen = launch(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **options,
            )

    @property
    def id(self):
        return self._popen.pid

    @property
    def output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def printed(self, pattern):
        """Waits for the pattern in the output, and returns its last group."""

        def found():
            has_ended = self._popen.poll() is not None
            match = re.search(pattern, self.output)
            assert match or not has_ended, self.output
            return match

        match = eventually(found)
        return match[match.lastindex or 0]

    def send(self, signal_number):
        self._popen.send_signal(signal_number)

    def wait(self):
        return self._popen.wait(60)

    def stop(self):
        self._popen.terminate()
        return self.wait()

    def kill(self):
        """kill -9, with its children."""
        if self._popen.poll() is None and hasattr(os, "killpg"):
            with suppress(ProcessLookupError):
                os.killpg(self._popen.pid, signal.SIGKILL)
        self._popen.kill()
        self.wait()


class Twistmark(Process):
    """The real command. Settings are given without their prefix: `broker_url=…`. `environment` adds others.

    An `installed` command is run in place of this checkout's, in the log's folder.
    """

    def __init__(self, arguments, log, settings, forked=False, installed=None):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("TWISTMARK_")}
        environment |= settings.pop("environment", {})
        environment |= {f"TWISTMARK_{name.upper()}": str(value) for name, value in settings.items()}
        launch, program = (
            (Forked, []) if forked and CAN_FORK else (subprocess.Popen, [sys.executable, "-m", "twistmark"])
        )
        command = [*(installed or program), *map(str, arguments)]
        super().__init__(command, log, launch, cwd=log.parent if installed else ROOT, env=environment)

    @property
    def address(self):
        return self.printed(r"(?:Serving|Student): (https?://[^/\s]+)/")

    def link(self, name):
        return self.printed(rf"{name}: (\S+)\s")


def run(start, *arguments, code=0, **settings):
    """Runs a command to its end with the `start` fixture, and returns what it printed."""
    process = start(*arguments, **settings)
    assert process.wait() == code, process.output
    return process.output
