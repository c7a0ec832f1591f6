"""Withdrawing an attempt that staff entered by mistake. The submission stays, but counts for nothing."""

from sqlalchemy import select

from gradebook import audit
from gradebook.database import Database
from gradebook.entries import required_line
from gradebook.marking.by_hand import staff_work
from gradebook.tables import Draft, Manual, ManualMark
from grader.messages import Message, Refusal


def withdraw_attempt(database: Database, account_id: int, work_id: int, number: int, reason: str) -> None:
    with database.writing() as session:
        work = staff_work(session, account_id, work_id)
        if any(each.attempt.number == number for each in work.withdrawn):
            return
        attempt = work.attempt(number)
        if not attempt.entered_by:
            raise Refusal("Only an attempt that staff entered can be withdrawn.")
        reason = required_line(reason, Message("Reason"))
        session.add(
            ManualMark(
                issued_variant_id=work_id,
                kind=Manual.WITHDRAWAL,
                submission_id=attempt.submission_id,
                points=0,
                reason=reason,
                account_id=account_id,
            )
        )
        # If it was an accepted draft, that is unsent again.
        saved_then = (Draft.issued_variant_id == work_id, Draft.saved_at == attempt.received_at)
        for draft in session.scalars(select(Draft).where(*saved_then)):
            draft.is_unsent = True
        what = Message("Staff withdrew attempt {number}: {reason}", number=number, reason=reason)
        located = what.at(Message.verbatim(work.variant.problem.title))
        audit.record(session, account_id, work.assignment, located, work.student.id)
