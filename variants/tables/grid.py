"""From the bytes of a CSV file to rows of text, however it was saved."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from grader.messages import Message, Refusal

MAX_BYTES = 5_000_000
MAX_ROWS = 20_000
MAX_COLUMNS = 200
_DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet shows it
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def read_grid(content: bytes) -> list[Row]:
    """The rows that are not empty."""
    if len(content) > MAX_BYTES:
        raise Refusal(Message("The file is larger than the limit of {limit} MB.", limit=MAX_BYTES // 10**6))
    text = decode(content)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _regularity(text[:50_000], candidate))

    rows: list[Row] = []
    number = 0
    try:
        for number, record in enumerate(_records(text, delimiter, strict=True), 1):
            cells = [_cleaned(cell) for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if len(cells) > MAX_COLUMNS or len(rows) > MAX_ROWS:
                raise Refusal(
                    Message(
                        "The limit is {rows} rows and {columns} columns.", rows=MAX_ROWS, columns=MAX_COLUMNS
                    )
                )
            if cells:
                rows.append(Row(number, tuple(cells)))
    except csv.Error:
        cause = Message("A quotation mark is not closed, or stands inside a quoted cell.")
        raise Refusal(cause.at(row_place(number + 1))) from None
    if not rows:
        raise Refusal(Message("The file is empty."))
    return rows


def row_place(number: int) -> Message:
    return Message("row {row}", row=number)


def decode(content: bytes) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise Refusal(Message("This is not a text file. In your spreadsheet, save it as “CSV UTF-8”."))
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        first_bad = error.start
    else:
        if "\0" not in text:
            return text.removesuffix("\x1a")
        first_bad = content.index(b"\0")
    # Windows-1251, Windows-1258 and GBK cannot be told apart for certain, and a guess would garble names.
    cause = Message("The text is not in Unicode. In your spreadsheet, save the file as “CSV UTF-8”.")
    raise Refusal(cause.at(row_place(content.count(b"\n", 0, first_bad) + 1)))


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    # Spaces after a closing quote are padding, which the strict reader would refuse.
    unpadded = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    return csv.reader(
        io.StringIO(unpadded, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """How many rows the delimiter splits into the same number of cells, and that number."""
    widths = Counter(len(record) for record in _records(text, delimiter, strict=False) if len(record) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _cleaned(cell: str) -> str:
    # Joiners stay: some scripts spell names with them.
    visible = (
        char
        for char in " ".join(cell.split())
        if unicodedata.category(char) not in ("Cc", "Cf") or char in "\u200c\u200d"
    )
    return unicodedata.normalize("NFC", "".join(visible).strip())
