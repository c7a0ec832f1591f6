"""Creating an assignment, looking through its variants, issuing it and releasing its solutions."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heapify, heapreplace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook.access import NotFound, membership, staff_assignment
from gradebook.database import Database
from gradebook.entries import required_line
from gradebook.stored import problem_of, variant_of
from gradebook.students import roster
from gradebook.tables import Assignment, IssuedVariant, Part, Student, TableRow, now
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.solving import Variant

DEFAULT_ATTEMPTS = 3
MAX_ATTEMPTS = 20


@dataclass(frozen=True)
class PartSummary:
    id: int
    problem: Problem
    variant_count: int


@dataclass(frozen=True)
class PartTable:
    assignment: Assignment
    variants: list[Variant]
    holders: dict[str, list[str]]  # students' names, by variant label


def assignments_of(database: Database, account_id: int, course_id: int) -> Sequence[Assignment]:
    with database.reading() as session:
        membership(session, account_id, course_id)
        query = select(Assignment).where(Assignment.course_id == course_id)
        return session.scalars(query.order_by(Assignment.id.desc())).all()


def create_assignment(
    database: Database,
    account_id: int,
    course_id: int,
    title: str,
    attempt_limit: int,
    variants: Sequence[Variant],
) -> Assignment:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        if not 1 <= attempt_limit <= MAX_ATTEMPTS:
            cause = Message("Enter a whole number from {low} to {high}.", low=1, high=MAX_ATTEMPTS)
            raise Refusal(cause.at(Message("Attempts")))
        assignment = Assignment(
            course=course, title=required_line(title, Message("Title")), attempt_limit=attempt_limit
        )
        assignment.signs = course.signs
        _add_part(session, assignment, variants)
        return assignment


def _add_part(session: Session, assignment: Assignment, variants: Sequence[Variant]) -> Part:
    part = Part(assignment=assignment, definition=variants[0].problem.source)
    session.add(part)
    session.flush()
    session.add_all(
        TableRow(part_id=part.id, position=position, label=variant.label, givens=dict(variant.givens))
        for position, variant in enumerate(variants, 1)
    )
    return part


def delete_draft(database: Database, account_id: int, assignment_id: int) -> Assignment:
    with database.writing() as session:
        assignment = _draft(session, account_id, assignment_id)
        session.delete(assignment)
        return assignment


def _draft(session: Session, account_id: int, assignment_id: int) -> Assignment:
    assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
    if assignment.issued_at:
        raise Refusal(Message("Students already have this assignment, so it stays as it is."))
    return assignment


def parts_of(session: Session, assignment_id: int) -> Sequence[Part]:
    return session.scalars(select(Part).where(Part.assignment_id == assignment_id).order_by(Part.id)).all()


def part_summaries(session: Session, assignment_id: int) -> list[PartSummary]:
    return [
        PartSummary(
            part.id,
            problem_of(part),
            session.scalar(select(func.count()).where(TableRow.part_id == part.id)) or 0,
        )
        for part in parts_of(session, assignment_id)
    ]


def part_table(database: Database, account_id: int, part_id: int) -> PartTable:
    with database.reading() as session:
        part = session.get(Part, part_id)
        if part is None:
            raise NotFound
        assignment = staff_assignment(session, account_id, part.assignment_id)
        holders = defaultdict(list)
        issued = (
            select(IssuedVariant.label, Student.name).join(Student).where(IssuedVariant.part_id == part_id)
        )
        for label, name in session.execute(issued.order_by(Student.position)):
            holders[label].append(name)
        return PartTable(assignment, [variant_of(part, row) for row in _rows(session, part)], dict(holders))


def _rows(session: Session, part: Part) -> Sequence[TableRow]:
    return session.scalars(
        select(TableRow).where(TableRow.part_id == part.id).order_by(TableRow.position)
    ).all()


def issue(database: Database, account_id: int, assignment_id: int) -> int:
    """Gives a variant to each student who has none, and returns how many students that was.

    Each takes the first of the least used rows, so a fresh class goes down the table in roster
    order and wraps, and a late student shifts nobody.
    """
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if assignment.solutions_released_at:
            raise Refusal(Message("Solutions are released, so this assignment is closed."))
        students = roster(session, assignment.course_id)
        if not students:
            raise Refusal(Message("The course has no students yet. Upload a roster first."))
        served = set()
        for part in parts_of(session, assignment_id):
            held = select(IssuedVariant.student_id, IssuedVariant.label).where(
                IssuedVariant.part_id == part.id
            )
            labels = {row.student_id: row.label for row in session.execute(held)}
            uses = Counter(labels.values())
            queue = [(uses[row.label], row.position, row) for row in _rows(session, part)]
            heapify(queue)
            for student in students:
                if student.id not in labels:
                    count, position, row = queue[0]
                    heapreplace(queue, (count + 1, position, row))
                    session.add(
                        IssuedVariant(
                            student_id=student.id, part_id=part.id, label=row.label, givens=row.givens
                        )
                    )
                    served.add(student.id)
        assignment.issued_at = assignment.issued_at or now()
        return len(served)


def release_solutions(database: Database, account_id: int, assignment_id: int) -> None:
    """Also closes the assignment: nobody submits with the key in hand."""
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        if not assignment.issued_at:
            raise Refusal(Message("Issue the assignment first."))
        assignment.solutions_released_at = assignment.solutions_released_at or now()
