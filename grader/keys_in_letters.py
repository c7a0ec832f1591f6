"""A step's key as an expression in z and in the givens that stay letters."""

from collections.abc import Collection
from functools import cache

from grader.formulas.closed_forms import (
    Terms,
    added,
    constant,
    divided,
    factor,
    keeps_its_sign,
    raised,
    simplest,
    times,
    tree_of,
)
from grader.formulas.evaluation import Formula
from grader.formulas.functions import FUNCTIONS
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import sort_in
from grader.formulas.tree import IF, PI, Call, Name, Negation, Node, Operation, names_in, substitute, walk
from grader.formulas.unit_systems import UnitSystem, counts_turns, dimension_of, own_system, usual_system
from grader.problem import Z
from grader.quantities import Step
from grader.reading.expression_tokens import TYPED_FUNCTIONS
from grader.reading.expressions import Expression
from grader.solving import Solution

_MOST_PARTS = 100  # of a key. A longer one is given in terms of the earlier answers


def key_in_letters(step: Step, key: Solution, earlier: Collection[str]) -> Expression:
    """`earlier` are the steps that an answer may name."""
    layout = key.variant.layout
    letters = [id for id, given in layout.givens.items() if given.is_letter]
    for kept in (letters, [*letters, *(id for id in earlier if layout.steps[id].is_letter)]):
        in_si = UnitSystem(dict.fromkeys(kept, 1), 1)
        tree = _Expansion(key, in_si).of(step)
        if sum(1 for _ in walk(tree)) <= _MOST_PARTS:
            break
    units = {id: layout.quantities[id].unit for id in names_in(tree) if id != Z}
    usual, own = usual_system(step.unit, units), own_system(step.unit, units)
    # A coefficient that has a dimension is best read with every name in its own unit.
    is_whole = dimension_of(tree, units) == sort_in(step.unit) and not any(map(counts_turns, units.values()))
    system = usual if units and is_whole else own
    is_usual = not units or system == usual
    tree = _Expansion(key, system._replace(names={**in_si.names, **system.names})).of(step)
    return Expression(tree, None if is_usual else step.unit, has_own_units=not is_usual)


class _Expansion:
    def __init__(self, key: Solution, system: UnitSystem) -> None:
        self.key, self.system, self.steps = key, system, key.variant.layout.steps
        self._named = cache(self._name)
        self.stretch: list[float] = []

    def of(self, step: Step) -> Node:
        self.stretch = [self._number(each.tree) for each in step.over]
        return tree_of(simplest(times(self._terms(step.formula.tree), constant(1 / self.system.result))))

    def _number(self, node: Node) -> float:
        return Formula(node).number(self.key.values, self.key.convention)

    def _varies(self, id: str) -> bool:
        step = self.steps.get(id)
        return id == Z or id in self.system.names or bool(step and (step.is_letter or step.over))

    def _name(self, id: str) -> Terms:
        if id in (Z, PI) or id in self.system.names:
            return factor(Name(id), self.system.names.get(id, 1))
        return (
            simplest(self._terms(self.steps[id].formula.tree))
            if self._varies(id)
            else constant(self._number(Name(id)))
        )

    def _terms(self, node: Node) -> Terms:
        if node != Name(PI) and not any(map(self._varies, names_in(node))):
            return constant(self._number(node))
        match node:
            case Name(id):
                return self._named(id)
            case Negation(operand):
                return self._negated(self._terms(operand))
            case Operation("**", base, exponent) if not any(map(self._varies, names_in(exponent))):
                return raised(self._terms(base), self._number(exponent))
            case Operation(operator, left, right):
                return self._operation(operator, self._terms(left), self._terms(right))
            case Call():
                return self._call(node)
        raise TypeError(node)

    def _negated(self, terms: Terms) -> Terms:
        return times(terms, constant(-1))

    def _operation(self, operator: str, left: Terms, right: Terms) -> Terms:
        if operator in ("+", "-"):
            return added(left, right if operator == "+" else self._negated(right))
        if operator in ("*", "/"):
            return times(left, right) if operator == "*" else divided(left, right)
        return factor(Operation(operator, tree_of(left), tree_of(right)))

    def _sides(self, argument: Node) -> set[bool]:
        """Whether it is positive, just inside each end of the stretch."""
        if not self.stretch or not set(names_in(argument)) <= {Z, *self.key.values}:
            return set()
        start, end = self.stretch
        places = (start + (end - start) * share for share in (1e-9, 0.5, 1 - 1e-9))
        return {Formula(argument).number({**self.key.values, Z: z}, self.key.convention) > 0 for z in places}

    def _call(self, call: Call) -> Terms:
        """A choice among cases is the same whatever the letters are, or the step would not be asked."""
        function, arguments = FUNCTIONS[call.function], call.arguments
        has_values = self.key.values.keys() >= set(names_in(call))
        if call.function == IF and self.key.values.keys() >= set(names_in(arguments[0])):
            return self._terms(arguments[1] if self._number(arguments[0]) else arguments[2])
        if call.function in ("max", "min", "largest") and has_values:
            return self._terms(min(arguments, key=lambda each: abs(self._number(each) - self._number(call))))
        if call.function in ("ramp", "jump") and len(sides := self._sides(arguments[0])) == 1:
            on = self._terms(arguments[0]) if call.function == "ramp" else constant(1)
            return on if True in sides else constant(0)
        written = function.written_rounded if function.shortcut in self.key.convention else function.written
        if written:
            named = dict(zip(function.parameters or (), arguments, strict=True))
            spelled = substitute(parse_formula(written), named)
            # Its constant may be meant for other units than SI.
            scale = self._number(call) / (self._number(spelled) or 1) if function.written_units else 1
            return times(self._terms(spelled), constant(scale))
        if call.function not in TYPED_FUNCTIONS and has_values:
            return constant(self._number(call))
        inner = [self._terms(each) for each in arguments]
        if call.function == "abs" and has_values and keeps_its_sign(inner[0]):
            return self._negated(inner[0]) if self._number(arguments[0]) < 0 else inner[0]
        return factor(Call(call.function, tuple(map(tree_of, inner))))
