"""Runs the `twistmark` command in a fork of a process that has imported it, which saves most of a start."""

import multiprocessing
import os
import sys
from subprocess import TimeoutExpired

CAN_FORK = sys.platform == "linux"
_IMPORTED = [
    "twistmark.cli",
    "twistmark.commands.service",
    "twistmark.commands.upkeep",
    "twistmark.running",
    "twistmark.storage",
    "sqlalchemy.dialects.postgresql",
    "psycopg",
]


class Forked:
    """As much of Popen as `Process` uses."""

    def __init__(self, arguments, *, stdout, cwd, env, **_):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_IMPORTED)
        has_session, tell = context.Pipe(duplex=False)
        self._child = context.Process(target=_run, args=(arguments, stdout.name, cwd, env, tell))
        with has_session, tell:
            self._child.start()
            assert has_session.poll(60)  # or killing its group would miss it
        self.pid = self._child.pid

    def poll(self):
        return self._child.exitcode

    def wait(self, timeout):
        self._child.join(timeout)
        if self.poll() is None:
            raise TimeoutExpired("twistmark", timeout)
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self):
        self._child.terminate()

    def kill(self):
        self._child.kill()


def _run(arguments, log, folder, environment, tell):
    from twistmark.cli import main

    os.setsid()
    tell.send(True)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(output, stream)
    main(arguments, prog_name="twistmark")
