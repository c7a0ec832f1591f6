"""Text to tree, through Python's parser and a short list of node types."""

import ast
import math
import re
from functools import lru_cache, reduce

from grader.formulas.tree import IF, Amount, Call, Name, Negation, Node, Number, Operation
from grader.messages import Refusal, excerpt
from grader.units import parse_unit

MAX_LENGTH = 500
MAX_DEPTH = 40
MAX_WRITTEN_DEPTH = 200
TYPOGRAPHIC = str.maketrans({"−": "-", "–": "-", "—": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">="})
_AMOUNT = re.compile(r"(-?)(\d{1,15}(?:\.\d+)?) ?(\D.*)")
_NUMBER_THEN_WORD = re.compile(r"(?<![\w'.])\d[\d.]* ?(?!e[-+\d]|(?:if|else|and|or)\b)[^\W\d]")

_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.And: "and",
    ast.Or: "or",
}


@lru_cache(maxsize=4096)
def parse_formula(text: str, is_limited: bool = True) -> Node:
    """The limits are for what people write. A structure has its own."""
    if is_limited and len(text) > MAX_LENGTH:
        raise Refusal("A formula may have at most {limit} characters.", limit=MAX_LENGTH)
    text = text.translate(TYPOGRAPHIC)
    try:
        # Python's own ^ binds looser than *, so it is rewritten before parsing.
        expression = ast.parse(" ".join(text.replace("^", "**").split()), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        if _NUMBER_THEN_WORD.search(text):
            raise Refusal(
                "“{text}” is not a complete formula. Write a product as 2 * a, and a number with its unit "
                "in single quotes, as '2 m'.",
                text=excerpt(text),
            ) from None
        raise Refusal("“{text}” is not a complete formula.", text=excerpt(text)) from None
    return _converted(expression.body, MAX_DEPTH if is_limited else MAX_WRITTEN_DEPTH)


def _converted(node: ast.expr, depth_left: int) -> Node:
    if depth_left == 0:
        raise Refusal("A formula may nest at most {limit} levels deep.", limit=MAX_DEPTH)

    def child(part: ast.expr) -> Node:
        return _converted(part, depth_left - 1)

    match node:
        case ast.Constant(int() | float() as value) if not isinstance(value, bool) and value < 1e300:
            if math.isfinite(value):
                return Number(float(value))
        case ast.Constant(str() as text) if parts := _AMOUNT.fullmatch(text):
            amount = Amount(float(parts[2]), parse_unit(parts[3].replace("**", "^")))
            return Negation(amount) if parts[1] else amount
        case ast.IfExp(test, body, orelse):
            return Call(IF, (child(test), child(body), child(orelse)))
        case ast.Name(id):
            return Name(id)
        case ast.Attribute(ast.Name(id), column):
            return Name(f"{id}.{column}")
        case ast.UnaryOp(ast.USub(), operand):
            return Negation(child(operand))
        case ast.UnaryOp(ast.UAdd(), operand):
            return child(operand)
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            return Operation(_OPERATORS[type(operator)], child(left), child(right))
        case ast.Compare(left, comparisons, rest) if all(type(each) in _OPERATORS for each in comparisons):
            links = zip(comparisons, [left, *rest], rest, strict=False)
            compared: list[Node] = [
                Operation(_OPERATORS[type(how)], child(a), child(b)) for how, a, b in links
            ]
            return reduce(lambda left, right: Operation("and", left, right), compared)
        case ast.BoolOp(connective, operands):
            word = _OPERATORS[type(connective)]
            return reduce(lambda left, right: Operation(word, left, right), map(child, operands))
        case ast.Call(ast.Name(function), arguments, []):
            return Call(function, tuple(map(child, arguments)))
    raise Refusal("“{text}” is not allowed in a formula.", text=excerpt(ast.unparse(node)))
