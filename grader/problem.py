"""A problem: an immutable graph of givens and steps."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from grader.conventions import EXACT, Convention, CutSide
from grader.formulas.evaluation import Formula
from grader.formulas.tree import Value
from grader.messages import Message, Refusal
from grader.units import Unit

SCHEME = "scheme"


@dataclass(frozen=True, kw_only=True)
class Quantity:
    id: str
    label: str
    symbol: str
    unit: Unit

    def to_si(self, value: Value) -> Value:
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

    default: float | tuple[float, ...] | None = None
    above: float | None = None
    at_least: float | None = None
    names: tuple[str, ...] = ()

    @property
    def is_list(self) -> bool:
        return isinstance(self.default, tuple)

    def check(self, value: Value) -> None:
        for number in value if isinstance(value, tuple) else (value,):
            if self.above is not None and number <= self.above:
                raise Refusal(
                    Message("{value} must be greater than {limit}.", value=number, limit=self.above)
                )
            if self.at_least is not None and number < self.at_least:
                raise Refusal(Message("{value} must be at least {limit}.", value=number, limit=self.at_least))


class Kind(StrEnum):
    NUMBER = "number"  # compared within tolerance
    SIZE = "size"  # compared exactly
    YES_NO = "yes_no"
    NOTE = "note"  # never asked or printed; texts may quote its value


@dataclass(frozen=True, kw_only=True)
class Step(Quantity):
    formula: Formula
    kind: Kind = Kind.NUMBER
    points: float = 1
    floor: float = 0  # the narrowest band, in the step's unit
    heading: str = ""  # opens a section of the form and the solution
    explanation: str = ""
    balance: Formula | None = None  # an equilibrium sum, which the solution shows equal to zero


Setting = Formula | str | tuple[Mapping[str, "Setting"], ...]


@dataclass(frozen=True)
class Figure:
    """A named drawing whose settings are bound to givens and steps."""

    kind: str
    settings: Mapping[str, Setting]
    solution_only: bool
    caption: str


@dataclass(frozen=True, kw_only=True)
class Diagram(Quantity):
    """A quantity plotted along the shaft: one piece per segment, level or straight from end to end."""

    pieces: tuple[tuple[Formula, Formula], ...]
    ordinates: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Layout:
    """The problem as one scheme and one sign rule make it."""

    statement: str
    givens: Mapping[str, Given]
    steps: Mapping[str, Step]
    order: tuple[Step, ...]
    figures: tuple[Figure, ...]
    diagrams: tuple[Diagram, ...]
    has_signed_torques: bool

    @cached_property
    def asked(self) -> tuple[Step, ...]:
        return tuple(step for step in self.steps.values() if step.points)

    @cached_property
    def max_points(self) -> float:
        return math.fsum(step.points for step in self.asked)

    @cached_property
    def quantities(self) -> Mapping[str, Quantity]:
        return {**self.givens, **self.steps}

    @cached_property
    def shortcuts(self) -> Convention:
        return EXACT.union(*(step.formula.shortcuts for step in self.order))

    @cached_property
    def sections(self) -> tuple[tuple[str, tuple[Step, ...]], ...]:
        """The steps under each heading, in the file's order."""
        grouped: list[tuple[str, list[Step]]] = []
        for step in self.steps.values():
            if step.heading or not grouped:
                grouped.append((step.heading, []))
            grouped[-1][1].append(step)
        return tuple((heading, tuple(steps)) for heading, steps in grouped)

    @cached_property
    def asked_inputs(self) -> Mapping[str, frozenset[str]]:
        """For each step, the asked steps that it reads, directly or through unasked ones."""
        inputs: dict[str, frozenset[str]] = {}
        for step in self.order:
            read = [self.steps[name] for name in step.formula.names if name in self.steps]
            inputs[step.id] = frozenset().union(*({s.id} if s.points else inputs[s.id] for s in read))
        return inputs


def dependency_order(steps: Iterable[Step]) -> tuple[Step, ...]:
    by_id = {step.id: step for step in steps}
    graph = {id: [name for name in step.formula.names if name in by_id] for id, step in by_id.items()}
    try:
        return tuple(by_id[id] for id in TopologicalSorter(graph).static_order())
    except CycleError as error:
        cycle = " → ".join(error.args[1])
        raise Refusal(Message("These steps depend on each other: {cycle}.", cycle=cycle)) from None


@dataclass(frozen=True, eq=False)
class Problem:
    id: str
    title: str
    source: str  # the file's text, stored with every assignment
    givens: Mapping[str, Given]
    schemes: tuple[int, ...]
    layout: Callable[[int | None, CutSide], Layout]

    @cached_property
    def asked_ids(self) -> tuple[str, ...]:
        """Every step that some scheme asks."""
        layouts = [self.layout(scheme, CutSide.RIGHT) for scheme in self.schemes or (None,)]
        return tuple(dict.fromkeys(step.id for layout in layouts for step in layout.asked))

    def check_scheme(self, scheme: Value) -> None:
        if scheme not in self.schemes:
            raise Refusal(
                Message(
                    "There is no scheme {scheme}. The schemes run from {first} to {last}.",
                    scheme=scheme,
                    first=min(self.schemes),
                    last=max(self.schemes),
                )
            )
