"""Computes a checked formula, in SI."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from grader.conventions import Convention
from grader.formulas.functions import FUNCTIONS
from grader.formulas.tree import (
    IF,
    PI,
    Amount,
    Call,
    Name,
    Negation,
    Node,
    Number,
    Operation,
    Value,
    names_in,
    walk,
)
from grader.messages import Refusal
from grader.tables import Column
from grader.units import EPSILON, Dimension

Values = Mapping[str, Value]
# Sorts are checked on load, so the parts need no static type.
_Compiled = Callable[[Values, Convention], Any]


def _sum(left: float, right: float) -> float:
    total = left + right
    # Loads that cancel must give 0, not 2e-13.
    return 0.0 if abs(total) < 1e-11 * abs(left) else total


def _at_most(left: float, right: float) -> bool:
    return left <= right or math.isclose(left, right, rel_tol=EPSILON)


_OPERATIONS: dict[str, Callable[[Any, Any], Value]] = {
    "+": _sum,
    "-": lambda left, right: _sum(left, -right),
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "<=": _at_most,
    ">=": lambda left, right: _at_most(right, left),
    "<": lambda left, right: not _at_most(right, left),
    ">": lambda left, right: not _at_most(left, right),
    "and": operator.and_,
    "or": operator.or_,
}


class Formula:
    def __init__(self, tree: Node, dimension: Dimension | None = None) -> None:
        self.tree, self.dimension = tree, dimension

    @cached_property
    def names(self) -> tuple[str, ...]:
        return names_in(self.tree)

    @cached_property
    def shortcuts(self) -> Convention:
        """The textbook roundings that would change this formula."""
        called = (FUNCTIONS[node.function] for node in walk(self.tree) if isinstance(node, Call))
        return frozenset(function.shortcut for function in called if function.shortcut)

    @cached_property
    def _compiled(self) -> _Compiled:
        return _compile(self.tree)

    def value(self, values: Values, convention: Convention) -> Value:
        try:
            result: Value = self._compiled(values, convention)
        except (ArithmeticError, ValueError):
            result = math.nan
        if isinstance(result, float) and not math.isfinite(result):
            raise Refusal("The formula has no finite value for these numbers.")
        return result

    def number(self, values: Values, convention: Convention) -> float:
        return as_number(self.value(values, convention))


def as_number(value: Value) -> float:
    if isinstance(value, tuple):
        raise TypeError("a list stands where the sort check allowed only a number")
    return float(value)


def _compile(node: Node) -> _Compiled:
    match node:
        case Number(value):
            return lambda values, convention: value
        case Amount(value, unit):
            return _compile(Number(unit.to_si(value)))
        case Column():
            return lambda values, convention: node.values
        case Call(name, arguments) if name == IF:
            holds, yes, no = map(_compile, arguments)
            return lambda values, convention: (yes if holds(values, convention) else no)(values, convention)
        case Name(id) if id == PI:
            return lambda values, convention: math.pi
        case Name(id):
            return lambda values, convention: values[id]
        case Negation(operand):
            inner = _compile(operand)
            return lambda values, convention: 0.0 - inner(values, convention)
        case Operation(symbol, left, right):
            apply, first, second = _OPERATIONS[symbol], _compile(left), _compile(right)
            return lambda values, convention: apply(first(values, convention), second(values, convention))
        case Call(name, arguments):
            compute, shortcut = FUNCTIONS[name].compute, FUNCTIONS[name].shortcut
            parts = [_compile(argument) for argument in arguments]
            if shortcut is None:
                return lambda values, convention: compute(*[part(values, convention) for part in parts])
            return lambda values, convention: compute(
                *[part(values, convention) for part in parts], rounded=shortcut in convention
            )
    raise TypeError(node)
