"""One student's term, from their entries. Staff's pages, every file and the student's page all call `term_of`."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from gradebook.grades.scales import USUAL_THRESHOLDS, Grade, Scale, grade_of
from gradebook.records.standing import State
from gradebook.tables import Assignment
from gradebook.tables.grades import GradeColumn as GradeColumn


class Category(NamedTuple):
    weight: float | None = None  # None for the sum of its works' weights
    drops: int = 0


@dataclass(frozen=True)
class Grading:
    by_points: bool = False  # a work's weight is multiplied by the points that it is out of
    scale: Scale = Scale.HUNDRED
    thresholds: Sequence[float] = USUAL_THRESHOLDS[Scale.HUNDRED]
    categories: Mapping[str, Category] = field(default_factory=dict)

    def category(self, name: str) -> Category:
        return self.categories.get(name, Category())


@dataclass(frozen=True, eq=False)
class Item:
    """A column of the gradebook: an assignment, or points that staff enter."""

    record: Assignment | GradeColumn
    key: str
    title: str
    category: str
    weight: float  # with its points, where they count
    max_points: float | None
    admits_to_exam: bool = False

    @property
    def is_typed(self) -> bool:
        return isinstance(self.record, GradeColumn)


class EntryStatus(StrEnum):
    SCORED = "scored"
    MISSING = "missing"  # it counts as a zero, but is never shown as one
    TO_COME = "to_come"
    BLANK = "blank"  # in a column where others of their group have points
    NOT_ISSUED = "not_issued"
    NOT_THEIRS = "not_theirs"  # it is for other groups
    EXCUSED = "excused"


class Entry(NamedTuple):
    status: EntryStatus
    points: float | None = None
    max_points: float | None = None
    is_being_marked: bool = False
    is_unfinished: bool = False  # some of its problems are still to be handed in
    acceptance: State | None = None

    @property
    def share(self) -> float | None:
        return None if self.points is None or not self.max_points else self.points / self.max_points

    @property
    def counts(self) -> bool:
        return self.status in (EntryStatus.SCORED, EntryStatus.MISSING)

    @property
    def is_left_out(self) -> bool:
        return self.status in (EntryStatus.EXCUSED, EntryStatus.NOT_THEIRS)

    @property
    def is_owed(self) -> bool:
        is_asked_back = self.acceptance in (State.RETURNED, State.TO_DEFEND) and not self.is_left_out
        return is_asked_back or self.status in (EntryStatus.MISSING, EntryStatus.BLANK)

    @property
    def is_final(self) -> bool:
        return self.is_left_out or (self.counts and not (self.is_being_marked or self.is_unfinished))


@dataclass(frozen=True)
class Term:
    entries: Mapping[Item, Entry]
    categories: Mapping[str, float | None]
    dropped: Collection[Item]
    total: float | None  # of what counts so far, as a share of 1
    awaited: Sequence[Item]  # while there are any, there is no grade
    unaccepted: Sequence[Item]  # of those that admission needs
    is_admitted: bool | None  # None where nothing is needed for it
    grade: Grade | None

    def having(self, status: EntryStatus) -> list[Item]:
        return [item for item, entry in self.entries.items() if entry.status is status]

    @property
    def owed(self) -> list[Item]:
        return [
            item
            for item, entry in self.entries.items()
            if item in self.unaccepted or (entry.is_owed and item.weight and item not in self.dropped)
        ]

    @property
    def needs_resit(self) -> bool:
        return bool(self.owed) or (self.grade is not None and not self.grade.is_pass)


def term_of(scheme: Grading, entries: Mapping[Item, Entry]) -> Term:
    weighed = [item for item in entries if item.weight and scheme.category(item.category).weight != 0]
    shares = {item: entries[item].share or 0.0 for item in weighed if entries[item].counts}
    parts = [(share, item.weight) for item, share in shares.items() if not item.category]
    categories: dict[str, float | None] = {}
    dropped: list[Item] = []
    for name in dict.fromkeys(item.category for item in entries if item.category):
        category = scheme.category(name)
        # Of equal scores the heaviest goes, which helps most. One always stays.
        own = sorted(
            (item for item in shares if item.category == name), key=lambda item: (shares[item], -item.weight)
        )
        drops = min(category.drops, max(0, len(own) - 1))
        dropped += own[:drops]
        categories[name] = mean = _mean([(shares[item], item.weight) for item in own[drops:]])
        if mean is not None:
            parts.append((mean, category.weight or math.fsum(item.weight for item in own)))
    total = _mean(parts)
    awaited = [item for item in weighed if not entries[item].is_final]
    needed = [item for item in entries if item.admits_to_exam]
    unaccepted = [
        item
        for item in needed
        if not entries[item].is_left_out and entries[item].acceptance is not State.ACCEPTED
    ]
    grade = (
        None if total is None or awaited or unaccepted else grade_of(total, scheme.scale, scheme.thresholds)
    )
    return Term(
        entries, categories, dropped, total, awaited, unaccepted, not unaccepted if needed else None, grade
    )


def _mean(weighted: Sequence[tuple[float, float]]) -> float | None:
    whole = math.fsum(weight for _, weight in weighted)
    return math.fsum(share * weight for share, weight in weighted) / whole if whole else None


def shares_of_term(scheme: Grading, items: Sequence[Item]) -> dict[Item, float]:
    """What each counts for, with nothing dropped or excused."""
    plain = replace(
        scheme, categories={name: Category(each.weight) for name, each in scheme.categories.items()}
    )
    return {
        item: term_of(plain, {each: Entry(EntryStatus.SCORED, int(each is item), 1) for each in items}).total
        or 0
        for item in items
    }
