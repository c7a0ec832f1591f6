"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from grader.messages import Message, Refusal
from variants.tables.formats.values import error_cell
from variants.tables.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    Budget,
    Cell,
    Grid,
    RowCollector,
    cleaned,
    row_place,
    too_many_cells,
)

# In order of preference: a comma is also a decimal mark, and a space is anything.
_DELIMITERS = "\t;|,， "
_RULE = re.compile(r"```\w*|[-+|: ]*---[-+|: ]*")
_ERROR = re.compile(r"#[A-ZА-Я/0]+[!?]|#N/A|#Н/Д|###+|Err:\d+")
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([-+=@\d].*)""")


def read_delimited(text: str, count_titles: Callable[[Sequence[str]], int]) -> Grid:
    text = text.replace("\0", "")
    if declared := re.match(r'"?sep=([^"\r\n])"?[,;\t]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(text[:50_000], candidate, count_titles))
    if sum(map(text.count, (delimiter, "\n", "\r"))) > 15 * MAX_CELLS:
        raise too_many_cells()
    collector = RowCollector(Budget())
    number = 0
    try:
        for number, record in enumerate(_records(text, delimiter, strict=True), 1):
            if not any(record) or _RULE.fullmatch("".join(record)[:1000]):
                continue
            collector.widths[number] = len(record)
            for index, field in enumerate(record):
                if field:
                    collector.put(number, index, _cell(field))
    except csv.Error as error:
        cause = (
            Message("A cell is too long. Is a quotation mark not closed?")
            if "limit" in str(error)
            else Message("A quotation mark is not closed, or stands inside a quoted cell.")
        )
        raise Refusal(cause.at(row_place(number + 1))) from None
    return Grid("", collector.rows(), delimiter)


def _cell(field: str) -> Cell:
    """Exports write ="007" or '-5 to keep a spreadsheet from changing the text."""
    text = cleaned(field)
    if _ERROR.fullmatch(text):
        return error_cell(text)
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return Cell((kept[1] or kept[2] or "") if kept else text)


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    # Spaces after a closing quote are padding, which the strict reader would refuse.
    unpadded = re.sub(rf'" ++(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    lines = io.StringIO(unpadded, newline="")
    return csv.reader(
        map(str.strip, lines) if delimiter == " " else lines,
        delimiter=delimiter,
        skipinitialspace=True,
        strict=strict,
    )


def _fitness(
    text: str, delimiter: str, count_titles: Callable[[Sequence[str]], int]
) -> tuple[bool, int, int]:
    """Whether it splits rows evenly, how many titles it brings out, and how many rows come out alike."""
    records = [record for record in islice(_records(text, delimiter, strict=False), 100) if len(record) > 1]
    alike = max(Counter(map(len, records)).values(), default=0)
    titles = max(
        (count_titles([cleaned(cell) for cell in record[:MAX_COLUMNS]]) for record in records), default=0
    )
    if delimiter != " ":  # The titles of a transposed table stand in its first column.
        titles = max(titles, count_titles([cleaned(record[0]) for record in records]))
    if delimiter == " " and (titles < 2 or re.search(r"[\t;|]|, ", text) or alike < 0.8 * len(records)):
        return False, 0, 0
    return bool(records), titles if titles > 1 else 0, alike
