"""How an assignment is marked: tolerance, conventions, follow-through and points."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.stored import problem_of, variant_of
from gradebook.tables import Assignment, IssuedVariant, Part, Submission
from gradebook.teaching.parts import parts_of, rows_of
from grader.messages import Message, Refusal, located
from grader.rules import Rules
from variants.problem_files.editing import MAX_POINTS, with_points
from variants.vetting import solved


@dataclass(frozen=True)
class PartPoints:
    steps: Mapping[str, float]  # 0 leaves a step unasked
    drawing: float = 0


@dataclass(frozen=True)
class MarkingRules:
    rules: Rules
    points: Mapping[int, PartPoints] = field(default_factory=dict)  # by part


def set_marking_rules(database: Database, account_id: int, assignment_id: int, wanted: MarkingRules) -> None:
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if has_submissions(session, assignment_id):
            raise Refusal(Message("Students have already submitted, so this would change their marks."))
        apply_marking_rules(session, assignment, wanted)
        audit.record(session, account_id, assignment, Message("Changed the marking rules."))


def has_submissions(session: Session, assignment_id: int) -> bool:
    submitted = (
        select(Submission.id).join(IssuedVariant).join(Part).where(Part.assignment_id == assignment_id)
    )
    return session.scalar(submitted.limit(1)) is not None


def apply_marking_rules(session: Session, assignment: Assignment, wanted: MarkingRules) -> None:
    """Refuses rules under which some variant has no key."""
    assignment.rules = wanted.rules
    for part in parts_of(session, assignment.id):
        with located(Message.verbatim(problem_of(part).title)):
            if points := wanted.points.get(part.id):
                if not 0 <= points.drawing <= MAX_POINTS:
                    cause = Message("Enter a number from {low} to {high}.", low=0, high=MAX_POINTS)
                    raise Refusal(cause.at(Message("Hand-drawn work")))
                part.definition = with_points(part.definition, points.steps)
                part.drawing_points = points.drawing
            for row in rows_of(session, part):
                with located(Message("Variant {label}", label=row.label)):
                    solved(variant_of(part, row))
