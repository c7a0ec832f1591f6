"""From a file's bytes to grids. The content decides the format: an “.xls” from an LMS is often text."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.messages import Message, Refusal
from variants.importing.formats.decoding import decode
from variants.importing.formats.delimited import read_delimited
from variants.importing.grid import MAX_BYTES, Grid

_OTHER_FILES = (b"%PDF", b"{\\rtf", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b")


@dataclass(frozen=True)
class Document:
    grids: tuple[Grid, ...]
    encoding: str = ""
    warnings: tuple[Message, ...] = ()


def read_document(
    content: bytes, encoding: str | None, count_titles: Callable[[Sequence[str]], int]
) -> Document:
    """`count_titles` tells how many known columns a row names, which shows a text file's delimiter."""
    if len(content) > MAX_BYTES:
        raise Refusal("The file is larger than the limit of {limit} MB.", limit=MAX_BYTES // 10**6)
    if content.startswith(_OTHER_FILES):
        raise _unknown_format()
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        grids = tuple(grid for grid in _read_container(content) if grid.rows)
        if not grids:
            raise Refusal("The file has no table. A picture of a table cannot be read.")
        return Document(grids)
    text, encoding, warnings = decode(content, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head|body)", text, re.IGNORECASE):
        raise Refusal("This is a web page or XML. Open it in your spreadsheet and save it as XLSX.")
    grid = read_delimited(text, count_titles)
    if not grid.rows:
        raise Refusal("The file is empty.")
    return Document((grid,), encoding, warnings)


def _read_container(content: bytes) -> list[Grid]:
    try:
        return _read_archive(content) if content.startswith(b"PK") else _read_xls(content)
    except Refusal:
        raise
    except Exception as error:  # The libraries raise errors of every type on a damaged file.
        raise Refusal("The file is damaged. Open it and save it again.") from error


def _read_xls(content: bytes) -> list[Grid]:
    from variants.importing.formats.spreadsheets.xls import read_xls

    return read_xls(content)


def _read_archive(content: bytes) -> list[Grid]:
    from variants.importing.formats.archives import Archive

    archive = Archive(content)
    main = archive.linked("officeDocument") or archive.find("xl/workbook.xml") or ""
    kind = re.search(rb"<(?:\w+:)?(workbook|document)\b", archive.parts.get(main, b"").replace(b"\0", b""))
    if kind and kind[1] == b"document":
        from variants.importing.formats.word.tables import read_docx

        return read_docx(archive)
    if kind:
        from variants.importing.formats.spreadsheets.xlsx import read_xlsx

        return read_xlsx(archive, main)
    if "content.xml" in archive.parts:
        from variants.importing.formats.spreadsheets.ods import read_ods

        return read_ods(archive)
    raise _unknown_format()


def _unknown_format() -> Refusal:
    return Refusal("This kind of file cannot be read. Use CSV, TSV, XLSX, XLS, ODS or DOCX.")
