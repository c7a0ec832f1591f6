"""Grants the follow-through that marking withheld, and takes a grant back."""

from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.marking.by_hand import given_on, log_change, replace_marks, staff_work
from gradebook.marking.replay import kept_as, replay
from gradebook.records.grading_snapshot import KEPT
from gradebook.records.stored import marking_from, marks_from, resemblance_from, steps_if_granted
from gradebook.tables import Manual, ManualMark, Marking, Submission
from grader.marking.withholding import with_steps
from grader.messages import Message


def grant_follow_through(database: Database, account_id: int, work_id: int, number: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        attempt = work.attempt(number)
        if attempt.marks is None or not attempt.marks.has_withheld_credit:
            return
        grant = ManualMark(
            kind=Manual.FOLLOW_THROUGH, submission_id=attempt.submission_id, points=0, reason=""
        )
        replace_marks(session, account_id, work, given_on(work, number, Manual.FOLLOW_THROUGH), grant)
        _mark_again(session, attempt.submission_id)
        what = Message("Granted the follow-through withheld on attempt {number}.", number=number)
        log_change(session, account_id, work, what)


def take_back_grant(database: Database, account_id: int, work_id: int, number: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        if not (given := given_on(work, number, Manual.FOLLOW_THROUGH)):
            return
        replace_marks(session, account_id, work, given, None)
        _mark_again(session, given[0].submission_id)
        what = Message("Took back the follow-through granted on attempt {number}.", number=number)
        log_change(session, account_id, work, what)


def _mark_again(session: Session, submission_id: int | None) -> None:
    """The stored marking may be from an earlier edition of the rules, so only what is withheld may fall."""
    fresh = replay(session, session.get_one(Submission, submission_id))
    marks, before = marks_from(fresh), marks_from(session.get_one(Marking, submission_id)).steps
    higher = {
        id: step
        for id, step in before.items()
        if id in marks.steps and id not in marks.withheld and step.points > marks.steps[id].points
    }
    if_granted = {id: step for id, step in steps_if_granted(fresh).items() if id not in higher}
    merged = marking_from(fresh.submission_id, with_steps(marks, higher), resemblance_from(fresh), if_granted)
    session.merge(kept_as(merged, fresh.details.get(KEPT)))
