"""The row of letters in a table where a digit of the student's id picks the row for each column."""

import re
from collections.abc import Mapping

from grader.messages import Message, Refusal
from variants.tables.corrections import TableRefusal
from variants.tables.grid import Row
from variants.tables.labels import label_key
from variants.tables.records import Record, Table
from variants.tables.vocabulary import ID_DIGIT, VARIANT

_CYRILLIC, _LATIN = "абвгдежзик", "abcdefghij"
_USUAL_LETTERS = 6
MAX_LETTERS = len(_LATIN)


class LetterCountNeeded(TableRefusal):
    pass


def is_letter_row(row: Row) -> bool:
    letters = [text for text in row.filled.values() if len(text) == 1 and text.isalpha()]
    least = 2 if set(letters) <= set(_CYRILLIC) else 3  # G and E may be the titles of a small table
    return len(letters) >= max(least, len(row.filled) - 1) and not row.has_numbers


def digit_places(table: Table, letter_count: int | None) -> dict[str, int]:
    """For each column, its digit's place from the id's end. Empty for an ordinary table."""
    header = table.headers[0]
    titles = [row.filled for each in table.headers for row in each.section.header]
    records = [
        Record(header, row)
        for row in header.section.grid.rows
        if row.number > header.section.header[0].number and row.filled not in titles
        if is_letter_row(row)
    ]
    if not records:
        if header.columns[VARIANT.id].title.casefold().startswith(tuple(map(str.casefold, ID_DIGIT))):
            raise table.refusal(
                Message(
                    "The rows are digits of the student's id. Add a last row with each column's letter: "
                    "a to f, or а to е, for the id's last six digits."
                )
            )
        return {}
    if other := next((each for each in records if each.row.filled != records[0].row.filled), None):
        raise table.refusal(Message("There is a second row of letters. Keep only one.").at(other.place()))
    table.records = [record for record in table.records if not is_letter_row(record.row)]
    if not table.records:
        raise table.refusal(Message("There are no rows under the header."))
    _check_digits(table)
    indexes = _letter_indexes(table, records[0])
    table.refuse_if_faulty()
    return _places(table, records[0], indexes, letter_count)


def _check_digits(table: Table) -> None:
    seen: dict[str, Record] = {}
    for record in table.records:
        with table.checking(record, VARIANT.id):
            label = label_key(record.cell(VARIANT.id).text)
            if not re.fullmatch("[0-9]|10", label):
                raise Refusal(
                    Message("With letters under the columns, each row is named by a digit, 0 to 9.")
                )
            if (first := seen.setdefault(label[-1], record)) is not record:
                raise Refusal(Message("“{value}” is already in {place}.", value=label, place=first.place()))
    for digit in "1234567890":
        if digit not in seen:
            table.warnings.append(Message("The table has no row for the digit {digit}.", digit=digit))


def _letter_indexes(table: Table, footer: Record) -> dict[str, int]:
    letters = {id: footer.cell(id).text.lower() for id in footer.header.columns if id != VARIANT.id}
    # А, В, С and Е may have been typed in either alphabet. The other letters show which is meant.
    written = set(letters.values())
    is_cyrillic = bool(written & set("бгджзи")) or not written & set("bcdfghij")
    alphabet, alike = (
        (_CYRILLIC, str.maketrans("ae", "ае")) if is_cyrillic else (_LATIN, str.maketrans("асе", "ace"))
    )
    if written <= set("ae"):
        alphabet, alike = _LATIN, {}
    indexes = {}
    for id, letter in letters.items():
        with table.checking(footer, id):
            if len(letter) != 1 or letter.translate(alike) not in alphabet:
                raise Refusal(
                    Message("Write this column's letter here, one of: {letters}.", letters=" ".join(alphabet))
                )
            indexes[id] = alphabet.index(letter.translate(alike))
    return indexes


def _places(table: Table, footer: Record, indexes: Mapping[str, int], stated: int | None) -> dict[str, int]:
    least = max(indexes.values()) + 1
    # Booklets that stop at the third letter mean the last three digits as often as the last six.
    if (stated is None and least <= 3) or (stated is not None and not least <= stated <= MAX_LETTERS):
        cause = Message(
            "Say how many of the id's last digits the letters stand for: from {low} to {high}.",
            low=least,
            high=MAX_LETTERS,
        )
        raise LetterCountNeeded(table.understood, cause.at(footer.place()).at(table.file_name))
    count = stated or max(least, _USUAL_LETTERS)
    if stated is None:
        cause = Message("The letters were taken for the last {count} digits of the id.", count=count)
        table.warnings.append(cause.at(footer.place()))
    return {id: count - index for id, index in indexes.items()}
