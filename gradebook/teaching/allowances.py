"""Extensions and extra attempts, for a student or a group."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, staff_assignment
from gradebook.clock import local
from gradebook.database import Database
from gradebook.tables import Allowance, Assignment, IssuedVariant, Student
from gradebook.teaching.assignments import MAX_ATTEMPTS
from gradebook.teaching.dates import group_place
from gradebook.teaching.retakes import Retake, Retakes, plan_retakes, store_retakes
from gradebook.teaching.term_changes import TermChange, allowances_in, changes_by_grants
from gradebook.teaching.term_changes import Whom as Whom
from grader.messages import Message, Refusal, require_whole


def allowances_of(
    database: Database, account_id: int, assignment_id: int
) -> Sequence[tuple[Allowance, Student | None]]:
    with database.reading() as session:
        return [
            (each, session.get(Student, each.student_id) if each.student_id else None)
            for each in allowances_in(session, staff_assignment(session, account_id, assignment_id))
        ]


def preview_grant(
    database: Database,
    account_id: int,
    assignment_id: int,
    whom: Whom,
    due_at: datetime | None,
    extra_attempts: int = 0,
) -> list[TermChange]:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        allowance = new_allowance(session, assignment, whom, due_at, extra_attempts)
        changes = changes_by_grants(
            session, assignment, whom, [*allowances_in(session, assignment), allowance]
        )
    require_whole(extra_attempts, 0, MAX_ATTEMPTS, Message("Extra attempts"))
    if due_at is None and not extra_attempts:
        raise Refusal("Enter a new deadline, extra attempts, or both.")
    if all(change.is_idle for change in changes):
        earliest = min((each.before.due_at for each in changes if each.before.due_at), default=None)
        raise Refusal(
            Message("They have no deadline, so there is none to extend.")
            if earliest is None
            else Message(
                "This would change nothing: the new deadline must come after {time}, which they have already.",
                time=local(earliest, assignment.course.time_zone),
            )
        )
    return changes


def grant(
    database: Database,
    account_id: int,
    assignment_id: int,
    whom: Whom,
    due_at: datetime | None,
    extra_attempts: int = 0,
    *,
    fresh_after_hints: bool = False,
) -> Retakes:
    """With `fresh_after_hints`, those who have seen hints get the new terms on a retake."""
    changes = preview_grant(database, account_id, assignment_id, whom, due_at, extra_attempts)
    fresh = [
        Retake(each.work, each.after.due_at, each.attempts_left)
        for each in changes
        if fresh_after_hints and each.work and each.reopens_after_hints
    ]
    plan = plan_retakes(database, assignment_id, fresh)
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        session.add(allowance := new_allowance(session, assignment, whom, due_at, extra_attempts))
        for what in _described(allowance, assignment):
            audit.record(session, account_id, assignment, what, whom.student_id)
        return store_retakes(session, account_id, assignment, plan)


def new_allowance(
    session: Session, assignment: Assignment, whom: Whom, due_at: datetime | None, extra_attempts: int
) -> Allowance:
    return Allowance(
        assignment_id=assignment.id,
        student_id=whom.student_id,
        group_name=whom.group_name,
        due_at=due_at,
        extra_attempts=extra_attempts,
        newest_variant=session.scalar(select(func.max(IssuedVariant.id))) or 0,
    )


def preview_revoking(
    database: Database, account_id: int, allowance_id: int
) -> tuple[Assignment, list[TermChange]]:
    with database.reading() as session:
        allowance, assignment = _granted(session, account_id, allowance_id)
        others = [each for each in allowances_in(session, assignment) if each is not allowance]
        try:
            whom = Whom(allowance.student_id, allowance.group_name)
            return assignment, changes_by_grants(session, assignment, whom, others)
        except Refusal:
            return assignment, []  # the group has nobody left


def revoke(database: Database, account_id: int, allowance_id: int) -> None:
    """What was submitted stays, and is late if it now is."""
    with database.writing() as session:
        allowance, assignment = _granted(session, account_id, allowance_id, lock=True)
        for what in _described(allowance, assignment):
            audit.record(
                session, account_id, assignment, Message("Revoked: {what}", what=what), allowance.student_id
            )
        session.delete(allowance)


def _granted(
    session: Session, account_id: int, allowance_id: int, lock: bool = False
) -> tuple[Allowance, Assignment]:
    allowance = session.get(Allowance, allowance_id, with_for_update=lock or None)
    if allowance is None:
        raise NotFound
    return allowance, staff_assignment(session, account_id, allowance.assignment_id, instructor=True)


def _described(allowance: Allowance, assignment: Assignment) -> list[Message]:
    given = []
    if allowance.due_at:
        given.append(
            Message("Extension until {time}.", time=local(allowance.due_at, assignment.course.time_zone))
        )
    if allowance.extra_attempts:
        given.append(Message("Extra attempts: {count}.", count=allowance.extra_attempts))
    if allowance.extra_minutes:
        given.append(Message("Extra minutes: {count}.", count=allowance.extra_minutes))
    group = allowance.group_name
    return [each.at(group_place(group)) if group else each for each in given]
