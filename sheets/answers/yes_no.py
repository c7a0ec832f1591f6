from grader.formulas.tree import Value
from sheets.answers import Printer
from sheets.maths.notation import Words, row
from sheets.maths.steps import Equation, StepWriter
from sheets.text import with_unit
from sheets.translation import _


class YesNoPrinter(Printer):
    def amount(self, value: Value) -> str:
        return with_unit(self.step, value)

    def equation(self, writer: StepWriter) -> Equation:
        return [*(row(each, Words("?  ")) for each in writer.reasons()), Words(writer.result)]

    def options(self) -> dict[str, str]:
        return {"yes": _("yes"), "no": _("no")}

    def hint(self) -> str:
        return _("yes / no")
