"""10,000 submissions to real servers on loopback, with a fault every few seconds. It gives up after 15 minutes."""

import random
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

from redis import Redis

from tests.support.crowd import Crowd, LargeCourse, tally_markings
from tests.support.installation import Installation, installed
from tests.support.processes import eventually
from worker.dispatch import Dispatcher

STUDENTS, ATTEMPTS = 1000, 10
LONGEST_SECONDS = 900


def faults(site: Installation, chance: random.Random) -> list[Callable[[], object]]:
    def kill_a_web_process() -> None:
        port = chance.choice(list(site.webs))
        site.webs[port].kill()
        site.start_web(port).printed("Serving")

    def kill_the_worker() -> None:
        site.worker.kill()
        site.start_worker()

    def freeze_redis() -> None:
        site.redis.process.send(signal.SIGSTOP)
        time.sleep(2)
        site.redis.process.send(signal.SIGCONT)

    def restart_redis() -> None:
        site.redis.process.kill()
        time.sleep(1)
        site.redis.start()

    def flush_redis() -> None:
        with Redis.from_url(site.redis.url) as redis:
            redis.flushall()

    def crash_postgres() -> None:
        site.postgres.crash()
        site.postgres.start()

    def deliver_everything_again() -> None:
        broker = Dispatcher(site.database, site.redis.url)
        for start in range(0, STUDENTS * ATTEMPTS, 100):
            broker.send(*range(start, start + 100))

    if not site.redis:
        return [kill_a_web_process]
    return [
        kill_a_web_process,
        site.kill_marking_processes,
        freeze_redis,
        kill_the_worker,
        restart_redis,
        crash_postgres,
        flush_redis,
        deliver_everything_again,
    ]


def run(site: Installation) -> None:
    tally_markings(site.database)
    course = LargeCourse(site.database, STUDENTS).issue()
    crowd = Crowd(course, site.start(webs=2 if site.redis else 1))
    chance, began = random.Random(1), time.monotonic()
    made: Counter[str] = Counter()
    with crowd.submitting(threads=8, pause=0.04, attempts=ATTEMPTS):
        for fault in cycle(faults(site, chance)):
            # The embedded server is the only one, so it needs time to serve between its starts.
            time.sleep(chance.uniform(1, 4) if site.redis else chance.uniform(4, 12))
            if crowd.receipts == STUDENTS * ATTEMPTS:
                break
            assert time.monotonic() - began < LONGEST_SECONDS, f"Only {crowd.receipts} receipts in time."
            fault()
            made[fault.__name__.replace("_", " ")] += 1
    eventually(lambda: not site.waiting, 240)
    took = time.monotonic() - began
    crowd.check_receipts()
    print(f"{crowd.receipts:,} receipts in {took:.0f} s, each stored once and marked once.")
    print(f"{made.total()} faults: {', '.join(f'{name} {count}' for name, count in made.items())}.")


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["embedded"]):
        sys.exit("Give “embedded”, or nothing for Redis and PostgreSQL.")
    with (
        TemporaryDirectory() as folder,
        installed(Path(folder), embedded=bool(arguments), fsync=True) as site,
    ):
        run(site)


if __name__ == "__main__":
    main(sys.argv[1:])
