"""Workbooks of Excel 97–2003."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from grader.messages import Refusal
from variants.importing.formats.archives import password_protected
from variants.importing.formats.runs import FormattedRun, cell_of, struck_out
from variants.importing.formats.values import date_cell, error_cell, number_cell, text_cell
from variants.importing.grid import Budget, Cell, Grid, RowCollector


def read_xls(content: bytes) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        # Old Word files and encrypted new ones come in the same container.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in content:
            raise password_protected() from None
        if "WordDocument".encode("utf-16-le") in content:
            raise Refusal("This is an old Word file. In Word, save it as DOCX.") from None
        raise
    # xlrd does not say where an equation object stands.
    has_equation = "Equation Native".encode("utf-16-le") in content
    budget, grids = Budget(), []
    for position in range(book.nsheets):
        collector = RowCollector(budget)
        sheet = book.sheet_by_index(position)
        for y in range(sheet.nrows):
            for x, kind in enumerate(sheet.row_types(y)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    collector.put(y + 1, x, _cell(book, sheet, y, x))
        collector.hidden = {y + 1 for y, row in sheet.rowinfo_map.items() if row.hidden}
        merges = [
            (range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells
        ]
        grids.append(
            Grid(
                sheet.name,
                collector.rows(merges),
                is_hidden=bool(sheet.visibility),
                has_unread_caption=has_equation,
            )
        )
        book.unload_sheet(position)
    return grids


def _cell(book: Any, sheet: Any, y: int, x: int) -> Cell:
    cell = sheet.cell(y, x)
    own_font = book.xf_list[cell.xf_index].font_index
    if cell.ctype != xlrd.XL_CELL_TEXT:
        value = _value(book, cell)
        return struck_out(value) if book.font_list[own_font].struck_out else value
    starts = [(0, own_font), *sheet.rich_text_runlist_map.get((y, x), [])]
    return cell_of(
        _run(cell.value[start:end], book.font_list[font])
        for (start, font), (end, _) in pairwise([*starts, (None, None)])
    )


def _run(text: str, font: Any) -> FormattedRun:
    return FormattedRun(text, font.escapement == 1, font.escapement == 2, bool(font.struck_out), font.name)


def _value(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_cell(cell.value, (number_format and number_format.format_str) or "General")
    if cell.ctype == xlrd.XL_CELL_DATE:
        is_in_calendar = 0 <= cell.value < 2_900_000
        return date_cell(xlrd.xldate_as_datetime(cell.value, book.datemode) if is_in_calendar else "###")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return text_cell(str(bool(cell.value)))
