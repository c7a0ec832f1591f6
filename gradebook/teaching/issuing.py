"""Giving each student their variants."""

from collections import Counter
from collections.abc import Sequence
from heapq import heapify, heapreplace

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.stored import problem_of, variant_of
from gradebook.tables import IssuedVariant, Part, Student, TableRow, now
from gradebook.teaching.parts import append_rows, parts_of, rows_of
from grader.messages import Message, Refusal
from variants.drawing import draw_variants


def issue(database: Database, account_id: int, assignment_id: int) -> int:
    """Gives a variant to each student who has none, and returns how many students that was."""
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if assignment.solutions_released_at:
            raise Refusal(Message("Solutions are released, so this assignment is closed."))
        students = roster(session, assignment.course_id)
        if not students:
            raise Refusal(Message("The course has no students yet. Upload a roster first."))
        served: set[int] = set()
        for part in parts_of(session, assignment_id):
            holders = set(
                session.scalars(select(IssuedVariant.student_id).where(IssuedVariant.part_id == part.id))
            )
            waiting = [student for student in students if student.id not in holders]
            served.update(student.id for student in waiting)
            _hand_out(session, part, waiting)
        assignment.issued_at = assignment.issued_at or now()
        if served:
            audit.record(
                session,
                account_id,
                assignment,
                Message("Students issued a variant: {count}.", count=len(served)),
            )
        return len(served)


def _hand_out(session: Session, part: Part, students: Sequence[Student]) -> None:
    session.add_all(
        IssuedVariant(student_id=student.id, part_id=part.id, label=row.label, givens=row.givens)
        for student, row in zip(students, least_used_rows(session, part, len(students)), strict=True)
    )


def least_used_rows(session: Session, part: Part, count: int) -> list[TableRow]:
    """A fresh class goes down the table and wraps, and a late student shifts nobody.

    A table that was drawn at random grows instead, so that nobody shares.
    """
    uses = Counter(session.scalars(select(IssuedVariant.label).where(IssuedVariant.part_id == part.id)))
    rows = list(rows_of(session, part))
    lacking = count - sum(not uses[row.label] for row in rows)
    if part.seed is not None and lacking > 0:
        earlier = [variant_of(part, row) for row in rows]
        rows += append_rows(session, part, draw_variants(problem_of(part), lacking, part.seed, earlier))
    queue = [(uses[row.label], row.position, row) for row in rows]
    heapify(queue)
    return [heapreplace(queue, (queue[0][0] + 1, *queue[0][1:]))[2] for _ in range(count)]
