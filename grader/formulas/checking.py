"""Refuses formulas with unknown names or mismatched dimensions, before any number is known."""

from collections.abc import Mapping

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.functions import FUNCTIONS
from grader.formulas.sorts import RATIO, TRUTH, ZERO, Sort, common_sort, expect, raised, sort_in
from grader.formulas.tree import (
    COMPARISONS,
    CONNECTIVES,
    PI,
    Amount,
    Call,
    Name,
    Negation,
    Node,
    Number,
    Operation,
    names_in,
)
from grader.messages import Refusal
from grader.tables import Column


def sort_of(node: Node, known: Mapping[str, Sort]) -> Sort:
    match node:
        case Number(value):
            return RATIO if value else ZERO
        case Amount(_, unit):
            return sort_in(unit)
        case Column():
            return sort_in(node.unit, "list")
        case Name(id):
            if id != PI and id not in known:
                raise Refusal("“{name}” is not defined here.", name=id)
            return known.get(id, RATIO)
        case Negation(operand):
            return common_sort([sort_of(operand, known)])
        case Operation():
            return _operation_sort(node, sort_of(node.left, known), sort_of(node.right, known))
        case Call(name, arguments):
            function = FUNCTIONS.get(name)
            if function is None or function.is_internal:
                raise Refusal("“{name}” is not a known function.", name=name)
            parameters = function.parameters
            if len(arguments) < 2 if parameters is None else len(arguments) != len(parameters):
                usage = f"{name}({', '.join(parameters or ('x', 'y', '…'))})"
                raise Refusal("The function is written {usage}.", usage=usage)
            return function.result([sort_of(argument, known) for argument in arguments])


def _operation_sort(node: Operation, left: Sort, right: Sort) -> Sort:
    if node.operator in CONNECTIVES:
        expect(left, TRUTH)
        expect(right, TRUTH)
        return TRUTH
    if node.operator in COMPARISONS:
        common_sort([left, right])
        return TRUTH
    if node.operator in ("+", "-"):
        return common_sort([left, right])
    if node.operator == "**":
        expect(right, RATIO)
        if names_in(node.right):
            expect(left, RATIO)
            return RATIO
        return raised(left, Formula(node.right).number({}, EXACT))
    first = raised(left, 1).dimension
    second = raised(right, 1 if node.operator == "*" else -1).dimension
    return ZERO if first is None or second is None else Sort("number", first.times(second))
