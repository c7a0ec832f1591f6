"""How the benchmarks time and report."""

import time
from collections.abc import Callable


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def report(what: str, figures: str, holds: bool) -> None:
    print(f"{'holds ' if holds else 'MISSED'}  {what}: {figures}", flush=True)
