"""Reads an author's formula with the parser of students' expressions, and writes it in the file's syntax."""

import re
from decimal import Decimal
from functools import reduce

from grader.formulas.functions import FUNCTIONS
from grader.formulas.tree import COMPARISONS, IF, Amount, Call, Name, Negation, Node, Number, Operation
from grader.messages import Refusal
from grader.reading.characters import normalised
from grader.reading.expressions import Parser
from grader.reading.numbers import Ambiguous
from grader.reading.refusals import AmbiguousPart, in_doubt
from grader.units import Unit
from variants.problem_files.spelling.names import KnownNames
from variants.problem_files.spelling.tokens import COMPARISON, SEPARATOR, Tokens

_TIGHTNESS = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 3), "+": 4, "-": 4, "*": 5, "/": 5, "**": 7}
_ATOM = 8


def read_formula(typed: str, known: KnownNames, language: str, wanted: Unit | None) -> Node:
    text = (
        re.sub(r"(?<=[0-9]) ?[xх] ?(?=10\^)", "*", normalised(typed))
        .removeprefix("=")
        .removesuffix(".")
        .strip()
    )
    try:
        return _FormulaParser(text, Tokens(text, known, language, wanted).all()).whole()
    except AmbiguousPart as doubt:
        before, after = text[: doubt.span[0]], text[doubt.span[1] :]
        readings = tuple(" ".join((before + each + after).split()) for each in doubt.choices)
        raise Ambiguous(in_doubt(typed, readings), readings) from None


class _FormulaParser(Parser):
    """Adds conditions, cases, and functions of several arguments."""

    def _sum(self) -> Node:
        """Whatever may stand in brackets."""
        tree = self._either()
        if not self._takes("if"):
            return tree
        condition = self._either()
        if not self._takes("else"):
            raise self._fault(Refusal("“{key}” is missing.", key="else"))
        return Call(IF, (condition, tree, self._sum()))

    def _either(self) -> Node:
        tree = self._both()
        while self._takes("or"):
            tree = Operation("or", tree, self._both())
        return tree

    def _both(self) -> Node:
        tree = self._compared()
        while self._takes("and"):
            tree = Operation("and", tree, self._compared())
        return tree

    def _compared(self) -> Node:
        left = super()._sum()
        links: list[Node] = []
        while self._takes(COMPARISON):
            sign, right = self.tokens[self.at - 1].function, super()._sum()
            links.append(Operation(sign, left, right))
            left = right
        return reduce(lambda first, second: Operation("and", first, second), links) if links else left

    def _call(self, function: str) -> Node:
        if function not in FUNCTIONS or len(FUNCTIONS[function].parameters or ()) == 1:
            return super()._call(function)
        self._takes("(")
        arguments = [self._sum()]
        while self._takes(SEPARATOR):
            arguments.append(self._sum())
        if not self._takes(")"):
            raise self._fault(Refusal("The closing “{bracket}” is missing.", bracket=")"))
        return Call(function, tuple(arguments))


def written(node: Node, at_least: int = 0) -> str:
    """In brackets, if it binds less tightly than that."""
    text, tightness = _written(node)
    return text if tightness >= at_least else f"({text})"


def _written(node: Node) -> tuple[str, int]:
    match node:
        case Number(value):
            return repr(float(value)).removesuffix(".0"), _ATOM
        case Amount(value, unit):
            digits = f"{Decimal(repr(value)).normalize():f}"
            if unit.name.startswith("1/"):  # which cannot follow a number
                return f"{digits} / '1 {unit.name[2:].replace('/', '*')}'", _TIGHTNESS["/"]
            return f"'{digits} {unit.name}'", _ATOM
        case Name(id):
            return id, _ATOM
        case Negation(operand):
            return "-" + written(operand, _TIGHTNESS["*"]), _TIGHTNESS["-"]
        case Call(function, (condition, yes, no)) if function == IF:
            return f"{written(yes, 1)} if {written(condition, 1)} else {written(no)}", 0
        case Call(function, arguments):
            return f"{function}({', '.join(map(written, arguments))})", _ATOM
        case Operation("**", base, exponent):
            return f"{written(base, _ATOM)}^{written(exponent, _ATOM)}", _TIGHTNESS["**"]
        case Operation(sign, left, right):
            tightness = _TIGHTNESS[sign]
            first = written(left, tightness + (sign in COMPARISONS))
            return f"{first} {sign} {written(right, tightness + 1)}", tightness
    raise TypeError(node)
