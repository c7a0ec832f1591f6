"""Blocks of columns, each titled by the digit of the student's id that picks its row."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.messages import Refusal
from variants.importing.headers.columns import Column, Header
from variants.importing.headers.row_keys import DIGIT_WORD, DigitName, block_letter, digit_in_words
from variants.importing.labels import label_key
from variants.importing.records import DataRow, Table

_LEGEND = re.compile(r"(?<!\w)[«\"(]?([a-jа-кс])[»\")]? ?(?:[-–—=:：]|is\b|là\b|为)([^,;.，；。]+)", re.I)
_Titles = dict[int, DigitName]


def titled_digits(table: Table, ids: Sequence[str]) -> dict[str, DigitName | None]:
    """Each column's digit, or None where the table does not say. Empty if it has no blocks."""
    header = table.headers[0]
    rows = _title_rows(table)
    if len(header.keys) > 1:
        return {id: _of_block(header, rows, header.columns[id]) for id in ids}
    named = {name for titles, _ends in rows for name in titles.values()}
    if len(named) > 1:
        return {id: _standing_over(rows, header.columns[id]) for id in ids}
    own = [name for key in header.keys for text in header.titles_over(key) if (name := digit_in_words(text))]
    return dict.fromkeys(ids, own[0]) if own and len(digits_in_notes(table)) < 2 else {}


def digits_in_notes(table: Table) -> set[DigitName]:
    """Also of “the scheme by the last digit, the data by the one before the last”."""
    names = set()
    for note in table.notes:
        if DIGIT_WORD.search(note):
            names |= {
                digit_in_words(f"{part} digit") for part in re.split(r"[,;.，；。]| (?:и|а|and|và) ", note)
            }
    return {name for name in names if name}


def explained_letters(table: Table) -> dict[str, DigitName]:
    """From a note such as “A is the last digit of the id”."""
    found = (
        (letter.lower(), digit_in_words(f"{words} digit"))
        for note in table.notes
        if DIGIT_WORD.search(note)
        for letter, words in _LEGEND.findall(note)
    )
    return {letter: name for letter, name in found if name}


def _title_rows(table: Table) -> list[tuple[_Titles, list[int]]]:
    """For each row around the data, the digits that it names, and the columns at which a title stops running."""
    header = table.headers[0]
    section = header.section
    footers = [record.row for record in table.note_records if record.header is header]
    givens = {column.index: column for column in header.columns.values() if column not in header.keys}
    rows = []
    for row in (*section.above[-2:], *section.header, *footers):
        own = {at for at, text in row.filled.items() if at in givens and text in givens[at].title}
        is_of_letters = len(row.filled) > 1 and all(map(block_letter, row.filled.values()))
        titles = {}
        for at, text in row.filled.items():
            may_be_letter = at not in own and (is_of_letters or any(at == key.index for key in header.keys))
            if name := digit_in_words(text) or (block_letter(text) if may_be_letter else None):
                titles[at] = name
        if len(row.filled) == 1 and row not in section.header and min(row.filled) <= min(header.all):
            continue  # a title of the whole table
        # Text pasted from Word has one cell for a merged title, so its place says nothing.
        has_slid = bool(section.grid.delimiter) and len(row.filled) == len(row.cells) == row.width
        if has_slid and len(row.cells) < len(header.all):
            in_order = len(titles) == len(header.keys) > 1
            keyed = zip((key.index for key in header.keys), titles.values(), strict=False)
            rows.append(
                (dict(keyed), []) if in_order else ({-1 - at: name for at, name in titles.items()}, [0])
            )
        else:
            rows.append((titles, sorted({*row.filled, *(at + 1 for at in own)})))
    return rows


def _only(names: set[DigitName]) -> DigitName | None:
    """Words say more than a letter beside them."""
    names = {name for name in names if not name.letter} or names
    return names.pop() if len(names) == 1 else None


def _of_block(header: Header, rows: Sequence[tuple[_Titles, list[int]]], column: Column) -> DigitName | None:
    key = header.key_of(column.index)
    if column.index < key.index and not header.keys_follow:
        return None
    return _only(
        {
            name
            for titles, _ends in rows
            for at, name in titles.items()
            if at >= 0 and header.key_of(at) is key
        }
    )


def _standing_over(rows: Sequence[tuple[_Titles, list[int]]], column: Column) -> DigitName | None:
    starts = ((titles, max((at for at in ends if at <= column.index), default=0)) for titles, ends in rows)
    return _only({titles[start] for titles, start in starts if start in titles})


def align_blocks(table: Table) -> None:
    """One block may count 0 to 9 and the next 1 to 9 and 0. Each record gets the cells of its own digit."""
    if all(len(header.keys) < 2 for header in table.headers):
        return
    blocks: dict[tuple[int, str], DataRow] = {}
    for record in table.records:
        for key in record.header.keys:
            blocks[key.index, label_key(record.row.cell(key.index).text)[-1:]] = record
    aligned = []
    for record in table.records:
        header, sources = record.header, {}
        digit = label_key(record.row.cell(header.keys[0].index).text)[-1:] if header.keys else ""
        with table.checking(record):
            for at in header.all if header.keys else ():
                if (source := blocks.get((header.key_of(at).index, digit))) is None:
                    raise Refusal("The table has no row for the digit {digit}.", digit=digit)
                sources[at] = source.row
        aligned.append(replace(record, moved=sources))
    table.records = aligned
