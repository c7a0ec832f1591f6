"""One step of a worked solution, as an equation: symbols, then numbers, then the result."""

import math

from grader.formulas.evaluation import Formula, as_number
from grader.formulas.tree import (
    CELL,
    IF,
    INTERPOLATE,
    Amount,
    Call,
    Name,
    Negation,
    Node,
    Number,
    Operation,
    names_in,
    rewrite_calls,
    walk,
)
from grader.formulas.unit_systems import COHERENT, factor_in
from grader.messages import Refusal
from grader.problem import Z
from grader.quantities import Quantity, Step
from grader.solving import Solution
from grader.tables import Column, stretch_of
from grader.units import Unit
from sheets.answers import printer_of
from sheets.maths.line_breaks import breakable
from sheets.maths.notation import (
    Digits,
    Math,
    Sign,
    Symbol,
    Words,
    Writer,
    number,
    row,
)
from sheets.text import RESULT_DIGITS, amount, digits_for, symbol, symbol_of, unit_text, value_text, with_unit
from sheets.translation import _, list_separator

# The parts of one equation. A line may break between them.
Equation = list[Math]
EQUALS = Sign("=")
SO = Sign("\u2002⇒\u2002")
_ROUNDINGS = {"next_size": "≥", "round_up": "≥", "size_below": "≤", "round_down": "≤"}
_ROW_CHOICES = {"next_row": "≥", "row_below": "≤"}
_FOUND_BY_TRIAL = ("diameter_for_wall", "first_unknown", "column_size")


def step_equation(step: Step, solution: Solution) -> Equation:
    return printer_of(step).equation(StepWriter(step, solution))


