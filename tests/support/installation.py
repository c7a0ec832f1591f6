"""The whole service as real processes, each of which can be killed and started again."""

from contextlib import ExitStack, contextmanager

import psutil
from redis import Redis as RedisClient
from sqlalchemy import func, select

from gradebook.database import Database
from gradebook.records.student_problem import MAX_RETRIES
from gradebook.tables import MarkingJob
from tests.support.processes import Twistmark, free_port
from tests.support.servers import Redis, running_postgres
from worker.tasks import MARKING_QUEUE


class Installation:
    """Embedded, unless it is given Redis and PostgreSQL."""

    def __init__(self, folder, redis=None, postgres=None, forked=False):
        self.folder, self.redis, self.postgres = folder, redis, postgres
        self.database_url = postgres.new_database() if postgres else f"sqlite:///{folder / 'twistmark.db'}"
        self.database = Database(self.database_url)
        self.database.migrate()
        self.webs, self.started, self._forked = {}, [], forked

    def start(self, webs=1):
        for _ in range(webs):
            self.start_web(free_port())
        if self.redis:
            self.start_worker()
            self.worker.printed("Waiting for submissions")
        for web in self.webs.values():
            web.printed("Serving")
        return list(self.webs)

    def start_web(self, port, processes=1):
        self.webs[port] = self._start("serve", "--port", port, "--processes", processes)
        return self.webs[port]

    def start_worker(self):
        self.worker = self._start("worker", "--concurrency", 2)

    def _start(self, *arguments):
        settings = {"data_dir": self.folder, "database_url": self.database_url}
        settings["broker_url"] = self.redis.url if self.redis else ""
        self.started.append(
            Twistmark(arguments, self.folder / f"{len(self.started)}.log", settings, self._forked)
        )
        return self.started[-1]

    def kill_marking_processes(self):
        """As a system that is short of memory would. The worker that started them lives on."""
        for child in psutil.Process(self.worker.id).children():
            if "spawn_main" in " ".join(child.cmdline()):
                child.kill()

    @property
    def waiting(self):
        with self.database.reading() as session:
            return session.scalar(select(func.count()).where(MarkingJob.retries < MAX_RETRIES))

    @property
    def queued(self):
        """Messages that no marking process has taken yet. Only Redis shows them."""
        if not self.redis:
            return 0
        with RedisClient.from_url(self.redis.url) as client:
            return client.llen(MARKING_QUEUE)

    def close(self):
        for process in self.started:
            process.kill()
        self.database.engine.dispose()


@contextmanager
def installed(folder, *, embedded, fsync=False, forked=False):
    with ExitStack() as cleanup:
        redis = postgres = None
        if not embedded:
            postgres, redis = cleanup.enter_context(running_postgres(fsync=fsync)), Redis(folder)
            cleanup.callback(lambda: redis.process.kill())
        installation = Installation(folder, redis, postgres, forked)
        cleanup.callback(installation.close)
        yield installation
