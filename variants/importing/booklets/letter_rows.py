"""A table whose rows are letters, where a letter of the student's name picks the row for each column."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.messages import Message, Refusal, excerpt
from grader.problem import SCHEME
from variants.assigning.name_letters import (
    MAX_POSITION,
    ORDER_NAMES,
    NameLetter,
    NameOrder,
    NamePart,
    as_cyrillic,
    base_letter,
    letter_name,
)
from variants.importing.corrections import Asked, Corrections
from variants.importing.grid import Cell
from variants.importing.headers.row_keys import are_letters, listed_letters
from variants.importing.records import DataRow, Table
from variants.importing.vocabulary import VARIANT

IN_ORDER = "in-order"
_PICKS = {
    f"{part}:{position}": letter_name(part, position)
    for part in NamePart
    for position in range(1, MAX_POSITION + 1)
}


def has_letter_rows(table: Table) -> bool:
    title = table.headers[0].titles_over(table.headers[0].columns[VARIANT.id])
    return are_letters(" ".join(title), [record.cell(VARIANT.id).text for record in table.records])


def letter_places(table: Table, ids: Sequence[str], corrections: Corrections) -> dict[str, str]:
    """For each column its letter of the name. The table is left with a record for each letter."""
    header = table.headers[0]
    cause = Message(
        "The rows are letters of the student's name. Say which letter of which part of the name picks each column."
    ).at(header.place(header.columns[VARIANT.id]))
    picks = {id: table.choose(Asked.PICK, id, cause, _PICKS, corrections.picks.get(id)) for id in ids}
    cause = Message("Say in which order the roster writes the parts of a name.")
    orders = {order.value: name for order, name in ORDER_NAMES.items()}
    order = table.choose(Asked.NAME_ORDER, "", cause, orders, corrections.name_order)
    _split_by_letter(table, _scheme_choice(table, corrections))
    table.refuse_if_faulty()
    return {id: str(NameLetter.parse(f"{pick}:{NameOrder(order)}")) for id, pick in picks.items()}


def _listed_schemes(record: DataRow) -> list[str]:
    cell = record.cell(SCHEME)
    if cell.fault or cell.is_stored_number:
        return [cell.text]
    if span := re.fullmatch(r"([0-9]{1,3}) ?[-–—…] ?([0-9]{1,3})", cell.text):
        return [str(number) for number in range(int(span[1]), int(span[2]) + 1)] or [cell.text]
    return re.split(r" ?[,;、，] ?| ", cell.text.strip(",; "))


def _scheme_choice(table: Table, corrections: Corrections) -> str:
    listing = [record for record in table.records if len(_listed_schemes(record)) > 1]
    if not listing:
        return ""
    options = {IN_ORDER: Message("Each letter of the row takes its own, in order")}
    for number in range(1, min(len(_listed_schemes(record)) for record in listing) + 1):
        options[str(number)] = Message("Everyone takes number {number} of the list", number=number)
    cause = Message(
        "“{text}” lists several schemes. Say which of them a student takes.",
        text=excerpt(listing[0].cell(SCHEME).text),
    )
    return table.choose(
        Asked.SCHEMES, "", cause.at(listing[0].place(SCHEME)), options, corrections.listed_schemes
    )


def _split_by_letter(table: Table, choice: str) -> None:
    written = "".join(record.cell(VARIANT.id).text for record in table.records).lower()
    is_cyrillic = len(re.findall("[а-я]", written)) > len(re.findall("[a-z]", written))
    first_rows: dict[str, DataRow] = {}
    split = []
    for record in table.records:
        letters: list[str] = []
        with table.checking(record, VARIANT.id):
            text = record.filled_text(VARIANT.id).lower()
            if not (letters := listed_letters(as_cyrillic(text) if is_cyrillic else text)):
                raise Refusal("List this row's letters, such as “A, B, C”.")
            for letter in letters:
                if (first := first_rows.setdefault(letter, record)) is not record:
                    raise Refusal("“{value}” is already in {place}.", value=letter, place=first.place())
        with table.checking(record, SCHEME):
            for letter, scheme in zip(letters, _schemes_for(letters, record, choice), strict=True):
                cells = {VARIANT.id: Cell(letter.upper()[0])} | ({SCHEME: Cell(scheme)} if scheme else {})
                split.append(_with_cells(record, cells))
    table.records = split


def _schemes_for(letters: Sequence[str], record: DataRow, choice: str) -> list[str]:
    """Empty texts where the cell stays as it is."""
    schemes = _listed_schemes(record)
    if len(schemes) == 1 or not choice or not letters:
        return [""] * len(letters)
    if choice != IN_ORDER:
        return [schemes[int(choice) - 1]] * len(letters)
    if len(schemes) == len(letters):
        return schemes
    # “Г, Д, Е, Ё” has three schemes, since Ё goes with Е.
    bases = list(dict.fromkeys(map(base_letter, letters)))
    if len(schemes) != len(bases):
        raise Refusal("List one scheme for each of the row's letters.")
    return [schemes[bases.index(base_letter(letter))] for letter in letters]


def _with_cells(record: DataRow, cells: dict[str, Cell]) -> DataRow:
    new = {record.header.columns[id].index: cell for id, cell in cells.items()}
    row = replace(record.row, cells=tuple(new.get(at, cell) for at, cell in enumerate(record.row.cells)))
    return replace(record, row=row)
