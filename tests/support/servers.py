"""A private Redis and a private PostgreSQL, on free loopback ports."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import psutil
import pytest

from tests.support.processes import Process, free_port


class Redis:
    """It keeps nothing, so a restart loses every queued message."""

    def __init__(self, folder, certificate=None):
        """`certificate` is a file that also holds its key. With it, Redis speaks only TLS."""
        self._program = shutil.which("redis-server") or pytest.skip("redis-server is not installed")
        self._folder, self._port = folder, free_port()
        self.url = f"redis{'s' if certificate else ''}://127.0.0.1:{self._port}/0"
        self._listening = ["--port", str(self._port)]
        if certificate:
            self._listening = ["--port", "0", "--tls-port", str(self._port), "--tls-auth-clients", "no"]
            self._listening += ["--tls-cert-file", certificate, "--tls-key-file", certificate]
        self.start()

    def start(self):
        command = [self._program, "--bind", "127.0.0.1", *self._listening, "--save", ""]
        self.process = Process(command, self._folder / "redis.log", cwd=self._folder)
        self.process.printed("Ready to accept connections")


class Postgres:
    def __init__(self, address, launch, folder):
        self._address, self._launch, self.folder = address, launch, folder
        self.start()

    def start(self):
        self.process = self._launch()
        self.process.printed("ready to accept connections")

    def crash(self):
        """It stops without a checkpoint, and recovers from its log at the next start."""
        self.process.send(signal.SIGQUIT)
        self.process.wait()

    @contextmanager
    def frozen(self):
        """Its connections stay open, and nothing answers on them."""
        main = psutil.Process(self.process.id)
        main.suspend()
        everyone = [main, *main.children()]
        try:
            for process in everyone:
                process.suspend()
            yield
        finally:
            for process in everyone:
                process.resume()

    def new_database(self, like=None, encoding=None):
        """Empty, or a copy of the database at that URL."""
        import psycopg

        name = f"test_{secrets.token_hex(6)}"
        with psycopg.connect(f"{self._address}/postgres", autocommit=True) as connection:
            template = (
                f"template0 ENCODING '{encoding}'" if encoding else (like or "template1").rpartition("/")[2]
            )
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return f"{self._address}/{name}"


@contextmanager
def running_postgres(*, fsync=False):
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not initdb:
        pytest.skip("PostgreSQL is not installed")
    port, password = free_port(), secrets.token_hex()
    # PostgreSQL refuses to run as root, and another user cannot enter pytest's own folders.
    owner = {"user": "nobody"} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "password").write_text(password)
        if owner:
            for path in (folder, folder / "password"):
                shutil.chown(path, **owner)
        options = "-D data -U twistmark --pwfile password -A password -E UTF8 --no-locale --no-sync"
        subprocess.run([initdb, *options.split()], cwd=folder, check=True, stdout=subprocess.DEVNULL, **owner)
        command = [
            Path(initdb).with_name("postgres"),
            *f"-D data -c fsync={fsync} -h 127.0.0.1 -p {port}".split(),
            "-k",
            "",
        ]
        launch = partial(Process, command, folder / "log", cwd=folder, **owner)
        server = Postgres(f"postgresql://twistmark:{password}@127.0.0.1:{port}", launch, folder / "data")
        try:
            yield server
        finally:
            server.process.send(signal.SIGINT)
            server.process.wait()
