"""Builds files of each format from rows. A cell is a value, or a (value, number format) pair."""

import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from grader.conventions import SignRule
from variants.catalogue import built_in_problem
from variants.tables.corrections import Corrections
from variants.tables.variant_table import read_variant_table

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


class Files:
    """Merges are (top, left, bottom, right), counted from 0."""

    @staticmethod
    def zip(parts):
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        return output.getvalue()

    @staticmethod
    def xlsx(rows, merges=(), more=None, edit=None):
        output = io.BytesIO()
        with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
            for name, sheet_rows in {"Data": rows, **(more or {})}.items():
                sheet = book.add_worksheet(name)
                for merge in merges:
                    sheet.merge_range(*merge, "")
                for y, x, value, number_format in _cells(sheet_rows):
                    sheet.write(y, x, value, book.add_format({"num_format": number_format}))
            if edit:
                edit(book)
        return output.getvalue()

    @staticmethod
    def xls(rows, merges=()):
        book, output = xlwt.Workbook(), io.BytesIO()
        sheet = book.add_sheet("Data", cell_overwrite_ok=True)
        for top, left, bottom, right in merges:
            sheet.merge(top, bottom, left, right)
        for y, x, value, number_format in _cells(rows):
            sheet.write(y, x, value, xlwt.easyxf(num_format_str=number_format))
        book.save(output)
        return output.getvalue()

    @classmethod
    def ods(cls, rows, merges=()):
        spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}

        def cell(y, x, written):
            value, number_format = written if isinstance(written, tuple) else (written, "")
            shown, kind = value, 'o:value-type="string"'
            if isinstance(value, date):
                kind = f'o:value-type="date" o:date-value="{value}"'
            elif not isinstance(value, str):
                kind = f'o:value-type="{"percentage" if "%" in number_format else "float"}" o:value="{value}"'
                shown = str(value).replace(".", ",").zfill(len(number_format))
            height, width = spans.get((y, x), (1, 1))
            kind += f' t:number-rows-spanned="{height}" t:number-columns-spanned="{width}"'
            return f"<t:table-cell {kind}><x:p>{escape(str(shown))}</x:p></t:table-cell>"

        padding = '<t:table-cell t:number-columns-repeated="16000"/>'
        body = "".join(
            f"<t:table-row>{''.join(cell(y, x, one) for x, one in enumerate(row))}{padding}</t:table-row>"
            for y, row in enumerate(rows)
        )
        body += f'<t:table-row t:number-rows-repeated="1048000">{padding}</t:table-row>'
        names = {"o": "office", "t": "table", "x": "text"}.items()
        spaces = " ".join(
            f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names
        )
        sheet = f'<o:spreadsheet><t:table t:name="Data">{body}</t:table></o:spreadsheet>'
        return cls.zip(
            {"content.xml": f"<o:document-content {spaces}><o:body>{sheet}</o:body></o:document-content>"}
        )

    @classmethod
    def docx(cls, rows, merges=(), more=()):
        """Text that starts with < is a paragraph's own XML."""

        def cell(y, x, value):
            settings = ""
            for top, left, bottom, right in merges:
                if top <= y <= bottom and left <= x <= right:
                    if x > left:
                        return ""
                    settings = f'<w:gridSpan w:val="{right - left + 1}"/>'
                    settings += '<w:vMerge w:val="restart"/>' if y == top else "<w:vMerge/>"
            runs = value if str(value).startswith("<") else f"<w:r><w:t>{escape(str(value))}</w:t></w:r>"
            return f"<w:tc><w:tcPr>{settings}</w:tcPr><w:p>{runs}</w:p></w:tc>"

        def table(rows):
            lines = ("".join(cell(y, x, one) for x, one in enumerate(row)) for y, row in enumerate(rows))
            return f"<w:tbl>{''.join(f'<w:tr>{line}</w:tr>' for line in lines)}</w:tbl><w:p/>"

        body = "".join(map(table, (rows, *more)))
        return cls.zip(
            {"word/document.xml": f'<w:document xmlns:w="{WORD}"><w:body>{body}</w:body></w:document>'}
        )


def _cells(rows):
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            if cell != "":
                yield y, x, *(cell if isinstance(cell, tuple) else (cell, "General"))


@pytest.fixture
def files():
    return Files


@pytest.fixture(scope="session")
def problem():
    return built_in_problem("shaft-design")


@pytest.fixture
def read(problem):
    def read(content, **corrections):
        content = content.encode() if isinstance(content, str) else content
        return read_variant_table(content, "table", problem, SignRule(), Corrections(**corrections))

    return read
