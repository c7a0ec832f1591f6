"""An instructor's table of variants."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from grader.messages import Message, Refusal
from grader.problem import SCHEME, Problem
from grader.quantities import Given, Stated
from grader.solving import Variant
from grader.topics import TopicSettings
from grader.units import Unit
from variants.assigning.source_table import Place, SourceTable
from variants.givens import read_given_value
from variants.importing.booklets.constants import Constants, read_constants
from variants.importing.booklets.leftovers import check_faulty_notes, check_other_columns, other_sheets
from variants.importing.booklets.letter_rows import has_letter_rows, letter_places
from variants.importing.booklets.sizes import ask_for_units, check_stored_numbers, require_one_reading
from variants.importing.booklets.skimming import supplied_givens
from variants.importing.corrections import NO_CORRECTIONS, Corrections, Understanding
from variants.importing.digit_table import digit_places, is_letter_row, take_letter_row
from variants.importing.finding import read_table
from variants.importing.given_names import given_names, profile_names
from variants.importing.headers.measures import only_measure
from variants.importing.headers.row_keys import LETTER_WORD, digit_in_words
from variants.importing.headers.titles import Schema, Wanted
from variants.importing.labels import label_key, plain_label
from variants.importing.records import DataRow, Table
from variants.importing.vocabulary import MATERIALS, SCHEME_NUMBER, VARIANT
from variants.vetting import solved

MAX_VARIANTS = 10_000
_DECIMAL = re.compile(r"-?(?:0([.,])\d+|\d+([.,])(?:\d\d?|\d{4,}))")
_SOLVED_IN_DOUBT = 3  # while a unit is in doubt, every row may fail for that one cause


@dataclass(frozen=True)
class VariantTable:
    variants: tuple[Variant, ...]  # only samples, where the stock needs combining
    stock: SourceTable
    warnings: tuple[Message, ...]  # about the file as a whole
    understood: Understanding = field(default_factory=Understanding)


def read_variant_table(
    content: bytes,
    file_name: str,
    problem: Problem,
    signs: TopicSettings,
    corrections: Corrections = NO_CORRECTIONS,
    *,
    schemes_apart: bool = False,
) -> VariantTable:
    """All the variants, each of them solvable, or a refusal that names every faulty cell.

    With `schemes_apart` a rule will choose the schemes, so the table needs no column for them.
    """
    table = read_table(
        content,
        file_name,
        _schema(problem, schemes_apart),
        corrections,
        _is_note,
        supplied=lambda grid, schema: supplied_givens(grid, schema, problem),
    )
    if len(table.records) > MAX_VARIANTS:
        raise table.refusal(Message("A table may have at most {limit} variants.", limit=MAX_VARIANTS))
    footer = take_letter_row(table)
    check_faulty_notes(table, corrections)
    doubtful = check_other_columns(table, problem, corrections) + (
        other_sheets(table) if corrections.sheet is None else []
    )
    constants = read_constants(
        table, problem, _used_givens(table, problem, schemes_apart), doubtful, corrections
    )
    ask_for_units(table, problem, corrections)
    is_in_doubt = any(question.is_open for question in table.understood.questions)
    places = _places(table, problem, footer, constants, corrections, schemes_apart)
    is_combined = bool(places or (problem.schemes and schemes_apart))
    check_stored_numbers(table, problem)
    cells = _Cells(table, problem, constants, _decimal_marks(table, problem))
    first_rows: dict[str, DataRow] = {}
    variants = []
    for record in table.records:
        faults_before = len(table.faults)
        with table.checking(record, VARIANT.id):
            label = plain_label(record.filled_text(VARIANT.id, limit=40))
            if (first := first_rows.setdefault(label_key(label), record)) is not record:
                raise Refusal("“{value}” is already in {place}.", value=label, place=first.place())
        givens = cells.for_any_scheme(record) if is_combined else cells.for_own_scheme(record)
        if givens and schemes_apart and not places:
            givens.pop(SCHEME, None)
        if len(table.faults) == faults_before and not constants.awaited and givens is not None:
            variants.append(Variant(problem, label, givens, signs))
            if not is_combined and not (is_in_doubt and len(variants) > _SOLVED_IN_DOUBT):
                with table.checking(record):
                    solved(variants[-1])
    table.refuse_if_faulty()
    if schemes_apart and table.has(SCHEME) and not places:
        table.warnings.append(Message("The column of schemes was not used, since the rule chooses them."))
    stock = SourceTable(tuple(variants), places)
    if not (samples := tuple(stock.samples)):
        raise table.refusal(Message("No row of the table can be solved on any scheme."))
    return VariantTable(samples, stock, table.located_warnings(), table.understood)


def _schema(problem: Problem, schemes_apart: bool) -> Schema:
    keys = [VARIANT, *([SCHEME_NUMBER] if problem.schemes else [])]
    givens = [
        Wanted(
            id,
            (given.symbol, *given.names),
            (given.label, *given_names(given.label), *profile_names(given.table)),
            given.unit,
            _typical(given),
            holds_names=bool(given.table),
        )
        for id, given in problem.givens.items()
    ]
    needed = [column.id for column in keys[: 1 if schemes_apart else 2]] + [
        id for id in _common_givens(problem) if problem.requires(id)
    ]
    materials = [each for each in MATERIALS if each.id not in problem.givens]
    return Schema([*keys, *givens, *materials], [(id,) for id in needed], is_all_numbers=True, key=VARIANT.id)


def _typical(given: Given) -> float | None:
    if sizes := [abs(each) for each in given.pool if not isinstance(each, str)]:
        return sum(sizes) / len(sizes)
    return None if isinstance(given.default, tuple | str) else given.default


def _common_givens(problem: Problem) -> list[str]:
    used = [layout.givens for layout in problem.layouts]
    return [id for id in problem.givens if all(id in givens for givens in used)]


def _is_note(record: DataRow) -> bool:
    """Words, and no number where a given should be. Anything less sure is data, and its faults are named."""
    if record.cell(VARIANT.id).is_numeric or is_letter_row(record.row):
        return False
    if record.starts_as_a_footer or _states_a_constant(record):
        return True
    if not record.row.has_numbers and any(
        digit_in_words(text) or LETTER_WORD.search(text) for text in record.row.filled.values()
    ):
        return True
    if len(record.row.filled) <= 2 and re.search(r"\w: |\S+ \S+ \S", record.cell(VARIANT.id).text):
        return True
    values = [record.cell(id) for id in record.header.columns if id != VARIANT.id]
    if any(cell.is_numeric or cell.fault for cell in values):
        return False
    if sum(cell.text[:1].isdigit() or bool(only_measure(cell.text)) for cell in values) > 1:
        return False
    return bool(re.search(r"[^\W\d]{4}|[\u3400-\u9fff]{2}|\w\w \w+ \w|=", record.row.text))


def _states_a_constant(record: DataRow) -> bool:
    """A short row such as “G, GPa | 70”."""
    first, *others = record.row.filled.values()
    schema = record.header.schema
    match = schema.match(first.rstrip("=: ")) or schema.match(first.split()[0])
    is_short = len(others) <= 2 and len(record.row.filled) < len(record.header.columns)
    return bool(
        is_short and match and schema.wanted[match.ids[0]].unit and match.ids[0] not in record.header.columns
    )


def _used_givens(table: Table, problem: Problem, schemes_apart: bool) -> set[str]:
    """By the schemes that the table names, or by all if that cannot be told."""
    layouts = list(problem.layouts)
    if table.has(SCHEME) and not schemes_apart:
        with suppress(Refusal):
            texts = {record.cell(SCHEME).text for record in table.records}
            schemes = (read_given_value(problem, SCHEME, text, "ru") for text in texts)
            layouts = [problem.layout(each) for each in schemes if isinstance(each, int)]
    return {id for layout in layouts for id in layout.givens}


def _places(
    table: Table,
    problem: Problem,
    footer: DataRow | None,
    constants: Constants,
    corrections: Corrections,
    schemes_apart: bool,
) -> Mapping[str, Place]:
    """For each given, what picks its row. Empty where rows are taken whole."""
    columns = table.headers[0].columns
    materials = [each.id for each in MATERIALS if each.id in columns and each.id not in problem.givens]
    ids = [id for id in columns if id != VARIANT.id and (id not in materials or constants.by_material)]
    ids.sort(key=lambda id: columns[id].index)
    places: dict[str, Place] = {}
    if has_letter_rows(table):
        places |= letter_places(table, ids, corrections)
    else:
        places |= digit_places(table, ids, footer, corrections, schemes_apart)
    if not places:
        return {}
    if problem.schemes and SCHEME not in (*places, *constants.for_all):
        if schemes_apart and len(set(places.values())) == 1 and not footer:
            return {}
        raise table.refusal(Message("Where each column is picked apart, the schemes need a column too."))
    of_material = {places.pop(id) for id in materials if id in places}
    if len(of_material) > 1 or constants.by_label:
        raise table.refusal(
            Message(
                "Where each column is picked apart, {names} must have a column, or one value for all.",
                names=", ".join([*constants.by_material, *constants.by_label]),
            )
        )
    places |= {id: place for id in constants.by_material for place in of_material}
    # A constant is in every row, so any row will do.
    return dict.fromkeys(constants.for_all, next(iter(places.values()))) | places


def _decimal_marks(table: Table, problem: Problem) -> set[str]:
    """The marks that the table's own numbers show to be decimal: 0,5 does, and 1,234 does not."""
    ids = [id for id, given in problem.givens.items() if not given.table]
    cells = (record.cell(id) for record in table.records for id in ids)
    decimals = (_DECIMAL.fullmatch(cell.text) for cell in cells if not cell.is_stored_number)
    marks = {decimal[1] or decimal[2] for decimal in decimals if decimal}
    return marks or ({"."} if table.headers[0].section.grid.delimiter == "," else set())


