"""An instructor's table of variants."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.conventions import CutSide, SignRule
from grader.formulas.tree import Value
from grader.messages import Message, Refusal, excerpt
from grader.problem import SCHEME, Given, Problem
from grader.solving import Variant
from grader.units import Unit
from variants.assigning.stock import Stock
from variants.givens import read_given_value
from variants.tables.corrections import NO_CORRECTIONS, Corrections, Understanding
from variants.tables.digit_table import digit_places, is_letter_row
from variants.tables.finding import read_table
from variants.tables.formats.values import turned_into_date
from variants.tables.given_names import given_names
from variants.tables.headers.measures import mentioned_measures, only_measure
from variants.tables.headers.titles import Schema, Wanted
from variants.tables.labels import label_key, plain_label
from variants.tables.records import Record, Table
from variants.tables.vocabulary import SCHEME_NUMBER, VARIANT
from variants.vetting import solved

MAX_VARIANTS = 10_000
_MAYBE_THOUSANDS = re.compile(r"(?<![\d.,])(?<!\d )[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_DECIMAL = re.compile(r"-?(?:0([.,])\d+|\d+([.,])(?:\d\d?|\d{4,}))")
_DAY_NUMBERS = range(36526, 55000)  # a spreadsheet's numbers for the years 2000 to 2050


@dataclass(frozen=True)
class VariantTable:
    variants: tuple[Variant, ...]  # only samples, where the stock needs combining
    stock: Stock
    warnings: tuple[Message, ...]  # about the file as a whole
    understood: Understanding = field(default_factory=Understanding)


def read_variant_table(
    content: bytes,
    file_name: str,
    problem: Problem,
    signs: SignRule,
    corrections: Corrections = NO_CORRECTIONS,
    *,
    schemes_apart: bool = False,
) -> VariantTable:
    """All the variants, each of them solvable, or a refusal that names every faulty cell.

    With `schemes_apart` a rule will choose the schemes, so the table needs no column for them.
    """
    table = read_table(content, file_name, _schema(problem, schemes_apart), corrections, _is_note)
    if len(table.records) > MAX_VARIANTS:
        raise table.refusal(Message("A table may have at most {limit} variants.", limit=MAX_VARIANTS))
    places = digit_places(table, corrections.letter_count)
    if places and problem.schemes and SCHEME not in places:
        raise table.refusal(Message("With letters under the columns, the schemes need a column too."))
    is_combined = bool(places or (problem.schemes and schemes_apart))
    _check_notes(table, problem, corrections)
    _check_stored_numbers(table, problem)
    decimal_marks = _decimal_marks(table, problem)
    first_rows: dict[str, Record] = {}
    variants = []
    for record in table.records:
        faults_before = len(table.faults)
        with table.checking(record, VARIANT.id):
            label = plain_label(record.filled_text(VARIANT.id, limit=40))
            if (first := first_rows.setdefault(label_key(label), record)) is not record:
                raise Refusal(Message("“{value}” is already in {place}.", value=label, place=first.place()))
        read = _read_cells if is_combined else _read_givens
        givens = read(table, record, problem, decimal_marks)
        if schemes_apart and not places:
            givens.pop(SCHEME, None)
        if len(table.faults) == faults_before:
            variants.append(Variant(problem, label, givens, signs))
            if not is_combined:
                with table.checking(record):
                    solved(variants[-1])
    table.refuse_if_faulty()
    if schemes_apart and table.has(SCHEME) and not places:
        table.warnings.append(Message("The column of schemes was not used, since the rule chooses them."))
    stock = Stock(tuple(variants), places)
    if not (samples := tuple(stock.samples)):
        raise table.refusal(Message("No row of the table can be solved on any scheme."))
    return VariantTable(samples, stock, table.located_warnings(), table.understood)


def _schema(problem: Problem, schemes_apart: bool) -> Schema:
    keys = [VARIANT, *([SCHEME_NUMBER] if problem.schemes else [])]
    givens = [
        Wanted(
            id,
            (given.symbol, *given.names),
            (given.label, *given_names(given.label)),
            given.unit,
            _typical(given),
        )
        for id, given in problem.givens.items()
    ]
    needed = [column.id for column in keys[: 1 if schemes_apart else 2]] + [
        id for id in _common_givens(problem) if problem.givens[id].default is None
    ]
    return Schema([*keys, *givens], [(id,) for id in needed], is_all_numbers=True)


def _typical(given: Given) -> float | None:
    if given.pool:
        return sum(map(abs, given.pool)) / len(given.pool)
    return None if isinstance(given.default, tuple) else given.default


def _common_givens(problem: Problem) -> list[str]:
    used = [layout.givens for layout in problem.layouts]
    return [id for id in problem.givens if all(id in givens for givens in used)]


def _is_note(record: Record) -> bool:
    """Words, and no number where a given should be. Anything less sure is data, and its faults are named."""
    if record.cell(VARIANT.id).is_numeric or is_letter_row(record.row):
        return False
    if record.starts_as_a_footer:
        return True
    if len(record.row.filled) <= 2 and re.search(r"\w: |\S+ \S+ \S", record.cell(VARIANT.id).text):
        return True
    values = [record.cell(id) for id in record.header.columns if id != VARIANT.id]
    if any(cell.is_numeric or cell.fault for cell in values):
        return False
    if sum(cell.text[:1].isdigit() or bool(only_measure(cell.text)) for cell in values) > 1:
        return False
    return bool(re.search(r"[^\W\d]{4}|[\u3400-\u9fff]{2}|\w\w \w+ \w|=", record.row.text))


def _check_notes(table: Table, problem: Problem, corrections: Corrections) -> None:
    """A title or a note may say what the header does not, and the reader must not pass over it."""
    header = table.headers[0]
    for note in dict.fromkeys(table.notes):
        if "=" in note:
            table.warnings.append(
                Message(
                    "Values in a note are not read: “{note}”. Give each a column.", note=excerpt(note, 80)
                )
            )
        for measure in mentioned_measures(note):
            doubtful = [
                id
                for id, given in problem.givens.items()
                if id in header.columns and id not in corrections.units and not header.measures[id].unit
                if measure.differs_from(given.unit)
            ]
            if doubtful:
                raise table.refusal(
                    Message(
                        "“{note}” names the unit {unit}. Write the unit in the title of each of these: {names}.",
                        note=excerpt(note, 80),
                        unit=measure.unit,
                        names=", ".join(doubtful),
                    )
                )
    for column in header.unused:
        for id, given in problem.givens.items():
            if id not in header.columns and column.measure.unit and column.measure.fits(given.unit):
                cause = Message("If this column holds {name}, give it that title: it was not used.", name=id)
                table.warnings.append(cause.at(header.place(column)))


def _check_stored_numbers(table: Table, problem: Problem) -> None:
    for id in problem.givens:
        if rounded := next((record for record in table.records if record.cell(id).is_shown_rounded), None):
            cause = Message(
                "The cell shows fewer digits than it holds. {value} was read.", value=rounded.cell(id).text
            )
            table.warnings.append(cause.at(rounded.place(id)))
        # A date whose format was cleared is a five-digit number among small ones.
        numbers = [record for record in table.records if record.cell(id).is_numeric]
        small = sum(bool(re.fullmatch(r"\d\d?([.,]\d+)?", record.cell(id).text)) for record in numbers)
        for record in numbers if 2 * small > len(numbers) else ():
            with table.checking(record, id):
                if re.fullmatch("[0-9]{5}", text := record.cell(id).text) and int(text) in _DAY_NUMBERS:
                    raise Refusal(turned_into_date(text))


def _decimal_marks(table: Table, problem: Problem) -> set[str]:
    """The marks that the table's own numbers show to be decimal: 0,5 does, and 1,234 does not."""
    cells = (record.cell(id) for record in table.records for id in problem.givens)
    decimals = (_DECIMAL.fullmatch(cell.text) for cell in cells if not cell.is_stored_number)
    marks = {decimal[1] or decimal[2] for decimal in decimals if decimal}
    return marks or ({"."} if table.headers[0].section.grid.delimiter == "," else set())


