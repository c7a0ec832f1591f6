"""How an assignment is marked: tolerance, conventions, follow-through and points."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.records.grading_snapshot import GradingSnapshot
from gradebook.regrading.proposing import check_solvable, present_basis, propose
from gradebook.tables import IssuedVariant, Part, Regrade, Submission
from gradebook.teaching.parts import parts_of
from grader.messages import Message, Refusal, located, require_within
from grader.rules import Rules
from variants.problem_files.editing import with_points
from variants.problem_files.loading import trusted_problem
from variants.problem_files.steps import MAX_POINTS


@dataclass(frozen=True)
class PartPoints:
    steps: Mapping[str, float]  # 0 leaves a step unasked
    drawing: float = 0


@dataclass(frozen=True)
class MarkingRules:
    rules: Rules
    points: Mapping[int, PartPoints] = field(default_factory=dict)  # by part

    def applied_to(self, basis: GradingSnapshot) -> GradingSnapshot:
        for id, part in basis.parts.items():
            if points := self.points.get(id):
                with located(Message.verbatim(trusted_problem(part.definition).title)):
                    require_within(points.drawing, 0, MAX_POINTS, Message("Hand-drawn work"))
                    definition = with_points(part.definition, points.steps)
                basis = basis.with_part(id, definition=definition, drawing_points=points.drawing)
        return replace(basis, rules=self.rules)


def set_marking_rules(
    database: Database, account_id: int, assignment_id: int, wanted: MarkingRules
) -> Regrade | None:
    """Once anyone has submitted, it changes nothing and returns a regrade to preview."""
    with database.reading() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True)
        before = present_basis(session, assignment)
        after = wanted.applied_to(before)
        if after == before:
            return None
        if not has_submissions(session, assignment_id):
            check_solvable(session, assignment_id, before, after)

    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        hold_submissions(session, assignment_id)
        if not has_submissions(session, assignment_id):
            if present_basis(session, assignment) != before:
                raise Refusal("Someone else has just changed this assignment. Try again.")
            assignment.rules = after.rules
            for part in parts_of(session, assignment_id):
                part.definition, part.drawing_points = (
                    after.parts[part.id].definition,
                    after.parts[part.id].drawing_points,
                )
            audit.record(session, account_id, assignment, Message("Changed the marking rules."))
            return None
    return propose(database, account_id, assignment_id, wanted.applied_to)


def has_submissions(session: Session, assignment_id: int) -> bool:
    submitted = (
        select(Submission.id).join(IssuedVariant).join(Part).where(Part.assignment_id == assignment_id)
    )
    return session.scalar(submitted.limit(1)) is not None


def hold_submissions(session: Session, assignment_id: int) -> None:
    """Nothing is submitted or marked by hand until the transaction ends."""
    issued = select(IssuedVariant.id).join(Part).where(Part.assignment_id == assignment_id)
    locked = issued.order_by(IssuedVariant.id).with_for_update(of=IssuedVariant)
    session.execute(select(func.count()).select_from(locked.subquery()))
