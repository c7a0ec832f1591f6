"""The numbers of Word's automatic lists, which the file does not hold."""

import re
from collections import defaultdict
from collections.abc import Iterable
from string import ascii_lowercase

from grader.messages import Message
from variants.importing.formats.word.markup import Element, Styles, attribute, setting
from variants.importing.grid import Cell, cleaned

_ALPHABETS = {"letter": ascii_lowercase, "russian": "абвгдежзиклмнопрстуфхцчшщыэюя"}
_DEEPEST = 8
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")

UNCLEAR_NUMBERING = Message("Word's automatic numbering in the cell cannot be read. Type it as text.")


def list_labels(paragraphs: Iterable[Element], numbering: Element, styles: Styles) -> dict[Element, Cell]:
    """What stands before each paragraph that is in a list. A list runs on through the whole document."""
    lists = _Lists(numbering)
    labels = {}
    for paragraph in paragraphs:
        item = styles.list_of(paragraph)
        if item.get("numId", "0") not in ("", "0"):
            labels[paragraph] = lists.next_label(item["numId"], int(item.get("ilvl") or 0))
    return labels


class _Lists:
    def __init__(self, numbering: Element) -> None:
        shared = {
            attribute(one, "abstractNumId"): _levels(one, "{*}lvl")
            for one in numbering.iterfind("{*}abstractNum")
        }
        self._levels: dict[str, dict[int, Element]] = {}
        self._restarts: dict[tuple[str, int], int] = {}
        self._family: dict[str, str] = {}  # lists of one family share their count
        for one in numbering.iterfind("{*}num"):
            id, family = attribute(one, "numId"), setting(one, "abstractNumId") or ""
            self._family[id] = f"family {family}"
            self._levels[id] = shared.get(family, {}) | _levels(one, "{*}lvlOverride/{*}lvl")
            for depth, override in _levels(one, "{*}lvlOverride").items():
                if start := setting(override, "startOverride") or setting(override, "lvl/start"):
                    self._restarts[id, depth] = int(start)
        self._counts: dict[str, dict[int, int]] = defaultdict(dict)

    def next_label(self, id: str, depth: int) -> Cell:
        depth = min(max(depth, 0), _DEEPEST)
        levels, counts = self._levels.get(id, {}), self._counts[self._family.get(id, id)]

        def start(depth: int) -> int:
            return int(setting(levels[depth], "start") or 0) if depth in levels else 1

        counts[depth] = self._restarts.pop((id, depth), counts.get(depth, start(depth) - 1) + 1)
        for deeper in [one for one in counts if one > depth]:
            del counts[deeper]
        if depth not in levels:
            return Cell(str(counts[depth]), is_counted=True)

        def number(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            return _written(counts.get(at, start(at)), setting(levels[at], "numFmt") if at in levels else "")

        pattern = setting(levels[depth], "lvlText")
        text = re.sub("%([1-9])", number, f"%{depth + 1}" if pattern is None else pattern[:100])
        if setting(levels[depth], "numFmt") == "bullet":
            return Cell("-" if text and text in "-−–—\uf02d\uf0be" else "")
        return Cell(cleaned(text).strip("().、"), fault=UNCLEAR_NUMBERING if "…" in text else None)


def _levels(element: Element, path: str) -> dict[int, Element]:
    levels = {int(attribute(one, "ilvl") or 0): one for one in element.iterfind(path)}
    return {depth: one for depth, one in levels.items() if 0 <= depth <= _DEEPEST}


def _written(number: int, form: str | None) -> str:
    form = (form or "decimal").lower()
    if form == "none":
        return ""
    if form.startswith("decimal"):
        return f"{number:02}" if form == "decimalzero" else str(number)
    kind = form.replace("upper", "").replace("lower", "")
    if kind == "roman" and 0 < number < 90:
        tens = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx")[number // 10]
        text = tens + _ROMAN_UNITS[number % 10]
    elif 0 < number <= len(_ALPHABETS.get(kind, "")):
        text = _ALPHABETS[kind][number - 1]
    else:
        return "…"
    return text.upper() if "upper" in form else text