@dataclass(frozen=True)
class _Cells:
    """Reads a row's givens. None if any is faulty, and then the table has the fault."""

    table: Table
    problem: Problem
    constants: Constants
    decimal_marks: set[str]

    def for_own_scheme(self, record: DataRow) -> dict[str, Stated] | None:
        problem = self.problem
        if not problem.schemes:
            return self._read(record, list(problem.givens), are_needed=True)
        chosen = self._read(record, [SCHEME])
        scheme = chosen and chosen.get(SCHEME)
        used = list(problem.layout(scheme).givens) if isinstance(scheme, int) else _common_givens(problem)
        givens = self._read(record, used, are_needed=True)
        return None if chosen is None or givens is None else chosen | givens

    def for_any_scheme(self, record: DataRow) -> dict[str, Stated] | None:
        """A given that only some schemes use may be left out."""
        needed = [SCHEME, *_common_givens(self.problem)]
        ids = [
            id
            for id in (SCHEME, *self.problem.givens)
            if id in needed or id not in record.header.columns or record.cell(id).text.strip("-–—")
        ]
        return self._read(record, ids)

    def _read(
        self, record: DataRow, ids: Sequence[str], are_needed: bool = False
    ) -> dict[str, Stated] | None:
        givens: dict[str, Stated] = {}
        sound = 0
        for id in ids:
            with self.table.checking(record, id):
                if id in record.header.columns:
                    givens[id] = _value(record, self.problem, id, self.decimal_marks)
                elif (value := self.constants.value(id, record)) is not None:
                    givens[id] = value
                elif are_needed and self.problem.requires(id) and id not in self.constants.awaited:
                    raise Refusal("This row's scheme needs {name}, which has no column.", name=id)
                sound += 1
        return givens if sound == len(ids) else None


def _value(record: DataRow, problem: Problem, id: str, decimal_marks: set[str]) -> Stated:
    if fault := record.number_fault(id):
        raise Refusal(fault)
    text = record.filled_text(id, limit=500)
    require_one_reading(record.cell(id), decimal_marks)
    written_in = None
    if measure := record.header.measures[id]:
        unit = problem.givens[id].unit
        written_in = Unit(unit.name, unit.factor * measure.factor(unit), unit.dimension)
    # With the doubt settled, either mark is decimal, as it is in Russian.
    return read_given_value(problem, id, text, "ru", written_in)
