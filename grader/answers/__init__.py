"""The kinds of step. Each module here holds one, and the module's name is its `kind` in a problem file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, Self

from grader.formulas.evaluation import as_number
from grader.formulas.sorts import Sort, sort_in
from grader.formulas.tree import Value
from grader.messages import Message
from grader.reading.numbers import read_number
from grader.rules import Rules
from grader.units import EPSILON, Unit

if TYPE_CHECKING:
    from grader.marking import StepMark
    from grader.marking.samples import Sample
    from grader.problem import Diagram, ResolvedProblem
    from grader.quantities import Quantity, Step
    from grader.reading.answers import ParsedAnswers
    from grader.solving import Solution

DEFAULT_KIND = "number"
MAX_OPTIONS = 12
Answer = Any  # what a kind reads: most often a number in SI, or a truth value
_DEFINED: dict[str, type[Kind]] = {}


class StepTable(Protocol):
    """A step's table in a problem file. Each method refuses what is missing or mistyped."""

    def text(self, key: str, default: str | None = None) -> str: ...
    def number(self, key: str, default: float | None = None) -> float: ...
    def texts(self, key: str) -> tuple[str, ...]: ...

    def texts_by_id(self, key: str) -> dict[str, str]: ...


class Kind:
    """Unless a subclass says otherwise, the answer is a number that is compared exactly.

    Each step has an instance, which holds its settings. A subclass's docstring is its entry in the manual.
    """

    name: ClassVar[str]
    settings: ClassVar[Mapping[str, Message]] = {}  # its own keys in a problem file, each with its rule
    is_askable = True
    is_computed = True  # if not, its formula is only printed, and may use z
    is_continuous = False  # it is rounded in working, and hardly ever matches another value by chance
    is_conclusion = False  # it can be guessed, so it counts only with the numbers behind it
    takes_one: ClassVar[bool] = False  # of a question's options, only one may be right
    steers_key = False  # where the conventions disagree on it, every key goes on from the student's answer
    takes_words = False  # an answer need have no digit
    is_one_number = (
        True  # if not, the marker gets numbers from it by `enter`, and `gathered` joins their marks
    )
    takes_letters = False

    # For a kind that asks for a diagram, with no step in the file.
    file_key: ClassVar[str] = ""  # under which a file lists such diagrams
    suffix: ClassVar[str] = ""  # the pattern of its steps' names, after the diagram's
    turn: ClassVar[int] = 0  # among such kinds, in the form
    diagram: Diagram | None = None
    pieces: Sequence[int] = ()  # those of the diagram whose ends it gives
    absorbs: Sequence[str] = ()  # the steps that are read off it

    def __init_subclass__(cls) -> None:
        cls.name = cls.__module__.rpartition(".")[2]
        _DEFINED[cls.name] = cls

    @classmethod
    def from_table(cls, table: StepTable) -> Self:
        return cls()

    @classmethod
    def implied_keys(cls, table: StepTable) -> Mapping[str, object]:
        """Those that a file need not write for a step of this kind."""
        return {}

    @classmethod
    def can_ask(cls, diagram: Diagram, layout: ResolvedProblem) -> bool:
        """Most need a z to measure along. A structure's outline has no figure yet, but each variant will."""
        return not diagram.across and bool(layout.member or layout.written)

    @classmethod
    def steps_for(cls, diagram: Diagram, layout: ResolvedProblem) -> Iterable[Step]:
        return ()

    def knowing(self, step: Step, names: Sequence[Quantity]) -> Kind:
        """For a step whose answer may use those givens and steps."""
        return self

    def enter(self, step: Step, sheet: ParsedAnswers, samples: Sequence[Sample]) -> None:
        """Puts its numbers on each sample's sheet."""
        for sample in samples:
            sample.enter(step.id, sheet[step.id])

    def gathered(self, step: Step, sheet: ParsedAnswers, sample: Sample) -> StepMark:
        """From the marks of that sample's numbers."""
        return sample.marks.steps[step.id]

    @classmethod
    def sort(cls, unit: Unit) -> Sort | None:
        """What its formula must give. With None it may give anything, and no other formula may read it."""
        return sort_in(unit) if cls.is_askable else None

    @property
    def texts(self) -> Iterable[str]:
        """What its settings hold for translation."""
        return ()

    def from_parts(self, part: Callable[[str], str]) -> str:
        """Its text, where a form without scripts sends it as several fields. `part` gives each by its name."""
        return ""

    def read(self, step: Step, text: str, language: str) -> Answer:
        """In SI. The text is not blank. What cannot be read is refused."""
        return step.unit.to_si(read_number(text, step.unit, language))

    def from_number(self, number: float) -> Value:
        """The marker recomputes every step as a number. This is the value that later formulas read."""
        return number

    def tolerance(self, step: Step, rules: Rules) -> float:
        return EPSILON

    def allowed_error(self, step: Step, rules: Rules, value: float) -> float:
        """What the tolerance comes to around that value, in SI."""
        return self.tolerance(step, rules) * abs(value)

    def nearest_equivalent(self, answer: float, value: float) -> float:
        """Of all the numbers that say the same as the answer, the nearest to that value."""
        return answer

    def band(self, step: Step, key: Solution) -> float:
        """How far from the key an answer may be, in SI."""
        return self.allowed_error(step, key.variant.rules, as_number(key.values[step.id])) * (1 + EPSILON)

    def fits(self, step: Step, answer: Value, key: Solution) -> bool:
        return abs(as_number(answer) - as_number(key.values[step.id])) <= self.band(step, key)

    def mistaken_factors(self, step: Step) -> Iterable[tuple[str, float]]:
        """The mistakes that scale an answer, each with its factor. Powers of ten are tried besides."""
        return ()

    def mistakes_in(self, answer: float) -> tuple[str, ...]:
        """Of a wrong conclusion."""
        return ()

    def check(self, value: Value) -> None:
        """Refuses a value of its formula that no answer can have."""

    def is_zero_by_accident(self, step: Step, key: Solution) -> bool:
        return False

    def answer_in(self, step: Step, key: Solution) -> Answer:
        return key.values[step.id]

    def key_entry(self, step: Step, value: Answer) -> Value | str:
        """As `twistmark solve` gives it."""
        return step.from_si(value)

    def typed(self, step: Step, value: Answer) -> str:
        """A text that reads as this value, in English."""
        return f"{as_number(step.from_si(value)):.10g}"

    def sample_slips(self, step: Step) -> Iterable[tuple[str, Callable[[float], float]]]:
        """The mistakes that a simulated student makes here, each with what it does to the value."""
        return ()


@cache
def kinds() -> Mapping[str, type[Kind]]:
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return dict(sorted(_DEFINED.items()))
