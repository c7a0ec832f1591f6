"""Finds the columns of digits or letters that name a booklet's rows."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from variants.importing.grid import Row
from variants.importing.headers.row_keys import (
    DIGIT_WORD,
    LETTER_WORD,
    are_digits,
    are_letters,
    block_letter,
    may_be_digits,
)

if TYPE_CHECKING:
    from variants.importing.headers.columns import Column, Header


def key_columns(
    header: "Header", free: Sequence["Column"], chosen: "Column | None"
) -> tuple[list["Column"], bool]:
    """One for each block, and whether each stands at its block's right. Empty for an ordinary table."""
    rows, key_ids = _data_rows(header), (header.schema.key,)
    claimed = [column.match.ids for column in header.all.values() if column.match]
    titled, lettered, untitled = [], [], []
    for column in free:
        texts, title = [row.cell(column.index).text for row in rows], " ".join(header.titles_over(column))
        match = column.match
        is_key = bool(match and match.ids == key_ids)
        if not chosen and (is_key or not match) and are_letters(title, texts):
            return [column], False
        if not may_be_digits(texts) or (column.measure.unit and not block_letter(column.title)):
            continue
        # A title such as D names a block only where no given needs it.
        is_given = bool(match and match.rank < 4 and claimed.count(match.ids) == 1)
        if is_key or (not match and DIGIT_WORD.search(title) and not LETTER_WORD.search(title)):
            titled.append(column)
        elif block_letter(column.title) and not is_given:
            lettered.append(column)
        elif not title and are_digits(texts):
            untitled.append(column)
    keys = [*([chosen] if chosen else []), *titled]
    keys += [key for alike in (lettered, untitled) if len(alike) > 1 for key in alike]
    blocks, follow = _with_blocks(header, sorted(keys, key=lambda key: key.index))
    return (blocks, follow) if len(blocks) > 1 or key_ids not in claimed else ([], False)


def _data_rows(header: "Header") -> list[Row]:
    rows = [
        row for row in header.section.rows[:60] if row.has_numbers and 2 * len(row.filled) > len(header.all)
    ]
    numbers_columns = rows and list(rows[0].filled.values()) == [
        str(at + 1) for at in range(len(rows[0].filled))
    ]
    return rows[1:] if numbers_columns else rows


def _with_blocks(header: "Header", keys: list["Column"]) -> tuple[list["Column"], bool]:
    """Only a key with a given beside it has a block."""
    givens = [at for at, column in header.all.items() if column.match and column not in keys]
    ends = [*(key.index for key in keys[1:]), math.inf]
    leading = [
        key for key, end in zip(keys, ends, strict=False) if any(key.index < at < end for at in givens)
    ]
    if leading and givens[0] < keys[0].index and givens[-1] < keys[-1].index:
        return keys, True
    return leading, False
