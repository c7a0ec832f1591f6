from sheets.answers.number import NumberPrinter
from sheets.maths.steps import Equation, StepWriter


class EquationPrinter(NumberPrinter):
    def equation(self, writer: StepWriter) -> Equation:
        return writer.in_symbols()
