"""Drafts left unsent at the deadline, which an instructor may accept as submissions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership, staff_assignment
from gradebook.answering.submitting import store_submission
from gradebook.database import Database
from gradebook.records.loading import issued_for, load_work, lock_work, reached_by
from gradebook.records.student_problem import StudentProblem
from gradebook.records.terms import Terms
from gradebook.tables import (
    Assignment,
    Counted,
    Draft,
    IssuedVariant,
    Manual,
    ManualMark,
    Membership,
    Part,
    now,
)
from grader.messages import Message

MOST_COUNTED = 100


@dataclass(frozen=True)
class Unsent:
    work: StudentProblem
    draft: Draft  # as it stood at the student's deadline

    @property
    def answer_count(self) -> int:
        return self.draft.answer_count


@dataclass(frozen=True)
class UnsentDrafts:
    member: Membership
    assignment: Assignment
    drafts: list[Unsent]


def unsent_drafts(
    database: Database, account_id: int, assignment_id: int, *, instructor: bool = False
) -> UnsentDrafts:
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=instructor)
        member = membership(session, account_id, assignment.course_id)
        found = _unsent(session, issued_for(assignment.id) & reached_by(member))
        found.sort(key=lambda each: (each.work.student.position, each.work.position, each.work.part_id))
        return UnsentDrafts(member, assignment, found)


def count_unsent(database: Database, member: Membership, assignment: Assignment) -> int:
    """Up to `MOST_COUNTED`. For an assignment that staff have opened."""
    condition = issued_for(assignment.id) & reached_by(member)
    if not any(Terms(assignment, each.due_at, 0).is_late(now()) for each in assignment.all_dates):
        # Only a retake can be overdue, so the class's many drafts need no loading.
        condition &= IssuedVariant.due_at <= now()
        if not database.has_any(condition):
            return 0
    with database.reading() as session:
        candidates = (
            select(Draft.issued_variant_id).join(IssuedVariant).where(condition, Draft.is_unsent).distinct()
        )
        found = 0
        for ids in session.scalars(candidates).partitions(MOST_COUNTED):
            if (found := found + len(_unsent(session, IssuedVariant.id.in_(ids)))) >= MOST_COUNTED:
                break
        return min(found, MOST_COUNTED)


def unsent_draft(database: Database, work: StudentProblem) -> Unsent | None:
    """For a work that staff have opened."""
    with database.reading() as session:
        return next(iter(_unsent(session, IssuedVariant.id == work.id)), None)


def accept_drafts(
    database: Database, account_id: int, assignment_id: int, draft_ids: Sequence[int]
) -> list[int]:
    """Returns the new submissions' ids. A draft that is no longer waiting is passed over."""
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id, instructor=True)
        drafts = select(Draft.id, Draft.issued_variant_id).join(IssuedVariant).join(Part)
        work_ids = {
            row.id: row.issued_variant_id
            for row in session.execute(drafts.where(Part.assignment_id == assignment_id))
        }
    accepted = []
    for draft_id in dict.fromkeys(id for id in draft_ids if id in work_ids):
        # A transaction each, so that a large class holds up nobody's submission.
        with database.writing() as session:
            staff_assignment(session, account_id, assignment_id, instructor=True)  # refuses an archive
            work = lock_work(session, work_ids[draft_id])
            draft = left_at_deadline(work, drafts_of(session, work))
            if draft is None or draft.id != draft_id:
                continue
            accepted.append(accept_draft(session, account_id, work, draft))
    return accepted


def drafts_of(session: Session, work: StudentProblem) -> Sequence[Draft]:
    """The oldest first."""
    own = select(Draft).where(Draft.issued_variant_id == work.id)
    return session.scalars(own.order_by(Draft.saved_at, Draft.id)).all()


def accept_draft(session: Session, account_id: int, work: StudentProblem, draft: Draft) -> int:
    """For a work that this transaction has locked. Returns the submission's id."""
    receipt = store_submission(session, work, draft.typed, draft.language, draft.saved_at, account_id)
    draft.is_unsent = False
    session.add(
        ManualMark(
            issued_variant_id=work.id,
            kind=Manual.ACCEPTED_DRAFT,
            submission_id=receipt.submission_id,
            points=0,
            reason="",
            account_id=account_id,
        )
    )
    what = Message("Accepted an unsent draft as attempt {number}.", number=receipt.attempt)
    audit.record(session, account_id, work.assignment, what, work.student.id)
    return receipt.submission_id


def _unsent(session: Session, condition: ColumnElement[bool]) -> list[Unsent]:
    waiting = IssuedVariant.id.in_(select(Draft.issued_variant_id).where(Draft.is_unsent).correlate(None))
    drafts = defaultdict(list)
    for each in session.scalars(
        select(Draft).join(IssuedVariant).where(condition, waiting).order_by(Draft.saved_at, Draft.id)
    ):
        drafts[each.issued_variant_id].append(each)
    return [
        Unsent(work, draft)
        for work in load_work(session, condition, waiting)
        if (draft := left_at_deadline(work, drafts[work.id]))
    ]


def left_at_deadline(work: StudentProblem, drafts: Sequence[Draft]) -> Draft | None:
    if work.is_superseded or work.assignment.course.archived_at:
        return None
    if not work.attempts_left or not work.terms.is_late(now()):
        return None
    timely = [each for each in drafts if not work.terms.is_late(each.saved_at)]
    draft = next((each for each in reversed(timely) if not _may_do_harm(work, each, timely)), None)
    if draft is None or not draft.is_unsent:
        return None
    # Beside late work it can only help where the best attempt counts. Elsewhere it would displace newer work.
    best_counts = work.assignment.counted == Counted.BEST
    later = [attempt for attempt in work.attempts if attempt.received_at > draft.saved_at]
    return draft if all(attempt.is_late and best_counts for attempt in later) else None


def _may_do_harm(work: StudentProblem, draft: Draft, timely: Sequence[Draft]) -> bool:
    """Held answers came from an old page. They must not displace an attempt, or hide a fuller draft."""
    if not draft.is_held:
        return False
    if work.attempts and work.assignment.counted == Counted.LAST:
        return True
    return any(each.is_unsent and each.answer_count > draft.answer_count for each in timely)
