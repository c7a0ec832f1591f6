"""The kinds of long job, one in each module, whose name is stored as the job's kind.

Each has `run(job: RunningJob, **arguments) -> File | None`. It runs in the language of whoever asked, reads
through the use cases as that person, and may be run again after a crash. A `Refusal` is shown to them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from gradebook.database import Database

Item = TypeVar("Item")


@dataclass
class RunningJob:
    database: Database
    account_id: int
    assignment_id: int
    progress: float = 0  # a share of 1

    def counting(self, items: Sequence[Item]) -> Iterator[Item]:
        """Moves the progress bar as the items are used."""
        for done, item in enumerate(items, 1):
            yield item
            self.progress = done / len(items)
