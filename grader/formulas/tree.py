"""The nodes of a formula, and ways to walk and rewrite them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from grader.tables import Column
from grader.units import Unit

Value = float | bool | tuple[float, ...]


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Amount:
    """A number with a unit, written '80 MPa'."""

    value: float
    unit: Unit


@dataclass(frozen=True)
class Name:
    id: str


@dataclass(frozen=True)
class Negation:
    operand: "Node"


@dataclass(frozen=True)
class Operation:
    """Arithmetic (+ - * / **), a comparison (< <= > >=), `and` or `or`."""

    operator: str
    left: "Node"
    right: "Node"


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


Node = Number | Amount | Name | Column | Negation | Operation | Call
COMPARISONS = ("<", "<=", ">", ">=")
CONNECTIVES = ("and", "or")
PI = "pi"
CELL = "cell"  # the function that `profile.W_x` calls
INTERPOLATE = "interpolate"  # a solution writes it out with the two rows that it reads
IF = "if"  # the function that `a if c else b` calls; no formula can spell it otherwise


def walk(node: Node) -> Iterator[Node]:
    yield node
    match node:
        case Negation(operand):
            yield from walk(operand)
        case Operation(_, left, right):
            yield from walk(left)
            yield from walk(right)
        case Call(_, arguments):
            for argument in arguments:
                yield from walk(argument)


def names_in(node: Node) -> tuple[str, ...]:
    """The quantities that a formula reads, in order of appearance."""
    return tuple(dict.fromkeys(part.id for part in walk(node) if isinstance(part, Name) and part.id != PI))


def substitute(node: Node, replacements: Mapping[str, Node]) -> Node:
    """Replaces names, and tidies the signs as a person would: a − (−b) becomes a + b."""
    match node:
        case Name(id):
            return replacements.get(id, node)
        case Negation(operand):
            return _negated(substitute(operand, replacements))
        case Operation(operator, left, right):
            return _tidied(operator, substitute(left, replacements), substitute(right, replacements))
        case Call(function, arguments):
            return Call(function, tuple(substitute(argument, replacements) for argument in arguments))
    return node


def rewrite_calls(node: Node, rewrite: Callable[[Call], Node]) -> Node:
    """Passes each call through `rewrite`, innermost first."""
    match node:
        case Negation(operand):
            return Negation(rewrite_calls(operand, rewrite))
        case Operation(operator, left, right):
            return Operation(operator, rewrite_calls(left, rewrite), rewrite_calls(right, rewrite))
        case Call(function, arguments):
            return rewrite(Call(function, tuple(rewrite_calls(argument, rewrite) for argument in arguments)))
    return node


def _negated(node: Node) -> Node:
    return node.operand if isinstance(node, Negation) else Negation(node)


def _tidied(operator: str, left: Node, right: Node) -> Node:
    if operator in ("+", "-") and isinstance(right, Negation):
        return Operation("-" if operator == "+" else "+", left, right.operand)
    if operator in ("*", "/"):
        if isinstance(left, Negation):
            return _negated(_tidied(operator, left.operand, right))
        if isinstance(right, Negation):
            return _negated(_tidied(operator, left, right.operand))
        if right == Number(1):
            return left
        if operator == "*" and left == Number(1):
            return right
    return Operation(operator, left, right)
