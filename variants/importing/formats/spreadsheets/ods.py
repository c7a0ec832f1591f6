"""What an OpenDocument spreadsheet shows beyond its values."""

import re
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from xml.etree.ElementTree import Element

from grader.messages import Refusal
from variants.importing.formats.archives import Archive
from variants.importing.formats.runs import FormattedRun, cell_of, struck_out
from variants.importing.formats.spreadsheets.workbooks import (
    Extent,
    FloatingObject,
    Look,
    Position,
    Showing,
    always,
    plain_cell,
    read_workbook,
)
from variants.importing.formats.values import UNCOMPUTED, date_cell, error_cell, number_cell
from variants.importing.grid import BLANK, MAX_COLUMNS, MAX_ROWS, Cell, Grid

_OFFICE, _TABLE, _TEXT, _STYLE, _DRAW, _SVG = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "drawing", "svg-compatible")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_CENTIMETRES = {"cm": 1, "mm": 0.1, "in": 2.54, "pt": 2.54 / 72}
_LINE_THROUGH = ("text-line-through-style", "text-line-through-type")
_LONGEST_INHERITANCE = 10

_Styles = Mapping[str | None, Mapping[str, str]]


def read_ods(archive: Archive) -> list[Grid]:
    root = archive.xml("content.xml")
    spreadsheet = root.find(f"{_OFFICE}body/{_OFFICE}spreadsheet")
    if spreadsheet is None:
        raise Refusal("This is not a spreadsheet. Save a text document as DOCX.")
    styles = _styles(archive.xml("styles.xml"), root)
    extent, looks = Extent(), {}
    # Calamine reads every table as it opens the file, also one that is nested in another.
    for table in root.iter(f"{_TABLE}table"):
        extent.take_sheet()
        looks[table.get(f"{_TABLE}name", "")] = _look(archive, table, styles, extent)
    return read_workbook(archive, looks)


def _styles(*parts: Element) -> _Styles:
    """Each style's settings, with those that it inherits."""
    elements = {style.get(f"{_STYLE}name"): style for part in parts for style in part.iter(f"{_STYLE}style")}
    wanted = ("text-position", *_LINE_THROUGH, "font-name", "column-width", "row-height")
    own = {
        name: {key: one.attrib[_STYLE + key] for one in style for key in wanted if _STYLE + key in one.attrib}
        for name, style in elements.items()
    }

    def settings(name: str | None, depth: int) -> dict[str, str]:
        if name is None or name not in elements or depth > _LONGEST_INHERITANCE:
            return {}
        return settings(elements[name].get(f"{_STYLE}parent-style-name"), depth + 1) | own[name]

    return {name: settings(name, 0) for name in elements}


def _look(archive: Archive, table: Element, styles: _Styles, extent: Extent) -> Look:
    look, number = Look(), 1
    columns = _first(table, "column", MAX_COLUMNS)
    for row in table.iter(f"{_TABLE}table-row"):
        numbers, index = range(number, number + _count(row, "rows-repeated")), 0
        for element in row:
            indexes = range(index, index + _count(element, "columns-repeated"))
            index = indexes.stop
            if not len(element) and not any(_is_content(key) for key in element.attrib):
                continue
            look.drawings += _drawings(archive, element, (number, indexes.start))
            defaults = (
                one.get(f"{_TABLE}default-cell-style-name") for one in (row, *columns[indexes.start :][:1])
            )
            style = element.get(f"{_TABLE}style-name") or next(filter(None, defaults), None)
            showing = _showing(element, _formatted(FormattedRun(""), styles.get(style, {})), styles)
            for position in ((y, x) for y in numbers for x in indexes):
                extent.take_cell(*position)
                look.showings[position] = showing
                if row.get(f"{_TABLE}visibility", "visible") != "visible":
                    look.hidden_rows.add(position[0])
            height, width = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if height * width > 1:
                look.merges.append(
                    (range(number, number + height), range(indexes.start, indexes.start + width))
                )
        number = numbers.stop
    if (shapes := table.find(f"{_TABLE}shapes")) is not None:
        look.drawings += _on_the_page(archive, shapes, _first(table, "row", MAX_ROWS), columns, styles)
    return look


def _is_content(attribute: str) -> bool:
    return attribute.endswith(("value", "formula"))


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _first(table: Element, kind: str, limit: int) -> list[Element]:
    """The first rows or columns, with their repeats."""
    found: list[Element] = []
    for element in table.iter(f"{_TABLE}table-{kind}"):
        found += [element] * min(_count(element, f"{kind}s-repeated"), limit - len(found))
    return found


