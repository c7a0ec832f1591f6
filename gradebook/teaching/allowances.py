"""Extensions and extra attempts, for a student or a group."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, staff_assignment
from gradebook.clock import local
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.tables import Allowance, Assignment, IssuedVariant, Part, Student
from gradebook.teaching.assignments import MAX_ATTEMPTS
from grader.messages import Message, Refusal


@dataclass(frozen=True)
class Whom:
    """One of the two."""

    student_id: int | None = None
    group_name: str | None = None

    def students(self, session: Session, assignment: Assignment) -> list[Student]:
        found = [
            student
            for student in roster(session, assignment.course_id)
            if student.id == self.student_id
            or (self.group_name and student.group_name == self.group_name and not student.left_at)
        ]
        if not found:
            raise Refusal(Message("Choose one from the list.").at(Message("Student or group")))
        return found


def allowances_of(
    database: Database, account_id: int, assignment_id: int
) -> Sequence[tuple[Allowance, Student | None]]:
    with database.reading() as session:
        staff_assignment(session, account_id, assignment_id)
        listed = (
            select(Allowance).where(Allowance.assignment_id == assignment_id).order_by(Allowance.id.desc())
        )
        return [
            (each, session.get(Student, each.student_id) if each.student_id else None)
            for each in session.scalars(listed).all()
        ]


def grant(
    database: Database,
    account_id: int,
    assignment_id: int,
    whom: Whom,
    due_at: datetime | None,
    extra_attempts: int = 0,
) -> int:
    """Returns how many of the students cannot submit all the same, since their solutions are released."""
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        students = whom.students(session, assignment)
        issued = session.scalars(
            select(IssuedVariant)
            .join(Part)
            .where(
                Part.assignment_id == assignment_id,
                IssuedVariant.student_id.in_([each.id for each in students]),
            )
            .order_by(IssuedVariant.round)
        ).all()
        if not 0 <= extra_attempts <= MAX_ATTEMPTS:
            cause = Message("Enter a whole number from {low} to {high}.", low=0, high=MAX_ATTEMPTS)
            raise Refusal(cause.at(Message("Extra attempts")))
        if due_at is None and not extra_attempts:
            raise Refusal(Message("Enter a new deadline, extra attempts, or both."))
        if due_at:
            deadlines = [each for each in (assignment.due_at, *(work.due_at for work in issued)) if each]
            if not deadlines:
                raise Refusal(Message("This assignment has no deadline, so there is none to extend."))
            if due_at <= min(deadlines):
                raise Refusal(Message("The new deadline must come after the assignment's own."))

        allowance = Allowance(
            assignment_id=assignment_id,
            student_id=whom.student_id,
            group_name=whom.group_name,
            due_at=due_at,
            extra_attempts=extra_attempts,
            newest_variant=session.scalar(select(func.max(IssuedVariant.id))) or 0,
        )
        session.add(allowance)
        for what in _described(allowance, assignment):
            audit.record(session, account_id, assignment, what, whom.student_id)
        latest = {(work.student_id, work.part_id): work for work in issued}
        return len({work.student_id for work in latest.values() if work.released_at})


def revoke(database: Database, account_id: int, allowance_id: int) -> int:
    """Returns the assignment's id. What was submitted stays, and is late if it now is."""
    with database.writing() as session:
        allowance = session.get(Allowance, allowance_id, with_for_update=True)
        if allowance is None:
            raise NotFound
        assignment = staff_assignment(session, account_id, allowance.assignment_id, instructor=True)
        for what in _described(allowance, assignment):
            audit.record(
                session, account_id, assignment, Message("Revoked: {what}", what=what), allowance.student_id
            )
        session.delete(allowance)
        return assignment.id


def _described(allowance: Allowance, assignment: Assignment) -> list[Message]:
    given = []
    if allowance.due_at:
        given.append(
            Message("Extension until {time}.", time=local(allowance.due_at, assignment.course.time_zone))
        )
    if allowance.extra_attempts:
        given.append(Message("Extra attempts: {count}.", count=allowance.extra_attempts))
    group = allowance.group_name
    return [each.at(Message("Group {group}", group=group)) if group else each for each in given]
