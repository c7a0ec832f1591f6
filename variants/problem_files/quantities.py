"""Givens, steps and diagrams, each read from its table."""

import keyword
import re
from collections.abc import Mapping
from typing import Any

from grader.formulas.sorts import TRUTH, Sort, sort_in
from grader.formulas.tree import PI, Name
from grader.messages import Message, Refusal, excerpt, located
from grader.problem import SCHEME, Diagram, Given, Kind, Step
from variants.problem_files.fields import Fields, is_number
from variants.problem_files.scope import CUT_SIGN, Scope

# Formulas, table columns and the answer form use these names for themselves.
_RESERVED = {PI, CUT_SIGN, SCHEME, "z", "variant", "student", "csrf_token"}
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "eta": "η",
    "theta": "θ", "lambda": "λ", "nu": "ν", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "omega": "ω",
}  # fmt: skip
_QUANTITY_KEYS = ("label", "symbol", "unit")
_STEP_KEYS = (*_QUANTITY_KEYS, "formula", "kind", "points", "floor", "heading", "explanation", "balance")


def check_name(name: str) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,29}", name):
        raise Refusal(
            Message(
                "“{name}” must be Latin letters, digits and _, starting with a letter.", name=excerpt(name)
            )
        )
    if name in _RESERVED or keyword.iskeyword(name):
        raise Refusal(Message("The name “{name}” is reserved.", name=name))


def _symbol_for(id: str) -> str:
    """tau1 is τ₁, and M_R has the subscript R."""
    base, *subscripts = re.findall(r"[A-Za-z]+|\d+", id)
    return _GREEK.get(base, base) + ("_{" + ",".join(subscripts) + "}" if subscripts else "")


def _quantity(id: str, fields: Fields) -> dict[str, Any]:
    check_name(id)
    symbol = fields.text("symbol", _symbol_for(id))
    return {"id": id, "label": fields.text("label", ""), "symbol": symbol, "unit": fields.unit()}


def read_given(id: str, table: object) -> Given:
    fields = Fields(table, (*_QUANTITY_KEYS, "default", "above", "at_least", "names"))
    listed = fields.raw.get("default")
    is_list = isinstance(listed, list) and listed and all(map(is_number, listed))
    given = Given(
        **_quantity(id, fields),
        default=tuple(map(float, fields.items("default"))) if is_list else fields.optional_number("default"),
        above=fields.optional_number("above"),
        at_least=fields.optional_number("at_least"),
        names=fields.texts("names"),
    )
    if given.default is not None:
        with located("default"):
            given.check(given.default)
    return given


def given_sort(given: Given) -> Sort:
    return sort_in(given.unit, "list" if given.is_list else "number")


def step_sort(table: object) -> Sort | None:
    """What a step declares itself to be. A note declares nothing, and no formula may read it."""
    fields = Fields(table, _STEP_KEYS)
    kind = fields.word("kind", tuple(Kind), Kind.NUMBER)
    return None if kind == Kind.NOTE else TRUTH if kind == Kind.YES_NO else sort_in(fields.unit())


def read_step(id: str, table: object, scope: Scope) -> Step:
    fields = Fields(table, _STEP_KEYS)
    kind = Kind(fields.text("kind", Kind.NUMBER))
    step = Step(
        **_quantity(id, fields),
        formula=scope.formula(fields, "formula", scope.sorts.get(id)),
        kind=kind,
        points=0 if kind is Kind.NOTE else fields.number("points", 1, at_least=0),
        floor=fields.number("floor", 0, at_least=0),
        heading=fields.text("heading", ""),
        explanation=scope.text(fields, "explanation", ""),
        balance=scope.formula(fields, "balance", None) if "balance" in fields.raw else None,
    )
    if step.points and not step.label:
        raise Refusal(Message("“{key}” is missing.", key="label"))
    return step


def read_diagram(id: str, table: object, scope: Scope, steps: Mapping[str, Step]) -> Diagram:
    fields = Fields(table, (*_QUANTITY_KEYS, "pieces"))
    wanted = sort_in(fields.unit())
    pieces = []
    for piece in fields.items("pieces", required=True):
        ends = piece if isinstance(piece, list) and len(piece) == 2 else [piece, piece]
        start, end = (scope.formula(Fields({"pieces": text}), "pieces", wanted) for text in ends)
        pieces.append((start, end))
    named = [end.tree.id for piece in pieces for end in piece if isinstance(end.tree, Name)]
    ordinates = tuple(dict.fromkeys(name for name in named if name in steps))
    return Diagram(**_quantity(id, fields), pieces=tuple(pieces), ordinates=ordinates)
