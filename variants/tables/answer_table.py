"""Answers collected on paper or in a spreadsheet: a row for each student."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.reading.answers import Sheet, read_sheet, unreadable
from grader.reading.characters import normalised
from grader.reading.digits import GROUP_MARKS
from grader.reading.numbers import is_bare_number
from grader.solving import Variant
from variants.tables.corrections import NO_CORRECTIONS, Corrections, Understanding
from variants.tables.finding import read_table
from variants.tables.headers.titles import Schema, Wanted
from variants.tables.labels import label_key
from variants.tables.records import Record, Table
from variants.tables.roster import student_id
from variants.tables.vocabulary import ANSWERED_VARIANT, STUDENT

_OPERATION = re.compile(r"[\d)π] ?[-+/] ?[\d(π√]")
FindVariant = Callable[[str, str], Variant]  # from a row's student and its label, which may be empty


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
    understood: Understanding = field(default_factory=Understanding)


def read_answer_table(
    content: bytes,
    file_name: str,
    variants: Sequence[Variant],
    language: str,
    corrections: Corrections = NO_CORRECTIONS,
    find: FindVariant | None = None,
) -> AnswerTable:
    """With `find`, a row may leave out its variant, or name one that is combined from the table."""
    problem = variants[0].problem
    by_label = {label_key(variant.label): variant for variant in variants}
    table = read_table(content, file_name, _schema(problem, needs_variant=not find), corrections, _is_note)
    first_rows: dict[str, Record] = {}
    rows = []
    for record in table.records:
        student, variant = "", None
        with table.checking(record, STUDENT.id):
            student = student_id(record, STUDENT.id)
            if (first := first_rows.setdefault(student.casefold(), record)) is not record:
                cause = Message("“{value}” is already in {place}.", value=student, place=first.place())
                table.warnings.append(cause.at(record.place(STUDENT.id)))
        with table.checking(record, ANSWERED_VARIANT.id):
            label = (record.text if find else record.filled_text)(ANSWERED_VARIANT.id, limit=40)
            if find:
                variant = find(student, label) if student else None
            elif (variant := by_label.get(label_key(label))) is None:
                raise Refusal(Message("The table has no variant “{label}”.", label=label))
        if variant:
            rows.append(_read_row(table, record, student, variant, language))
    table.refuse_if_faulty()
    if absent := dict.fromkeys(
        step.id for row in rows for step in row.variant.layout.asked if not table.has(step.id)
    ):
        table.warnings.append(
            Message("These steps have no column, and count as blank: {steps}.", steps=", ".join(absent))
        )
    return AnswerTable(tuple(rows), table.located_warnings(), table.understood)


@dataclass(frozen=True)
class HandedIn:
    """A row whose variant is known from its student."""

    student: str
    variant: str  # empty where the file does not say
    typed: Mapping[str, str]
    faults: Mapping[str, Message]  # by step: cells that a spreadsheet has spoilt
    place: Message


def read_handed_in(
    content: bytes, file_name: str, problem: Problem, language: str
) -> tuple[list[HandedIn], tuple[Message, ...]]:
    """The rows, and warnings about the file."""
    table = read_table(content, file_name, _schema(problem, needs_variant=False), NO_CORRECTIONS, _is_note)
    rows = []
    for record in table.records:
        label = ""
        with table.checking(record, ANSWERED_VARIANT.id):
            label = record.text(ANSWERED_VARIANT.id, limit=40)
        typed = {id: _typed(record, id, language) for id in problem.asked_ids}
        faults = {id: fault for id in typed if (fault := record.number_fault(id))}
        with table.checking(record, STUDENT.id):
            rows.append(HandedIn(student_id(record, STUDENT.id), label, typed, faults, record.place()))
    table.refuse_if_faulty()
    if absent := [id for id in problem.asked_ids if not table.has(id)]:
        table.warnings.append(
            Message("These steps have no column, and count as blank: {steps}.", steps=", ".join(absent))
        )
    return rows, table.located_warnings()


def _schema(problem: Problem, needs_variant: bool = True) -> Schema:
    steps = problem.asked_steps
    wanted = [Wanted(id, (step.symbol,), (step.label,), step.unit) for id, step in steps.items()]
    # A column of givens beside the answers is known, so that D is never taken for the step d.
    givens = [Wanted(id, unit=given.unit) for id, given in problem.givens.items() if id not in steps]
    needs = [(STUDENT.id,), *([(ANSWERED_VARIANT.id,)] if needs_variant else []), tuple(steps)]
    return Schema([STUDENT, ANSWERED_VARIANT, *wanted, *givens], needs)


def _is_note(record: Record) -> bool:
    """A row with only a student is one whose variant is missing, and no note."""
    if record.is_footer_word(STUDENT.id):
        return True
    if (
        record.cell(ANSWERED_VARIANT.id).text
        and len(record.row.filled) > 1
        and ":" not in record.cell(STUDENT.id).text
    ):
        return False
    is_alone = len(record.row.filled) == 1
    is_sentence = bool(re.search(r"[:：]|(\S+ ){4}", record.row.text))
    return record.starts_as_a_footer or (is_alone and is_sentence)


def _read_row(table: Table, record: Record, student: str, variant: Variant, language: str) -> AnswerRow:
    typed = {id: _typed(record, id, language) for id in variant.problem.asked_ids}
    sheet = dict(read_sheet(variant.layout, typed, language))
    for id in sheet:
        if fault := record.number_fault(id):
            sheet[id] = fault
            with table.checking(record, id):
                # The student did answer, and saving the file again will show what.
                if record.cell(id).is_uncomputed:
                    raise Refusal(fault)
    table.warnings += [cause.at(record.place(id)) for id, cause in unreadable(sheet).items()]
    return AnswerRow(student, variant, typed, sheet)


def _typed(record: Record, id: str, language: str) -> str:
    """The answer as a student would type it. A bare number takes the unit that its column's header names."""
    cell = record.cell(id)
    text = cell.text
    if cell.is_stored_number and GROUP_MARKS[language] == ".":
        text = text.replace(".", ",", 1)
    measure = record.header.measures.get(id)
    if not measure or cell.fault or not is_bare_number(text):
        return text
    text = text.removesuffix(".")
    if measure.power:
        text = (f"({text})" if _OPERATION.search(normalised(text)) else text) + f"·10^{measure.power}"
    return f"{text} {measure.unit}".strip()
