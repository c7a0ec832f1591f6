from sheets.answers.multiple_choice import MultipleChoicePrinter
from sheets.translation import _


class SingleChoicePrinter(MultipleChoicePrinter):
    def hint(self) -> str:
        return _("Tick one.")
