"""Releasing solutions. A variant closes when its solution is released: nobody submits with the key in hand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import ColumnElement, func, select, true, update
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.loading import issued_for, load_work
from gradebook.records.scores import rescore
from gradebook.records.stored import fingerprint
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Allowance, Assignment, IssuedVariant, Part, Score, Student, now
from gradebook.teaching.marking_rules import hold_submissions
from gradebook.teaching.withdrawing import WITHDRAWN
from grader.messages import Message, Refusal

_BATCH = 5000


class Audience(StrEnum):
    EVERYONE = "everyone"
    FINISHED = "finished"  # those who are past their deadline, or can no longer submit


@dataclass(frozen=True)
class Exposure:
    """A key that would be out while someone with the same variant can still submit."""

    released: StudentProblem
    still_open: StudentProblem


@dataclass(frozen=True)
class ReleasePlan:
    released: list[StudentProblem]
    cut_short: list[StudentProblem]  # could still have submitted
    exposures: list[Exposure]
    left_out: list[StudentProblem]


@dataclass(frozen=True)
class Chances:
    """What staff have set that decides who can still submit."""

    assignment: Assignment
    issued: int
    allowances: Sequence[tuple[Allowance, str | None]]  # with the student's name
    retakes: Sequence[tuple[str, str]]  # the student's name, and the variant


def chances_in(database: Database, account_id: int, assignment_id: int) -> Chances:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        issued = issued_for(assignment.id)
        allowances = (
            select(Allowance, Student.name).outerjoin(Student).where(Allowance.assignment_id == assignment_id)
        )
        retakes = (
            select(Student.name, IssuedVariant.label).join(Student).where(issued, IssuedVariant.round > 1)
        )
        return Chances(
            assignment,
            session.scalar(select(func.count()).where(issued, IssuedVariant.round == 1)) or 0,
            session.execute(allowances.order_by(Allowance.id)).all(),
            session.execute(retakes.order_by(IssuedVariant.id)).all(),
        )


def with_solutions(database: Database, account_id: int, assignment_id: int) -> Sequence[Student]:
    """Those who have the solution of every variant that they were given."""
    with database.reading() as session:
        issued = issued_for(staff_assignment(session, account_id, assignment_id, instructor=True).id)
        holders = select(IssuedVariant.student_id).where(issued)
        waiting = holders.where(IssuedVariant.released_at.is_(None))
        listed = select(Student).where(Student.id.in_(holders), Student.id.not_in(waiting))
        return session.scalars(listed.order_by(Student.position)).all()


def release_plans(database: Database, account_id: int, assignment_id: int) -> dict[Audience, ReleasePlan]:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        unreleased = _unreleased(session, assignment)
        return {audience: _plan(unreleased, assignment, audience) for audience in Audience}


def release_solutions(
    database: Database, account_id: int, assignment_id: int, audience: Audience = Audience.EVERYONE
) -> int:
    """Returns how many students got the solution of a variant that no retake has replaced."""
    chosen: list[ColumnElement[bool]] = [true()]
    if audience is not Audience.EVERYONE:
        # Found first, since submissions wait while it is stored.
        ids = [work.id for work in release_plans(database, account_id, assignment_id)[audience].released]
        chosen = [IssuedVariant.id.in_(ids[start : start + _BATCH]) for start in range(0, len(ids), _BATCH)]
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if not assignment.issued_at:
            raise Refusal("Issue the assignment first.")
        if assignment.withdrawn_at:
            raise Refusal(WITHDRAWN)
        hold_submissions(session, assignment_id)  # in the order in which others lock them
        releasing = (
            update(IssuedVariant)
            .where(issued_for(assignment.id), IssuedVariant.released_at.is_(None))
            .values(released_at=(moment := now()))
            .returning(IssuedVariant.student_id, IssuedVariant.part_id, IssuedVariant.round)
        )
        released = [row for each in chosen for row in session.execute(releasing.where(each))]
        if released:
            is_to_come = Score.late_from.is_(None) | (Score.late_from > moment)
            may_change = is_to_come | Score.hidden_until.is_not(None) | Score.stale_stamp.is_not(None)
            rescore(session, (Score.assignment_id == assignment_id) & may_change)
            audit.record(
                session, account_id, assignment, Message("Solutions released: {count}.", count=len(released))
            )
        note_release(session, assignment)
        retakes = select(IssuedVariant.student_id, IssuedVariant.part_id, IssuedVariant.round - 1)
        replaced = set(session.execute(retakes.where(issued_for(assignment.id), IssuedVariant.round > 1)))
        return len({row.student_id for row in released if row not in replaced})


def note_release(session: Session, assignment: Assignment) -> None:
    """After variants are released, added or removed."""
    waiting = select(IssuedVariant.id).where(issued_for(assignment.id), IssuedVariant.released_at.is_(None))
    is_whole = session.scalar(waiting.limit(1)) is None
    assignment.solutions_released_at = (assignment.solutions_released_at or now()) if is_whole else None


def _unreleased(session: Session, assignment: Assignment) -> list[StudentProblem]:
    """In the whole course, since one table often serves several assignments."""
    parts = select(Part.id).join(Assignment).where(Assignment.course_id == assignment.course_id)
    return load_work(session, IssuedVariant.part_id.in_(parts), IssuedVariant.released_at.is_(None))


def _is_finished(work: StudentProblem) -> bool:
    if work.awaits_test_close:
        return False
    return not work.may_yet_submit or (work.terms.is_late(now()) and not work.terms.is_returned)


def _plan(unreleased: Sequence[StudentProblem], assignment: Assignment, audience: Audience) -> ReleasePlan:
    released, left_out, by_givens = [], [], defaultdict(list)
    for work in unreleased:
        if work.assignment.id == assignment.id:
            if audience is Audience.EVERYONE or _is_finished(work):
                released.append(work)
                continue
            left_out.append(work)
        if work.may_yet_submit:
            by_givens[fingerprint(work.variant)].append(work)
    exposed = {fingerprint(work.variant): work for work in released}
    return ReleasePlan(
        released,
        [work for work in released if work.may_yet_submit],
        [Exposure(work, other) for givens, work in exposed.items() for other in by_givens[givens]],
        left_out,
    )
