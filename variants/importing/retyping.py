"""Cells that cannot be read, and the text that the user gives for them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.messages import Message, Refusal, excerpt
from variants.importing.corrections import Asked, Question
from variants.importing.grid import BLANK, Cell, Grid, Row, cleaned, column_index, column_letters

_ADDRESS = re.compile(r"(?:(.*)!)?([A-Za-z]{1,2})([0-9]{1,5})")


def cell_question(grid: Grid, row: Row, index: int, cause: Message) -> Question:
    column, number = (row.number - 1, index + 1) if grid.is_transposed else (index, row.number)
    sheet = f"{grid.name}!" if grid.name else ""
    return Question(Asked.CELL, f"{sheet}{column_letters(column)}{number}", cause)


def retyped(grids: Sequence[Grid], cells: Mapping[str, str]) -> tuple[list[Grid], list[Question]]:
    """The grids with the user's text in place, and the questions that it answers. A dash empties a cell."""
    changed, answered = list(grids), []
    for address, text in cells.items():
        at, row, index = _found(changed, address)
        grid, old = changed[at], row.cell(index)
        cause = old.fault or Message("The file has “{text}” here.", text=excerpt(old.text))
        answered.append(Question(Asked.CELL, address, cause.at(grid.place(row, index)), is_open=False))
        new = [row.cell(each) for each in range(max(index + 1, len(row.cells)))]
        new[index] = Cell(cleaned(text)) if text.strip("-–— ") else BLANK
        while new and not new[-1].text:
            new.pop()
        rows = (replace(row, cells=tuple(new)) if each is row else each for each in grid.rows)
        changed[at] = replace(grid, rows=tuple(each for each in rows if each.cells))
    if not any(grid.rows for grid in changed):
        raise Refusal("The file is empty.")
    return [grid for grid in changed if grid.rows], answered


def _found(grids: Sequence[Grid], address: str) -> tuple[int, Row, int]:
    if parts := _ADDRESS.fullmatch(address):
        named = [at for at, grid in enumerate(grids) if parts[1] in (None, grid.name)]
        index = column_index(parts[2])
        for row in grids[named[0]].rows if len(named) == 1 else ():
            if row.number == int(parts[3]):
                return named[0], row, index
    raise Refusal("There is no cell “{address}”.", address=excerpt(address))