class StepWriter:
    """The parts from which a step's printer makes its equation."""

    def __init__(self, step: Step, solution: Solution) -> None:
        self.step, self.solution = step, solution
        self.quantities = solution.variant.layout.quantities
        self.symbols = Writer(self._symbol, solution.convention, shows_units=True)

    @property
    def result(self) -> str:
        return amount(self.step, self.solution.values[self.step.id])

    def in_symbols(self) -> Equation:
        name, formula = map(self.symbols.write, (Name(self.step.id), self.step.formula.tree))
        return breakable(name, EQUALS, formula)

    def calculation(self) -> Equation:
        step, name = self.step, self.symbols.write(Name(self.step.id))
        tree, value = rewrite_calls(step.formula.tree, self._branch_taken), self.solution.values[step.id]
        result = row(EQUALS, Digits(self.result))
        if isinstance(tree, Call) and tree.function in _ROUNDINGS:
            needed = tree.arguments[0]
            limit = Formula(needed).number(self.solution.values, self.solution.convention)
            opening = row(name, Sign(_ROUNDINGS[tree.function]), self.symbols.write(needed))
            return [
                opening,
                *self._working(needed, limit),
                row(EQUALS, Digits(amount(step, limit))),
                row(SO, name, result),
            ]

        if isinstance(tree.operand if isinstance(tree, Negation) else tree, Number | Amount):
            return [row(name, result)]
        if isinstance(tree, Call) and tree.function in _FOUND_BY_TRIAL:
            return (
                [*self._to_solve(step.balance.tree), row(SO, name, result)]
                if step.balance
                else [row(name, result)]
            )
        parts = breakable(name, EQUALS, self.symbols.write(tree))
        if step.balance:
            parts = [
                *breakable(self.symbols.write(step.balance.tree), EQUALS, Digits("0")),
                row(SO, parts[0]),
                *parts[1:],
            ]
        return [*parts, *self._working(tree, as_number(value)), result]

    def choice_of_row(self) -> Equation:
        """What the row must have, then the row and what it has."""
        tree, value = (
            rewrite_calls(self.step.formula.tree, self._branch_taken),
            self.solution.values[self.step.id],
        )
        if not (
            isinstance(tree, Call) and tree.function in _ROW_CHOICES and isinstance(tree.arguments[1], Column)
        ):
            return [Words(self.result)]
        needed, column = tree.arguments[0], tree.arguments[1]
        limit = Formula(needed).number(self.solution.values, self.solution.convention)
        name, held = Symbol(symbol(column.symbol)), column.values[int(as_number(value)) - 1]
        size = Quantity(id="", label="", symbol="", unit=column.unit)
        chosen = _("No. {name}", name=self.result) if self.result[0].isdigit() else self.result
        return [
            row(name, Sign(_ROW_CHOICES[tree.function]), self.symbols.write(needed)),
            row(EQUALS, Digits(with_unit(size, limit))),
            row(SO, Words(chosen), Words(list_separator())),
            row(name, EQUALS, Digits(with_unit(size, held))),
        ]

    def _to_solve(self, balance: Node) -> Equation:
        """The equation whose root the step is: in symbols, then with the known numbers in."""
        first, *rest = breakable(self._numbers(balance, self.step.unit, self.step.id), EQUALS, Digits("0"))
        return [*breakable(self.symbols.write(balance), EQUALS, Digits("0")), row(SO, first), *rest]

    def reasons(self) -> list[Math]:
        """The formula in symbols, and with its numbers in. Empty if it reads nothing."""
        tree = rewrite_calls(self.step.formula.tree, self._branch_taken)
        if not (names := names_in(tree)):
            return []
        return [self.symbols.write(tree), self._numbers(tree, self.quantities[names[0]].unit)]

    def _working(self, tree: Node, value: float) -> Equation:
        """The formula with its numbers in, unless that is the result already."""
        numbers = self._numbers(tree, self.step.unit)
        is_result = row(numbers) == row(number(self.step.unit.from_si(value), RESULT_DIGITS))
        return [] if is_result or not names_in(tree) else breakable(EQUALS, numbers)

    def _branch_taken(self, call: Call) -> Node:
        """And a table's value in place of looking it up."""
        if call.function == CELL and isinstance(column := call.arguments[0], Column):
            value = Formula(call).number(self.solution.values, self.solution.convention)
            return Amount(column.unit.from_si(value), column.unit)
        if call.function == INTERPOLATE:
            return self._between_rows(call)
        if call.function != IF:
            return call
        holds, yes, no = call.arguments
        return yes if Formula(holds).value(self.solution.values, self.solution.convention) else no

    def _between_rows(self, call: Call) -> Node:
        x, xs, ys = call.arguments
        if not (isinstance(xs, Column) and isinstance(ys, Column)):
            return call
        try:
            at = stretch_of(Formula(x).number(self.solution.values, self.solution.convention), xs.values)
        except Refusal:
            return call  # in a case that does not apply
        x0, x1, y0, y1 = (_entry(column, index) for column in (xs, ys) for index in (at, at + 1))
        share = Operation("/", Operation("-", x, x0), Operation("-", x1, x0))
        return Operation("+", y0, Operation("*", Operation("-", y1, y0), share))

    def _symbol(self, id: str, unit: Unit | None) -> Math:
        return Symbol(symbol(Z) if id == Z else symbol_of(self.quantities[id]))

    def _numbers(self, tree: Node, result_unit: Unit, unknown: str = "") -> Math:
        """In the result's own unit when every quantity shares it, as in a sum of torques; as they stand when
        their units fit together; otherwise in SI."""
        units = {self.quantities[id].unit for id in names_in(tree)}
        units |= {node.unit for node in walk(tree) if isinstance(node, Amount)}
        shared = result_unit if {unit for unit in units if unit.name} == {result_unit} else None
        is_plain = not shared and _are_coherent({result_unit, *units}) and not Formula(tree).shortcuts

        def leaf(id: str, wanted: Unit | None) -> Math:
            if id == unknown or self.quantities[id].is_letter:
                return self._symbol(id, wanted)
            quantity, value = self.quantities[id], self.solution.values[id]
            if isinstance(value, bool | tuple):
                return Words(value_text(value))
            digits = digits_for(quantity)
            if is_plain:
                return number(quantity.unit.from_si(value), digits)
            if wanted and quantity.unit.name:
                return number(wanted.from_si(value), digits if wanted == quantity.unit else RESULT_DIGITS)
            if quantity.unit.name == "deg" and _is_only_in_trigonometry(id, tree):
                return row(number(quantity.unit.from_si(value), digits), Words(unit_text(quantity.unit)))
            exponent = round(math.log10(quantity.unit.factor), 9)
            if exponent.is_integer():
                return number(quantity.unit.from_si(value), digits, int(exponent))
            return number(value, RESULT_DIGITS)

        return Writer(leaf, self.solution.convention, shared, keeps_units=is_plain).write(tree)


def _entry(column: Column, at: int) -> Node:
    value = column.unit.from_si(column.values[at])
    return Amount(value, column.unit) if column.unit.name else Number(value)


def _are_coherent(units: set[Unit]) -> bool:
    """Whether all are made of one force and one length, as kN, m and kN/m are."""
    return any(all(math.isclose(x.factor, factor_in(system, x)) for x in units) for system in COHERENT[1:])


def _is_only_in_trigonometry(id: str, tree: Node) -> bool:
    def without_angle(call: Call) -> Node:
        return Call(call.function, ()) if call.function in ("sin", "cos", "tan") else call

    return id not in names_in(rewrite_calls(tree, without_angle))
