"""Expressions as students type them, such as 12,5z − 2z² and P/9. They become a formula's tree, and are never run."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from grader.formulas.tree import PI, Call, Name, Negation, Node, Number, Operation
from grader.messages import Refusal
from grader.reading.characters import normalised
from grader.reading.expression_tokens import (
    END,
    FUNCTION,
    NAME,
    NUMBER,
    ROOTS,
    Token,
    Vocabulary,
    located_at,
    tokens_in,
)
from grader.reading.numbers import Ambiguous
from grader.reading.refusals import AmbiguousPart, in_doubt
from grader.reading.spellings import plain_letters
from grader.reading.typed_units import typed_unit
from grader.units import Unit

MAX_LENGTH = 500
MAX_DEPTH = 10
MAX_OPERANDS = 120
_MAX_UNIT_WORDS = 3
_OF_AN_ANGLE = ("sin", "cos", "tan")
_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">", "|": "|"}
# What is written after a function: its stretch, as in “, 0 ≤ z ≤ 4”, or that it is constant.
_REMARK = re.compile(
    r"(?:[,;] ?\(?| ?\(| )[\w.,+]+ ?(?:<=?|≤|⩽) ?[zxх]\w{0,2} ?(?:<=?|≤|⩽) ?[\w.,+ ]+\)?$|(?:= ?|\()const\)?$"
)
_BARE_ROOT = re.compile(r"\^ ?1 ?/ ?([2-9])(?![0-9.,])")


@dataclass(frozen=True)
class Expression:
    tree: Node
    unit: Unit | None = None  # if one was typed after it
    has_own_units: bool = False  # a key whose names are each in the unit that the problem gives them


def read_expression(text: str, vocabulary: Vocabulary, unit: Unit, language: str) -> Expression:
    if len(text) > MAX_LENGTH or len(clean := normalised(text)) > 2 * MAX_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH)
    clean = _REMARK.sub("", clean.removesuffix(".").removesuffix(";"))
    clean = re.split("[=≈]", clean)[-1].strip()  # after a label, or after the working
    # The step's own unit may spell a product, as mm does where a mass is m.
    if len(unit.name) > 1 and unit.name.isalpha() and clean.endswith(f" {unit.name}"):
        with suppress(Refusal):
            return Expression(_parsed(clean.removesuffix(f" {unit.name}"), vocabulary, language), unit)
    try:
        return Expression(_parsed(clean, vocabulary, language))
    except Refusal:
        for gap in list(re.finditer(r",? |(?<=[0-9)])(?=[^\W\d])|(?=[(\[])", clean))[::-1][:_MAX_UNIT_WORDS]:
            with suppress(Refusal):
                own_unit = typed_unit(clean[gap.end() :], unit)
                return Expression(_parsed(clean[: gap.start()], vocabulary, language), own_unit)
        raise


def _parsed(clean: str, vocabulary: Vocabulary, language: str) -> Node:
    text = plain_letters(clean)
    try:
        return Parser(text, list(tokens_in(text, vocabulary, language))).whole()
    except AmbiguousPart as doubt:
        readings = tuple(text[: doubt.span[0]] + each + text[doubt.span[1] :] for each in doubt.choices)
        raise Ambiguous(in_doubt(text, readings), readings) from None


class Parser:
    """Recursive descent, with the usual precedence: -z^2 is -(z²)."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text, self.tokens, self.at = text, tokens, 0
        self.open: list[str] = []  # brackets, and functions whose argument is being read

    def whole(self) -> Node:
        if sum(token.kind in (NUMBER, NAME, FUNCTION) for token in self.tokens) > MAX_OPERANDS:
            raise Refusal("An expression may have at most {limit} numbers and names.", limit=MAX_OPERANDS)
        tree = self._sum()
        if self._next.kind != END:
            raise self._unexpected()
        return tree

    @property
    def _next(self) -> Token:
        return self.tokens[self.at]

    @property
    def _reached(self) -> int:
        return self.tokens[self.at - 1].end

    def _takes(self, *kinds: str) -> str:
        kind = self._next.kind if self._next.kind in kinds else ""
        self.at += bool(kind)
        return kind

    def _fault(self, cause: Refusal) -> Refusal:
        return located_at(self.text, self._next.start, cause)

    def _unexpected(self) -> Refusal:
        if self._next.kind == END:
            return self._fault(Refusal("A number or a name is missing."))
        if self._next.kind == NUMBER:
            return self._fault(Refusal("A sign is missing before this number. Write * to multiply."))
        return self._fault(
            Refusal("“{text}” cannot stand here.", text=self.text[self._next.start : self._next.end])
        )

    def _sum(self) -> Node:
        tree = self._product()
        while sign := self._takes("+", "-"):
            tree = Operation(sign, tree, self._product())
        return tree

    @property
    def _begins_a_factor(self) -> bool:
        kind = self._next.kind
        if kind == NUMBER:
            return self.tokens[self.at - 1].kind in (")", "]", ">")
        return kind in (NAME, FUNCTION, *_CLOSING) and not (kind == "|" and self.open[-1:] == ["|"])

    def _product(self) -> Node:
        start, is_negative = self._next.start, self._takes("+", "-") == "-"
        tree = self._power()
        while (sign := self._takes("*", "/")) or self._begins_a_factor:
            operand_start = self._next.start
            tree = Operation(sign or "*", tree, self._signed_power())
            if sign == "/" and self._begins_a_factor:
                raise self._doubtful_divisor(start, operand_start)
        return Negation(tree) if is_negative else tree

    def _doubtful_divisor(self, start: int, divisor: int) -> AmbiguousPart:
        """Tl/GJ divides by both, and 1/2qz² by 2 alone. People mean either."""
        text, middle = self.text, self._reached
        while self._begins_a_factor:
            self._power()
        end = self._reached
        choices = (f"{text[start:divisor]}({text[divisor:end]})", f"({text[start:middle]}){text[middle:end]}")
        return AmbiguousPart("divisor", text, (start, end), choices)

    def _signed_power(self) -> Node:
        return Negation(self._power()) if self._takes("+", "-") == "-" else self._power()

    def _power(self) -> Node:
        is_bracket = self._next.kind == "<"
        base = self._atom()
        start, exponent = self._next.start, self._exponent()
        if exponent is None:
            return base
        if exponent == Number(1) and not is_bracket and (root := _BARE_ROOT.match(self.text, start)):
            raise AmbiguousPart("root", self.text, root.span(), (f"^(1/{root[1]})", f"/{root[1]}"))
        if is_bracket and isinstance(base, Call) and exponent == Number(0):
            return Call("jump", base.arguments)
        if is_bracket and isinstance(exponent, Negation):
            raise self._fault(Refusal("A ⟨ ⟩ term here takes a power of 0 or more."))
        return Operation("**", base, exponent)

    def _exponent(self) -> Node | None:
        if not self._takes("^"):
            return None
        exponent = Negation(self._atom()) if self._takes("+", "-") == "-" else self._atom()
        if self._next.kind == "^":
            raise self._fault(Refusal("A power of a power needs brackets."))
        return exponent

    def _atom(self) -> Node:
        token = self._next
        if not self._takes(NUMBER, NAME, FUNCTION, *_CLOSING):
            raise self._unexpected()
        if isinstance(token.node, Number) and token.kind == NUMBER and self._takes("°"):
            return Operation("/", Operation("*", token.node, Name(PI)), Number(math.degrees(math.pi)))
        if token.kind in (NUMBER, NAME):
            return token.node
        self.open.append(token.kind)
        if len(self.open) > MAX_DEPTH:
            raise self._fault(
                Refusal("The brackets are nested too deeply: the limit is {limit}.", limit=MAX_DEPTH)
            )
        tree = self._call(token.function) if token.function else self._bracketed(token.kind)
        self.open.pop()
        return tree

    def _bracketed(self, opening: str) -> Node:
        tree = self._sum()
        if not self._takes(_CLOSING[opening]):
            if self._next.kind == NUMBER:
                raise self._unexpected()
            raise self._fault(Refusal("The closing “{bracket}” is missing.", bracket=_CLOSING[opening]))
        return {"<": Call("ramp", (tree,)), "|": Call("abs", (tree,))}.get(opening, tree)

    def _call(self, function: str) -> Node:
        """As in sin(2θ), sin 2θ, cos²θ and √3."""
        exponent, start = self._exponent(), self._next.start
        if isinstance(exponent, Negation):
            raise self._fault(Refusal("Write the inverse of the tangent as atan, and a reciprocal with /."))
        is_bracketed = self._next.kind in _CLOSING
        argument = self._atom()
        if not is_bracketed:
            if function in _OF_AN_ANGLE and isinstance(argument, Number) and self._next.kind == NAME:
                argument = Operation("*", argument, self._atom())
            is_root_over = function in ("sqrt", *ROOTS) and self._next.kind == "/"
            if self._next.kind in (NAME, "^", "/", "(") and not is_root_over:
                raise self._fault(Refusal("Put brackets round what the function is taken of."))
        if function in _OF_AN_ANGLE and isinstance(argument, Number) and argument.value:
            raise located_at(self.text, start, Refusal("Write an angle with ° or with π, as in 30° or π/6."))
        call: Node = Call(function, (argument,))
        if function in ROOTS:
            call = Operation("**", argument, Operation("/", Number(1), Number(ROOTS[function])))
        return call if exponent is None else Operation("**", call, exponent)


def as_typed(node: Node) -> str:
    """A text that reads as this tree, in English."""

    def bound(part: Node, looser: str) -> str:
        is_loose = isinstance(part, Negation) or (isinstance(part, Operation) and part.operator[0] in looser)
        return f"({as_typed(part)})" if is_loose else as_typed(part)

    match node:
        case Number(value):
            return f"{value:.10g}"
        case Name(id):
            return id
        case Negation(operand):
            return "-" + bound(operand, "+-")
        case Call("ramp" | "jump" as function, (argument,)):
            return f"<{as_typed(argument)}>" + "^0" * (function == "jump")
        case Call(function, arguments):
            return f"{function}({', '.join(map(as_typed, arguments))})"
        case Operation("+" | "-" as sign, left, right):
            return f"{as_typed(left)} {sign} {bound(right, '+-')}"
        case Operation("**", base, exponent):
            return f"{bound(base, '+-*/')}^{bound(exponent, '+-*/')}"
        case Operation(sign, left, right):
            is_power = isinstance(right, Operation) and right.operator == "**"
            return bound(left, "+-") + sign + bound(right, "" if is_power else "+-*/")
    raise TypeError(node)
