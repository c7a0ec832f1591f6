"""A given, read from its table."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from grader.formulas.sorts import Sort, sort_in
from grader.messages import Refusal, located
from grader.quantities import Given
from grader.tables import Table
from variants.problem_files.fields import Fields, is_number
from variants.problem_files.quantities import QUANTITY_KEYS, read_quantity

MAX_VALUES = 10_000
_KEYS = (*QUANTITY_KEYS, "default", "above", "at_least", "names", "range", "choices", "schemes", "table")


def read_given(id: str, table: object, tables: Mapping[str, Table]) -> Given:
    fields = Fields(table, _KEYS)
    quantity = read_quantity(id, fields, tables)
    if quantity["table"]:
        return _read_row(
            quantity, Fields(table, ("table", "label", "symbol", "default", "names", "choices", "schemes"))
        )
    pool = _read_pool(fields)
    listed = fields.raw.get("default")
    is_list = isinstance(listed, list) and listed and all(map(is_number, listed))
    given = Given(
        **quantity,
        default=fields.numbers("default") if is_list else fields.optional_number("default"),
        above=fields.optional_number("above"),
        at_least=fields.optional_number("at_least"),
        names=fields.texts("names"),
        pool=pool,
    )
    if given.default is not None:
        with located("default"):
            given.check(given.default)
    with located("range" if "range" in fields.raw else "choices"):
        if given.pool and given.is_list:
            raise Refusal("A list of sizes cannot be drawn at random.")
        given.check(pool)
    return given


def _read_row(quantity: dict[str, Any], fields: Fields) -> Given:
    """Without `choices` or a default, random variants draw from the whole table."""
    table: Table = quantity["table"]

    def name(key: str, text: str) -> str:
        with located(key):
            return table.name_at(table.position_of(text))

    default = name("default", fields.text("default")) if "default" in fields.raw else None
    pool = tuple(dict.fromkeys(name("choices", text) for text in fields.texts("choices")))
    return Given(
        **quantity,
        default=default,
        names=fields.texts("names"),
        pool=pool or (() if default else table.names),
    )


def given_sort(given: Given) -> Sort:
    return sort_in(given.unit, "list" if given.is_list else "number")


def _read_pool(fields: Fields) -> tuple[float, ...]:
    if "range" not in fields.raw:
        return tuple(dict.fromkeys(fields.numbers("choices")))
    if "choices" in fields.raw:
        raise Refusal("Give either a range or choices, not both.")
    with located("range"):
        span = Fields(fields.raw["range"], ("from", "to", "step"))
        # Decimals, so that 0.1 + 0.2 is printed as 0.3.
        low, high, step = (Decimal(repr(span.number(key))) for key in ("from", "to", "step"))
        if step <= 0 or high < low:
            raise Refusal("A range runs upward, by a step greater than zero.")
        count = int((high - low) / step) + 1
        if count > MAX_VALUES:
            raise Refusal("A range may hold at most {limit} values. Take a larger step.", limit=MAX_VALUES)
        return tuple(float(low + step * index) for index in range(count))
