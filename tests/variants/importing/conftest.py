"""Builds files of each format from rows. A cell is a value, or a (value, number format) pair."""

import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from grader.topics import TopicSettings
from variants.catalogue import built_in_problem
from variants.importing.corrections import Corrections
from variants.importing.variant_table import read_variant_table

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"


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
            shown, kind = value, 'office:value-type="string"'
            if isinstance(value, date):
                kind = f'office:value-type="date" office:date-value="{value}"'
            elif not isinstance(value, str):
                kind = f'office:value-type="{"percentage" if "%" in number_format else "float"}" office:value="{value}"'
                shown = str(value).replace(".", ",").zfill(len(number_format))
            height, width = spans.get((y, x), (1, 1))
            kind += f' table:number-rows-spanned="{height}" table:number-columns-spanned="{width}"'
            return f"<table:table-cell {kind}><text:p>{escape(str(shown))}</text:p></table:table-cell>"

        padding = '<table:table-cell table:number-columns-repeated="16000"/>'
        body = "".join(
            f"<table:table-row>{''.join(cell(y, x, one) for x, one in enumerate(row))}{padding}</table:table-row>"
            for y, row in enumerate(rows)
        )
        body += f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>'
        return cls.ods_of(body)

    @classmethod
    def ods_of(cls, table, styles="", parts=None):
        """From the XML inside its one table."""
        names = {name: name for name in ("office", "table", "text", "style")}
        spaces = " ".join(
            f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
            for key, name in (names | {"draw": "drawing", "svg": "svg-compatible"}).items()
        )
        content = (
            f'<office:document-content {spaces} xmlns:xlink="http://www.w3.org/1999/xlink">'
            f"<office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>"
        )
        kind = "application/vnd.oasis.opendocument.spreadsheet"
        return cls.zip(
            {
                "mimetype": kind,
                "META-INF/manifest.xml": "<manifest/>",
                "content.xml": content,
                **(parts or {}),
            }
        )

    @classmethod
    def docx(cls, rows, merges=(), more=(), before="", **parts):
        """Text that starts with < is a paragraph's own XML. So are `before`, and parts such as `styles`."""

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

        body = before + "".join(map(table, (rows, *more)))
        contents = {"document": f"<w:body>{body}</w:body>", **parts}
        spaces = f'xmlns:w="{WORD}" xmlns:m="{OFFICE}/math"'
        kinds = "".join(
            f'<Override PartName="/word/{name}.xml" ContentType="application/vnd.openxmlformats-officedocument'
            f'.wordprocessingml.{"document.main" if name == "document" else name}+xml"/>'
            for name in contents
        )
        return cls.zip(
            {
                "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">{kinds}</Types>',
                "_rels/.rels": _links({"officeDocument": "word/document.xml"}),
                "word/_rels/document.xml.rels": _links({name: f"{name}.xml" for name in parts}),
                **{
                    f"word/{name}.xml": f"<w:{name} {spaces}>{xml}</w:{name}>"
                    for name, xml in contents.items()
                },
            }
        )

    @classmethod
    def edited(cls, content, *changes):
        """With each (old, new) replaced in an archive's parts and their names."""
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        for old, new in changes:
            before = parts
            parts = {
                name.replace(old, new): part.replace(old.encode(), new.encode())
                for name, part in parts.items()
            }
            assert parts != before, old
        return cls.zip(parts)


def _links(targets):
    links = "".join(
        f'<Relationship Id="{kind}" Type="{OFFICE}/relationships/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>'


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
        return read_variant_table(content, "table", problem, TopicSettings(), Corrections(**corrections))

    return read
