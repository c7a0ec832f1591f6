"""The worked solution: each step as symbols, then numbers, then the result."""

import math
from dataclasses import dataclass

from grader.conventions import Shortcut
from grader.formulas.evaluation import as_number
from grader.formulas.tree import Call, Name, Node, names_in
from grader.problem import Kind, Quantity, Step
from grader.solving import Solution
from sheets.figures.drawing import Drawing, solution_drawings
from sheets.maths.notation import Digits, Math, Sign, Symbol, Words, Writer, number, row
from sheets.text import (
    RESULT_DIGITS,
    Text,
    amount,
    digits_for,
    label_of,
    prose,
    symbol,
    value_text,
    with_symbols,
)
from sheets.translation import _, translated

# The parts of one equation. A line may break between them.
Equation = list[Math]
_EQUALS = Sign("=")
_SO = Sign("\u2002⇒\u2002")


@dataclass(frozen=True)
class WorkedStep:
    explanation: Text
    label: Text
    equation: Equation


@dataclass(frozen=True)
class WorkedSolution:
    preface: Text
    sections: list[tuple[str, list[WorkedStep]]]
    drawings: list[Drawing]


def worked_solution(solution: Solution) -> WorkedSolution:
    layout = solution.variant.layout

    def worked(step: Step) -> WorkedStep:
        explanation = prose(step.explanation, layout.quantities, solution.values)
        return WorkedStep(explanation, label_of(step), _StepWriter(step, solution).equation())

    sections = [
        (translated(heading), [worked(step) for step in steps if step.kind is not Kind.NOTE])
        for heading, steps in layout.sections
    ]
    return WorkedSolution(_preface(solution), sections, solution_drawings(solution))


def _preface(solution: Solution) -> Text:
    sentences = [_("Where units differ, numbers are put into the formulas in newtons, metres and pascals.")]
    shortcuts = {Shortcut.MODULUS: _("$W$ = 0.2$d$³"), Shortcut.MOMENT: _("$J$ = 0.1$d$⁴")}
    if taken := sorted(solution.convention & solution.variant.layout.shortcuts):
        formulas = "; ".join(shortcuts[shortcut] for shortcut in taken)
        sentences.append(_("This solution uses the rounded formulas: {formulas}.", formulas=formulas))
    return with_symbols(" ".join(sentences))


class _StepWriter:
    def __init__(self, step: Step, solution: Solution) -> None:
        self.step, self.solution = step, solution
        self.quantities = solution.variant.layout.quantities
        self.symbols = Writer(lambda id: Symbol(symbol(self.quantities[id].symbol)), solution.convention)

    def equation(self) -> Equation:
        step, tree = self.step, self.step.formula.tree
        value = self.solution.values[step.id]
        if step.kind is Kind.YES_NO:
            numbers = self._numbers(
                tree, self.quantities[step.formula.names[0]] if step.formula.names else step
            )
            return [
                row(self.symbols.write(tree), Words("?  ")),
                row(numbers, Words("?  ")),
                Words(value_text(value)),
            ]
        name, result = self.symbols.write(Name(step.id)), row(_EQUALS, Digits(amount(step, value)))
        if isinstance(tree, Call) and tree.function == "next_size":
            needed = tree.arguments[0]
            at_least = row(_EQUALS, self._numbers(needed, step), Words(" " + translated(step.unit.printed)))
            return [row(name, Sign("≥"), self.symbols.write(needed)), at_least, row(_SO, name, result)]

        parts: Equation = [row(name, _EQUALS, self.symbols.write(tree))]
        if step.balance:
            parts = [row(self.symbols.write(step.balance.tree), _EQUALS, Digits("0")), row(_SO, parts[0])]
        numbers = self._numbers(tree, step)
        if row(numbers) != row(number(as_number(step.from_si(value)), RESULT_DIGITS)):
            parts.append(row(_EQUALS, numbers))
        return [*parts, result]

    def _numbers(self, tree: Node, result: Quantity) -> Math:
        """In the result's own unit when every quantity shares it, as in a sum of torques; otherwise in SI."""
        read = [self.quantities[id] for id in names_in(tree)]
        same_unit = all(quantity.unit == result.unit for quantity in read)

        def leaf(id: str) -> Math:
            quantity, value = self.quantities[id], self.solution.values[id]
            if isinstance(value, bool | tuple):
                return Words(value_text(value))
            digits = digits_for(quantity)
            exponent = round(math.log10(quantity.unit.factor), 9)
            if same_unit or exponent.is_integer():
                return number(quantity.unit.from_si(value), digits, 0 if same_unit else int(exponent))
            return number(value, RESULT_DIGITS)

        return Writer(leaf, self.solution.convention).write(tree)
