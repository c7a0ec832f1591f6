"""What givens, steps and diagrams share: a name, a label, a symbol and a unit."""

import keyword
import re
from collections.abc import Mapping
from typing import Any

from grader.formulas.tree import PI
from grader.messages import Refusal, excerpt
from grader.problem import SCHEME, Z
from grader.reading.spellings import GREEK
from grader.tables import Table
from grader.topics import DEFAULT_SETTINGS
from variants.problem_files.fields import Fields

_MAX_SYMBOL = 80
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,29}")
QUANTITY_KEYS = ("label", "symbol", "unit")
# Formulas, table columns and the answer form use these names for themselves.
_RESERVED = {PI, *dict(DEFAULT_SETTINGS.variables), SCHEME, Z, "variant", "student", "csrf_token"}


def check_name(name: str) -> None:
    if not _NAME.fullmatch(name):
        from variants.problem_files.spelling.names import latin_name

        if _NAME.fullmatch(latin := latin_name(name)):
            raise Refusal(
                "“{name}” has characters that are not Latin. Write {latin}.", name=name, latin=latin
            )
        raise Refusal(
            "“{name}” must be Latin letters, digits and _, starting with a letter.", name=excerpt(name)
        )
    if name in _RESERVED or keyword.iskeyword(name):
        raise Refusal("The name “{name}” is reserved.", name=name)


def symbol_for(id: str) -> str:
    """tau1 is τ₁, and M_R has the subscript R."""
    base, *subscripts = re.findall(r"[A-Za-z]+|\d+", id)
    return GREEK.get(base, base) + ("_{" + ",".join(subscripts) + "}" if subscripts else "")


def table_in(fields: Fields, tables: Mapping[str, Table]) -> Table | None:
    if "table" not in fields.raw:
        return None
    if (name := fields.text("table")) not in tables:
        raise Refusal("“{name}” is not defined here.", name=excerpt(name)).at("table")
    if "unit" in fields.raw:
        raise Refusal("A row of a table has no unit.").at("unit")
    return tables[name]


def read_quantity(id: str, fields: Fields, tables: Mapping[str, Table]) -> dict[str, Any]:
    check_name(id)
    symbol = fields.text("symbol", symbol_for(id), _MAX_SYMBOL)
    return {
        "id": id,
        "label": fields.text("label", ""),
        "symbol": symbol,
        "unit": fields.unit(),
        "table": table_in(fields, tables),
    }
