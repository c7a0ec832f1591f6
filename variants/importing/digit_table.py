"""A table where a digit of the student's id picks the row for each column."""

import re
from collections.abc import Mapping, Sequence

from grader.messages import Message, Refusal
from variants.importing.booklets.digit_blocks import (
    align_blocks,
    digits_in_notes,
    explained_letters,
    titled_digits,
)
from variants.importing.corrections import Asked, Corrections, TableRefusal
from variants.importing.grid import Row
from variants.importing.headers.row_keys import DIGIT_WORD, DigitName, may_be_digits, names_last_digits
from variants.importing.labels import label_key
from variants.importing.records import DataRow, Table
from variants.importing.vocabulary import ID_DIGIT, VARIANT

_CYRILLIC, _LATIN = "абвгдежзик", "abcdefghij"
_USUAL_LETTERS = 6
MAX_LETTERS = len(_LATIN)
WHOLE_ROWS = "row"
_PICKS = {
    f"digit:{place}": Message("Digit {number} from the id's end", number=place)
    for place in range(1, MAX_LETTERS + 1)
}


class LetterCountNeeded(TableRefusal):
    pass


def is_letter_row(row: Row) -> bool:
    letters = [text for text in row.filled.values() if len(text) == 1 and text.isalpha()]
    least = 2 if set(letters) <= set(_CYRILLIC) else 3  # G and E may be the titles of a small table
    return len(letters) >= max(least, len(row.filled) - 1) and not row.has_numbers


def take_letter_row(table: Table) -> DataRow | None:
    """The row that gives each column a letter. It is no data."""
    header = table.headers[0]
    titles = [row.filled for each in table.headers for row in each.section.header]
    records = [
        DataRow(header, row)
        for row in header.section.grid.rows
        if row.number > header.section.header[0].number and row.filled not in titles
        if is_letter_row(row)
    ]
    if not records:
        return None
    if other := next((each for each in records if each.row.filled != records[0].row.filled), None):
        raise table.refusal(Message("There is a second row of letters. Keep only one.").at(other.place()))
    table.records = [record for record in table.records if not is_letter_row(record.row)]
    if not table.records:
        raise table.refusal(Message("There are no rows under the header."))
    return records[0]


def digit_places(
    table: Table, ids: Sequence[str], footer: DataRow | None, corrections: Corrections, schemes_apart: bool
) -> dict[str, int]:
    """For each column, its digit's place from the id's end. Empty for an ordinary table."""
    header = table.headers[0]
    key = header.columns[VARIANT.id]
    has_digit_rows = may_be_digits([record.cell(VARIANT.id).text for record in table.records])
    names: Mapping[str, DigitName | None] = {}
    if footer:
        names = {id: DigitName(letter=footer.cell(id).text.lower()) for id in ids}
    elif has_digit_rows or len(header.keys) > 1:
        names = titled_digits(table, ids)
    is_titled = key.title.casefold().startswith(tuple(map(str.casefold, ID_DIGIT)))
    is_hinted = has_digit_rows and not schemes_apart and len(digits_in_notes(table)) > 1
    if not (names or is_titled or is_hinted or corrections.picks):
        return {}
    unpicked = {id: name for id, name in names.items() if name and id not in corrections.picks}
    places = _named_places(table, unpicked, footer, corrections.letter_count)
    cause = Message(
        "The rows are digits of the student's id. Say which digit picks each column. "
        "Or add a last row with each column's letter: a to f, or а to е, for the id's last six digits."
    ).at(header.place(key))
    options = _PICKS | {WHOLE_ROWS: Message("None: each row is a whole variant")}
    picks = {
        id: table.choose(Asked.PICK, id, cause, options, corrections.picks.get(id))
        for id in ids
        if id not in places
    }
    if WHOLE_ROWS in picks.values():
        if places or set(picks.values()) - {WHOLE_ROWS, ""}:
            raise table.refusal(Message("Either a digit picks every column, or the rows are whole variants."))
        table.withdraw(cause)
        return {}
    places |= {id: int(pick.partition(":")[2]) for id, pick in picks.items() if pick}
    _check_digits(table)
    align_blocks(table)
    table.refuse_if_faulty()
    return {id: places[id] for id in ids}


