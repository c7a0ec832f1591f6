"""The form's rows: the file's entries, and those that were added, removed or moved since the page was opened."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self
from urllib.parse import quote

from variants.problem_files.rewriting import Contents

MOST_ADDED = 500
_ADDED = r"\+\d{1,4}"


@dataclass
class Row:
    sort: str  # given, step, check, or within a step: option, mistake, case
    token: str  # its fields' names end with this
    id: str  # in the stored file; empty if it is new
    stored: Contents
    is_removed: bool = False
    inner: dict[str, list["Row"]] = field(default_factory=dict)  # by sort

    def field(self, key: str) -> str:
        return f"{key}-{self.token}" if self.token else key

    @property
    def with_inner(self) -> list["Row"]:
        return [self, *(row for rows in self.inner.values() for row in rows)]

    def prefix(self, sort: str) -> str:
        """Of the tokens of the rows within it."""
        return f"{self.token}-{sort}-"


def kept(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if not row.is_removed]


@dataclass
class Arrangement:
    """It travels in the form as differences from the file, so that it still holds if the file changes meanwhile."""

    added: list[str]
    removed: list[str]
    order: list[str]  # of the steps, once one has been moved

    @classmethod
    def posted(cls, form: Mapping[str, str]) -> Self:
        return cls(*(form.get(key, "").split()[:MOST_ADDED] for key in ("added", "removed", "order")))

    def rows(self, sort: str, prefix: str, entries: Mapping[str, Contents]) -> list[Row]:
        rows = [Row(sort, prefix + quote(id, safe=""), id, entry) for id, entry in entries.items()]
        pattern = re.compile(re.escape(prefix) + _ADDED)
        rows += [Row(sort, token, "", {}) for token in dict.fromkeys(self.added) if pattern.fullmatch(token)]
        for row in rows:
            row.is_removed = row.token in self.removed
        places = {token: place for place, token in enumerate(self.order)}
        listed = (row for row in rows if row.id or not row.is_removed)
        return sorted(listed, key=lambda row: places.get(row.token, len(places)))

    def add(self, prefix: str) -> str:
        """A number is never used twice, since a removed row's fields may still be sent."""
        self.added.append(f"{prefix}+{len(self.added) + 1}")
        return self.added[-1]

    def move(self, steps: list[Row], token: str, by: int) -> None:
        order = [row.token for row in kept(steps)]
        if token in order:
            place = max(order.index(token) + by, 0)
            order.remove(token)
            self.order = [*order[:place], token, *order[place:]]
