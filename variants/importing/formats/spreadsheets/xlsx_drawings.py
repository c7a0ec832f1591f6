"""The pictures, text boxes and equations above an Excel sheet."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from variants.importing.formats.archives import Archive
from variants.importing.formats.spreadsheets.workbooks import FloatingObject

_EMU_PER_CM = 360_000
# Stands in for the size of a cell where an anchor does not state its own size. In EMU.
_USUAL_CELL = {"col": 640_000, "row": 190_000}
_EQUATION_EDITORS = re.compile("equation|mathtype|mathdocument", re.IGNORECASE)


def drawings_on(archive: Archive, part: str, sheet: Element) -> Iterator[FloatingObject]:
    canvas = archive.xml(archive.linked("drawing", part))
    for anchor in (*canvas.iterfind(".//{*}from/.."), *canvas.iterfind(".//{*}absoluteAnchor")):
        is_equation = anchor.find(".//{*}oMath") is not None
        paragraphs = () if is_equation else anchor.iterfind(".//{*}p")
        text = " ".join("".join(run.text or "" for run in one.iterfind(".//{*}t")) for one in paragraphs)
        if is_equation or text.strip() or anchor.find(".//{*}pic") is not None:
            yield _drawing(anchor, is_equation, text)
    objects = sheet.findall(".//{*}oleObject")
    has_equations = any(_is_equation(one) for one in objects)
    anchored = [(one, anchor) for one in objects for anchor in one.iterfind(".//{*}anchor")]
    yield from (_drawing(anchor, _is_equation(one)) for one, anchor in anchored)
    if objects and not anchored:
        # Excel 2007 places its objects in VML only, which is not always well-formed.
        shapes = archive.parts.get(archive.linked("vmlDrawing", part) or "", b"")
        places = re.findall(rb'ObjectType="Pict">.{0,300}?Anchor>([\d,\s]{1,200})<', shapes, re.DOTALL)
        if not places:
            yield FloatingObject(None, (0, 0), has_equations)
        for corners in places:
            left, _, top, _, right, _, bottom, _ = map(int, corners.split(b","))
            size = (right - left) * _USUAL_CELL["col"], (bottom - top) * _USUAL_CELL["row"]
            middle = (top + bottom) // 2 + 1, (left + right) // 2
            yield FloatingObject(middle, (size[0] / _EMU_PER_CM, size[1] / _EMU_PER_CM), has_equations)


def _is_equation(embedded: Element) -> bool:
    return bool(_EQUATION_EDITORS.search(embedded.get("progId", "")))


def _drawing(anchor: Element, is_equation: bool, text: str = "") -> FloatingObject:
    (column, width), (row, height) = _span(anchor, "col", "cx"), _span(anchor, "row", "cy")
    position = None if anchor.find("{*}from") is None else (row + 1, column)
    return FloatingObject(position, (width / _EMU_PER_CM, height / _EMU_PER_CM), is_equation, text)


def _span(anchor: Element, axis: str, side: str) -> tuple[int, int]:
    """The column or row under the middle of a drawing, and the drawing's length that way."""

    def number(corner: str, name: str) -> int:
        return int(anchor.findtext(f"{{*}}{corner}/{{*}}{name}") or 0)

    first, last, overhang = number("from", axis), number("to", axis), number("to", f"{axis}Off")
    stated = anchor.find(f".//{{*}}ext[@{side}]")
    length = 0 if stated is None else int(stated.attrib[side])
    if last <= first:
        return first, length
    length = length or (last - first) * _USUAL_CELL[axis] + overhang - number("from", f"{axis}Off")
    return last if overhang > length / 2 else (first + last) // 2, length
