"""Just enough algebra to write formulas as a person would: (a + b) − a is b, and q·b·b/2 is q·b²/2."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from grader.formulas.parsing import parse_formula
from grader.formulas.tree import CELL, IF, Amount, Call, Name, Negation, Node, Number, Operation
from grader.tables import Column

# Each factor is a name or a text in brackets, with its power. A lone `@m` makes the coefficient so many metres.
_Factors = tuple[tuple[str, int], ...]
_UNIT = "@"


class Expression:
    """A sum of products. Numbers are multiplied into a sum; anything else leaves it in brackets."""

    def __init__(self, terms: Mapping[_Factors, Fraction]) -> None:
        self.terms = {factors: number for factors, number in terms.items() if number}

    def __add__(self, other: "Expression | int") -> "Expression":
        return total((self, _expression(other)))

    def __sub__(self, other: "Expression | int") -> "Expression":
        return self + -other

    def __neg__(self) -> "Expression":
        return Expression({factors: -number for factors, number in self.terms.items()})

    def __mul__(self, other: "Expression | int") -> "Expression":
        return self.times(_expression(other), 1)

    def __rmul__(self, other: int) -> "Expression":
        return self * other

    def __truediv__(self, other: "Expression | int") -> "Expression":
        return self.times(_expression(other), -1)

    def __pow__(self, power: int) -> "Expression":
        if power == 1 or (power and not self):
            return self
        factors, number = self.as_product
        return Expression({tuple((text, n * power) for text, n in factors if power): number**power})

    def __bool__(self) -> bool:
        """False only if it is zero whatever the givens are."""
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms))

    def __len__(self) -> int:
        return len(self.terms)

    @property
    def is_negative(self) -> bool:
        """As it is written: every term has a minus."""
        return bool(self) and all(number < 0 for number in self.terms.values())

    @property
    def magnitude(self) -> "Expression":
        return -self if self.is_negative else self

    @property
    def names(self) -> set[str]:
        return {word.partition(".")[0] for word in words_in(str(self))}

    @property
    def opened(self) -> "Expression":
        """Without the brackets that a sum got as a factor."""
        return expression_of(parse_formula(str(self), is_limited=False))

    def coefficient(self, name: str) -> "Expression":
        """Of a name that stands only as a plain factor of some terms, as a reaction does in a sum of moments."""
        held = ((factors, number) for factors, number in self.terms.items() if (name, 1) in factors)
        return Expression({tuple(x for x in factors if x[0] != name): number for factors, number in held})

    def without(self, *names: str) -> "Expression":
        return Expression({x: number for x, number in self.terms.items() if dict(x).keys().isdisjoint(names)})

    def solved_for(self, name: str) -> "Expression":
        """The value of that name which makes this zero."""
        rest, coefficient = -self.without(name), self.coefficient(name)
        return (-rest if coefficient.is_negative else rest) / coefficient.magnitude

    def times(self, other: "Expression", power: int) -> "Expression":
        if other.terms.keys() == {()}:
            scale = other.terms[()] ** power
            return Expression({factors: number * scale for factors, number in self.terms.items()})
        if not self or (not other and power > 0):
            return ZERO
        if self.terms.keys() == {()} and power > 0:
            return other.times(self, 1)
        (first, a), (second, b) = self.as_product, other.as_product
        powers = dict(first)
        for text, n in second:
            powers[text] = powers.get(text, 0) + n * power
        return Expression({tuple((text, n) for text, n in powers.items() if n): a * b**power})

    @cached_property
    def as_product(self) -> tuple[_Factors, Fraction]:
        """A sign or a number that all terms share comes out of the brackets."""
        if not self:
            return (), Fraction(0)
        (factors, number), *others = self.terms.items()
        if not others and not _is_amount(factors):
            return factors, number
        is_shared = others and all(abs(each) == abs(number) for _, each in others)
        is_shared = is_shared and not any(map(_is_amount, self.terms))
        outside = (abs(number) if is_shared else Fraction(1)) * (-1 if self.is_negative else 1)
        terms = sorted(self.terms.items(), key=lambda term: term[1] / outside < 0)
        inside = Expression({each: number / outside for each, number in terms})
        return ((f"({inside})", 1),), outside

    def __str__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        terms = list(self.terms.items())
        if positive := next((term for term in terms if term[1] > 0), None):
            terms = [positive, *(term for term in terms if term is not positive)]
        text = " ".join(f"{'+' if number > 0 else '-'} {_product(x, abs(number))}" for x, number in terms)
        return re.sub(r"^\+ |(?<=^-) ", "", text) or "0"


ZERO = Expression({})
ONE = Expression({(): Fraction(1)})
_WORD = re.compile(r"""'[^']*'|"[^"]*"|(?<![\w.])([A-Za-z][\w.]*+)(?! *\()""")
_NOT_NAMES = ("", "pi", "if", "else", "and", "or")


