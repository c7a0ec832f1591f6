"""Taking an issued assignment away from students."""

from sqlalchemy import ColumnElement, Select, delete, exists, or_, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.loading import issued_for
from gradebook.tables import (
    Assignment,
    Attachment,
    Draft,
    IssuedVariant,
    ManualMark,
    Score,
    Student,
    Submission,
    now,
)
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
    return session.scalar(_having_traces(assignment_id).limit(1)) is not None


def _having_traces(assignment_id: int) -> Select[int]:
    """Students. A released solution is a trace too: issuing anew would give it out as an unseen variant."""
    traces = [
        IssuedVariant.released_at.is_not(None),
        IssuedVariant.started_at.is_not(None),
        exists().where(
            Decision.assignment_id == assignment_id, Decision.student_id == IssuedVariant.student_id
        ),
        *(
            exists().where(table.issued_variant_id == IssuedVariant.id)
            for table in (Submission, Draft, Attachment, ManualMark, Defence)
        ),
    ]
    return select(IssuedVariant.student_id).where(issued_for(assignment_id), or_(*traces))


def take_back_untouched(session: Session, assignment: Assignment, condition: ColumnElement[bool]) -> None:
    """From the students whose variants meet the condition, unless they have begun."""
    hold_submissions(session, assignment.id)
    holders = select(IssuedVariant.student_id).join(Student).where(issued_for(assignment.id), condition)
    if untouched := set(session.scalars(holders)) - set(session.scalars(_having_traces(assignment.id))):
        session.execute(
            delete(IssuedVariant).where(issued_for(assignment.id), IssuedVariant.student_id.in_(untouched))
        )
        session.execute(
            delete(Score).where(Score.assignment_id == assignment.id, Score.student_id.in_(untouched))
        )


def restore_assignment(database: Database, account_id: int, assignment_id: int) -> None:
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if assignment.withdrawn_at:
            assignment.withdrawn_at = None
            audit.record(
                session, account_id, assignment, Message("Gave the assignment back to the students.")
            )
