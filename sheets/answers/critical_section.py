from grader.answers.critical_section import Places
from sheets.answers.number import NumberPrinter
from sheets.maths.steps import Equation, StepWriter
from sheets.text import Text, as_plain, plain, symbol, value_text, with_unit
from sheets.translation import _


class CriticalSectionPrinter(NumberPrinter):
    def amount(self, value: Places | float) -> str:
        return with_unit(self.step, value) if isinstance(value, float) else as_plain(self.in_words(value))

    def in_words(self, value: Places) -> Text:
        def place(start: float, end: float) -> Text:
            before = plain(f"{value_text(start)} ≤ ") if end > start else ()
            return before + symbol("z") + plain(f" {'≤' if end > start else '='} {with_unit(self.step, end)}")

        first, *others = (place(*each) for each in value)
        return first + tuple(run for each in others for run in plain(f" {_('or')} ") + each)

    def equation(self, writer: StepWriter) -> Equation:
        return []

    def cell(self, value: Places) -> str:
        return self.amount(value)
