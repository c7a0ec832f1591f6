"""The queue of pictures to mark. A sheet is handed to one marker at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, Select, delete, exists, select, true
from sqlalchemy.orm import Session

from gradebook.access import membership, staff_assignment
from gradebook.database import Database
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import (
    Account,
    Attachment,
    IssuedVariant,
    Manual,
    ManualMark,
    Membership,
    Part,
    Student,
    now,
)
from gradebook.tables.desk import DeskClaim as DeskClaim

CLAIMED_FOR = timedelta(minutes=15)

_IS_SEEN = exists().where(
    ManualMark.issued_variant_id == Attachment.issued_variant_id,
    (ManualMark.kind == Manual.TOTAL)
    | ((ManualMark.kind == Manual.DRAWING) & (ManualMark.made_at >= Attachment.attached_at)),
)
_HAS_NEW_PICTURE = exists().where(Attachment.issued_variant_id == IssuedVariant.id, ~_IS_SEEN)


@dataclass(frozen=True)
class Queue:
    waiting: int
    with_others: int  # of those


def _waiting(member: Membership, assignment_id: int, group: str | None, also: int | None) -> Select[int]:
    """Problem by problem, so that a marker keeps one rubric in mind."""
    return (
        select(IssuedVariant.id)
        .join(Part)
        .join(Student)
        .where(Part.assignment_id == assignment_id, Part.drawing_points > 0, member.reach)
        .where(_HAS_NEW_PICTURE | (IssuedVariant.id == (also or 0)))
        .where(true() if group is None else Student.group_name == group)
        .order_by(Part.position, Part.id, IssuedVariant.id)
    )


def _is_with_others(account_id: int) -> ColumnElement[bool]:
    return (DeskClaim.account_id != account_id) & (DeskClaim.until > now())


def _queue(
    session: Session, account_id: int, assignment_id: int, group: str | None, also: int | None = None
) -> tuple[Sequence[int], set[int]]:
    member = membership(session, account_id, staff_assignment(session, account_id, assignment_id).course_id)
    waiting = session.scalars(_waiting(member, assignment_id, group, also)).all()
    claimed = session.scalars(select(DeskClaim.issued_variant_id).where(_is_with_others(account_id)))
    return waiting, set(claimed).intersection(waiting)


def queue_of(database: Database, account_id: int, assignment_id: int, group: str | None) -> Queue:
    with database.reading() as session:
        waiting, claimed = _queue(session, account_id, assignment_id, group)
        return Queue(len(waiting), len(claimed))


def claim_next(
    database: Database, account_id: int, assignment_id: int, group: str | None, after: int | None = None
) -> int | None:
    """Gives up the marker's last sheet. One that they skip comes round again after all the others."""
    with database.writing() as session:
        database.lock_installation(session)
        # The last sheet is listed for its place, though it may be marked now.
        waiting, claimed = _queue(session, account_id, assignment_id, group, also=after)
        session.execute(delete(DeskClaim).where(~_is_with_others(account_id)))
        start = waiting.index(after) + 1 if after and after in waiting else 0
        chosen = next(
            (id for id in (*waiting[start:], *waiting[:start]) if id not in claimed and id != after), None
        )
        if chosen:
            session.add(DeskClaim(issued_variant_id=chosen, account_id=account_id, until=now() + CLAIMED_FOR))
        return chosen


def other_marker(database: Database, account_id: int, work: StudentProblem) -> str | None:
    """The name of whoever else has this sheet on their desk. For a work that staff have opened."""
    claim = (
        select(Account.name)
        .join(DeskClaim)
        .where(DeskClaim.issued_variant_id == work.id, _is_with_others(account_id))
    )
    return next(iter(database.scalars(claim)), None)
