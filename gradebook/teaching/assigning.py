"""Choosing who gets which variant, and seeing it before it is issued."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import delete, func, select

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.people.students import roster
from gradebook.records.stored import fingerprint, variant_of
from gradebook.tables import Assignment, HandPick, IssuedVariant, Part, Student
from gradebook.teaching.issuing import part_state, plan_part
from gradebook.teaching.parts import method_of, staff_part
from grader.messages import Message, Refusal
from grader.solving import Variant
from variants.assigning.rules import RULE_NAMES, Method, Rule, check_method
from variants.assigning.source_table import SourceTable
from variants.vetting import vet_all


@dataclass(frozen=True)
class Seat:
    student: Student
    variant: Variant | None
    fault: Message | None  # why there is no variant
    is_issued: bool
    by_hand: str
    shared_with: Sequence[Student] = ()
    warnings: Sequence[Message] = ()


@dataclass(frozen=True)
class Seating:
    assignment: Assignment
    stock: SourceTable
    method: Method
    seats: list[Seat]


@dataclass(frozen=True)
class Choices:
    """What the instructor has chosen. Unlike a seating, it is quick to read."""

    part: Part
    picks: Mapping[int, str]  # by student
    names: Mapping[int, str]  # of all the course's students
    issued: int  # how many of them have a variant


def choices_of(database: Database, account_id: int, part_id: int) -> Choices:
    with database.reading() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        picks = select(HandPick.student_id, HandPick.label).filter_by(part_id=part_id)
        names = select(Student.id, Student.name).filter_by(course_id=part.assignment.course_id)
        issued = select(func.count(IssuedVariant.student_id.distinct())).where(
            IssuedVariant.part_id == part_id
        )
        return Choices(
            part,
            dict(session.execute(picks).all()),
            dict(session.execute(names).all()),
            session.scalar(issued) or 0,
        )


def seating(database: Database, account_id: int, part_id: int) -> Seating:
    """What each student has, or would get if the assignment were issued now."""
    with database.reading() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        state, students = part_state(session, part), roster(session, part.assignment.course_id)
        held = select(IssuedVariant).where(IssuedVariant.part_id == part_id).order_by(IssuedVariant.round)
        issued = {each.student_id: variant_of(part, each) for each in session.scalars(held)}
    outcomes = plan_part(state).outcomes
    seats = []
    for student in students:
        if student.id in issued:
            seats.append(Seat(student, issued[student.id], None, True, ""))
        elif outcome := outcomes.get(student.id):
            variant, fault = (outcome, None) if isinstance(outcome, Variant) else (None, outcome)
            seats.append(Seat(student, variant, fault, False, state.waiting[student.id].by_hand))
    return Seating(part.assignment, state.stock, state.method, _compared(seats))


def _compared(seats: Sequence[Seat]) -> list[Seat]:
    """Sharing goes by the numbers, since 3 and 3C can be the same variant."""
    sharers: dict[object, list[Seat]] = defaultdict(list)
    variants: dict[object, Variant] = {}
    for seat in seats:
        if seat.variant:
            key = fingerprint(seat.variant)
            sharers[key].append(seat)
            variants.setdefault(key, seat.variant)
    compared = {}
    for group, warnings in zip(
        sharers.values(), vet_all(list(variants.values())) if variants else (), strict=True
    ):
        for seat in group:
            others = [other.student for other in group if other is not seat]
            compared[seat.student.id] = replace(seat, shared_with=others, warnings=warnings)
    return [compared.get(seat.student.id, seat) for seat in seats]


def set_rule(
    database: Database, account_id: int, part_id: int, rule: Rule, digits: int, picks: Mapping[int, str]
) -> None:
    """Reaches only students who have no variant yet. An empty pick gives a student back to the rule."""
    # Read first, since that takes long in a large class, and submissions wait while a change is stored.
    with database.reading() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        state, table_version = part_state(session, part), part.table_version
    with database.writing() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        assignment = staff_assignment(session, account_id, part.assignment_id, lock=True)
        if part.table_version != table_version:
            raise Refusal("Someone else has just changed this assignment. Try again.")
        method = replace(method_of(part), rule=rule, digits=digits)
        check_method(state.stock, method)
        if method != state.method:
            part.rule, part.rule_digits = rule.value, digits
            what = Message("Who gets which variant: {rule}.", rule=RULE_NAMES[rule])
            audit.record(session, account_id, assignment, what)
        faults: list[Message] = []
        for student_id, candidate in state.waiting.items():
            typed = one_line(picks.get(student_id, candidate.by_hand))
            student = session.get(Student, student_id) if typed or candidate.by_hand else None
            if student is None:
                continue
            try:
                label = typed and state.stock.named(typed).label
            except Refusal as refusal:
                faults.append(refusal.messages[0].at(student.name))
                continue
            if label == candidate.by_hand:
                continue
            session.execute(delete(HandPick).filter_by(part_id=part_id, student_id=student_id))
            what = Message("The variant is no longer set by hand.")
            if label:
                session.add(HandPick(part_id=part_id, student_id=student_id, label=label))
                what = Message("Variant set by hand: {label}.", label=label)
            audit.record(session, account_id, assignment, what, student_id)
        if faults:
            raise Refusal(*faults)
