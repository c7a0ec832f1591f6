"""OpenDocument spreadsheets."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element, fromstring

from grader.messages import Message, Refusal
from variants.tables.formats.values import UNCOMPUTED, date_cell, error_cell, number_cell, raised, text_cell
from variants.tables.grid import MAX_ROWS, Budget, Cell, Grid, RowCollector

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(parts: Mapping[str, bytes]) -> list[Grid]:
    root = fromstring(parts["content.xml"])
    spreadsheet = root.find(f"{_OFFICE}body/{_OFFICE}spreadsheet")
    if spreadsheet is None:
        raise Refusal(Message("This is not a spreadsheet. Save a text document as DOCX."))
    superscripts = _styles(root, f"{_STYLE}text-position", r"(super|[1-9]).*")
    hidden = _styles(root, f"{_TABLE}display", "false")
    budget, grids = Budget(), []
    for table in spreadsheet.iterfind(f"{_TABLE}table"):
        collector, merges, number = RowCollector(budget), [], 1
        for row in table.iter(f"{_TABLE}table-row"):
            repeats = _count(row, "rows-repeated")
            for index, element, cell in _filled_cells(row, superscripts):
                for copy in range(number, number + min(repeats, MAX_ROWS + 1)):
                    collector.put(copy, index, cell)
                    if row.get(f"{_TABLE}visibility", "visible") != "visible":
                        collector.hidden.add(copy)
                height, width = _count(element, "rows-spanned"), _count(element, "columns-spanned")
                if height * width > 1:
                    merges.append((range(number, number + height), range(index, index + width)))
            number += repeats
        is_hidden = table.get(f"{_TABLE}style-name") in hidden
        grids.append(Grid(table.get(f"{_TABLE}name", ""), collector.rows(merges), is_hidden=is_hidden))
    return grids


def _styles(root: Element, attribute: str, pattern: str) -> set[str]:
    return {
        style.get(f"{_STYLE}name", "")
        for style in root.iter(f"{_STYLE}style")
        if any(re.fullmatch(pattern, properties.get(attribute, "")) for properties in style)
    }


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _filled_cells(row: Element, superscripts: set[str]) -> Iterator[tuple[int, Element, Cell]]:
    index = 0
    for element in row:
        repeats = _count(element, "columns-repeated")
        if element.tag == f"{_TABLE}table-cell" and (cell := _cell(element, superscripts)).text:
            yield from ((copy, element, cell) for copy in range(index, index + repeats))
        index += repeats


def _cell(element: Element, superscripts: set[str]) -> Cell:
    paragraphs = element.findall(f"{_TEXT}p")
    shown = text_cell(" ".join(_text(paragraph, superscripts) for paragraph in paragraphs))
    kind = element.get(f"{_OFFICE}value-type")
    if element.get(_CALC_TYPE) == "error":
        return error_cell(shown.text or "#N/A")
    if kind in ("date", "time"):
        return date_cell(element.get(f"{_OFFICE}{kind}-value"))
    if kind == "boolean":
        return text_cell(element.get(f"{_OFFICE}boolean-value", ""))
    if kind in ("float", "percentage", "currency") and (value := element.get(f"{_OFFICE}value")):
        return _number(float(value), shown.text, kind == "percentage")
    if f"{_TABLE}formula" in element.attrib and not paragraphs and kind != "string":
        return UNCOMPUTED
    return shown if paragraphs else text_cell(element.get(f"{_OFFICE}string-value", ""))


def _number(value: float, shown: str, is_percentage: bool) -> Cell:
    """The file holds the text as shown, which tells what the number's format does."""
    if is_percentage:
        return number_cell(value, "0%")
    is_padded = re.fullmatch(r"[^\W\d]*\d[\d-]*", shown) and float(re.sub(r"\D", "", shown)) == value
    if is_padded:
        return Cell(shown, is_stored_number=True)
    if suffix := re.fullmatch(r"[-−\d ,.]*\d( ?(?![eE][-+\d])(?:[^\W\d]|°)[^\"]*)", shown):
        return number_cell(value, f'General"{suffix[1]}"')
    plain = re.fullmatch(r"-?\d+(?:[.,](\d{1,2}))?", shown)
    is_rounded = bool(plain and abs(float(shown.replace(",", ".")) - value) > 1e-9 * abs(value))
    return replace(number_cell(value), is_shown_rounded=is_rounded)


def _text(element: Element, superscripts: set[str]) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    text = (element.text or "") + "".join(
        _text(child, superscripts) + (child.tail or "") for child in element
    )
    return raised(text) if element.get(f"{_TEXT}style-name") in superscripts else text
