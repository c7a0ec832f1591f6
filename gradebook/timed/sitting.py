"""Starting and ending a test, and submitting the drafts that are left when its time is up."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.access import NotFound
from gradebook.answering.submitting import open_work, store_submission
from gradebook.answering.unsent import drafts_of, left_at_deadline
from gradebook.database import Database
from gradebook.entries import bare
from gradebook.people.tries import Limit, count_try, require_tries_left
from gradebook.records.loading import lock_standing, lock_work
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Draft, IssuedVariant, now
from grader.messages import Message, Refusal

WRONG_CODES = 10  # of one student, in one window of `gradebook.people.tries`
COLLECTED_AT_ONCE = 50
_HANDED_IN = Message("Your paper has been handed in.")


def start_test(database: Database, student_id: int, work_id: int, room_code: str) -> None:
    """Starts the clock for all its problems. A second start, from any device, changes nothing."""
    work = open_work(database, student_id, work_id)
    if not work.terms.awaits_start:
        return
    if cause := why_not_startable(work, now()):
        raise Refusal(cause)
    _check_code(database, work, room_code)
    with database.writing() as session:
        moment = now()
        unstarted = [
            each
            for each in lock_standing(session, work.assignment.id, student_id).current
            if each.terms.awaits_start
        ]
        on_paper = {each.round for each in unstarted if each.is_on_paper}
        if work.round in on_paper:
            raise Refusal(_HANDED_IN)
        for each in unstarted:
            if each.round not in on_paper and not why_not_startable(each, moment):
                session.get_one(IssuedVariant, each.id).started_at = moment


def why_not_startable(work: StudentProblem, moment: datetime) -> Message | None:
    terms = work.terms
    if work.is_on_paper:
        return _HANDED_IN
    if terms.is_early(moment) or terms.due_at is None:
        return Message("The test is not open yet.")
    if moment >= terms.due_at:
        return Message("The test has closed.")
    return replace(work, terms=replace(terms, started_at=moment)).why_closed(moment)


def _check_code(database: Database, work: StudentProblem, typed: str) -> None:
    """Spaces and case do not matter."""
    wanted, given = ("".join(bare(each).split()) for each in (work.assignment.room_code, typed))
    if not wanted:
        return
    limit = Limit(f"room code {work.student.id}", WRONG_CODES)
    require_tries_left(database, limit)
    if given != wanted:
        count_try(database, limit)
        raise Refusal("That is not the room code. Ask the person who supervises the test.")


def finish_test(database: Database, student_id: int, work_id: int) -> list[int]:
    """Ends it before its time is up. Returns the submissions that its drafts have become."""
    assignment_id = open_work(database, student_id, work_id).assignment.id
    with database.writing() as session:
        running = [
            each.id for each in lock_standing(session, assignment_id, student_id).current if is_running(each)
        ]
        for id in running:
            session.get_one(IssuedVariant, id).finished_at = now()
        return [submission for id in running if (submission := _collect(session, id))]


def is_running(work: StudentProblem) -> bool:
    is_over = work.terms.is_late(now()) or work.is_superseded
    return work.terms.ends_at is not None and not is_over and not work.assignment.course.archived_at


def seconds_to_go(work: StudentProblem) -> float:
    ends_at = work.terms.ends_at
    return max(0, (ends_at - now()).total_seconds()) if ends_at and is_running(work) else 0


def collect_drafts(database: Database) -> list[int]:
    """For the sweeper. Returns the new submissions."""
    due = select(Draft.issued_variant_id).where(Draft.collect_at <= now()).distinct()
    collected = []
    for work_id in database.scalars(due.limit(COLLECTED_AT_ONCE)):
        # A transaction each, so that a room's ending holds up nobody's submission.
        with suppress(NotFound), database.writing() as session:
            collected.append(_collect(session, work_id))
    return list(filter(None, collected))


def _collect(session: Session, work_id: int) -> int | None:
    work = lock_work(session, work_id)
    drafts = drafts_of(session, work)
    is_given_more_time = work.terms.ends_at is not None and not work.terms.is_late(now())
    for each in drafts:
        each.collect_at = work.terms.late_from if is_given_more_time and each.is_unsent else None
    if work.terms.ends_at is None or (draft := left_at_deadline(work, drafts)) is None:
        return None
    draft.is_unsent = False
    return store_submission(session, work, draft.typed, draft.language, draft.saved_at).submission_id
