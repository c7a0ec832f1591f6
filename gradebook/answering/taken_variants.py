"""The keys of a class, which no practice variant may be like. Each process solves them once, ahead of any click."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.records.stored import problem_of, variant_of
from gradebook.tables import Assignment, Course, IssuedVariant, Part, TableRow
from grader.messages import Refusal
from grader.problem import Problem
from grader.solving import Variant
from variants.sampling import key_as_drawn
from variants.vetting.likeness import Crowd

PARTS_KEPT = 100


@dataclass
class _Solved:
    """It only grows: givens that a regrade has replaced may still earn marks."""

    crowd: Crowd
    givens: set[str] = field(default_factory=set)
    table_version: str | None = None
    lock: threading.Lock = field(default_factory=threading.Lock)


@lru_cache(maxsize=2 * PARTS_KEPT)
def _solved(problem: Problem, _whose: object) -> _Solved:
    return _Solved(Crowd(problem))


@contextmanager
def taken_variants(session: Session, part: Part) -> Iterator[Crowd]:
    """Every row of the table, and every issued copy, which may differ from its row. Only new ones are solved."""
    whose = (part.id, part.shuffle_seed, part.assignment.rules, part.assignment.signs)
    solved = _solved(problem_of(part), whose)
    with solved.lock:
        if solved.table_version != part.table_version:
            for table in (TableRow, IssuedVariant):
                for label, givens in session.execute(
                    select(table.label, table.givens).filter_by(part_id=part.id)
                ):
                    if (text := repr(sorted(givens.items()))) not in solved.givens:
                        solved.crowd.add(key_as_drawn(variant_of(part, TableRow(label=label, givens=givens))))
                        solved.givens.add(text)
            solved.table_version = part.table_version
        yield solved.crowd


def is_like_taken(session: Session, part: Part, variant: Variant) -> bool:
    try:
        with taken_variants(session, part) as taken:
            return any(taken.doubts_about(key_as_drawn(variant)))
    except Refusal:
        return True


def solve_ahead(database: Database) -> None:
    """For the newest problems that offer practice."""
    offering = (
        select(Part)
        .join(Assignment)
        .join(Course)
        .where(Assignment.allows_practice, Assignment.issued_at.is_not(None), Course.archived_at.is_(None))
    )
    with database.reading() as session:
        for part in session.scalars(offering.order_by(Part.id.desc()).limit(PARTS_KEPT)).all():
            with suppress(Refusal), taken_variants(session, part):
                pass
