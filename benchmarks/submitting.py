"""Submissions to real servers on loopback: as many as they take, and a rush before a deadline."""

import signal
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from benchmarks.figures import report, seconds
from tests.support.crowd import Crowd, LargeCourse, Phone, exchange, tally_markings
from tests.support.installation import Installation, installed
from tests.support.processes import ROOT, Process, eventually, free_port

STUDENTS = 1000
RUSH_SECONDS = 20
CONNECTIONS = 16
ROUNDS = 3


def at_once(send: Callable[[Phone], bool], phones: Sequence[Phone]) -> None:
    with ThreadPoolExecutor(CONNECTIONS) as pool:
        assert all(pool.map(send, phones))


def own_rate(site: Installation, port: int, phones: Sequence[Phone]) -> float:
    def submit_and_mark() -> None:
        at_once(lambda phone: phone.submit(port), phones)
        settle(site)

    for phone in phones:
        phone.fill_in()
    return len(phones) / seconds(submit_and_mark)


def bare_rate(site: Installation, phones: Sequence[Phone]) -> float:
    port, warming = free_port(), phones[:100]
    with TemporaryDirectory() as folder:
        database_url = site.postgres.new_database() if site.postgres else f"sqlite:///{folder}/bare.db"
        settings = [port, database_url, site.redis.url if site.redis else "", len(warming) + len(phones)]
        started = [
            Process(
                [sys.executable, "-m", "benchmarks.bare_service", role, *map(str, settings)],
                Path(folder, role),
                cwd=ROOT,
            )
            for role in (("web", "worker") if site.redis else ("web",))
        ]

        def send(phone: Phone) -> bool:
            return bool(exchange(port, "/", phone.form)[0].status == 303)

        def submit_and_run() -> None:
            at_once(send, phones)
            started[-1].printed("Done")

        try:
            started[0].printed("Serving")
            at_once(send, warming)
            time.sleep(2)  # for the worker to start
            return len(phones) / seconds(submit_and_run)
        finally:
            for process in started:
                process.kill()


def rush(port: int, phones: Sequence[Phone]) -> tuple[list[float], int]:
    """Each student's wait for their receipt page, from when they were due to press the button, and the errors."""

    def submit(place: int, phone: Phone) -> tuple[float, bool]:
        due = began + place * RUSH_SECONDS / len(phones)
        time.sleep(max(0, due - time.perf_counter()))
        is_fine = phone.submit(port, loads_receipt=True)
        return time.perf_counter() - due, not is_fine

    for phone in phones:
        phone.fill_in()
    began = time.perf_counter()
    with ThreadPoolExecutor(200) as pool:
        waits, errors = zip(*pool.map(submit, range(len(phones)), phones), strict=True)
    return list(waits), sum(errors)


def report_rush(site: Installation, port: int, phones: Sequence[Phone], name: str) -> None:
    # Nobody submits without having opened the form, so the server has seen each scheme by then.
    for phone in phones[::10]:
        exchange(port, f"/work/{phone.work.id}", cookie=phone.cookie)
    waits, errors = rush(port, phones)
    lag, p95 = seconds(partial(settle, site)), quantiles(waits, n=20)[-1]
    report(
        f"{STUDENTS:,} students in {RUSH_SECONDS} s, {name}",
        f"{errors} errors, p95 {p95 * 1000:.0f} ms, all marked {lag:.2f} s after the last",
        not errors and p95 < 0.3 and lag < 5,
    )


def settle(site: Installation) -> None:
    eventually(lambda: not site.waiting, 120)


def report_frozen_redis(site: Installation, port: int, phones: Sequence[Phone]) -> None:
    site.redis.process.send(signal.SIGSTOP)
    waits, errors = rush(port, phones)
    site.redis.process.send(signal.SIGCONT)
    report(
        f"{STUDENTS:,} students in {RUSH_SECONDS} s, Redis frozen",
        f"{errors} errors, p95 {quantiles(waits, n=20)[-1] * 1000:.0f} ms, slowest {max(waits) * 1000:.0f} ms",
        not errors and max(waits) < 1,
    )
    settle(site)


def report_two_processes(site: Installation, port: int, name: str) -> None:
    """As docker-compose.yml runs it."""
    crowd = Crowd(LargeCourse(site.database, STUDENTS, "two processes").issue(), [port])
    site.webs[port].stop()
    site.start_web(port, processes=2).printed("Serving")
    for when in (", just after a start", ""):
        report_rush(site, port, crowd.phones, name + when)
    crowd.check_receipts()


def measure(site: Installation, name: str) -> None:
    tally_markings(site.database)
    courses = [LargeCourse(site.database, STUDENTS, each).issue() for each in ("rushes", "rates")]
    (port,) = site.start()
    rushing, steady = (Crowd(course, [port]) for course in courses)

    report_rush(site, port, rushing.phones, f"{name}, just after a start")
    rounds = [(own_rate(site, port, steady.phones), bare_rate(site, steady.phones)) for _ in range(ROUNDS)]
    own, bare = map(median, zip(*rounds, strict=True))
    report(
        f"Accepted and marked, {name}",
        f"{own:.0f} a second; floor {bare:.0f}; ratio {own / bare:.2f}",
        own >= bare / 2,
    )
    report_rush(site, port, rushing.phones, name)

    if site.redis:
        report_frozen_redis(site, port, rushing.phones)
        report_two_processes(site, port, f"{name}, two web processes")
    rushing.check_receipts()
    steady.check_receipts()


def main() -> None:
    for name, embedded in (("embedded", True), ("Redis and PostgreSQL", False)):
        with TemporaryDirectory() as folder, installed(Path(folder), embedded=embedded, fsync=True) as site:
            measure(site, name)
