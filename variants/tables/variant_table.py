"""An instructor's table of variants."""

import re
from dataclasses import dataclass

from grader.conventions import SignRule
from grader.formulas.tree import Value
from grader.messages import Message, Refusal, located
from grader.problem import SCHEME, Problem
from grader.reading.numbers import normalised
from grader.reading.typed_units import conversion, typed_unit
from grader.solving import Variant
from variants.givens import read_given_value
from variants.tables.columns import Table, Wanted, read_table
from variants.tables.grid import Row
from variants.vetting import vet

MAX_VARIANTS = 2000
VARIANT = Wanted("variant", ("No.", "№", "Вариант", "Đề", "题号"))
_SCHEME = Wanted(SCHEME, ("Figure", "Схема", "Sơ đồ", "简图"))


@dataclass(frozen=True)
class VariantTable:
    variants: tuple[Variant, ...]
    warnings: tuple[Message, ...]  # about the file as a whole


def label_key(label: str) -> str:
    """Variant 07 is variant 7, as is the 7.0 that a spreadsheet may write."""
    number = re.fullmatch(r"0*([0-9]+)(?:[.,]0+)?", label)
    return number[1] if number else label.casefold()


def read_variant_table(content: bytes, file_name: str, problem: Problem, signs: SignRule) -> VariantTable:
    """All the variants, each of them solvable, or a refusal that names every faulty cell."""
    wanted = [VARIANT, *([_SCHEME] if problem.schemes else [])]
    wanted += [
        Wanted(id, given.names, required=given.default is None, may_have_unit=True)
        for id, given in problem.givens.items()
    ]
    with located(file_name):
        table = read_table(content, wanted)
        if len(table.rows) > MAX_VARIANTS:
            raise Refusal(Message("A table may have at most {limit} variants.", limit=MAX_VARIANTS))
        _check_header_units(table, problem)
        language = _number_language(table)
        first_rows: dict[str, int] = {}
        variants = []
        for row in table.rows:
            faults_before = len(table.faults)
            with table.checking(row, VARIANT.id):
                label = table.filled_cell(row, VARIANT.id, limit=40)
                if (first := first_rows.setdefault(label_key(label), row.number)) != row.number:
                    raise Refusal(Message("“{value}” is already in row {row}.", value=label, row=first))
            givens = _read_givens(table, row, problem, language)
            if len(table.faults) == faults_before:
                variants.append(Variant(problem, label, givens, signs))
                with table.checking(row):
                    vet(variants[-1])
        table.refuse_if_faulty()
    return VariantTable(tuple(variants), tuple(warning.at(file_name) for warning in table.warnings))


def _check_header_units(table: Table, problem: Problem) -> None:
    for id, column in table.columns.items():
        if column.unit:
            with table.checking(table.header, id):
                conversion(normalised(column.unit), problem.givens[id].unit)
    table.refuse_if_faulty()


def _number_language(table: Table) -> str:
    """1,234 is a decimal fraction only in a table whose other numbers show that commas are decimal."""
    cells = [table.cell(row, id) for row in table.rows for id in table.columns if id != VARIANT.id]

    def proves_decimal(mark: str) -> bool:
        return any(re.fullmatch(rf"-?(0\{mark}\d+|\d+\{mark}(\d\d?|\d{{4,}}))", cell) for cell in cells)

    return "vi" if proves_decimal(",") and not proves_decimal(".") else "en"


def _read_givens(table: Table, row: Row, problem: Problem, language: str) -> dict[str, Value]:
    givens: dict[str, Value] = {}
    for id in (SCHEME, *problem.givens):
        if id in table.columns:
            with table.checking(row, id):
                spelled = table.columns[id].unit
                unit = typed_unit(normalised(spelled)) if spelled else None
                givens[id] = read_given_value(problem, id, table.filled_cell(row, id), language, unit)
    return givens
