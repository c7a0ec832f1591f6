"""The named values of a problem: its givens and its steps."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from grader.answers import Kind
from grader.conventions import Convention
from grader.formulas.evaluation import Formula, Values, as_number
from grader.formulas.tree import IF, Call, Name, Number, Operation, Value
from grader.messages import Refusal
from grader.tables import Table
from grader.topics import TopicSettings
from grader.units import Unit

Stated = Value | str  # a given as it is printed: in its own unit, or the name of a table's row


@dataclass(frozen=True, kw_only=True)
class Quantity:
    id: str
    label: str
    symbol: str
    unit: Unit
    table: Table | None = None  # its value is then a row of this table
    has_course_letter: bool = False  # the course chose its symbol's letter, so no language changes it
    is_letter: bool = False  # students see its symbol, and never its value

    def __str__(self) -> str:
        return self.id

    def in_notation(self, signs: TopicSettings, rules: Iterable[str]) -> Self:
        symbol = signs.symbol_for(self.symbol, self.unit, rules)
        return self if symbol == self.symbol else replace(self, symbol=symbol, has_course_letter=True)

    def to_si(self, value: Stated) -> Value:
        if self.table:
            return self.table.position_of(str(value))  # a number is a name too: 20 is No. 20
        if isinstance(value, str):
            raise Refusal("A number is needed here.")
        return _converted(value, self.unit.to_si)

    def from_si(self, value: Value) -> Value:
        return _converted(value, self.unit.from_si)


def _converted(value: Value, convert: Callable[[float], float]) -> Value:
    if isinstance(value, bool):
        return value
    return tuple(map(convert, value)) if isinstance(value, tuple) else convert(value)


@dataclass(frozen=True, kw_only=True)
class Given(Quantity):
    """Its numbers are in its own unit, as the student sees them."""

    default: float | tuple[float, ...] | str | None = None
    above: float | None = None
    at_least: float | None = None
    names: tuple[str, ...] = ()
    pool: tuple[float, ...] | tuple[str, ...] = ()  # what a random variant draws from
    stand_in: Stated | None = None  # for one whose value students need not see, where a variant has none

    @property
    def is_required(self) -> bool:
        return self.default is None and self.stand_in is None

    def among(self, stated: Mapping[str, Stated]) -> Stated:
        """Its value in a variant that has those givens."""
        otherwise = self.stand_in if self.default is None else self.default
        return stated[self.id] if otherwise is None else stated.get(self.id, otherwise)

    @property
    def is_list(self) -> bool:
        return isinstance(self.default, tuple)

    @property
    def is_number(self) -> bool:
        return not (self.is_list or self.table)

    def stated(self, value: Value) -> Stated:
        return self.table.name_at(as_number(value)) if self.table else self.from_si(value)

    @property
    def is_varied(self) -> bool:
        """Whether students are likely to have different values of it."""
        return self.default is None or bool(self.pool)

    def check(self, value: Stated) -> None:
        if self.table or isinstance(value, str):
            self.to_si(value)
            return
        for number in value if isinstance(value, tuple) else (value,):
            if self.above is not None and number <= self.above:
                raise Refusal("{value} must be greater than {limit}.", value=number, limit=self.above)
            if self.at_least is not None and number < self.at_least:
                raise Refusal("{value} must be at least {limit}.", value=number, limit=self.at_least)


@dataclass(frozen=True, kw_only=True)
class Step(Quantity):
    formula: Formula
    kind: Kind
    points: float = 1
    tolerance: float = 0  # a band wider than the assignment's, as for a value read from a chart
    floor: float = 0  # the narrowest band, in the step's unit
    scale: Formula | None = (
        None  # a small value's band is a share of this, as an ordinate's is of the largest
    )
    heading: str = ""  # opens a section of the form and the solution
    explanation: str = ""
    balance: Formula | None = None  # an equilibrium sum, which the solution shows equal to zero
    routes: tuple[Formula, ...] = ()  # other right ways to the same value
    backwards: Formula | None = None  # for a student who works its chain of steps from the other end
    backward_routes: tuple[Formula, ...] = ()  # that student's other right ways
    mistakes: Mapping[str, tuple[Formula, ...]] = field(default_factory=dict)
    sensible: tuple[float, float] | None = None  # limits on its magnitude, in its unit
    may_be_zero: bool = False
    sign_group: str = ""  # steps whose signs one rule fixes, though they are on no one diagram
    only_if: Formula | None = (
        None  # where the student's own answers make this false, a blank follows from them
    )
    accepts: Formula | None = None  # any other answer that meets this condition is right too
    over: tuple[Formula, ...] = ()  # it is a function of z, between these two places
    is_hidden: bool = False  # from the solution: it only serves other formulas

    @property
    def formulas(self) -> tuple[Formula, ...]:
        mistaken = (each for listed in self.mistakes.values() for each in listed)
        return (self.formula, *self.routes, *mistaken, *filter(None, [self.only_if]))

    @cached_property
    def answer_if_accepted(self) -> Formula | None:
        """It reads the answer by the step's own name, and gives it back, or else what the step's formula gives."""
        if self.accepts is None:
            return None
        answer = Name(self.id)
        is_right = Operation("and", Operation(">", answer, Number(0)), self.accepts.tree)
        return Formula(Call(IF, (is_right, answer, self.formula.tree)))

    def is_accepted(self, answer: Value, values: Values, convention: Convention) -> bool:
        """By its condition. An answer for which that cannot be worked out is not."""
        try:
            formula = self.answer_if_accepted
            return formula is not None and formula.value({**values, self.id: answer}, convention) == answer
        except Refusal:
            return False
