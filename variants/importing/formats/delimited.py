"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from grader.messages import Message, Refusal
from variants.importing.formats.values import error_cell
from variants.importing.grid import (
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

_DELIMITERS = "\t;|,，"
_SAMPLE_LENGTH = 20_000
_SNIFFED_ROWS = 30
_RULE = re.compile(r"```\w*|[-+|: ]*---[-+|: ]*")
_ERROR = re.compile(r"#[A-ZА-Я/0]+[!?]|#N/A|#Н/Д|###+|Err:\d+")
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([-+=@\d].*)""")


def read_delimited(text: str, count_titles: Callable[[Sequence[str]], int]) -> Grid:
    text = text.replace("\0", "")
    if declared := re.match(r'"?sep=([^"\r\n])"?[,;\t]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text[:_SAMPLE_LENGTH], count_titles)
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


def _delimiter(text: str, count_titles: Callable[[Sequence[str]], int]) -> str:
    """One that brings out the header's titles. Where that leaves a choice, CleverCSV makes it."""
    candidates = [mark for mark in _DELIMITERS if mark in text]
    if not re.search(r"[\t;|]|, ", text):
        candidates.append(" ")
    if _titles(text, ":", count_titles) > 2:  # Moodle offers it, but so many notes have one.
        candidates.append(":")
    titles = {mark: _titles(text, mark, count_titles) for mark in candidates}
    most = max([2, *titles.values()])
    candidates = [mark for mark in candidates if titles[mark] == most] or candidates
    if candidates == [" "] and titles[" "] == most:
        return " "
    candidates = [mark for mark in candidates if mark != " "]
    if len(candidates) > 1:
        from clevercsv import Detector

        # From the second line, as a title above a short list would outweigh it.
        lines = [line[:200] for line in text.splitlines() if line.strip()]
        dialect = Detector().detect("\n".join(lines[1:_SNIFFED_ROWS] or lines), candidates)
        if dialect and dialect.delimiter in candidates:
            return str(dialect.delimiter)
    return candidates[0] if candidates else "\t"


def _titles(text: str, delimiter: str, count_titles: Callable[[Sequence[str]], int]) -> int:
    records = [record for record in islice(_records(text, delimiter, strict=False), 100) if len(record) > 1]
    lines = [record[:MAX_COLUMNS] for record in records]
    if delimiter != " ":  # The titles of a transposed table stand in its first column.
        lines.append([record[0] for record in records])
    elif max(Counter(map(len, records)).values(), default=0) < 0.8 * len(records):
        return 0  # The spaces are those between words.
    return max((count_titles([cleaned(cell) for cell in line]) for line in lines), default=0)
