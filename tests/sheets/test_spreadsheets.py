import csv
import io
from datetime import UTC, datetime

import openpyxl
import pytest

from sheets.spreadsheets import Spreadsheet, as_csv, as_xlsx

TEXTS = ["=1+1", "+7", "-2", "@sum", " =A1", "007", 'Sample, "Ada"', "张三", "https://example.org", "{=1}"]
MOMENT = datetime(2026, 3, 1, 23, 58, tzinfo=UTC)
SHEET = Spreadsheet("Grades", ["text", "score", "at", "none"], [[text, -0.5, MOMENT, None] for text in TEXTS])


def test_csv_has_a_byte_order_mark_and_guards_only_text_that_would_run():
    content = as_csv(SHEET)
    assert content.startswith(b"\xef\xbb\xbftext,score")
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1:]
    assert [row[0] for row in rows] == ["'" + text for text in TEXTS[:5]] + TEXTS[5:]
    assert rows[0][1:] == ["-0.5", "2026-03-01 23:58:00", ""]


def test_semicolons_go_with_decimal_commas():
    assert as_csv(SHEET, semicolons=True).splitlines()[1] == b"'=1+1;-0,5;2026-03-01 23:58:00;"


def test_xlsx_stores_text_verbatim():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(SHEET, Spreadsheet("Empty", ["a"], []))))
    assert book.sheetnames == ["Grades", "Empty"]
    rows = list(book["Grades"].iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type) for row in rows] == [(text, "s") for text in TEXTS]
    assert [cell.value for cell in rows[0][1:]] == [-0.5, MOMENT.replace(tzinfo=None), None]


def test_a_workbook_too_large_for_memory_has_the_same_cells(monkeypatch):
    rows = [["=1+1", 1.5], [None, " Образцова "], ["007", None]]
    monkeypatch.setattr("sheets.spreadsheets.MOST_ROWS_IN_MEMORY", 2)
    content = as_xlsx(*(Spreadsheet(name, ["a", "b"], rows) for name in "AB"))
    for page in openpyxl.load_workbook(io.BytesIO(content)):
        assert [list(row) for row in page.values] == [["a", "b"], *rows]
        assert page["A2"].data_type == "s"


def test_a_large_workbook_of_very_many_sheets_does_not_run_out_of_open_files(monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr("sheets.spreadsheets.MOST_ROWS_IN_MEMORY", 2)
    allowed = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, allowed[1]))
    try:
        content = as_xlsx(*(Spreadsheet(str(number), ["a"], [[number]]) for number in range(1100)))
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, allowed)
    assert openpyxl.load_workbook(io.BytesIO(content), read_only=True)["1099"]["A2"].value == 1099