def _check_digits(table: Table) -> None:
    seen: dict[str, DataRow] = {}
    for record in table.records:
        with table.checking(record, VARIANT.id):
            label = label_key(record.cell(VARIANT.id).text)
            if not re.fullmatch("[0-9]|10", label):
                raise Refusal("Where digits of the id pick the rows, each row is named by a digit, 0 to 9.")
            if (first := seen.setdefault(label[-1], record)) is not record:
                raise Refusal("“{value}” is already in {place}.", value=label, place=first.place())
    for digit in "1234567890":
        if digit not in seen:
            table.warnings.append(Message("The table has no row for the digit {digit}.", digit=digit))


def _named_places(
    table: Table, names: Mapping[str, DigitName], footer: DataRow | None, stated: int | None
) -> dict[str, int]:
    """Leaves out the columns whose digit stays in doubt."""
    explained = explained_letters(table)
    names = {id: explained.get(name.letter, name) for id, name in names.items()}
    letters = {id: name.letter for id, name in names.items() if not (name.from_end or name.from_start)}
    places = {id: name.from_end for id, name in names.items() if name.from_end}
    indexes = {id: name.from_start - 1 for id, name in names.items() if name.from_start}
    usual = None
    if footer:
        indexes |= _footer_indexes(table, footer, letters)
        # Booklets that stop at the third letter mean the last three digits as often as the last six.
        least = max(indexes.values(), default=0) + 1
        usual = max(least, _USUAL_LETTERS) if least > 3 else None
    elif letters and len(letters) == len(names) and (stated or not _is_explained_otherwise(table, letters)):
        indexes = _block_indexes(letters)
        used = set(indexes.values())
        usual = len(used) if used == set(range(len(used))) else _USUAL_LETTERS if used == {3, 4, 5} else None
    if not indexes:
        return places
    header = table.headers[0]
    place = footer.place() if footer else header.place(header.columns[VARIANT.id])
    count, least = usual if stated is None else stated, max(indexes.values()) + 1
    if count is None or not least <= count <= MAX_LETTERS:
        cause = (
            Message(
                "Say how many of the id's last digits the letters stand for: from {low} to {high}.",
                low=least,
                high=MAX_LETTERS,
            )
            if letters
            else Message(
                "The booklet counts digits from the left. "
                "Say how many of the id's last digits it uses: from {low} to {high}.",
                low=least,
                high=MAX_LETTERS,
            )
        )
        raise LetterCountNeeded(table.understood, cause.at(place).at(table.file_name))
    if stated is None:
        cause = Message("The letters were taken for the last {count} digits of the id.", count=count)
        table.warnings.append(cause.at(place))
    return places | {id: count - index for id, index in indexes.items()}


def _is_explained_otherwise(table: Table, letters: Mapping[str, str]) -> bool:
    count = len(set(letters.values()))
    notes = [note for note in table.notes if DIGIT_WORD.search(note)]
    return len(digits_in_notes(table)) > 1 or not all(names_last_digits(note, count) for note in notes)


def _block_indexes(letters: Mapping[str, str]) -> dict[str, int]:
    """А, В, С may be Latin letters typed in Cyrillic, so the alphabet is the one in which they stand closest."""
    readings = []
    for alphabet, alike in (
        (_LATIN, str.maketrans("авсе", "abce")),
        (_CYRILLIC, str.maketrans("abe", "аве")),
    ):
        indexes = {id: alphabet.find(letter.translate(alike)) for id, letter in letters.items()}
        readings += [indexes] if min(indexes.values()) >= 0 else []
    return min(readings, key=lambda indexes: max(indexes.values()), default={})


def _footer_indexes(table: Table, footer: DataRow, letters: Mapping[str, str]) -> dict[str, int]:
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
                    "Write this column's letter here, one of: {letters}.", letters=" ".join(alphabet)
                )
            indexes[id] = alphabet.index(letter.translate(alike))
    table.refuse_if_faulty()
    return indexes
