"""Releasing solutions. A variant closes when its solution is released: nobody submits with the key in hand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import ColumnElement, select, true, update
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.loading import load_work
from gradebook.records.stored import fingerprint
from gradebook.records.work import Work
from gradebook.tables import Assignment, IssuedVariant, Part, now
from gradebook.tables.copies import direct
from grader.messages import Message, Refusal

_BATCH = 5000


class Audience(StrEnum):
    EVERYONE = "everyone"
    FINISHED = "finished"  # those who can no longer submit


@dataclass(frozen=True)
class Exposure:
    """A key that would be out while someone with the same variant can still submit."""

    released: Work
    still_open: Work


@dataclass(frozen=True)
class ReleasePlan:
    released: list[Work]
    cut_short: list[Work]  # could still have submitted
    exposures: list[Exposure]


def release_plans(database: Database, account_id: int, assignment_id: int) -> dict[Audience, ReleasePlan]:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        unreleased = _unreleased(session, assignment)
        return {audience: _plan(unreleased, assignment, audience) for audience in Audience}


def release_solutions(
    database: Database, account_id: int, assignment_id: int, audience: Audience = Audience.EVERYONE
) -> None:
    chosen: list[ColumnElement[bool]] = [true()]
    if audience is not Audience.EVERYONE:
        # Found first, since submissions wait while it is stored.
        ids = [work.id for work in release_plans(database, account_id, assignment_id)[audience].released]
        chosen = [IssuedVariant.id.in_(ids[start : start + _BATCH]) for start in range(0, len(ids), _BATCH)]
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if not assignment.issued_at:
            raise Refusal(Message("Issue the assignment first."))
        releasing = (
            update(IssuedVariant)
            .where(IssuedVariant.part_id.in_(select(Part.id).where(Part.assignment_id == assignment_id)))
            .where(IssuedVariant.released_at.is_(None))
            .values(released_at=now())
        )
        if count := sum(direct(session).execute(releasing.where(each)).rowcount for each in chosen):
            audit.record(
                session, account_id, assignment, Message("Solutions released: {count}.", count=count)
            )
        if audience is Audience.EVERYONE:
            assignment.solutions_released_at = assignment.solutions_released_at or now()


def _unreleased(session: Session, assignment: Assignment) -> list[Work]:
    """In the whole course, since one table often serves several assignments."""
    parts = select(Part.id).join(Assignment).where(Assignment.course_id == assignment.course_id)
    return load_work(session, IssuedVariant.part_id.in_(parts), IssuedVariant.released_at.is_(None))


def _plan(unreleased: Sequence[Work], assignment: Assignment, audience: Audience) -> ReleasePlan:
    released, by_givens = [], defaultdict(list)
    for work in unreleased:
        if work.assignment.id == assignment.id and (audience is Audience.EVERYONE or not work.may_yet_submit):
            released.append(work)
        elif work.may_yet_submit:
            by_givens[fingerprint(work.variant)].append(work)
    exposed = {fingerprint(work.variant): work for work in released}
    return ReleasePlan(
        released,
        [work for work in released if work.may_yet_submit],
        [Exposure(work, other) for givens, work in exposed.items() for other in by_givens[givens]],
    )
