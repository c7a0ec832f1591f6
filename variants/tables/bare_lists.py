"""A list of students with no header, as it is pasted from a document or a message."""

import re
from dataclasses import replace

from variants.tables.grid import BLANK, Cell, Grid, Row
from variants.tables.headers.titles import Schema

NUMBERING = re.compile(r"([0-9]{1,3})(?:[.)、] ?| )(?=[^\W\d])")
_TITLE = re.compile(r"(список|групп[аы]|list|class list|roster|danh sách)\b|.*(名单|名册)", re.IGNORECASE)
_KINDS = {
    "No.": r"[0-9]{1,3}[.)]?",
    "Email": r"\S+@\S+",
    "Student ID": r"(?=(\D*\d){4})[A-Za-z]{0,3}[\d/-]+",
    "Name": rf"({NUMBERING.pattern})?[^\W\d][^\d:：@]+",
}


def _kind(text: str) -> str:
    return next((title for title, pattern in _KINDS.items() if re.fullmatch(pattern, text)), "")


def with_header(grid: Grid, schema: Schema) -> Grid:
    """Titles each column by what it holds. A grid that may have titles of its own is left as it is."""
    top = [text for row in grid.rows[:30] for text in row.filled.values()]
    if not grid.delimiter or any(
        "name" in id for match in map(schema.match, top) if match for id in match.ids
    ):
        return grid
    listed = [
        row for row in grid.rows if not _TITLE.match(row.text) and "Name" in map(_kind, row.filled.values())
    ]
    if not listed:
        return grid
    start = grid.rows.index(listed[0])
    kinds = {index: _kind(text) for index, text in listed[0].filled.items()}
    middle = {index: _kind(text) for index, text in listed[len(listed) // 2].filled.items()}
    if kinds != middle or schema.count_titles(list(listed[0].filled.values())):
        return grid
    first = min(index for index, kind in kinds.items() if kind == "Name")
    last = first
    # A comma may have split the name, or it may have a column for each word.
    while kinds.get(last + 1) == "Name" and " " not in NUMBERING.sub("", listed[0].cell(last).text):
        last += 1
    titles = [kinds.get(index, "") for index in range(len(listed[0].cells))]
    cells = tuple(Cell(title) if titles.index(title) == at else BLANK for at, title in enumerate(titles))

    def joined(row: Row) -> Row:
        name = " ".join(filter(None, (cell.text for cell in row.cells[first : last + 1])))
        rest = (Cell(name), *[BLANK] * (last - first), *row.cells[last + 1 :])
        return replace(row, cells=(*row.cells[:first], *rest)) if name and last > first else row

    header = Row(listed[0].number, cells, listed[0].width)
    return replace(grid, rows=(*grid.rows[:start], header, *map(joined, grid.rows[start:])), is_headless=True)
