"""Cells in rows: what every kind of file comes down to."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from grader.messages import Message, Refusal

MAX_BYTES = 5_000_000
MAX_ROWS = 20_000
MAX_COLUMNS = 500
MAX_CELLS = 200_000
MAX_SHEETS = 200
MAX_CELL_LENGTH = 2000

_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d ,.]*(?:[eE][-+]?\d+)?")


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    is_stored_number: bool = False  # then a point in the text is a decimal point, whatever the language
    is_shown_rounded: bool = False
    fault: Message | None = None  # why the cell cannot be used: it holds a date, say
    is_uncomputed: bool = False
    is_counted: bool = False  # an item of a list whose start the file does not state

    @property
    def is_numeric(self) -> bool:
        return self.is_stored_number or bool(_NUMERIC.fullmatch(self.text))


BLANK = Cell()


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet shows it
    cells: tuple[Cell, ...]  # up to the last one that is filled
    width: int | None = None  # in a text file, with the empty cells at the end
    is_hidden: bool = False

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else BLANK

    @cached_property
    def filled(self) -> dict[int, str]:
        return {index: cell.text for index, cell in enumerate(self.cells) if cell.text}

    @property
    def text(self) -> str:
        return ", ".join(self.filled.values())

    @property
    def has_numbers(self) -> bool:
        return any(cell.is_numeric for cell in self.cells)


@dataclass(frozen=True)
class Grid:
    """A sheet, a document's table or a text file, without its empty rows."""

    name: str
    rows: tuple[Row, ...]
    delimiter: str = ""
    is_hidden: bool = False
    is_in_document: bool = False  # so the next table may continue it
    captions: tuple[str, ...] = ()  # the paragraphs, footnotes or text boxes around the table
    has_unread_caption: bool = False  # an embedded formula stands near it, in no known cell
    is_transposed: bool = False
    is_headless: bool = False  # then its header was made up from what the columns hold

    def transposed(self) -> "Grid":
        columns: dict[int, dict[int, Cell]] = defaultdict(dict)
        for row in self.rows:
            if row.number <= MAX_COLUMNS:
                for index in row.filled:
                    columns[index + 1][row.number - 1] = row.cells[index]
        rows = tuple(Row(number, _dense(columns[number])) for number in sorted(columns))
        return replace(self, rows=rows, is_transposed=True)

    def place(self, row: Row, index: int | None = None, title: str = "") -> Message:
        """Where a row or one of its cells stands in the file, also when the grid is turned."""
        if self.is_transposed:
            column = column_letters(row.number - 1)
            place = (
                Message("column {column}", column=column)
                if index is None
                else Message("row {row}, column {column}", row=index + 1, column=column)
            )
        elif index is None:
            place = row_place(row.number)
        else:
            place = Message(
                "row {row}, column {column}", row=row.number, column=title or column_letters(index)
            )
        if index is not None and title and (self.is_transposed or not self.delimiter):
            place = Message("{place} ({detail})", place=place, detail=self._detail(row, index, title))
        if not self.name:
            return place
        if self.is_in_document:
            return Message("table {name}, {place}", name=self.name, place=place)
        return Message("sheet “{name}”, {place}", name=self.name, place=place)

    def _detail(self, row: Row, index: int, title: str) -> str:
        return title if self.is_transposed else f"{column_letters(index)}{row.number}"


class Budget:
    """Counts the cells and sheets of one file."""

    def __init__(self) -> None:
        self._cells = self._sheets = 0

    def take_cell(self) -> None:
        self._cells += 1
        if self._cells > MAX_CELLS:
            raise too_many_cells()

    def take_sheet(self) -> None:
        self._sheets += 1
        if self._sheets > MAX_SHEETS:
            raise Refusal("A file may have at most {limit} sheets or tables.", limit=MAX_SHEETS)


class RowCollector:
    """Gathers a sheet's cells in any order, within the limits. Rows count from 1, columns from 0."""

    def __init__(self, budget: Budget) -> None:
        budget.take_sheet()
        self._budget = budget
        self._cells: dict[int, dict[int, Cell]] = defaultdict(dict)
        self.widths: dict[int, int] = {}
        self.hidden: set[int] = set()

    def put(self, number: int, index: int, cell: Cell) -> None:
        if not cell.text:
            return
        self._budget.take_cell()
        self._cells[number][index] = cell
        if index >= MAX_COLUMNS or len(self._cells) > MAX_ROWS:
            raise too_many_cells()

    def rows(self, merges: Iterable[tuple[range, range]] = ()) -> tuple[Row, ...]:
        """A merged cell counts in each row that it spans and, if it is a number, in each column."""
        for numbers, indexes in merges:
            cell = self._cells.get(numbers.start, {}).get(indexes.start)
            if cell is None:
                continue
            for number in numbers[:MAX_ROWS]:
                self._budget.take_cell()
                if number in self._cells:
                    for index in indexes if cell.is_numeric else indexes[:1]:
                        self.put(number, index, cell)
        return tuple(
            Row(number, _dense(self._cells[number]), self.widths.get(number), number in self.hidden)
            for number in sorted(self._cells)
        )


def _dense(cells: dict[int, Cell]) -> tuple[Cell, ...]:
    return tuple(cells.get(index, BLANK) for index in range(max(cells) + 1))


def too_many_cells() -> Refusal:
    return Refusal(
        "The limit is {rows} rows, {columns} columns and {cells} filled cells.",
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
        cells=MAX_CELLS,
    )


def row_place(number: int) -> Message:
    return Message("row {row}", row=number)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def plain_digits(text: str) -> str:
    """A Chinese keyboard can type １２ for 12."""
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def cleaned(text: str) -> str:
    """Single spaces, composed accents and nothing invisible. What is cut off is too long for any column."""
    text = " ".join(text.split())[:MAX_CELL_LENGTH]
    if not text.isprintable():
        # Joiners stay: some scripts spell names with them.
        text = "".join(
            char
            for char in text
            if unicodedata.category(char) not in ("Cc", "Cf", "Cs") or char in "\u200c\u200d"
        )
    return unicodedata.normalize("NFC", text.strip())
