from grader.answers.choice import ChoiceKind
from grader.formulas.tree import Value
from sheets.answers import Printer
from sheets.maths.notation import Words, row
from sheets.maths.steps import EQUALS, SO, Equation, StepWriter
from sheets.translation import translated


class ChoicePrinter(Printer):
    def amount(self, value: Value) -> str:
        return self.options()[self.step.kind.typed(self.step, value)]

    def equation(self, writer: StepWriter) -> Equation:
        reasons = writer.reasons()
        return [*([reasons[0], row(EQUALS, reasons[1]), SO] if reasons else []), Words(writer.result)]

    def options(self) -> dict[str, str]:
        assert isinstance(self.step.kind, ChoiceKind)
        return {id: translated(text) for id, text in self.step.kind.options.items()}

    def boxes(self, student: str) -> list[str]:
        return [f"{position}.\u00a0{text}" for position, text in enumerate(self.options().values(), 1)]
