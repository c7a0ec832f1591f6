"""The tables of a Word document."""

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from grader.messages import Message
from variants.tables.formats.values import raised, text_cell
from variants.tables.grid import Budget, Cell, Grid, Row, RowCollector, cleaned

# Old booklets set Greek in the Symbol font, where q shows as θ.
_SYMBOL_FONT = str.maketrans("abcdefghjklmnpqrstwxyDFGQSW\xb4\xd7", "αβχδεφγηϕκλμνπθρστωξψΔΦΓΘΣΩ×·")
_SIGNS = {"tab": " ", "br": " ", "cr": " ", "p": " ", "noBreakHyphen": "-"}
_UNSEEN = {"del", "moveFrom", "pPr", "rPr", "tcPr", "tbl", "drawing", "pict", "Fallback"}
_UNSEEN_VALUE = Cell("…", fault=Message("The cell holds a picture or an embedded formula. Type it as text."))


def read_docx(body: bytes) -> list[Grid]:
    blocks = list(_inside(fromstring(body), "p", "tbl"))
    budget = Budget()
    grids: list[Grid] = []
    for position, block in enumerate(blocks):
        # Those above the table come last, so that its title wins over a note.
        around = blocks[position + 1 : position + 3] + blocks[max(position - 3, 0) : position]
        for table in (
            block.iterfind(".//{*}tbl") if _name(block) == "p" else (block, *block.findall(".//{*}tbl"))
        ):
            captions = tuple(filter(None, (cleaned(_text(paragraph)) for paragraph in around)))
            rows = _rows(table, RowCollector(budget))
            grids.append(Grid(str(len(grids) + 1), rows, is_in_document=True, captions=captions))
    return grids


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _inside(element: Element, *names: str) -> Iterator[Element]:
    """The outermost elements of those names, through any wrappers."""
    for child in element:
        if _name(child) in names:
            yield child
        else:
            yield from _inside(child, *names)


def _setting(element: Element, path: str, attribute: str = "val") -> str | None:
    found = element.find("/".join("{*}" + name for name in path.split("/")))
    if found is None:
        return None
    return next((value for key, value in found.attrib.items() if key.endswith("}" + attribute)), "")


def _rows(table: Element, collector: RowCollector) -> tuple[Row, ...]:
    merges: list[tuple[range, range]] = []
    open_merges: dict[int, int] = {}
    list_items: Counter[str] = Counter()
    rows = (row for row in _inside(table, "tr") if _setting(row, "trPr/del") is None)
    for number, row in enumerate(rows, 1):
        index = int(_setting(row, "trPr/gridBefore") or 0)
        for element in _inside(row, "tc"):
            width = int(_setting(element, "tcPr/gridSpan") or 1)
            if _setting(element, "tcPr/vMerge") in ("", "continue") and index in open_merges:
                numbers, indexes = merges[open_merges[index]]
                merges[open_merges[index]] = range(numbers.start, number + 1), indexes
            else:
                collector.put(number, index, _cell(element, list_items))
                open_merges[index] = len(merges)
                merges.append((range(number, number + 1), range(index, index + width)))
            index += width
    return collector.rows(merge for merge in merges if len(merge[0]) * len(merge[1]) > 1)


def _cell(element: Element, list_items: Counter[str]) -> Cell:
    cell = text_cell(_text(element))
    if cell.text:
        return cell
    # A column numbered by Word's own list holds no text.
    if (numbering := _setting(element, "p/pPr/numPr/numId")) and numbering != "0":
        list_items[numbering] += 1
        return Cell(str(list_items[numbering]), is_counted=True)
    has_picture = any(_name(inner) in ("object", "drawing", "pict") for inner in element.iter())
    return _UNSEEN_VALUE if has_picture else cell


def _text(element: Element) -> str:
    name = _name(element)
    if name in _UNSEEN or (name == "r" and _setting(element, "rPr/vanish") in ("", "1", "true")):
        return ""
    if name == "t":
        return "".join(
            _from_symbol_font(char) if "\uf020" <= char <= "\uf0ff" else char for char in element.text or ""
        )
    if name == "sym":
        code = next(value for key, value in element.attrib.items() if key.endswith("}char"))
        return _from_symbol_font(chr(int(code, 16)))
    text = _SIGNS.get(name, "") + "".join(map(_text, element))
    if name == "r" and _setting(element, "rPr/rFonts", "ascii") == "Symbol":
        text = text.translate(_SYMBOL_FONT)
    if name == "sup" or (name == "r" and _setting(element, "rPr/vertAlign") == "superscript"):
        return raised(text)
    # In an equation, the two parts of a fraction must not run together.
    return "/" + text if name == "den" else text


def _from_symbol_font(char: str) -> str:
    return chr(ord(char) & 0xFF).translate(_SYMBOL_FONT)
