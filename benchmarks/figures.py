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


def report(what: str, figures: str, holds: bool | None = None) -> None:
    """`holds` is None where there is no target."""
    print(f"{'' if holds is None else 'holds' if holds else 'MISSED':7} {what}: {figures}", flush=True)
