"""Taking an issued assignment away from students."""

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.loading import issued_for
from gradebook.tables import Attachment, Draft, IssuedVariant, ManualMark, Part, Score, Submission, now
from gradebook.tables.acceptance import Decision as Decision
from gradebook.tables.acceptance import Defence as Defence
from gradebook.teaching.marking_rules import hold_submissions
from grader.messages import Message, Refusal

WITHDRAWN = Message("This assignment is withdrawn. Give it back to the students first.")


def withdraw_assignment(database: Database, account_id: int, assignment_id: int) -> bool:
    """Returns whether it is a draft again. If anyone has work in it, it is only hidden from students."""
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if not assignment.issued_at or assignment.withdrawn_at:
            raise Refusal("Students do not have this assignment.")
        hold_submissions(session, assignment_id)
        if has_traces(session, assignment_id):
            assignment.withdrawn_at = now()
        else:
            session.execute(delete(IssuedVariant).where(issued_for(assignment_id)))
            session.execute(delete(Score).filter_by(assignment_id=assignment_id))
            assignment.issued_at = None
        audit.record(session, account_id, assignment, Message("Withdrew the assignment."))
        return assignment.issued_at is None


def has_traces(session: Session, assignment_id: int) -> bool:
    """A released solution is one too: issuing anew would give it out as an unseen variant."""
    issued = select(IssuedVariant.id).join(Part).where(Part.assignment_id == assignment_id)
    traces = [
        issued.where(IssuedVariant.released_at.is_not(None)),
        issued.where(IssuedVariant.started_at.is_not(None)),
        select(Decision.id).filter_by(assignment_id=assignment_id),
        *(
            issued.join(table, table.issued_variant_id == IssuedVariant.id)
            for table in (Submission, Draft, Attachment, ManualMark, Defence)
        ),
    ]
    return any(session.scalar(each.limit(1)) for each in traces)


def restore_assignment(database: Database, account_id: int, assignment_id: int) -> None:
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if assignment.withdrawn_at:
            assignment.withdrawn_at = None
            audit.record(
                session, account_id, assignment, Message("Gave the assignment back to the students.")
            )
