"""Correcting a row of the instructor's table, and with it every variant that a rule has made from that row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.records.grading_snapshot import Givens, printed_givens
from gradebook.records.stored import variant_of
from gradebook.regrading.proposing import propose
from gradebook.tables import Assignment, Regrade
from gradebook.teaching.parts import rows_of, staff_part, stock_of
from grader.messages import Message, Refusal, located
from grader.solving import Variant
from variants.assigning.source_table import SourceTable
from variants.givens import read_given_value


@dataclass(frozen=True)
class OpenedRow:
    assignment: Assignment
    variant: Variant
    is_source: bool  # a row that is no variant by itself, as in a digit table
    stock: SourceTable
    combined: Sequence[Variant]

    @property
    def printed(self) -> Givens:
        return self.variant.givens if self.is_source else printed_givens(self.variant)


def open_row(
    database: Database, account_id: int, part_id: int, label: str | None, is_source: bool = False
) -> OpenedRow:
    """Without a label, the first."""
    with database.reading() as session:
        part = staff_part(session, account_id, part_id, instructor=True)
        rows = rows_of(session, part)
    stock, table = stock_of(part, rows), [variant_of(part, row) for row in rows]
    is_source = is_source and stock.needs_combining
    for variant in stock.rows if is_source else table:
        if label in (None, variant.label):
            combined = [each for each, row in zip(table, rows, strict=True) if row.is_combined]
            return OpenedRow(part.assignment, variant, is_source, stock, combined)
    raise NotFound


def propose_row(
    database: Database,
    account_id: int,
    part_id: int,
    label: str,
    typed: Mapping[str, str],
    language: str,
    is_source: bool = False,
) -> Regrade:
    """`typed` has the givens that are to change."""
    row = open_row(database, account_id, part_id, label, is_source)
    givens, printed = dict(row.variant.givens), row.printed
    for id, text in typed.items():
        if row.is_source and id not in printed:
            continue
        with located(id):
            if (value := read_given_value(row.variant.problem, id, text, language)) != printed.get(id):
                givens[id] = value
    corrected = {label: givens}
    reached = _made_from(row, givens) if row.is_source or not row.stock.needs_combining else {}
    rows, sources = (reached, corrected) if row.is_source else (corrected | reached, {})
    return propose(
        database,
        account_id,
        row.assignment.id,
        lambda basis: basis.with_part(part_id, rows=rows, sources=sources),
    )


def _made_from(row: OpenedRow, givens: Givens) -> dict[str, Givens]:
    """The combinations that change with the row. What was corrected in one of them alone stays."""
    rows = (
        replace(each, givens=givens) if each.label == row.variant.label else each for each in row.stock.rows
    )
    corrected = SourceTable(tuple(rows), row.stock.places)
    reached: dict[str, Givens] = {}
    for variant in row.combined:
        try:
            old = row.stock.named(variant.label).givens
        except Refusal:
            continue  # it was drawn for a retake
        with located(Message("Variant {label}", label=variant.label)):
            new = corrected.named(variant.label).givens
        changes = {id: value for id, value in new.items() if value != old.get(id)}
        if (wanted := {**variant.givens, **changes}) != variant.givens:
            reached[variant.label] = wanted
    return reached
