"""The figures that a key takes from tables. Books differ in their last digits, so the statement shows them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from grader.formulas.evaluation import as_number
from grader.formulas.tree import CELL, Call, Name, walk
from grader.messages import Message
from grader.problem import ResolvedProblem
from grader.quantities import Given, Quantity
from grader.solving import Variant
from grader.tables import Column, Table, index_of, spelling
from sheets.text import (
    GIVEN_DIGITS,
    Text,
    as_plain,
    label_of,
    plain,
    symbol_of,
    unit_text,
    value_text,
    with_symbols,
)
from sheets.translation import _, pgettext, translate, translated

# Letters that differ from book to book.
_FROM_BACK = Message("distance from the profile's back to its centroid")
_OF_WEB_AND_FLANGES = {
    "s": Message("thickness of the web"),
    "t": Message("mean thickness of a flange"),
    "S_x": Message("static moment of half the section"),
    "z_0": _FROM_BACK,
}
_MEANINGS = {
    "i-beam": _OF_WEB_AND_FLANGES,
    "channel": _OF_WEB_AND_FLANGES,
    "angle": {
        **dict.fromkeys(("s", "t"), Message("thickness of a leg")),
        "z_0": _FROM_BACK,
        "I_xy": Message("product of inertia, without its sign"),
    },
}


@dataclass(frozen=True)
class StatedTable:
    title: str
    corner: str  # over the rows' names
    columns: list[tuple[Text, str]]  # a symbol and a unit
    rows: list[list[str]]  # each begins with its name
    legend: Text


def stated_tables(variant: Variant) -> list[StatedTable]:
    """Each is whole, so that it does not give the student's choice away."""
    if not variant.problem.tables:
        return []
    read = _columns_read(variant.layout).get(None, frozenset())
    return [
        stated_table(table, columns, variant)
        for table in variant.problem.tables.values()
        if (columns := _among(read, table))
    ]


def stated_table(table: Table, columns: list[Column], variant: Variant | None = None) -> StatedTable:
    """With a variant, it has the symbols of that variant's course."""
    corner, first = pgettext("of a profile", "No."), columns[0]
    names = list(table.names)
    if not table.shape and columns[1:] and _names_rows(first, table):
        # A table to interpolate in: its argument heads the rows.
        corner = ", ".join(filter(None, (as_plain(_symbol(variant, first)), unit_text(first.unit))))
        names, columns = [_figure(first, at) for at in range(len(names))], columns[1:]
    return StatedTable(
        translated(table.title) or _("Table"),
        corner,
        [(_symbol(variant, each), unit_text(each.unit)) for each in columns],
        [[name, *(_figure(each, at) for each in columns)] for at, name in enumerate(names)],
        _legend(variant, ((table, each) for each in columns)),
    )


def _names_rows(column: Column, table: Table) -> bool:
    figures = (f"{column.unit.from_si(value):.{GIVEN_DIGITS}g}" for value in column.values)
    return list(map(spelling, table.names)) == list(figures)


def stated_row(variant: Variant, given: Given) -> Text:
    """Channel: No. 20a (Channels, GB/T 706-2008): h = 200 mm; A = 28.837 cm²"""
    assert given.table
    at = index_of(as_number(variant.values[given.id]), len(given.table.names))
    name, title = given.table.names[at], translated(given.table.title)
    is_number = name[0].isdigit() and given.table.shape != "angle"
    line = (label_of(given) or symbol_of(given) or plain(given.id)) + plain(" ")
    line += plain((_("No. {name}", name=name) if is_number else name) + (f" ({title})" if title else ""))
    for index, column in enumerate(_columns_of(variant, given)):
        amount = f"{_figure(column, at)}\u00a0{unit_text(column.unit)}".strip()
        line += plain("; " if index else ": ") + _symbol(variant, column) + plain(f"\u00a0=\u00a0{amount}")
    return line


def legend_of_rows(variant: Variant) -> Text:
    givens = variant.layout.givens.values()
    return _legend(variant, ((x.table, each) for x in givens if x.table for each in _columns_of(variant, x)))


def _legend(variant: Variant | None, columns: Iterable[tuple[Table, Column]]) -> Text:
    meanings: dict[Text, dict[str, None]] = {}
    for table, column in columns:
        if meaning := _MEANINGS.get(table.shape, {}).get(column.name):
            meanings.setdefault(_symbol(variant, column), {})[translate(meaning)] = None
    legend: Text = ()
    for symbol, texts in meanings.items():
        legend += plain("; " if legend else "") + symbol + with_symbols(" — " + " / ".join(texts))
    return legend


def _columns_of(variant: Variant, given: Given) -> list[Column]:
    assert given.table
    return _among(_columns_read(variant.layout).get(given.id, frozenset()), given.table)


def _among(read: frozenset[Column], table: Table) -> list[Column]:
    return [column for column in table.columns.values() if column in read]


@lru_cache(maxsize=256)
def _columns_read(layout: ResolvedProblem) -> Mapping[str | None, frozenset[Column]]:
    """By the given whose row is read. Under None are those of which any row may be needed."""
    holders = {id for id, each in layout.quantities.items() if each.table}
    read: dict[str | None, set[Column]] = {}
    for step in layout.steps.values():
        # A written route is parsed only when it is needed, and few of them read a table.
        routes = (each for each in step.routes if not holders.isdisjoint(each.names))
        mentions: Counter[Column] = Counter()
        for node in (node for formula in (step.formula, *routes) for node in walk(formula.tree)):
            match node:
                case Call(function, (Column() as column, Name(id))) if function == CELL and (
                    id in holders and id in layout.givens
                ):
                    read.setdefault(id, set()).add(column)
                    mentions[column] -= 1
                case Column():
                    mentions[node] += 1
        read.setdefault(None, set()).update(+mentions)
    return {id: frozenset(columns) for id, columns in read.items()}


def _symbol(variant: Variant | None, column: Column) -> Text:
    quantity = Quantity(id=column.name, label="", symbol=column.symbol, unit=column.unit)
    return symbol_of(quantity.in_notation(variant.signs, variant.layout.sign_rules) if variant else quantity)


def _figure(column: Column, at: int) -> str:
    return value_text(column.unit.from_si(column.values[at]), GIVEN_DIGITS)
