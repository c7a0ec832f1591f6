"""The value of a number or of a small sum. Its traps are in notations.py."""

import math
import re
from typing import NamedTuple

from grader.messages import Refusal, excerpt
from grader.reading.digits import plain_digits
from grader.reading.refusals import AmbiguousPart, a_range, not_a_number, several_numbers

MAX_DEPTH = 5
LARGEST = 1e100
SMALLEST = 1e-100

# A point or a space before a power of ten multiplies: 1,5.10^3.
_BARE_TIMES = r"(?:\ ?\.\ ?|\ )(?=10\ ?\^)"
_TOKEN = re.compile(
    rf"""(?P<t>\ ?[*xXхХ]\ ?(?=10\ ?\^)|(?<=[0-9)π]){_BARE_TIMES})
       |\ ?(?:(?P<n>(?P<digits>[.,]?[0-9](?:(?!{_BARE_TIMES})(?:[0-9.,]|\ (?=[0-9])))*)
                    (?:\ ?[eEеЕ]\ ?(?P<exponent>[-+]?\ ?[0-9]+))?)
             |(?P<p>π|(?i:pi|пи))
             |(?P<r>√|(?i:sqrt))
             |(?P<sign>.))""",
    re.VERBOSE,
)
_SIGNS = {
    **{sign: sign for sign in "+-*/÷^"},
    **dict.fromkeys("xXхХ", "*"),
    **dict.fromkeys("([{", "("),
    **dict.fromkeys(")]}", ")"),
}
_CLOSING = {"(": ")", "[": "]", "{": "}"}

# These match a shape: the kinds of the tokens, in a row.
_POWER_OF_TEN = r"(?:tn\^(?:[-+]?n|\([-+]?n\)))?"
_RANGE = re.compile(rf"\(?[-+]?n{_POWER_OF_TEN}[-÷]-?n{_POWER_OF_TEN}\)?{_POWER_OF_TEN}\$")
_NUMBER_IN_BRACKETS = re.compile(r"\([-+]?n\)(?!\^)")


class _Token(NamedTuple):
    kind: str  # n a number, p π, r a root, t the times of ×10ⁿ, $ the end; otherwise the sign itself
    start: int
    end: int
    value: float = 0.0


def evaluate(text: str, language: str) -> float:
    """Takes normalised text with no unit."""
    return _Parser(text, language).whole()


def within_limits(value: float, text: str, *, may_be_zero: bool = True) -> float:
    if not abs(value) <= LARGEST:
        raise Refusal("“{text}” is too large a number.", text=excerpt(text))
    if abs(value) < SMALLEST and (value or not may_be_zero):
        raise Refusal("“{text}” is too small a number. For zero, write 0.", text=excerpt(text))
    return value


