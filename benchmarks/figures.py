"""How the benchmarks time and report."""

import time
from collections.abc import Callable


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def cpu_seconds(work: Callable[[], object]) -> float:
    """For work in one thread. Other programs disturb it less than they do the clock."""
    started = time.process_time()
    work()
    return time.process_time() - started


def report(what: str, figures: str, holds: bool) -> None:
    print(f"{'holds ' if holds else 'MISSED'}  {what}: {figures}", flush=True)
