"""A gradebook as text, with the place of each cell, so that writing one leaves every other byte alone."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.messages import Message, Refusal, located
from variants.importing.formats.decoding import decode
from variants.importing.grid import MAX_COLUMNS, MAX_ROWS, cleaned, row_place
from variants.importing.headers.titles import Schema
from variants.importing.rosters.words import GROUP

MAX_CELLS = 1_000_000
_BYTE_ORDERS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_QUOTED = r'"(?:[^"]|"")*+"'
# Canvas ends an assignment's title with its id in brackets, and Blackboard with its id after a bar.
_COLUMN_ID = re.compile(r"(\(\d+\)|\|\d+)$")
# Brightspace ends it with the kind of grade, and then perhaps its settings.
_POINTS_GRADE = re.compile(r" Points Grade(?: <[^>]*?(?:MaxPoints:(\d+(?:[.,]\d+)?)[^>]*)?>)?$")
_GROUPS = Schema([GROUP], needs=())  # “1,2” there is two groups
_DECIMAL = re.compile(r"-?\d+([.,])(?:\d\d?|\d{4,}) ?%?")  # three digits may be thousands
_MOST_POINTS = re.compile(r"\[[^\]\d]*(\d+(?:[.,]\d+)?)[^\]]*\] *\|\d+$")


class CellSpan(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True)
class GradebookFile:
    """Rows and columns count from 0, and row 0 is the header."""

    text: str  # with its byte-order mark
    encoding: str
    delimiter: str
    rows: Sequence[Sequence[CellSpan]]
    warnings: tuple[Message, ...]

    def cell(self, row: int, column: int) -> str:
        if column >= len(self.rows[row]):
            return ""
        raw = self.text[slice(*self.rows[row][column])].strip()
        return cleaned(raw[1:-1].replace('""', '"') if raw.startswith('"') else raw)

    @cached_property
    def titles(self) -> list[str]:
        return [self.cell(0, column) for column in range(len(self.rows[0]))]

    @property
    def grade_columns(self) -> list[int]:
        """Those that may be filled. Moodle does not tell which they are."""
        if graded := [column for column, title in enumerate(self.titles) if _POINTS_GRADE.search(title)]:
            return graded
        named = [column for column, title in enumerate(self.titles) if _COLUMN_ID.search(title)]
        is_told = "Section" in self.titles or any("|" in self.titles[column] for column in named)
        return named if named and is_told else list(range(len(self.titles)))

    @cached_property
    def _points_row(self) -> int | None:
        """Canvas has it under the header, after any row without a student."""
        named = next((row for row in range(1, len(self.rows)) if self.cell(row, 0)), None)
        return named if named and self.cell(named, 0) == "Points Possible" else None

    @cached_property
    def student_rows(self) -> list[int]:
        return [
            row
            for row in range((self._points_row or 0) + 1, len(self.rows))
            if any(self.cell(row, column) for column in range(len(self.rows[row])))
        ]

    def most_points(self, column: int) -> float | None:
        """What the file says that the column is out of."""
        in_title = _MOST_POINTS.search(self.titles[column]) or _POINTS_GRADE.search(self.titles[column])
        in_row = self.cell(self._points_row, column) if self._points_row else ""
        text = (in_title and in_title[1]) or in_row
        if not re.fullmatch(r"[0-9]{1,6}([.,][0-9]{1,2}|\.[0-9]+)?", text):
            return None
        return float(text.replace(",", ".")) or None

    @cached_property
    def has_decimal_commas(self) -> bool:
        """As most of its grades have. The delimiter tells nothing: Moodle offers semicolons in any language."""
        marks = Counter(
            decimal[1]
            for column in self.grade_columns
            if not _GROUPS.match(self.titles[column])
            for row in range(1, len(self.rows))
            if (decimal := _DECIMAL.fullmatch(self.cell(row, column)))
        )
        return marks[","] > marks["."]

    def written(self, value: float) -> str:
        text = f"{value:.2f}".rstrip("0").rstrip(".")
        return text.replace(".", ",") if self.has_decimal_commas else text

    def filled(self, columns: Mapping[int, Mapping[int, float]]) -> bytes:
        """The values are by column, then by row."""
        cells = sorted(
            (row, column, value) for column, values in columns.items() for row, value in values.items()
        )
        pieces, done, widths = [], 0, dict[int, int]()
        for row, column, value in cells:
            fields, text = self.rows[row], self.written(value)
            start, end = fields[column] if column < len(fields) else (fields[-1].end, fields[-1].end)
            if self.delimiter in text or self.text[start:end].startswith('"'):
                text = f'"{text}"'
            width = widths.get(row, len(fields))  # a short row grows
            pieces += [self.text[done:start], self.delimiter * (column + 1 - width), text]
            done, widths[row] = end, max(width, column + 1)
        return "".join([*pieces, self.text[done:]]).encode(self.encoding)


def read_gradebook(content: bytes, file_name: str) -> GradebookFile:
    with located(file_name):
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise Refusal(
                "This is a workbook. Export the gradebook from the LMS as text or CSV, and upload that."
            )
        _, encoding, warnings = decode(content, None)
        if encoding == "utf-16":
            encoding = _BYTE_ORDERS[content[:2]]
        text = content.decode(encoding)
        if text.encode(encoding) != content:
            raise Refusal("This file cannot be written back unchanged. Export it again as UTF-8.")
        opening = re.match(r'\ufeff*(?:"?sep=([,;:\t])"?[,;\t]*(?:\r\n|\r|\n))?[\r\n]*', text, re.IGNORECASE)
        start, declared = (opening.end(), opening[1]) if opening else (0, None)
        header = re.split("[\r\n]", re.sub(_QUOTED, "", text[start : start + 200_000]), maxsplit=1)[0]
        delimiter = declared or _delimiter(header)
        file = GradebookFile(text, encoding, delimiter, list(_rows(text, start, delimiter)), warnings)
        if not file.rows or len(file.titles) < 2 or not file.student_rows:
            raise Refusal("This is not a gradebook: it needs a header, and a row for each student.")
        return file


def _delimiter(header: str) -> str:
    """Moodle also offers the colon, which counts last: its own titles have one."""
    if "\t" in header:
        return "\t"
    return max(";,", key=header.count) if re.search("[;,]", header) else ":"


def _rows(text: str, position: int, delimiter: str) -> Iterator[list[CellSpan]]:
    field = re.compile(rf'( *{_QUOTED} *|(?! *")[^{delimiter}\r\n]*)({delimiter}|\r\n|\r|\n|\Z)')
    row: list[CellSpan] = []
    number = cells = 1
    while position < len(text) or row:
        match = field.match(text, position)
        if match is None:
            cause = Message("A quotation mark is not closed, or stands inside a quoted cell.")
            raise Refusal(cause.at(row_place(number)))
        if number > MAX_ROWS or len(row) >= MAX_COLUMNS or cells > MAX_CELLS:
            raise Refusal(
                "The limit is {rows} rows, {columns} columns and {cells} cells.",
                rows=MAX_ROWS,
                columns=MAX_COLUMNS,
                cells=MAX_CELLS,
            )
        row.append(CellSpan(*match.span(1)))
        position, cells = match.end(), cells + 1
        if match[2] != delimiter:
            yield row
            row, number = [], number + 1
