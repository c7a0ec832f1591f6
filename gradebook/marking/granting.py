"""Grants the follow-through that the limit on earlier faults withheld."""

from gradebook import audit
from gradebook.database import Database
from gradebook.marking.by_hand import staff_work
from gradebook.marking.replay import replay
from gradebook.tables import Manual, ManualMark, Submission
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
        session.merge(replay(session, session.get_one(Submission, attempt.submission_id)))
        what = Message("Granted the follow-through withheld on attempt {number}.", number=number)
        audit.record(session, account_id, work.assignment, what, work.student.id)
