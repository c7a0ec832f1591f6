"""Names of materials, and the givens that they stand for. No value is ever supplied from a name alone."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from grader.quantities import Given
from grader.reading.characters import normalised
from variants.importing.grid import Cell, Grid, Row
from variants.importing.headers.measures import Measure, only_measure
from variants.importing.headers.titles import Schema

_GRADE = r"(?: (?:марки |grade )?(?:[A-ZА-Я]{0,3}\d[\dA-ZА-Я]*)(?![\w.,]?\d| ?(?:[MGМГ]P?[aП]|мм|mm)))"
_GRADED_STEEL = (
    rf"\b(?i:стал[ьи]|steel|thép){_GRADE}|\b[СC]т\.? ?\d\w*|\bCT ?\d+"
    r"|(?<![A-Za-z])(?:[QS][2-4]\d5|A-?36|40Cr)|\d+号?钢"
)
_STEEL = r"\bстал[ьи]\w*|\bsteel\b|\bthép\b|钢"
_OTHERS = (
    r"\b(?:алюмини|дюрал|латун|бронз|чугун|титан|дерев|древесин|медн)\w*|\bмед[ьи]\b"
    r"|\b(?:alumini?um|duralumin|brass|bronze|copper|cast iron|titanium|magnesium|timber|wood|nhôm|đuya-?ra|gang|gỗ)\b"
    r"|\bđồng (?:thau|thanh|đỏ)\b|(?<=bằng )đồng\b|(?<=liệu: )đồng\b|(?<=liệu là )đồng\b|铝|[黄青紫]?铜|铸铁|钛"
)
_ANY = re.compile(rf"(?P<graded>{_GRADED_STEEL})|(?P<steel>(?i:{_STEEL}))|(?i:{_OTHERS})")


@dataclass(frozen=True)
class Mention:
    start: int
    end: int
    name: str  # as the table's column has it, if it does
    is_steel: bool = False
    is_graded: bool = False


def is_of_material(given: Given) -> bool:
    return Measure("MPa").fits(given.unit) or Measure("kN/m^3").fits(given.unit) or given.symbol in ("ν", "μ")


def is_strength(given: Given) -> bool:
    """All steels have much the same moduli, but each grade its own limits."""
    return Measure("MPa").fits(given.unit) and not re.match("[GE](?![A-Za-z])", given.id)


def material_key(name: str) -> str:
    return re.sub(r"[\s.]", "", normalised(name).casefold())


def mentions(text: str, names: Iterable[str] = ()) -> list[Mention]:
    """Each material in the text, in order: those that the table names, in any grammatical case, and the usual ones."""
    found = [
        Mention(*match.span(), name) for name in names for match in re.finditer(_inflected(name), text, re.I)
    ]
    # Under “Steel grade” a table has 45, where its note has “steel 45”.
    by_end = {mention.end: mention.name for mention in found}
    for match in _ANY.finditer(text):
        is_graded = match.lastgroup == "graded"
        name = by_end.get(match.end(), match[0]) if is_graded else match[0]
        found.append(Mention(*match.span(), name, bool(match.lastgroup), is_graded))
    kept: list[Mention] = []
    taken: set[int] = set()
    for mention in sorted(found, key=lambda each: each.start - each.end):
        if taken.isdisjoint(span := range(mention.start, mention.end)):
            taken.update(span)
            kept.append(mention)
    return sorted(kept, key=lambda each: each.start)


def _inflected(name: str) -> str:
    words = [
        word.rstrip("аяоеыиьй") + "[а-я]{0,3}" if re.fullmatch("[а-я]{4,}", word) else re.escape(word)
        for word in re.findall(r"[^\s.]+", normalised(name).lower())
    ]
    edge = r"[^\W\u3400-\u9fff]"
    spelt = r"\.? ?".join(words) or "(?!)"
    return rf"(?<!{edge})(?<![=\d][.,])(?<!= )(?<!=){spelt}(?!{edge}|[.,]\d)"


def tabulated(
    grids: Sequence[Grid], schema: Schema, names: Iterable[str]
) -> Iterator[tuple[str, str, Cell, Measure]]:
    """From a small table of materials anywhere in the file: the material, the given, its cell and its unit."""
    by_key = {material_key(name): name for name in names}
    for grid in grids:
        for rows in (grid.rows, grid.transposed().rows) if len(grid.rows) < 500 else ():
            titles: dict[int, tuple[str, Measure]] = {}
            for row in rows:
                name = by_key.get(material_key(next(iter(row.filled.values()))))
                if name is None:
                    titles = _titles(row, schema, titles)
                    continue
                for at, (id, measure) in titles.items():
                    if at in row.filled and at > min(row.filled):
                        yield name, id, row.cells[at], measure


def _titles(
    row: Row, schema: Schema, above: dict[int, tuple[str, Measure]]
) -> dict[int, tuple[str, Measure]]:
    if row.has_numbers:
        return above
    titles = {}
    for at, text in row.filled.items():
        if row.cells[at].fault:
            continue
        if (match := schema.match(text)) and len(match.ids) == 1:
            titles[at] = match.ids[0], match.measure
        elif at in above and (unit := only_measure(text)):
            titles[at] = above[at][0], unit
    return titles
