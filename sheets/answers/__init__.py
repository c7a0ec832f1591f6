"""How each kind of step is printed. A kind's printer is in the module that has its name."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from grader.answers import Answer
from grader.marking import StepMark
from grader.quantities import Step

if TYPE_CHECKING:
    from grader.solving import Variant
    from sheets.figures.plots import Trace
    from sheets.maths.steps import Equation, StepWriter
    from sheets.text import Text
_DEFINED: dict[str, type[Printer]] = {}


class Printer(ABC):
    """For one step, in the current language. Values are in SI."""

    is_in_solution = True

    def __init_subclass__(cls) -> None:
        _DEFINED[cls.__module__] = cls

    def __init__(self, step: Step) -> None:
        self.step = step

    @abstractmethod
    def amount(self, value: Answer) -> str:
        """As a key or a sentence gives it."""

    @abstractmethod
    def equation(self, writer: StepWriter) -> Equation:
        """Its line of the worked solution."""

    def in_words(self, value: Answer) -> Text:
        """In the worked solution, in place of an equation."""
        return ()

    def explained(self, value: Answer, mark: StepMark, remarks: Callable[[StepMark], list[str]]) -> list[str]:
        """The remarks on a marked answer. `remarks` gives those that any kind has."""
        return remarks(mark)

    def traces(self, value: Answer, mark: StepMark | None, variant: Variant) -> Sequence[Trace]:
        """Of an answer that is a drawing."""
        return ()

    def cell(self, value: Answer) -> float | str:
        """In a table of keys."""
        return self.amount(value)

    def reading(self, value: Answer) -> str:
        """The note under its field, on how the text was read."""
        return ""

    def as_answered(self, typed: str, value: Answer) -> tuple[str, str]:
        """On a feedback sheet: the student's answer, and how it was read if that tells more."""
        return self.amount(value), ""

    def numbers_in(self, text: str) -> Mapping[str, float]:
        """For a field's script: what those parts of its text come to that are more than plain numbers."""
        return {}

    def options(self) -> Mapping[str, str]:
        """What the form offers: the words for each text that it may send."""
        return {}

    def line(self) -> Literal["short", "long", "none"]:
        """On a handout, to write on."""
        return "short"

    def hint(self) -> str:
        """On a handout, after that line."""
        return ""

    def boxes(self, student: str) -> Sequence[str]:
        """On a handout, to tick in place of that line. `student` is any text that tells one from the others."""
        return ()


def printer_of(step: Step) -> Printer:
    module = f"{__name__}.{step.kind.name}"
    if module not in _DEFINED:
        import_module(module)
    return _DEFINED[module](step)
