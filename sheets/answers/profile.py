from grader.answers.profile import table_of
from grader.formulas.tree import Value
from sheets.answers import Printer
from sheets.maths.steps import Equation, StepWriter


class ProfilePrinter(Printer):
    def amount(self, value: Value) -> str:
        return self.step.kind.typed(self.step, value)

    def equation(self, writer: StepWriter) -> Equation:
        return writer.choice_of_row()

    def options(self) -> dict[str, str]:
        return {name: name for name in table_of(self.step).names}
