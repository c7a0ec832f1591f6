"""Grants the follow-through that marking withheld."""

from gradebook import audit
from gradebook.database import Database
from gradebook.marking.by_hand import staff_work
from gradebook.marking.replay import kept_as, replay
from gradebook.records.basis import KEPT
from gradebook.records.stored import marking_from, marks_from, resemblance_from
from gradebook.tables import Manual, ManualMark, Marking, Submission
from grader.marking.withholding import with_steps
from grader.messages import Message


def grant_follow_through(database: Database, account_id: int, work_id: int, number: int) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        attempt = work.attempt(number)
        if attempt.marks is None or not attempt.marks.has_withheld_credit:
            return
        session.add(
            ManualMark(
                issued_variant_id=work.id,
                kind=Manual.FOLLOW_THROUGH,
                submission_id=attempt.submission_id,
                points=0,
                reason="",
                account_id=account_id,
            )
        )
        granted = replay(session, session.get_one(Submission, attempt.submission_id))
        session.merge(_no_lower(granted, session.get_one(Marking, attempt.submission_id)))
        what = Message("Granted the follow-through withheld on attempt {number}.", number=number)
        audit.record(session, account_id, work.assignment, what, work.student.id)


def _no_lower(granted: Marking, stored: Marking) -> Marking:
    """The stored one may be from an earlier edition of the rules, and a grant takes nothing away."""
    marks, before = marks_from(granted), marks_from(stored).steps
    higher = {
        id: step for id, step in before.items() if id in marks.steps and step.points > marks.steps[id].points
    }
    if not higher:
        return granted
    merged = marking_from(granted.submission_id, with_steps(marks, higher), resemblance_from(granted))
    return kept_as(merged, granted.details.get(KEPT))
