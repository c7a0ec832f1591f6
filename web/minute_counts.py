"""Limits that are counted in each process's memory: a write for every preview would cost more than the preview."""

import threading
import time
from collections import Counter
from collections.abc import Hashable

from gradebook.people.tries import TooManyTries


class MinuteCounts:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._counts: Counter[Hashable] = Counter()
        self._forget_at = 0.0

    def count(self, what: Hashable, most: int) -> None:
        with self._lock:
            moment = time.monotonic()
            if moment >= self._forget_at:
                self._counts, self._forget_at = Counter(), moment + 60
            self._counts[what] += 1
            if self._counts[what] > most:
                raise TooManyTries(self._forget_at - moment)