def words_in(formula: str) -> list[str]:
    """The names in a formula's text, found without parsing it."""
    return [word for word in _WORD.findall(formula) if word not in _NOT_NAMES]


def named(text: str) -> Expression:
    """A name, or any text that binds as tightly as one."""
    return Expression({((text, 1),): Fraction(1)})


def call(function: str, *arguments: Expression) -> Expression:
    return named(f"{function}({', '.join(map(str, arguments))})")


def total(terms: Iterable[Expression]) -> Expression:
    summed: dict[_Factors, Fraction] = {}
    for term in terms:
        for factors, number in term.terms.items():
            summed[factors] = summed[factors] + number if factors in summed else number
    return Expression(summed)


def largest_magnitude(values: Iterable[Expression]) -> Expression:
    magnitudes = [call("abs", each) for each in dict.fromkeys(values) if each]
    return call("max", *magnitudes) if len(magnitudes) > 1 else total(magnitudes)


def area_under(
    ends: Sequence[Expression], curving: Expression, length: Expression, x: Expression
) -> Expression:
    """Up to x, of the parabola with those ends and that second derivative. So it follows a student's own ends."""
    slope = (ends[1] - ends[0]) / length - curving * length / 2
    return ends[0] * x + slope * x**2 / 2 + curving * x**3 / 6


def expression_of(node: Node) -> Expression:
    match node:
        case Number(value):
            return Expression({(): Fraction(repr(value))})
        case Amount(value, unit):
            return Expression({((_UNIT + unit.name, 1),): Fraction(repr(value))})
        case Name(id):
            return named(id)
        case Column():
            return named(f"{node.table}.{node.name}")
        case Negation(operand):
            return -expression_of(operand)
        case Call(function, (Column(name=column), Name(row))) if function == CELL:
            return named(f"{row}.{column}")
        case Call(function, (holds, yes, no)) if function == IF:
            return named(f"({expression_of(yes)} if {expression_of(holds)} else {expression_of(no)})")
        case Call(function, arguments):
            return call(function, *map(expression_of, arguments))
        case Operation(operator, left, right):
            return _operation(operator, expression_of(left), expression_of(right))


def _operation(operator: str, left: Expression, right: Expression) -> Expression:
    if operator in ("+", "-"):
        return left + (right if operator == "+" else -right)
    if operator == "*" or (operator == "/" and right):
        return left * right if operator == "*" else left / right
    if operator == "**" and str(right) in ("2", "3", "4") and left.names:
        return left ** int(str(right))
    return named(f"(({left}) {operator} ({right}))")


def _expression(value: Expression | int) -> Expression:
    return Expression({(): Fraction(value)}) if isinstance(value, int) else value


def _is_amount(factors: _Factors) -> bool:
    return bool(factors) and factors[0][0].startswith(_UNIT)


def _product(factors: _Factors, number: Fraction) -> str:
    """3/2 is written 1.5, but 1/2 and 2/3 as fractions."""
    top, bottom = str(number.numerator), [str(number.denominator)] * (number.denominator > 1)
    if bottom and number.numerator > 1 and not 10**20 % number.denominator:
        top, bottom = f"{Decimal(number.numerator) / number.denominator:f}", []
    if _is_amount(factors):
        return " / ".join([f"'{top} {factors[0][0][1:]}'", *bottom])
    above = [text if n == 1 else f"{text}^{n}" for text, n in factors if n > 0]
    bottom += [text if n == -1 else f"{text}^{-n}" for text, n in factors if n < 0]
    written = " * ".join(above if above and top == "1" else [top, *above])
    below = " * ".join(bottom)
    return f"{written} / {f'({below})' if bottom[1:] else below}" if bottom else written
