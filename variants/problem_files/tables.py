"""The tables that a problem file takes from the steel tables, or spells out."""

from collections.abc import Iterator, Mapping

from grader.formulas.tree import CELL, Call, Name, Node
from grader.messages import Message, Refusal, excerpt, located
from grader.tables import SHAPES, Column, Table, spelling
from grader.units import parse_unit
from variants.problem_files.fields import Fields, is_number
from variants.problem_files.quantities import check_name, symbol_for
from variants.steel_tables import steel_table, steel_table_ids

MAX_TABLES = 8
MAX_COLUMNS = 20
MAX_ROWS = 200  # a handout may have to show them all
MAX_NAME = 30
_KEYS = ("title", "credit", "shape", "columns", "rows", "doubtful")


def read_table(id: str, table: object) -> Table:
    check_name(id)
    fields = Fields(table, ("from", *_KEYS))
    if "from" in fields.raw:
        fields = Fields(steel_table(Fields(table, ("from",)).word("from", steel_table_ids())))
    listed = Fields(fields.table("columns"))
    with located("columns"):
        if not 0 < len(listed.raw) <= MAX_COLUMNS:
            raise Refusal("A table has 1 to {limit} columns.", limit=MAX_COLUMNS)
        for name in listed.raw:
            check_name(name)
        units = {name: parse_unit(listed.text(name)) for name in listed.raw}
    rows = fields.items("rows", required=True, limit=MAX_ROWS)
    names: dict[str, str] = {}
    for number, row in enumerate(rows, 1):
        with located("rows"), located(Message("row {row}", row=number)):
            if not isinstance(row, list) or len(row) != len(units) + 1 or not all(map(is_number, row[1:])):
                raise Refusal("A row is its name in quotes, and then a number for each column.")
            name = Fields({"name": row[0]}).text("name", limit=MAX_NAME)
            if not spelling(name):
                raise Refusal("“{key}” is missing.", key="name")
            if spelling(name) in names:
                raise Refusal("The name “{name}” is defined twice.", name=excerpt(name))
            names[spelling(name)] = name
    for name in fields.texts("doubtful"):
        if name not in names.values():
            raise Refusal("“{name}” is not defined here.", name=excerpt(name)).at("doubtful")
    columns = {
        name: Column(id, name, symbol_for(name), unit, tuple(unit.to_si(float(row[at])) for row in rows))
        for at, (name, unit) in enumerate(units.items(), 1)
    }
    return Table(
        id,
        fields.text("title", ""),
        tuple(names.values()),
        columns,
        fields.text("credit", ""),
        fields.word("shape", SHAPES) if "shape" in fields.raw else "",
        frozenset(fields.texts("doubtful")),
    )


def lookups(tables: Mapping[str, Table], rows: Mapping[str, Table]) -> Iterator[tuple[str, Node]]:
    """`beams.W_x` is a table's column, and `profile.W_x` its value in the row that a given or a step holds."""
    for id, table in tables.items():
        yield from ((f"{id}.{name}", column) for name, column in table.columns.items())
    for id, table in rows.items():
        yield from ((f"{id}.{name}", Call(CELL, (each, Name(id)))) for name, each in table.columns.items())
