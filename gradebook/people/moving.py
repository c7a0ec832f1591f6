"""A student who changes group loses no time and no attempt that their former group had."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta

from sqlalchemy import exists, func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.records.loading import load_work
from gradebook.records.student_problem import StudentProblem
from gradebook.records.terms import Terms
from gradebook.tables import Allowance, Assignment, IssuedVariant, Part, Student, now
from grader.messages import Message


@contextmanager
def keeping_terms(session: Session, account_id: int, students: Sequence[Student]) -> Iterator[None]:
    """Around the change of their groups. What they would lose becomes an extension of their own."""
    if not students:
        yield
        return
    has_group_grant = exists().where(
        Allowance.assignment_id == Assignment.id, Allowance.group_name.is_not(None)
    )
    by_group = (
        select(Part.id)
        .join(Assignment)
        .where(
            Assignment.course_id == students[0].course_id,
            Assignment.group_dates.is_not(None) | has_group_grant,
        )
    )
    theirs = (
        IssuedVariant.part_id.in_(by_group.correlate(None)),
        IssuedVariant.student_id.in_([each.id for each in students]),
    )
    before = {work.id: work.terms for work in load_work(session, *theirs)}
    yield
    session.flush()
    newest = session.scalar(select(func.max(IssuedVariant.id))) or 0
    kept: dict[tuple[int, int, int], tuple[Assignment, Allowance]] = {}
    for work in load_work(session, *theirs):
        due_at, attempts = _lost(before[work.id], work)
        if due_at or attempts:
            # A grant reaches a replaced variant only if it is older than the retake.
            reach = work.successor_id - 1 if work.successor_id else newest
            whose = {
                "assignment_id": work.assignment.id,
                "student_id": work.student.id,
                "newest_variant": reach,
            }
            allowance = Allowance(**whose, due_at=due_at, extra_attempts=attempts)
            kept.setdefault((work.assignment.id, work.student.id, reach), (work.assignment, allowance))
    for assignment, allowance in kept.values():
        session.add(allowance)
        what = Message("The student has changed group, and keeps the deadline and attempts that they had.")
        audit.record(session, account_id, assignment, what, allowance.student_id)


def _lost(before: Terms, work: StudentProblem) -> tuple[datetime | None, int]:
    """From a group without a deadline, they keep the time that they have had so far."""
    had = before.due_at and before.due_at - timedelta(minutes=before.extra_minutes)
    due_at, after = had or now(), work.terms
    is_earlier = after.due_at is not None and after.due_at - timedelta(minutes=after.extra_minutes) < due_at
    attempts = 0 if work.is_superseded else max(0, before.attempt_limit - after.attempt_limit)
    return due_at if is_earlier else None, attempts
