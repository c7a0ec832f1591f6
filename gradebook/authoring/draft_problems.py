"""Changing the problem of a draft's part, and the draft's sign convention."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlalchemy import delete
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import staff_assignment
from gradebook.authoring.own_problems import CHANGED_MEANWHILE
from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.records.grading_snapshot import check_variant
from gradebook.records.stored import problem_of, variant_of
from gradebook.tables import Part, TableRow
from gradebook.teaching.parts import append_rows, draft, parts_of, rows_of, staff_part, stock_of
from grader.messages import Message, Refusal, located
from grader.problem import Problem
from grader.solving import Variant
from grader.topics import TopicSettings
from variants.adapting.schemes import turns_arrows, with_arrows_kept
from variants.assigning.source_table import SourceTable
from variants.sampling import draw_variants

MAX_NAMED_ROWS = 10


@dataclass(frozen=True)
class Revision:
    """Worked out beforehand, so that saving it is quick."""

    part: Part  # as it was read
    variants: Sequence[Variant]
    is_redrawn: bool


def revision_of(
    database: Database, account_id: int, part_id: int, problem: Problem, signs: TopicSettings | None = None
) -> Revision:
    """Draws the variants again, or checks the table's rows against the changed problem."""
    with database.reading() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        former = [variant_of(part, row) for row in rows_of(session, part)]
    if part.assignment.issued_at:
        raise Refusal("Students already have this assignment, so it stays as it is.")
    is_redrawn = part.seed is not None and problem.source != part.definition
    if part.seed is None:
        _require_same_units(former, problem)
    rows = draw_variants(problem, len(former), part.seed) if is_redrawn and part.seed is not None else former
    if part.stock is not None and (stock := stock_of(part, ())).lacks_schemes:
        rows = list(SourceTable(tuple(replace(row, problem=problem) for row in stock.rows)).samples) or rows
    variants = [
        replace(row, problem=problem, signs=signs or part.assignment.signs, rules=part.assignment.rules)
        for row in rows
    ]
    _require_solvable(variants)
    return Revision(part, variants, is_redrawn)


def revise_part(database: Database, account_id: int, revision: Revision) -> None:
    with database.writing() as session:
        assignment = draft(session, account_id, revision.part.assignment_id)
        _store(session, account_id, revision)
        what = Message("Edited the problem “{title}”.", title=revision.variants[0].problem.title)
        audit.record(session, account_id, assignment, what)


def set_signs(database: Database, account_id: int, assignment_id: int, signs: TopicSettings) -> None:
    with database.reading() as session:
        former = staff_assignment(session, account_id, assignment_id, instructor=True).signs
        parts = parts_of(session, assignment_id)
    revisions = []
    for part in parts:
        problem = with_arrows_kept(problem_of(part)) if turns_arrows(former, signs) else problem_of(part)
        with located(Message.verbatim(problem.title)):
            revisions.append(revision_of(database, account_id, part.id, problem, signs))
    with database.writing() as session:
        assignment = draft(session, account_id, assignment_id)
        if assignment.signs != former or _versions(parts_of(session, assignment_id)) != _versions(parts):
            raise Refusal(CHANGED_MEANWHILE)
        for revision in revisions:
            _store(session, account_id, revision)
        assignment.signs = signs
        audit.record(session, account_id, assignment, Message("Changed the sign convention."))


def _versions(parts: Sequence[Part]) -> list[tuple[str, str]]:
    return [(part.table_version, part.definition) for part in parts]


def _store(session: Session, account_id: int, revision: Revision) -> None:
    part = staff_part(session, account_id, revision.part.id, instructor=True)
    if _versions([part]) != _versions([revision.part]):
        raise Refusal(CHANGED_MEANWHILE)
    part.definition, part.table_version = revision.variants[0].problem.source, new_stamp()
    if revision.is_redrawn or part.stock is not None:
        session.execute(delete(TableRow).where(TableRow.part_id == part.id))
        append_rows(session, part, revision.variants, is_combined=part.stock is not None)


def _require_same_units(rows: Sequence[Variant], changed: Problem) -> None:
    """A table's numbers are stored in the units that its givens had."""
    for id in sorted({id for row in rows for id in row.givens} & changed.givens.keys()):
        old, new = rows[0].problem.givens.get(id), changed.givens[id]
        if old and (old.unit.dimension, old.unit.factor) != (new.unit.dimension, new.unit.factor):
            raise Refusal(
                "Your table's values of {name} are stored in {unit}. Keep that unit here, or change it in "
                "the course's own problem and upload the table again.",
                name=id,
                unit=old.unit,
            )


def _require_solvable(variants: Sequence[Variant]) -> None:
    faults: list[Message] = []
    for variant in variants:
        try:
            check_variant(variant)
        except Refusal as refusal:
            faults.append(refusal.messages[0].at(Message("Variant {label}", label=variant.label)))
        if len(faults) == MAX_NAMED_ROWS:
            break
    if faults:
        raise Refusal(*faults)
