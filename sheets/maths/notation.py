"""A formula as it is written by hand: rows, fractions, powers, roots and brackets."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from grader.conventions import Convention
from grader.formulas.functions import FUNCTIONS
from grader.formulas.parsing import parse_formula
from grader.formulas.tree import (
    COMPARISONS,
    PI,
    Amount,
    Call,
    Name,
    Negation,
    Node,
    Number,
    Operation,
    substitute,
)
from grader.tables import Column
from grader.units import ANGLE, Unit, parse_unit
from sheets.text import GIVEN_DIGITS, Text, symbol, unit_text
from sheets.translation import _, format_number, list_separator


@dataclass(frozen=True)
class Symbol:
    text: Text


@dataclass(frozen=True)
class Digits:
    text: str


@dataclass(frozen=True)
class Words:
    text: str


@dataclass(frozen=True)
class Sign:
    text: str
    spaced: bool = True


@dataclass(frozen=True)
class MathRow:
    items: tuple["Math", ...]


@dataclass(frozen=True)
class Fraction:
    top: "Math"
    bottom: "Math"


@dataclass(frozen=True)
class Power:
    base: "Math"
    exponent: "Math"


@dataclass(frozen=True)
class Root:
    body: "Math"
    degree: int


@dataclass(frozen=True)
class Fenced:
    body: "Math"
    fences: str = "()"


Math = Symbol | Digits | Words | Sign | MathRow | Fraction | Power | Root | Fenced
MINUS = Sign("−", spaced=False)
TIMES = Sign("·", spaced=False)
_SIGNS = {"+": "+", "-": "−", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_FENCES = {"abs": "||", "ramp": "⟨⟩", "jump": "⟨⟩"}
_FUNCTION_SYMBOLS = {
    "rectangle_alpha": "α",
    "rectangle_beta": "β",
    "rectangle_gamma": "γ",
    "shoulder_kt": "K_t",
    "diameter_for_wall": "f",
    "which_largest": "max",
    "which_smallest": "min",
    "atan": "arctan",
}


def row(*items: Math) -> MathRow:
    return MathRow(
        tuple(part for item in items for part in (item.items if isinstance(item, MathRow) else (item,)))
    )


def number(value: float, digits: int, power_of_ten: int = 0) -> Math:
    items: list[Math] = [MINUS] if value < 0 else []
    items.append(Digits(format_number(abs(value), digits)))
    if power_of_ten and value:
        items += [TIMES, Power(Digits("10"), number(power_of_ten, 3))]
    return items[0] if len(items) == 1 else row(*items)


@dataclass(frozen=True)
class Writer:
    """Writes a formula's tree, asking `leaf` for the symbol or the number that stands for each name."""

    leaf: Callable[[str, Unit | None], Math]
    convention: Convention
    unit: Unit | None = None  # what the formula being written takes its numbers in, where that is not SI
    shows_units: bool = False
    keeps_units: bool = False  # numbers stand as they are written, because their units fit together

    def write(self, node: Node) -> Math:
        match node:
            case Number(value):
                return number(value, GIVEN_DIGITS)
            case Amount(value, unit) if self.shows_units:
                return row(number(value, GIVEN_DIGITS), Words("\u2009" + unit_text(unit)))
            case Amount(value, unit) if self.keeps_units:
                return number(value, GIVEN_DIGITS)
            case Amount(value, unit) if unit.dimension == ANGLE and not self.unit:
                return row(number(value, GIVEN_DIGITS), Words(unit_text(unit)))  # nobody writes 1.5708
            case Amount(value, unit):
                return number(self.unit.from_si(unit.to_si(value)) if self.unit else unit.to_si(value), 6)
            case Name(id):
                return Symbol(symbol("π")) if id == PI else self.leaf(id, self.unit)
            case Column():
                return Symbol(symbol(node.symbol))
            case Negation(operand):
                return row(MINUS, self._term(operand))
            case Operation("/", top, bottom):
                under = self.write(bottom)
                if isinstance(bottom, Call) and isinstance(under, Fraction):
                    # T over πd³/16 is written 16T over πd³.
                    return Fraction(_product(under.bottom, self._term(top)), under.top)
                return Fraction(self.write(top), under)
            case Operation("**", body, Operation("/", Number(1), Number(degree))) if degree in (2, 3, 4):
                return Root(self.write(body), int(degree))
            case Operation("**", base, exponent):
                written = self.write(base)
                is_atom = isinstance(written, Symbol | Digits | Fenced)
                return Power(written if is_atom else Fenced(written), self.write(exponent))
            case Operation("*", left, right):
                first, second = self.write(left), self._term(right)
                return _product(Fenced(first) if _is_sum(first) else first, second)
            case Operation("+" | "-" as operator, left, right):
                second = self._term(right, sums_too=operator == "-")
                return row(self.write(left), Sign(_SIGNS[operator]), second)
            case Operation(operator, left, right) if operator in COMPARISONS:
                return row(self.write(left), Sign(_SIGNS[operator]), self.write(right))
            case Operation(operator, left, right):
                word = _("and") if operator == "and" else _("or")
                return row(Fenced(self.write(left)), Words(f" {word} "), Fenced(self.write(right)))
            case Call():
                return self._call(node)

    def _term(self, node: Node, sums_too: bool = True) -> Math:
        written = self.write(node)
        is_negative = isinstance(written, MathRow) and written.items[0] == MINUS
        return Fenced(written) if is_negative or (sums_too and _is_sum(written)) else written

    def _call(self, call: Call) -> Math:
        function = FUNCTIONS[call.function]
        spelled = function.written_rounded if function.shortcut in self.convention else function.written
        if spelled:
            arguments = dict(zip(function.parameters or (), call.arguments, strict=True))
            if not function.written_units:
                return self.write(substitute(parse_formula(spelled), arguments))
            in_units = {
                name: replace(self, unit=parse_unit(unit))._term(arguments[name])  # noqa: SLF001
                for name, unit in function.written_units.items()
            }
            return replace(self, leaf=lambda name, unit: in_units[name]).write(parse_formula(spelled))
        written = [self.write(argument) for argument in call.arguments]
        if call.function in _FENCES:
            fenced = Fenced(written[0], _FENCES[call.function])
            return Power(fenced, Digits("0")) if call.function == "jump" else fenced
        listed = [part for argument in written for part in (Words(list_separator()), argument)]
        name = _FUNCTION_SYMBOLS.get(call.function)
        return row(Symbol(symbol(name)) if name else Words(call.function), Fenced(row(*listed[1:])))


def _is_sum(written: Math) -> bool:
    return isinstance(written, MathRow) and any(
        isinstance(item, Sign) and item.spaced for item in written.items
    )


def _product(left: Math, right: Math) -> Math:
    """Symbols stand side by side; anything that could run into a number gets a dot."""
    first = right.items[0] if isinstance(right, MathRow) else right
    first = first.base if isinstance(first, Power) else first
    return row(left, Words("\u2009") if isinstance(first, Symbol) else TIMES, right)