def _showing(element: Element, font: FormattedRun, styles: _Styles) -> Showing:
    if element.tag != f"{_TABLE}table-cell":  # A merged cell covers it.
        return always(BLANK)
    paragraphs = element.findall(f"{_TEXT}p")
    shown = cell_of(
        run for paragraph in paragraphs for run in (FormattedRun(" "), *_runs(paragraph, font, styles))
    )
    kind = element.get(f"{_OFFICE}value-type")
    if element.get(_CALC_TYPE) == "error":
        return always(error_cell(shown.text or "#N/A"))
    if kind in (None, "string") and paragraphs:
        return always(shown)
    return partial(_cell, shown, font, kind, f"{_TABLE}formula" in element.attrib)


def _cell(shown: Cell, font: FormattedRun, kind: str | None, is_formula: bool, value: object) -> Cell:
    if value is None:
        return UNCOMPUTED if is_formula and not shown.text and kind != "string" else shown
    if kind in ("date", "time"):  # Calamine gives some as text, such as 36 hours.
        return date_cell(value)
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    cell = _number(float(str(value)), shown.text, kind == "percentage") if is_number else plain_cell(value)
    return struck_out(cell) if font.is_struck or shown.fault else cell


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


def _formatted(font: FormattedRun, settings: Mapping[str, str]) -> FormattedRun:
    if position := settings.get("text-position"):
        is_raised, is_lowered = (bool(re.match(start, position)) for start in ("super|[1-9]", "sub|-"))
        font = replace(font, is_raised=is_raised, is_lowered=is_lowered)
    if line := [settings[key] for key in _LINE_THROUGH if key in settings]:
        font = replace(font, is_struck="none" not in line)
    return replace(font, font=settings["font-name"].rstrip("0123456789")) if "font-name" in settings else font


def _runs(element: Element, font: FormattedRun, styles: _Styles) -> Iterator[FormattedRun]:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        yield FormattedRun(" ")
    elif element.tag.startswith(_TEXT):
        font = _formatted(font, styles.get(element.get(f"{_TEXT}style-name"), {}))
        yield replace(font, text=element.text or "")
        for child in element:
            yield from _runs(child, font, styles)
            yield replace(font, text=child.tail or "")


def _drawings(archive: Archive, holder: Element, position: Position) -> Iterator[FloatingObject]:
    for shape in (*holder, *holder.iterfind(f"{_TEXT}p/*")):
        if shape.tag.startswith(_DRAW) and (drawing := _drawing(archive, shape, position)):
            yield drawing


def _drawing(archive: Archive, shape: Element, position: Position) -> FloatingObject | None:
    """None for a mere line or box."""
    links = (one.get("{http://www.w3.org/1999/xlink}href", "") for one in shape.iter(f"{_DRAW}object"))
    objects = (archive.parts.get(archive.find(f"{link}/content.xml") or "", b"") for link in links)
    is_equation = shape.find(".//{*}math") is not None or any(b"MathML" in one[:500] for one in objects)
    text = " ".join("".join(paragraph.itertext()) for paragraph in shape.iter(f"{_TEXT}p"))
    if not text.strip() and next(shape.iter(f"{_DRAW}frame"), None) is None:
        return None
    size = _length(shape.get(f"{_SVG}width")), _length(shape.get(f"{_SVG}height"))
    return FloatingObject(position, size, is_equation, text)


def _on_the_page(
    archive: Archive, shapes: Element, rows: Sequence[Element], columns: Sequence[Element], styles: _Styles
) -> Iterator[FloatingObject]:
    """Those that are placed in centimetres, and not in a cell."""

    def edges(lines: Sequence[Element], side: str) -> list[float]:
        shown = (line if line.get(f"{_TABLE}visibility", "visible") == "visible" else None for line in lines)
        names = (None if line is None else line.get(f"{_TABLE}style-name") for line in shown)
        return list(accumulate(_length(styles.get(name, {}).get(side)) for name in names))

    bottoms, rights = edges(rows, "row-height"), edges(columns, "column-width")
    for shape in shapes:
        if drawing := _drawing(archive, shape, (0, 0)):
            x = _length(shape.get(f"{_SVG}x")) + drawing.size[0] / 2
            y = _length(shape.get(f"{_SVG}y")) + drawing.size[1] / 2
            yield replace(drawing, position=(bisect(bottoms, y) + 1, min(bisect(rights, x), MAX_COLUMNS - 1)))


def _length(text: str | None) -> float:
    """In centimetres."""
    return float(text[:-2]) * _CENTIMETRES[text[-2:]] if text and text[-2:] in _CENTIMETRES else 0
