"""What an Excel workbook shows beyond its values: number formats, formatted text, hidden rows and merges."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from variants.importing.formats.archives import Archive
from variants.importing.formats.runs import EMBEDDED, FormattedRun, cell_of, struck_out, unread
from variants.importing.formats.spreadsheets.workbooks import (
    Extent,
    Look,
    Position,
    Showing,
    always,
    plain_cell,
    read_workbook,
)
from variants.importing.formats.spreadsheets.xlsx_drawings import drawings_on
from variants.importing.formats.values import UNCOMPUTED, date_cell
from variants.importing.grid import Cell, Grid, column_index

# The built-in formats that change how a number is read. A file names them by id alone.
_BUILT_IN = {
    **dict.fromkeys((1, 3, 37, 38, 59, 61), "0"),
    **dict.fromkeys((2, 4, 39, 40, 60, 62), "0.00"),
    **dict.fromkeys((9, 10, 67, 68), "0%"),
}
# Of Chinese, Japanese, Korean and Thai Excel.
_ASIAN_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
_PLAIN = FormattedRun("")
_YES = ("1", "true")


@dataclass(frozen=True)
class _Style:
    number_format: str = "General"
    font: FormattedRun = _PLAIN
    first_day: datetime | None = None  # if the format is a date's

    def cell(self, value: object) -> Cell:
        if isinstance(value, str):
            return plain_cell(value) if self.font.is_plain else cell_of([replace(self.font, text=value)])
        if self.first_day and isinstance(value, int | float):
            cell = date_cell(self.first_day + timedelta(value) if 0 <= value < 2_900_000 else "###")
        else:
            cell = plain_cell(value, self.number_format)
        return struck_out(cell) if self.font.is_struck else cell


def read_xlsx(archive: Archive, main: str) -> list[Grid]:
    book, links, extent, looks = _Book(archive, main), archive.links(main), Extent(), {}
    for sheet in archive.xml(main).iterfind("{*}sheets/{*}sheet"):
        extent.take_sheet()
        _, part = links[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        source = archive.xml(part)
        look = looks[sheet.attrib["name"]] = book.look_of(source, extent)
        look.drawings = list(drawings_on(archive, part, source))
    return read_workbook(archive, looks)


class _Book:
    def __init__(self, archive: Archive, main: str) -> None:
        def part(kind: str) -> Element:
            if linked := archive.linked(kind, main):  # Calamine knows it only by its usual name.
                archive.copy(linked, posixpath.join(posixpath.dirname(main), f"{kind}.xml"))
            return archive.xml(archive.find(f"{kind}.xml", main))

        settings = {key: value for element in archive.xml(main) for key, value in element.attrib.items()}
        # A program that cannot compute formulas saves 0 for each, and asks Excel to compute them on opening.
        self._zeros_are_stand_ins = settings.get("fullCalcOnLoad") in _YES
        first_day = datetime.fromisoformat("1904-01-01" if settings.get("date1904") in _YES else "1899-12-30")
        self._styles = dict(enumerate(_styles(part("styles"), first_day)))
        self._strings = part("sharedStrings").findall("{*}si")
        self._formatted: dict[tuple[Element, FormattedRun], Showing] = {}

    def look_of(self, sheet: Element, extent: Extent) -> Look:
        look, number, index = Look(), 0, -1
        for element in sheet.iter():
            name = element.tag.rpartition("}")[2]
            if name == "row":
                number, index = int(element.get("r") or number + 1), -1
                if element.get("hidden") in _YES:
                    look.hidden_rows.add(number)
            elif name == "c":
                position = _position(element.attrib["r"]) if "r" in element.attrib else (number, index + 1)
                index = position[1]
                if len(element):
                    extent.take_cell(*position, is_filled=bool(element[-1].text or len(element[-1])))
                    look.showings[position] = self._showing(element)
            elif name == "mergeCell":
                corners = [_position(corner) for corner in element.attrib["ref"].split(":")]
                (top, left), (bottom, right) = corners[0], corners[-1]
                look.merges.append((range(top, bottom + 1), range(left, right + 1)))
        return look

    def _showing(self, cell: Element) -> Showing:
        children = {child.tag.rpartition("}")[2]: child for child in cell}
        kind, stored = cell.get("t"), (children["v"].text or "") if "v" in children else None
        formula = (children["f"].text or "") if "f" in children else None
        # Excel and WPS each have their own way to put a picture in a cell.
        if (kind == "e" and "vm" in cell.attrib) or "DISPIMG(" in (formula or ""):
            return always(cell_of([unread(EMBEDDED)]))
        if formula is not None and "is" not in children:
            is_missing = stored is None or (not stored and kind != "str")
            if is_missing or (self._zeros_are_stand_ins and stored == "0"):
                return always(UNCOMPUTED)
        style = self._styles.get(int(cell.get("s") or 0)) or _Style()
        string = self._strings[int(stored)] if kind == "s" and stored else children.get("is")
        if string is None or (len(string) == 1 and string[0].tag.endswith("}t")):
            return style.cell
        key = string, style.font
        if key not in self._formatted:
            self._formatted[key] = always(cell_of(_runs(string, style.font)))
        return self._formatted[key]


def _styles(sheet: Element, first_day: datetime) -> Iterator[_Style]:
    own = {
        int(one.attrib["numFmtId"]): one.get("formatCode") or "General"
        for one in sheet.iterfind("{*}numFmts/{*}numFmt")
    }
    fonts = dict(enumerate(map(_font, sheet.iterfind("{*}fonts/{*}font"))))
    for style in sheet.iterfind("{*}cellXfs/{*}xf"):
        id = int(style.get("numFmtId") or 0)
        yield _Style(
            own.get(id) or _BUILT_IN.get(id, "General"),
            fonts.get(int(style.get("fontId") or 0), _PLAIN),
            first_day if id in _ASIAN_DATES and id not in own else None,
        )


def _font(font: Element) -> FormattedRun:
    settings = {child.tag.rpartition("}")[2]: child.get("val", "1") for child in font}
    return FormattedRun(
        "",
        is_raised=settings.get("vertAlign") == "superscript",
        is_lowered=settings.get("vertAlign") == "subscript",
        is_struck=settings.get("strike") in _YES,
        font=settings.get("rFont") or settings.get("name", ""),
    )


def _runs(string: Element, cell_font: FormattedRun) -> Iterator[FormattedRun]:
    for child in string:
        text = child if child.tag.endswith("}t") else child.find("{*}t")
        if text is not None and not child.tag.endswith("}rPh"):  # which is a guide to pronunciation
            own_font = child.find("{*}rPr")
            unescaped = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text.text or "")
            yield replace(cell_font if own_font is None else _font(own_font), text=unescaped)


def _position(reference: str) -> Position:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), column_index(letters[:10].replace("$", ""))
