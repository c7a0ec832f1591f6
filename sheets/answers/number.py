from grader.answers import Answer
from grader.formulas.tree import Value
from sheets.answers import Printer
from sheets.maths.steps import Equation, StepWriter
from sheets.text import GIVEN_DIGITS, unit_text, value_text, with_unit
from sheets.translation import _

KEY_DIGITS = 6


class NumberPrinter(Printer):
    def amount(self, value: Answer) -> str:
        return with_unit(self.step, value)

    def equation(self, writer: StepWriter) -> Equation:
        return writer.calculation()

    def cell(self, value: Answer) -> float | str:
        return float(f"{self.step.from_si(value):.{KEY_DIGITS}g}")

    def reading(self, value: Value) -> str:
        return self.reading_of(self._in_full(value))

    def reading_of(self, number: str) -> str:
        return _("read as {value}", value=f"{number}\u00a0{self.hint()}".strip())

    def as_answered(self, typed: str, value: Value) -> tuple[str, str]:
        if _bare(typed) == _bare(self._in_full(value)):
            return f"{typed}\u00a0{self.hint()}".strip(), ""
        return typed, self.reading(value)

    def hint(self) -> str:
        return unit_text(self.step.unit)

    def _in_full(self, value: Value) -> str:
        return value_text(self.step.from_si(value), GIVEN_DIGITS)


def _bare(number: str) -> str:
    digits = number.replace("−", "-").replace(",", ".").removeprefix("+")
    return digits.rstrip("0").removesuffix(".") if "." in digits else digits
