"""Lines such as “1. Ada Sample 004555”, where only spaces set the number, the name and the id apart."""

import re
from collections import defaultdict
from dataclasses import replace

from variants.importing.grid import BLANK, Cell, Grid, Row
from variants.importing.rosters.study_status import standing_of

NUMBERING = re.compile(r"([0-9]{1,3})(?:[.)、] ?| )(?=[^\W\d])")
EMAIL = re.compile(r"[^\s@]+@[^\s@]+")
# Four digits or more, perhaps among letters, but no date.
CODE = re.compile(r"(?!\d{1,4}([./-])\d\d?\1\d{2,4}$)(?=(?:\D*\d){4})#?[^\W_][\w/-]*")
_NUMBER = re.compile(r"([0-9]{1,3})(?:[.)、] ?| )")
_GAP = re.compile(r"[ ,;，、]+|(?<=[\u3400-\u9fff])(?=\d{6})|(?<=\d{6})(?=[\u3400-\u9fff])")
_ORDER = ("number", "words", "code", "email", "other")


def _parts(text: str) -> dict[tuple[str, int], str]:
    """By kind, and by place among those of the kind."""
    found: dict[str, list[str]] = defaultdict(list)
    if number := _NUMBER.match(text):
        found["number"], text = [number[1]], text[number.end() :]
    last = ""
    for token in _GAP.split(text):
        bare = token.strip("()[]<>№:-–—|").rstrip(".")
        if not bare:
            last = ""
        elif not re.search(r"[\d@]", bare):
            # A remark may follow the name in brackets.
            if last == "words" and not (token[0] == "(" and standing_of(bare)):
                found[last][-1] += f" {token}"
            else:
                found[last := "words"].append(token)
        else:
            last = "email" if EMAIL.fullmatch(bare) else "code" if CODE.fullmatch(bare) else "other"
            found[last].append(bare)
    return {(kind, at): part.strip(":") for kind, parts in found.items() for at, part in enumerate(parts[:5])}


def _is_mixed(text: str) -> bool:
    kinds = {kind for kind, _ in _parts(text[:200])}
    return "words" in kinds and bool(kinds & {"code", "email", "other"}) and ":" not in text[:12]


def has_mixed_cells(grid: Grid) -> bool:
    """Whether names share their cells with ids, in a list that has no columns to speak of."""
    rows = grid.rows[:100]
    if grid.delimiter == " ":
        return len({len(row.cells) for row in rows}) > 1
    mixed = [row for row in rows if any(map(_is_mixed, row.filled.values()))]
    has_columns = any(
        CODE.fullmatch(text) or EMAIL.fullmatch(text) for row in mixed for text in row.filled.values()
    )
    is_usual = 2 * len(mixed) >= len(rows) or any(
        NUMBERING.match(row.text) and re.search(r"\d{5}", row.text) for row in mixed
    )
    return is_usual and not has_columns and all(len(row.filled) < 4 for row in mixed)


def in_columns(grid: Grid, kept_whole: set[int]) -> Grid:
    """Each kind of part gets a column. `kept_whole` has the numbers of the rows that are titles."""
    split = {
        row.number: _parts(" ".join(row.filled.values()))
        for row in grid.rows
        if row.number not in kept_whole and not any(cell.fault for cell in row.cells)
    }
    columns = sorted(
        {key for parts in split.values() for key in parts}, key=lambda key: (_ORDER.index(key[0]), key[1])
    )

    def spread(row: Row) -> Row:
        if not (parts := split.get(row.number)):
            # Under the names, so that a cell that cannot be read is asked about.
            first = [BLANK] * (("number", 0) in columns)
            whole = next((cell for cell in row.cells if cell.fault), Cell(" ".join(row.filled.values())))
            return replace(row, cells=(*first, whole), width=None)
        cells = [Cell(parts[key]) if key in parts else BLANK for key in columns]
        while not cells[-1].text:
            cells.pop()
        return replace(row, cells=tuple(cells), width=None)

    return replace(grid, rows=tuple(map(spread, grid.rows)))
