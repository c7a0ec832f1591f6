from typing import Literal

from grader.answers.expression import ExpressionKind
from grader.conventions import EXACT
from grader.formulas.tree import Node, names_in
from grader.problem import Z
from grader.reading.expressions import Expression
from grader.units import Unit
from sheets.answers import Printer
from sheets.maths.line_breaks import breakable
from sheets.maths.linear import on_one_line
from sheets.maths.notation import Math, Symbol, Words, Writer, row
from sheets.maths.steps import EQUALS, Equation, StepWriter
from sheets.text import Text, as_line, plain, symbol, symbol_of, unit_text
from sheets.translation import _, list_separator


class ExpressionPrinter(Printer):
    @property
    def kind(self) -> ExpressionKind:
        assert isinstance(self.step.kind, ExpressionKind)
        return self.step.kind

    def amount(self, value: Expression) -> str:
        return (as_line(on_one_line(self._written(value.tree))) + self._unit_of(value)).replace("\u2009", "·")

    def equation(self, writer: StepWriter) -> Equation:
        key = writer.solution.answer(self.step)
        written = self._written(key.tree)
        *result, last = breakable(EQUALS, written)
        result.append(row(last, Words(self._unit_of(key))))
        if self.kind.diagram or _read_alike(written, writer.symbols.write(self.step.formula.tree)):
            return [row(Symbol(symbol_of(self.step)), result[0]), *result[1:]]
        return [*writer.in_symbols(), *result]

    def cell(self, value: Expression) -> str:
        return self.kind.typed(self.step, value)

    def reading(self, value: Expression) -> str:
        return _("read as {value}", value=self.amount(value))

    def reading_of(self, number: str) -> str:
        return _("read as {value}", value=f"{number}\u00a0{self.hint()}".strip())

    def as_answered(self, typed: str, value: Expression) -> tuple[str, str]:
        is_as_typed = typed.replace("-", "−") == self.amount(value).removesuffix(self._unit_of(value))
        return (self.amount(value), "") if is_as_typed else (typed, self.reading(value))

    def hint(self) -> str:
        return unit_text(self.step.unit)

    def stretch(self) -> Text:
        """Such as 0 ≤ z ≤ l. A member's segments are numbered in its figure instead."""
        if not self.step.over or self.kind.diagram:
            return ()
        start, end = (on_one_line(self._written(each.tree)) for each in self.step.over)
        return start + plain(" ≤ ") + symbol(Z) + plain(" ≤ ") + end

    def line(self) -> Literal["long"]:
        return "long"

    def vocabulary(self) -> list[tuple[Text, str]]:
        """Each name that the answer may use, and how to type it on any keyboard, if that is not plain to see."""
        symbols = {id: symbol_of(each) or plain(id) for id, each in self.kind.names.items()}
        return [(text, "" if len(id) == 1 and as_line(text) == id else id) for id, text in symbols.items()]

    def _unit_of(self, value: Expression) -> str:
        """Names bring their own units."""
        unit = value.unit or (None if set(names_in(value.tree)) - {Z} else self.step.unit)
        named = (self.kind.names[id] for id in names_in(value.tree) if value.has_own_units and id != Z)
        units = list_separator().join(
            _("{name} in {unit}", name=as_line(symbol_of(each)), unit=unit_text(each.unit))
            for each in named
            if each.unit.name
        )
        return (f"\u00a0{unit_text(unit)}" if unit and unit.name else "") + (f" ({units})" if units else "")

    def _written(self, tree: Node) -> Math:
        def leaf(id: str, _unit: Unit | None) -> Math:
            named = self.kind.names.get(id)
            return Symbol((symbol_of(named) if named else ()) or symbol(id))

        return Writer(leaf, EXACT, shows_units=True).write(tree)


def _read_alike(one: Math, other: Math) -> bool:
    return as_line(on_one_line(one)) == as_line(on_one_line(other))
