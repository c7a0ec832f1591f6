"""Answers collected on paper or in a spreadsheet: a row for each student."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.reading.answers import ParsedAnswers, read_sheet, unreadable
from grader.reading.characters import normalised
from grader.reading.digits import GROUP_MARKS
from grader.reading.numbers import is_bare_number
from grader.solving import Variant
from variants.importing.corrections import NO_CORRECTIONS, Asked, Corrections, Question, Understanding
from variants.importing.decimal_marks import decimal_marks, settled
from variants.importing.finding import read_table
from variants.importing.given_names import profile_names
from variants.importing.grid import Cell
from variants.importing.headers.titles import Schema, Wanted
from variants.importing.labels import is_date, label_key
from variants.importing.records import DataRow, Table
from variants.importing.rosters.student_ids import student_id
from variants.importing.rosters.words import ASIDE, NAMED_VARIANT, REMARK, ROSTER_COLUMNS, STUDENT

_OPERATION = re.compile(r"[\d)π] ?[-+/] ?[\d(π√]")
_ERROR = re.compile(r"#|Err:")
FindVariant = Callable[[str, str], Variant]  # from a row's student and its label, which may be empty


@dataclass(frozen=True)
class HandedInRow:
    student: str
    variant: Variant
    typed: Mapping[str, str]
    sheet: ParsedAnswers
    number: int  # of the row in its file


@dataclass(frozen=True)
class AnswerTable:
    rows: tuple[HandedInRow, ...]
    warnings: tuple[Message, ...]
    understood: Understanding = field(default_factory=Understanding)


def read_answer_table(
    content: bytes,
    file_name: str,
    variants: Sequence[Variant],
    language: str,
    corrections: Corrections = NO_CORRECTIONS,
    find: FindVariant | None = None,
    identify: Callable[[str], str] = str,
) -> AnswerTable:
    """With `find`, a row may leave out its variant, or name one that is combined from the table.

    `identify` gives a student's id as the roster has it.
    """
    problem = variants[0].problem
    by_label = {label_key(variant.label): variant for variant in variants}
    table = read_table(content, file_name, _schema(problem, needs_variant=not find), corrections, _is_note)
    marks = _file_marks(table)
    first_rows: dict[str, DataRow] = {}
    rows = []
    for record in table.records:
        student, variant = "", None
        with table.checking(record, STUDENT.id):
            student = identify(student_id(record, STUDENT.id))
            if (first := first_rows.setdefault(student.casefold(), record)) is not record:
                cause = Message("“{value}” is already in {place}.", value=student, place=first.place())
                table.warnings.append(cause.at(record.place(STUDENT.id)))
        with table.checking(record, NAMED_VARIANT.id):
            label = (record.text if find else record.filled_text)(NAMED_VARIANT.id, limit=40)
            if find:
                variant = find(student, label) if student else None
            elif (variant := by_label.get(label_key(label))) is None:
                raise Refusal("The table has no variant “{label}”.", label=label)
        if variant:
            rows.append(_read_row(table, record, student, variant, language, marks))
    _check_absent(table, problem, (step.id for row in rows for step in row.variant.layout.asked), corrections)
    return AnswerTable(tuple(rows), table.located_warnings(), table.understood)


@dataclass(frozen=True)
class HandedIn:
    """A row whose variant is known from its student."""

    student: str
    variant: str  # empty where the file does not say
    typed: Mapping[str, str]
    faults: Mapping[str, Message]  # by step: cells that a spreadsheet has spoilt
    place: Message


@dataclass(frozen=True)
class Reading:
    """What a preview says of the file as a whole."""

    warnings: tuple[Message, ...] = ()
    understood: Understanding = field(default_factory=Understanding)


def read_handed_in(
    content: bytes, file_name: str, problem: Problem, language: str, corrections: Corrections = NO_CORRECTIONS
) -> tuple[list[HandedIn], Reading]:
    table = read_table(content, file_name, _schema(problem, needs_variant=False), corrections, _is_note)
    marks = _file_marks(table)
    rows = []
    for record in table.records:
        label = ""
        with table.checking(record, NAMED_VARIANT.id):
            label = record.text(NAMED_VARIANT.id, limit=40)
        typed = _typed_row(record, problem, language, marks)
        faults = {id: fault for id in typed if (fault := record.number_fault(id))}
        with table.checking(record, STUDENT.id):
            rows.append(HandedIn(student_id(record, STUDENT.id), label, typed, faults, record.place()))
    _check_absent(table, problem, problem.asked_ids, corrections)
    return rows, Reading(table.located_warnings(), table.understood)


def _check_absent(table: Table, problem: Problem, asked: Iterable[str], corrections: Corrections) -> None:
    """A step counts as blank only once no column that was passed over can hold it."""
    asked, steps = list(dict.fromkeys(asked)), problem.asked_steps
    known = Schema([*ROSTER_COLUMNS, ASIDE, REMARK], needs=())
    for header in table.headers:
        absent = [steps[id] for id in asked if id not in header.columns and id not in corrections.columns]
        takes_words = any(step.kind.takes_words for step in absent)
        # Students' torques may stand under the symbols of the applied ones.
        givens = [
            column
            for id, column in header.columns.items()
            if id in problem.givens and id not in steps and id not in corrections.columns
            if any(step.unit == problem.givens[id].unit for step in absent)
        ]
        for column in [*header.unused, *givens] if absent else ():
            cells = table.cells_in(header, column)
            if (column not in givens and known.match(column.title)) or not any(
                cell.fault or re.search(r"[^-–—]" if takes_words else r"[\dπ]", cell.text) for cell in cells
            ):
                continue
            cause = Message(
                "Does this column hold a step? These have no column: {steps}.",
                steps=", ".join(step.id for step in absent),
            )
            is_open = column.index + 1 not in corrections.ignored
            table.ask(Question(Asked.COLUMN, str(column.index + 1), cause.at(header.place(column)), is_open))
    table.refuse_if_faulty()
    if blank := [id for id in asked if not all(id in header.columns for header in table.headers)]:
        table.warnings.append(
            Message("These steps have no column, and count as blank: {steps}.", steps=", ".join(blank))
        )


def _schema(problem: Problem, needs_variant: bool = True) -> Schema:
    steps = problem.asked_steps
    wanted = [
        Wanted(
            id,
            (step.symbol,),
            (step.label, *profile_names(step.table)),
            step.unit,
            holds_names=bool(step.table),
        )
        for id, step in steps.items()
    ]
    # A column of givens beside the answers is known, so that D is never taken for the step d.
    givens = [
        Wanted(id, unit=given.unit, holds_names=bool(given.table))
        for id, given in problem.givens.items()
        if id not in steps
    ]
    needs = [(STUDENT.id,), *([(NAMED_VARIANT.id,)] if needs_variant else []), tuple(steps)]
    return Schema([STUDENT, NAMED_VARIANT, *wanted, *givens], needs)


def _is_note(record: DataRow) -> bool:
    """A row with only a student is one whose variant is missing, and no note."""
    if record.is_footer_word(STUDENT.id):
        return True
    if (
        record.cell(NAMED_VARIANT.id).text
        and len(record.row.filled) > 1
        and ":" not in record.cell(STUDENT.id).text
    ):
        return False
    is_alone = len(record.row.filled) == 1
    is_sentence = bool(re.search(r"[:：]|(\S+ ){4}", record.row.text))
    return record.starts_as_a_footer or (is_alone and is_sentence)


def _read_row(
    table: Table, record: DataRow, student: str, variant: Variant, language: str, marks: set[str]
) -> HandedInRow:
    typed = _typed_row(record, variant.problem, language, marks)
    sheet = dict(read_sheet(variant.layout, typed, language))
    for id in sheet:
        if fault := record.number_fault(id):
            sheet[id] = fault
            with table.checking(record, id):
                # The student did answer, and whoever opens the file can see what.
                if _is_legible_to_people(record.cell(id)):
                    raise Refusal(fault)
    table.warnings += [cause.at(record.place(id)) for id, cause in unreadable(sheet).items()]
    if doubt := lacking_steps(variant, typed):
        table.warnings.append(doubt.at(record.place()))
    return HandedInRow(student, variant, typed, sheet, record.row.number)


def lacking_steps(variant: Variant, typed: Mapping[str, str]) -> Message | None:
    """Answers under steps that a structure did not write for this variant suggest a wrong column."""
    layout = variant.layout
    lacking = [id for id, text in typed.items() if id not in layout.steps and re.search(r"\d", text)]
    if not (layout.written and lacking):
        return None
    return Message(
        "Variant {label} does not have these steps, so they count for nothing: {steps}.",
        label=variant.label,
        steps=", ".join(lacking),
    )


def _is_legible_to_people(cell: Cell) -> bool:
    """A formula or an equation is, but what became a date or an error is lost."""
    return cell.is_uncomputed or bool(cell.fault and not is_date(cell.text) and not _ERROR.match(cell.text))


def _number_cells(record: DataRow) -> list[Cell]:
    header = record.header
    return [
        record.cell(id)
        for id in header.columns
        if (wanted := header.schema.wanted[id]).unit and not (wanted.holds_names or record.number_fault(id))
    ]


def _file_marks(table: Table) -> set[str]:
    return decimal_marks(cell for record in table.records for cell in _number_cells(record))


def _typed_row(record: DataRow, problem: Problem, language: str, file_marks: set[str]) -> dict[str, str]:
    """Students' habits differ, so a row's own numbers tell its decimal mark before the other rows' do."""
    typed = {id: _typed(record, id, language) for id in problem.asked_ids}
    mark = GROUP_MARKS[language]
    if (decimal_marks(_number_cells(record)) or file_marks) != {mark}:
        return typed
    return {id: settled(text, mark) for id, text in typed.items()}


def _typed(record: DataRow, id: str, language: str) -> str:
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
