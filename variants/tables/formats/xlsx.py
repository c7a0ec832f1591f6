"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.cell import coordinate_to_tuple

from variants.tables.formats.values import UNCOMPUTED, date_cell, error_cell, number_cell, raised, text_cell
from variants.tables.grid import Budget, Cell, Grid, RowCollector, too_many_cells

# Formatting alone can stretch a sheet far beyond its filled cells.
_MAX_POSITIONS = 5_000_000


def read_xlsx(parts: Mapping[str, bytes]) -> list[Grid]:
    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    # A program that cannot compute formulas saves 0 for each, and asks Excel to compute them on opening.
    zeros_are_stand_ins = bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]))
    budget, positions, grids = Budget(), 0, []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        book: Any = load_workbook(checked, read_only=True, data_only=True, rich_text=True, keep_links=False)
        for sheet in book.worksheets:
            collector = RowCollector(budget)
            sheet.reset_dimensions()  # Some programs state them wrongly.
            for number, row in enumerate(sheet.iter_rows(), 1):
                positions += len(row) + 1
                if positions > _MAX_POSITIONS:
                    raise too_many_cells()
                for index, cell in enumerate(row):
                    if cell.value is not None:
                        collector.put(number, index, _cell(cell))
            # The streaming reader passes over formulas, hidden rows and merged cells.
            source = ElementTree.fromstring(parts[sheet._worksheet_path])
            _mark_rows(source, collector, zeros_are_stand_ins)
            merges = [_span(merge.attrib["ref"]) for merge in source.iterfind("{*}mergeCells/{*}mergeCell")]
            grids.append(Grid(sheet.title, collector.rows(merges), is_hidden=sheet.sheet_state != "visible"))
    return grids


def _cell(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return error_cell(str(value))
    if isinstance(value, CellRichText):
        return text_cell("".join(map(_run_text, value)))
    if isinstance(value, str | bool):
        return text_cell(str(value))
    if isinstance(value, int | float):
        return number_cell(value, cell.number_format or "General")
    return date_cell(value)


def _run_text(run: str | TextBlock) -> str:
    is_raised = isinstance(run, TextBlock) and run.font.vertAlign == "superscript"
    return raised(str(run)) if is_raised else str(run)


def _mark_rows(source: ElementTree.Element, collector: RowCollector, zeros_are_stand_ins: bool) -> None:
    number = 0
    for row in source.iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 1)), 0
        if row.get("hidden") in ("1", "true"):
            collector.hidden.add(number)
        for cell in row if row.find("{*}c/{*}f") is not None else ():
            column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            result = cell.findtext("{*}v")
            is_missing = result is None or (not result and cell.get("t") != "str")
            if cell.find("{*}f") is not None and (is_missing or (zeros_are_stand_ins and result == "0")):
                collector.put(number, column - 1, UNCOMPUTED)


def _span(reference: str) -> tuple[range, range]:
    corners = [coordinate_to_tuple(corner) for corner in reference.split(":")]
    (top, left), (bottom, right) = corners[0], corners[-1]
    return range(top, bottom + 1), range(left - 1, right)
