"""A figure's settings, worked out for one variant."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, Values
from grader.formulas.tree import Name, Negation
from grader.problem import Quantity, Setting
from grader.solving import Variant
from sheets.text import Text, amount, equation, plain, symbol
from sheets.translation import format_number


@dataclass(frozen=True)
class Measured:
    """A value to draw. Its labels give the magnitude, since the drawing shows the direction."""

    value: float  # SI
    symbol: Text
    amount: str
    equation: Text


@dataclass(frozen=True)
class Settings:
    bound: Mapping[str, Setting]
    variant: Variant
    values: Values
    convention: Convention = EXACT

    def word(self, key: str) -> str:
        return str(self.bound[key])

    def rows(self, key: str) -> list["Settings"]:
        rows = self.bound[key]
        assert isinstance(rows, tuple)
        return [Settings(row, self.variant, self.values, self.convention) for row in rows]

    def number(self, key: str) -> float:
        return self._formula(key).number(self.values, self.convention)

    def measured(self, key: str) -> Measured:
        formula, value = self._formula(key), self.number(key)
        named: list[Quantity] = [self.variant.layout.quantities[name] for name in formula.names]
        if not named:
            return Measured(value, (), format_number(abs(value)), plain(format_number(abs(value))))
        shown = amount(named[0], abs(value))
        bare = formula.tree.operand if isinstance(formula.tree, Negation) else formula.tree
        if isinstance(bare, Name):
            return Measured(value, symbol(named[0].symbol), shown, equation(named[0], abs(value)))
        return Measured(value, (), shown, plain(shown))

    def _formula(self, key: str) -> Formula:
        formula = self.bound[key]
        assert isinstance(formula, Formula)
        return formula
