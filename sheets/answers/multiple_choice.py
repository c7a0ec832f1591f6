import hashlib
from collections.abc import Callable

from grader.answers.multiple_choice import MultipleChoiceKind
from grader.formulas.tree import Value
from grader.marking import StepMark
from sheets.answers import Printer
from sheets.maths.steps import Equation, StepWriter
from sheets.text import Text, as_line, with_symbols
from sheets.translation import _, translated


class MultipleChoicePrinter(Printer):
    @property
    def kind(self) -> MultipleChoiceKind:
        assert isinstance(self.step.kind, MultipleChoiceKind)
        return self.step.kind

    def amount(self, value: Value) -> str:
        return as_line(self.in_words(value))

    def in_words(self, value: Value) -> Text:
        return with_symbols("; ".join(translated(self.kind.options[id]) for id in self.kind.ticked(value)))

    def equation(self, writer: StepWriter) -> Equation:
        return []

    def cell(self, value: Value) -> str:
        return self.kind.typed(self.step, value)

    def explained(self, value: Value, mark: StepMark, remarks: Callable[[StepMark], list[str]]) -> list[str]:
        wrong = [id for id in self.kind.ticked(value) if mark.mistakes and self.kind.reasons.get(id)]
        reasons = {id: as_line(with_symbols(translated(self.kind.reasons[id]))) for id in wrong}
        return [
            _("“{option}” is wrong. {reason}", option=self.options()[id], reason=reasons[id]) for id in wrong
        ] or remarks(mark)

    def options(self) -> dict[str, str]:
        return {id: as_line(text) for id, text in self.shuffled("")}

    def shuffled(self, student: str) -> list[tuple[str, Text]]:
        def lot(id: str) -> bytes:
            return hashlib.sha256(f"{student}|{self.step.id}|{id}".encode()).digest()

        return [
            (id, with_symbols(translated(self.kind.options[id]))) for id in sorted(self.kind.options, key=lot)
        ]

    def hint(self) -> str:
        return _("Tick all that are right.")

    def boxes(self, student: str) -> list[str]:
        return [as_line(text) for _id, text in self.shuffled(student)]
