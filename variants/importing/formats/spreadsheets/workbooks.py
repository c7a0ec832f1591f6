"""Calamine reads a workbook's values. A sheet's look says where the user saw something else than the value."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from python_calamine import CalamineSheet, CalamineWorkbook, CellError, SheetTypeEnum, SheetVisibleEnum

from variants.importing.formats.archives import Archive, too_complex
from variants.importing.formats.runs import EMBEDDED
from variants.importing.formats.values import date_cell, error_cell, number_cell, text_cell
from variants.importing.grid import BLANK, Budget, Cell, Grid, RowCollector, cleaned, too_many_cells

# Calamine sets aside memory for every position up to a sheet's furthest value.
_MAX_POSITIONS = 5_000_000
_MAX_DRAWINGS_BY_MERGES = 10_000_000
# In centimetres. A larger picture is a figure, and not what a cell holds.
_LARGEST_IN_A_CELL = (6, 2.5)

Position = tuple[int, int]  # the row from 1, and the column from 0
Showing = Callable[[object], Cell]  # makes a stored value into its cell


@dataclass(frozen=True)
class FloatingObject:
    """What floats above a sheet: a picture, a text box or an equation."""

    position: Position | None  # under its middle, if the file says
    size: tuple[float, float]
    is_equation: bool
    text: str = ""


@dataclass
class Look:
    showings: dict[Position, Showing] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[tuple[range, range]] = field(default_factory=list)
    drawings: list[FloatingObject] = field(default_factory=list)


class Extent:
    """Counts a workbook's sheets, values and positions before calamine is given it."""

    def __init__(self) -> None:
        self._budget = Budget()
        self._earlier = self._height = self._width = 0

    def take_sheet(self) -> None:
        self._budget.take_sheet()
        self._earlier += self._height * self._width
        self._height = self._width = 0

    def take_cell(self, number: int, index: int, is_filled: bool = True) -> None:
        if is_filled:
            self._budget.take_cell()
        if number < 1 or index < 0:
            raise ValueError("A cell is outside the sheet.")
        self._height, self._width = max(self._height, number), max(self._width, index + 1)
        if self._earlier + self._height * self._width > _MAX_POSITIONS:
            raise too_many_cells()


def plain_cell(value: object, number_format: str = "General") -> Cell:
    if value is None:
        return BLANK
    if isinstance(value, CellError):
        return error_cell(value.value)
    if isinstance(value, str | bool):
        return text_cell(str(value))
    return number_cell(value, number_format) if isinstance(value, int | float) else date_cell(value)


def always(cell: Cell) -> Showing:
    return lambda value: cell


def read_workbook(archive: Archive, looks: Mapping[str, Look]) -> list[Grid]:
    budget, grids = Budget(), []
    try:
        with CalamineWorkbook.from_filelike(archive.repacked()) as book:
            for about in book.sheets_metadata:
                if about.typ == SheetTypeEnum.WorkSheet:
                    look = looks[about.name]
                    values = book.get_sheet_by_name(about.name, load_merged_cells=False)
                    grid = _grid(about.name, _cells(values, look), look, RowCollector(budget))
                    grids.append(replace(grid, is_hidden=about.visible != SheetVisibleEnum.Visible))
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which is no Exception and cannot be imported
            raise ValueError(str(error)) from error
        raise
    return grids


def _cells(sheet: CalamineSheet, look: Look) -> Iterator[tuple[Position, Cell]]:
    showings = dict(look.showings)
    rows = sheet.to_python(skip_empty_area=False, preserve_errors=True, empty_as_none=True)
    for number, row in enumerate(rows, 1):
        for index, value in enumerate(row):
            if value is not None:
                yield (number, index), showings.pop((number, index), plain_cell)(value)
    yield from ((position, showing(None)) for position, showing in showings.items())


def _grid(name: str, cells: Iterator[tuple[Position, Cell]], look: Look, collector: RowCollector) -> Grid:
    filled = {}
    for position, cell in cells:
        if cell.text:
            collector.put(*position, cell)
            filled[position] = cell
    for position in _covered(list(filled), look):
        text = filled.get(position, BLANK).text
        collector.put(*position, Cell(f"{text} …".strip(), fault=EMBEDDED))
    collector.hidden = look.hidden_rows
    captions = tuple(filter(None, (cleaned(drawing.text) for drawing in look.drawings)))
    is_unplaced = any(drawing.is_equation and not drawing.position for drawing in look.drawings)
    return Grid(name, collector.rows(look.merges), captions=captions, has_unread_caption=is_unplaced)


def _covered(filled: Sequence[Position], look: Look) -> Iterator[Position]:
    """The cells that hold a drawing. A logo above the table or a figure beside it is in none."""
    if len(look.drawings) * len(look.merges) > _MAX_DRAWINGS_BY_MERGES:
        raise too_complex()
    widths = Counter(number for number, _ in filled)
    table_rows = [number for number, width in widths.items() if width > 1]
    top, bottom = min(table_rows, default=0), max(table_rows, default=0)
    indexes = [index for number, index in filled if widths[number] > 1]
    left, right = min(indexes, default=0), max(indexes, default=0)
    for drawing in look.drawings:
        if drawing.position is None:
            continue
        number, index = drawing.position
        is_small = all(side <= most for side, most in zip(drawing.size, _LARGEST_IN_A_CELL, strict=True))
        if drawing.is_equation or (is_small and top <= number <= bottom and left <= index <= right):
            merged = (
                (rows[0], columns[0]) for rows, columns in look.merges if number in rows and index in columns
            )
            yield next(merged, drawing.position)
