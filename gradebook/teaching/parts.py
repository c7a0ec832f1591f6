"""The problems of an assignment, each with its table of variants."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import func, insert, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import NotFound, membership, staff_assignment
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.records.stored import problem_of, variant_of
from gradebook.tables import Assignment, IssuedVariant, Part, Student, TableRow
from grader.messages import Message, Refusal, require_within
from grader.problem import Problem
from grader.solving import Variant
from variants.assigning.rules import Method, Rule, check_method, rules_for
from variants.assigning.source_table import SourceTable

MAX_PARTS = 30
MAX_WORTH = 1000


@dataclass(frozen=True)
class PartSummary:
    id: int
    problem: Problem
    variant_count: int
    is_drawn: bool
    drawing_points: float
    worth: float | None
    rule: Rule
    version: str  # no other part has it, and it changes with the problem's text


@dataclass(frozen=True)
class PartTable:
    assignment: Assignment
    variants: list[Variant]
    holders: dict[str, list[str]]  # students' names, by variant label


def draft(session: Session, account_id: int, assignment_id: int) -> Assignment:
    """The assignment, locked, for an instructor's change that only a draft may have."""
    assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
    if assignment.issued_at:
        raise Refusal("Students already have this assignment, so it stays as it is.")
    return assignment


def staff_part(session: Session, account_id: int, part_id: int, *, instructor: bool = False) -> Part:
    part = session.get(Part, part_id)
    if part is None:
        raise NotFound
    staff_assignment(session, account_id, part.assignment_id, instructor=instructor)
    return part


def new_part(
    session: Session,
    assignment: Assignment,
    variants: Sequence[Variant] | SourceTable,
    seed: str | None,
    rule: Rule | None = None,
) -> Part:
    stock = variants if isinstance(variants, SourceTable) else SourceTable(tuple(variants))
    method = Method(rule or rules_for(stock)[0])
    check_method(stock, method)
    last = assignment.id and session.scalar(
        select(func.max(Part.position)).filter_by(assignment_id=assignment.id)
    )
    part = Part(
        assignment=assignment,
        position=last or 0,
        definition=stock.problem.source,
        seed=seed,
        table_version="",
        rule=method.rule.value,
    )
    if stock.needs_combining:
        rows = [{"label": row.label, "givens": dict(row.givens)} for row in stock.rows]
        part.stock = {"rows": rows, "places": dict(stock.places)}
    session.add(part)
    session.flush()
    append_rows(session, part, stock.samples, is_combined=stock.needs_combining)
    return part


def stock_of(part: Part, rows: Sequence[TableRow]) -> SourceTable:
    if part.stock is None:
        return SourceTable(tuple(variant_of(part, row) for row in rows if not row.is_combined))
    return SourceTable(
        tuple(variant_of(part, TableRow(**row)) for row in part.stock["rows"]), part.stock["places"]
    )


def method_of(part: Part) -> Method:
    return Method(Rule(part.rule), part.rule_digits, part.shuffle_seed)


def append_rows(
    session: Session, part: Part, variants: Sequence[Variant], *, is_combined: bool = False
) -> None:
    last = session.scalar(select(func.max(TableRow.position)).where(TableRow.part_id == part.id)) or 0
    rows = [
        {"position": position, "label": variant.label, "givens": dict(variant.givens)}
        for position, variant in enumerate(variants, last + 1)
    ]
    if rows:
        session.connection().execute(insert(TableRow).values(part_id=part.id, is_combined=is_combined), rows)
    part.table_version = new_stamp()


def add_part(
    database: Database,
    account_id: int,
    assignment_id: int,
    variants: Sequence[Variant] | SourceTable,
    seed: str | None = None,
    rule: Rule | None = None,
) -> Part:
    with database.writing() as session:
        assignment = draft(session, account_id, assignment_id)
        if len(parts_of(session, assignment_id)) >= MAX_PARTS:
            raise Refusal("An assignment may hold at most {limit} problems.", limit=MAX_PARTS)
        return new_part(session, assignment, variants, seed, rule)


def remove_part(database: Database, account_id: int, part_id: int) -> None:
    with database.writing() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        draft(session, account_id, part.assignment_id)
        if len(parts_of(session, part.assignment_id)) == 1:
            raise Refusal("An assignment needs a problem. Add another first, or delete the draft.")
        session.delete(part)


def move_part(database: Database, account_id: int, part_id: int, places: int) -> None:
    """Towards the end, or by a negative number towards the start."""
    with database.writing() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        draft(session, account_id, part.assignment_id)
        ordered = list(parts_of(session, part.assignment_id))
        place = max(0, ordered.index(part) + places)
        ordered.remove(part)
        ordered.insert(place, part)
        for position, each in enumerate(ordered):
            each.position = position


def set_worths(
    database: Database, account_id: int, assignment_id: int, worths: Mapping[int, float | None]
) -> None:
    """By part. With None a problem is worth the sum of its steps. Nothing needs marking again."""
    with database.writing() as session:
        assignment = staff_assignment(session, account_id, assignment_id, instructor=True, lock=True)
        for part in parts_of(session, assignment_id):
            worth, title = worths.get(part.id, part.worth), Message.verbatim(problem_of(part).title)
            if worth is not None:
                require_within(worth, 0.01, MAX_WORTH, title)
            if worth != part.worth:
                what = audit.change(Message("Points for {step}", step=title), part.worth, worth)
                audit.record(session, account_id, assignment, what)
                part.worth = worth


def open_part(database: Database, account_id: int, part_id: int, *, instructor: bool = False) -> Part:
    with database.reading() as session:
        return staff_part(session, account_id, part_id, instructor=instructor)


def parts_of(session: Session, assignment_id: int) -> Sequence[Part]:
    return session.scalars(
        select(Part).where(Part.assignment_id == assignment_id).order_by(Part.position, Part.id)
    ).all()


def rows_of(session: Session, part: Part, labels: Collection[str] | None = None) -> Sequence[TableRow]:
    rows = select(TableRow).where(TableRow.part_id == part.id).order_by(TableRow.position)
    return session.scalars(rows if labels is None else rows.where(TableRow.label.in_(list(labels)))).all()


def version_of(part: Part) -> str:
    return part.shuffle_seed + part.definition


def part_summaries(session: Session, assignment_id: int) -> list[PartSummary]:
    return [
        PartSummary(
            part.id,
            problem_of(part).in_notation(part.assignment.signs),
            session.scalar(select(func.count()).where(TableRow.part_id == part.id)) or 0,
            part.seed is not None,
            part.drawing_points,
            part.worth,
            Rule(part.rule),
            version_of(part),
        )
        for part in parts_of(session, assignment_id)
    ]


def parts_beside(database: Database, account_id: int, part_id: int) -> list[PartSummary]:
    """All of its assignment's, itself among them."""
    with database.reading() as session:
        return part_summaries(session, staff_part(session, account_id, part_id).assignment_id)


def part_table(database: Database, account_id: int, part_id: int) -> PartTable:
    with database.reading() as session:
        part = staff_part(session, account_id, part_id)
        member, holders = membership(session, account_id, part.assignment.course_id), defaultdict(list)
        issued = (
            select(IssuedVariant.label, Student.name).join(Student).where(IssuedVariant.part_id == part_id)
        )
        for label, name in session.execute(issued.where(member.reach).order_by(Student.position)):
            holders[label].append(name)
        return PartTable(
            part.assignment, [variant_of(part, row) for row in rows_of(session, part)], dict(holders)
        )