def _tokens(text: str, language: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(text):
        group, value = match.lastgroup or "", 0.0
        kind = _SIGNS.get(match[group]) if group == "sign" else group
        if kind is None:
            raise not_a_number(text)
        if kind == "n":
            digits = plain_digits(text, match.span("digits"), language)
            value = float(f"{digits}e{match['exponent'] or 0}".replace(" ", ""))
            within_limits(value, text, may_be_zero=not digits.strip("0."))
        tokens.append(_Token(kind, *match.span(group), value))
    return [*tokens, _Token("$", len(text), len(text))]


class _Parser:
    """Recursive descent, with the usual precedence: -2^2 is -4."""

    def __init__(self, text: str, language: str) -> None:
        self.text = text
        self.tokens = _tokens(text, language)
        self.shape = "".join(token.kind for token in self.tokens)
        self.at = 0
        self.depth = 0

    def whole(self) -> float:
        if _RANGE.fullmatch(self.shape):
            raise a_range(self.text)
        value = self._sum()
        self._expect("$")
        return value

    def _next_is(self, kinds: str) -> bool:
        return self.shape[self.at] in kinds

    def _take(self) -> _Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def _expect(self, kind: str) -> _Token:
        if not self._next_is(kind):
            raise several_numbers(self.text) if self._next_is("n") else not_a_number(self.text)
        return self._take()

    def _spaced(self, index: int) -> bool:
        return self.tokens[index].start > self.tokens[index - 1].end

    def _sum(self) -> float:
        value = self._product()
        while self._next_is("+-"):
            if self._spaced(self.at) and not self._spaced(self.at + 1) and self.shape[self.at + 1] == "n":
                raise several_numbers(self.text)  # 12 -15 is a list
            sign = -1 if self._take().kind == "-" else 1
            if self._next_is("+-"):
                raise not_a_number(self.text)
            value = within_limits(value + sign * self._product(), self.text)
        return value

    def _product(self) -> float:
        start = self.tokens[self.at].start
        value = self._signed_power()
        divisor: tuple[int, int] | None = None
        while self._next_is("*t/÷pr("):
            operator = self._take().kind if self._next_is("*t/÷") else self._implied_times()
            operand_start = self.tokens[self.at].start
            operand = self._signed_power()
            end = self.tokens[self.at - 1].end
            if divisor and operator in ("t", ""):
                raise self._doubtful_divisor(start, divisor, end)
            divisor = (operand_start, end) if operator in ("/", "÷") else None
            if divisor and not operand:
                raise Refusal("“{text}” divides by zero.", text=excerpt(self.text))
            value = within_limits(value / operand if divisor else value * operand, self.text)
        return value

    def _implied_times(self) -> str:
        """2π and 2(3+4) multiply. 50 (48.7) is a remark, and 0.1(6) a recurring decimal."""
        if self._next_is("("):
            is_power_of_ten = self.text.startswith("10^", self.tokens[self.at].end)
            is_lone = self.shape[self.at - 1] == "n" and _NUMBER_IN_BRACKETS.match(self.shape, self.at)
            if is_lone or (self._spaced(self.at) and not is_power_of_ten):
                raise several_numbers(self.text)
        return ""

    def _doubtful_divisor(self, start: int, divisor: tuple[int, int], end: int) -> AmbiguousPart:
        """1/2π and 1/2×10³: people mean either."""
        text = self.text
        choices = (
            f"({text[start : divisor[1]]}){text[divisor[1] : end]}",
            f"{text[start : divisor[0]]}({text[divisor[0] : end]})",
        )
        return AmbiguousPart("divisor", text, (start, end), choices)

    def _sign(self) -> int:
        return -1 if self._next_is("+-") and self._take().kind == "-" else 1

    def _signed_power(self) -> float:
        sign = self._sign()
        base = self._atom()
        if not self._next_is("^"):
            return sign * base
        self._take()
        exponent = self._sign() * self._atom()
        if self._next_is("^"):
            raise Refusal("“{text}” has a power of a power. Add brackets.", text=excerpt(self.text))
        return sign * self._raised(base, exponent)

    def _raised(self, base: float, exponent: float) -> float:
        try:
            value = math.pow(base, exponent)
        except OverflowError:
            value = math.inf
        except ValueError:
            raise Refusal("“{text}” has no real value.", text=excerpt(self.text)) from None
        return within_limits(value, self.text, may_be_zero=not base)

    def _atom(self) -> float:
        if self._next_is("n"):
            return self._take().value
        if self._next_is("p"):
            self._take()
            return math.pi
        if self._next_is("r"):
            return self._root()
        return self._bracketed()

    def _root(self) -> float:
        self._take()
        if self._next_is("("):
            return self._raised(self._bracketed(), 0.5)
        value = math.pi if self._next_is("p") else self.tokens[self.at].value
        self._expect("np")
        if self._next_is("tp(^"):
            raise Refusal("Put brackets round what is under the root.")
        return math.sqrt(value)

    def _bracketed(self) -> float:
        opening = self.text[self._expect("(").start]
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise Refusal("The brackets are nested too deeply: the limit is {limit}.", limit=MAX_DEPTH)
        value = self._sum()
        self.depth -= 1
        if self.text[self._expect(")").start] != _CLOSING[opening]:
            raise not_a_number(self.text)
        return value
