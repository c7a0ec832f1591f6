"""Answers collected on paper or in a spreadsheet: a row for each student."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.messages import Message, Refusal, located
from grader.reading.answers import Sheet, read_sheet, unreadable
from grader.reading.numbers import normalised
from grader.solving import Variant
from variants.tables.columns import Table, Wanted, read_table
from variants.tables.grid import Row
from variants.tables.roster import check_student_id
from variants.tables.variant_table import VARIANT, label_key

_STUDENT = Wanted("student", ("student id", "id"))


@dataclass(frozen=True)
class AnswerRow:
    student: str
    variant: Variant
    typed: Mapping[str, str]
    sheet: Sheet


@dataclass(frozen=True)
class AnswerTable:
    rows: tuple[AnswerRow, ...]
    warnings: tuple[Message, ...]


def read_answer_table(
    content: bytes, file_name: str, variants: Sequence[Variant], language: str
) -> AnswerTable:
    step_ids = variants[0].problem.asked_ids
    by_label = {label_key(variant.label): variant for variant in variants}
    wanted = [_STUDENT, VARIANT, *(Wanted(id, required=False, may_have_unit=True) for id in step_ids)]
    with located(file_name):
        table = read_table(content, wanted)
        absent = [id for id in step_ids if id not in table.columns]
        if len(absent) == len(step_ids):
            raise Refusal(Message("No column is named after a step: {steps}.", steps=", ".join(step_ids)))
        if absent:
            table.warnings.append(
                Message("These steps have no column, and count as blank: {steps}.", steps=", ".join(absent))
            )
        rows = []
        for row in table.rows:
            with table.checking(row, _STUDENT.id):
                check_student_id(table.filled_cell(row, _STUDENT.id))
            with table.checking(row, VARIANT.id):
                label = table.filled_cell(row, VARIANT.id, limit=40)
                variant = by_label.get(label_key(label))
                if variant is None:
                    raise Refusal(Message("The table has no variant “{label}”.", label=label))
                typed = {id: _typed(table, row, id) for id in step_ids}
                sheet = read_sheet(variant.layout, typed, language)
                table.warnings += [cause.at(table.place(row, id)) for id, cause in unreadable(sheet).items()]
                rows.append(AnswerRow(table.cell(row, _STUDENT.id), variant, typed, sheet))
        table.refuse_if_faulty()
    return AnswerTable(tuple(rows), tuple(warning.at(file_name) for warning in table.warnings))


def _typed(table: Table, row: Row, id: str) -> str:
    """A bare number takes the unit that its column's header names."""
    text = table.cell(row, id)
    unit = table.columns[id].unit if text else ""
    is_bare = re.fullmatch(r"[-+=≈\d .,eEеЕxXхХ*^()]+", normalised(text))
    return f"{text} {unit}" if unit and is_bare else text