def _read_givens(table: Table, record: Record, problem: Problem, decimal_marks: set[str]) -> dict[str, Value]:
    givens: dict[str, Value] = {}
    used: Sequence[str] = list(problem.givens)
    if problem.schemes:
        with table.checking(record, SCHEME):
            givens[SCHEME] = _value(record, problem, SCHEME, decimal_marks)
        scheme = givens.get(SCHEME)
        used = (
            list(problem.layout(scheme, CutSide.RIGHT).givens)
            if isinstance(scheme, int)
            else _common_givens(problem)
        )
    for id in used:
        with table.checking(record, id):
            if id in record.header.columns:
                givens[id] = _value(record, problem, id, decimal_marks)
            elif problem.givens[id].default is None:
                raise Refusal(Message("This row's scheme needs {name}, which has no column.", name=id))
    return givens


def _read_cells(table: Table, record: Record, problem: Problem, decimal_marks: set[str]) -> dict[str, Value]:
    """For a row that will meet other schemes than its own. A given that only some of them use may be left out."""
    givens: dict[str, Value] = {}
    needed = [SCHEME, *_common_givens(problem)]
    for id in (SCHEME, *problem.givens):
        if id in record.header.columns and (id in needed or record.cell(id).text.strip("-–—")):
            with table.checking(record, id):
                givens[id] = _value(record, problem, id, decimal_marks)
    return givens


def _value(record: Record, problem: Problem, id: str, decimal_marks: set[str]) -> Value:
    if fault := record.number_fault(id):
        raise Refusal(fault)
    text = record.filled_text(id, limit=500)
    doubtful = None if record.cell(id).is_stored_number else _MAYBE_THOUSANDS.search(text)
    if doubtful and decimal_marks != {doubtful[1]}:
        raise Refusal(
            Message(
                "“{text}” can be read in two ways. Write either {decimal} or {whole}.",
                text=doubtful[0],
                decimal=doubtful[0] + "0",
                whole=doubtful[0].replace(doubtful[1], ""),
            )
        )
    written_in = None
    if measure := record.header.measures[id]:
        unit = problem.givens[id].unit
        written_in = Unit(unit.name, unit.factor * measure.factor(unit), unit.dimension)
    # With the doubt settled, either mark is decimal, as it is in Russian.
    return read_given_value(problem, id, text, "ru", written_in)
