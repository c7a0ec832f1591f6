"""Tables as CSV and XLSX. Users' text stays text in both."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sheets.safe_names import Names

Cell = str | float | datetime | None
MOST_ROWS_IN_MEMORY = 50_000
# A larger workbook is written through files, and each of its sheets keeps one open.
MOST_OPEN_FILES = 500


@dataclass(frozen=True)
class Spreadsheet:
    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def as_csv(sheet: Spreadsheet, semicolons: bool = False) -> bytes:
    """Semicolons go with decimal commas, as Excel expects wherever it uses them."""

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            would_run = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
            return "'" + cell if would_run else cell
        if isinstance(cell, datetime):
            return f"{cell:%Y-%m-%d %H:%M:%S}"
        return "" if cell is None else f"{cell:.10g}".replace(".", "," if semicolons else ".")

    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if semicolons else ",")
    writer.writerows(map(text, row) for row in (sheet.header, *sheet.rows))
    return output.getvalue().encode("utf-8-sig")


def as_xlsx(*sheets: Spreadsheet) -> bytes:
    from xlsxwriter import Workbook

    output, names = io.BytesIO(), Names()
    on_disk = (
        sum(len(sheet.rows) for sheet in sheets) > MOST_ROWS_IN_MEMORY and len(sheets) <= MOST_OPEN_FILES
    )
    with Workbook(
        output, {"constant_memory" if on_disk else "in_memory": True, "remove_timezone": True}
    ) as workbook:
        title = workbook.add_format({"bold": True, "bottom": 1, "num_format": "@"})
        text = workbook.add_format({"num_format": "@"})
        time = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        for sheet in sheets:
            page = workbook.add_worksheet(names.sheet(sheet.name))
            for y, row in enumerate((sheet.header, *sheet.rows)):
                for x, cell in enumerate(row):
                    if isinstance(cell, str):
                        page.write_string(y, x, cell, text if y else title)
                    elif isinstance(cell, datetime):
                        page.write_datetime(y, x, cell, time)
                    elif cell is not None:
                        page.write_number(y, x, cell)
            for x, column in enumerate(zip(sheet.header, *sheet.rows, strict=True)):
                longest = max(20 if isinstance(cell, datetime) else len(str(cell or "")) for cell in column)
                page.set_column(x, x, min(longest + 4, 45))
            page.freeze_panes(1, 0)
            page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
    return output.getvalue()
