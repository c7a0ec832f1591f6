"""A problem: an immutable graph of givens and steps."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, pairwise
from typing import Any, TypeVar

from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, Values
from grader.formulas.tree import Value
from grader.messages import Message, Refusal, located
from grader.mistakes import Mistake
from grader.quantities import Given, Quantity, Step
from grader.tables import Table
from grader.topics import DEFAULT_SETTINGS, TopicSettings
from grader.units import Unit

SCHEME = "scheme"
Z = "z"  # the distance from the left end, in a curve or an equation

Q = TypeVar("Q", bound=Quantity)


@dataclass(frozen=True)
class Check:
    """A condition that a sound variant meets."""

    holds: Formula
    message: Message
    refuse: bool  # a variant that fails it is impossible, not merely odd


Setting = Formula | str | bool | tuple[Mapping[str, "Setting"], ...]


@dataclass(frozen=True)
class Figure:
    """A named drawing whose settings are bound to givens and steps."""

    kind: str
    settings: Mapping[str, Setting]
    solution_only: bool
    caption: str

    @property
    def measures(self) -> Iterator[Formula]:
        return _measures(self.settings)

    @property
    def lengths(self) -> list[Formula]:
        """Of its segments, if it is a member that has any."""
        segments = self.settings.get("segments")
        rows = segments if isinstance(segments, tuple) else ()
        return [length for row in rows if isinstance(length := row.get("length"), Formula)]


def _measures(settings: Mapping[str, Setting]) -> Iterator[Formula]:
    for setting in settings.values():
        if isinstance(setting, Formula):
            yield setting
        elif isinstance(setting, tuple):
            yield from (measure for row in setting for measure in _measures(row))


@dataclass(frozen=True)
class Piece:
    ends: tuple[Formula, Formula]
    curve: Formula | None  # in z; without one, the piece is straight
    routes: tuple[tuple[Formula, ...], ...] = ((), ())  # for each end: what a slip carried there would give


@dataclass(frozen=True, kw_only=True)
class Diagram(Quantity):
    """A quantity plotted along the member: one piece per segment."""

    pieces: tuple[Piece, ...]
    ordinates: tuple[str, ...]
    upward: int = 1  # −1 where positive values are drawn below the axis
    extrema: tuple[str, ...] = ()  # of those, the ones inside a piece
    replaces: tuple[str, ...] = ()  # the steps that are not typed when it is drawn
    across: str = ""  # the shape of the cross-section that it is drawn over, if it is not along the member
    lengths: tuple[Formula, ...] = ()  # of its pieces, in that case
    # The names of each piece's ends, if the pieces are members that are not in one line. Each has a z of its own.
    members: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Passage:
    """Words of the statement that ask for some steps."""

    text: str
    steps: frozenset[str]
    conditions: str = ""  # said in its place once any of them is not asked


@dataclass(frozen=True)
class Asking:
    """How a file wants its steps asked, where that is not as typed numbers."""

    letters: frozenset[str] = frozenset()  # givens
    diagrams: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by the file's key, such as `draw`
    changes: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # to the steps that this makes
    opening: Passage | None = None  # the first request in a structure's own statement
    tasks: Mapping[str, Passage] = field(default_factory=dict)  # what was added by ticking, by its word


@dataclass(frozen=True, eq=False)
class ResolvedProblem:
    """The problem as one scheme and one sign rule make it.

    With a structure that is only an outline, which lists every step that may occur and cannot be solved. `shaped`
    then gives the problem for one variant's givens.
    """

    scheme_title: str
    statement: str
    givens: Mapping[str, Given]
    steps: Mapping[str, Step]
    order: tuple[Step, ...]
    figures: tuple[Figure, ...]
    diagrams: tuple[Diagram, ...]
    checks: tuple[Check, ...]
    distinct: tuple[str, ...]  # steps that no two variants may all share
    variables: frozenset[str]  # those of the topics' settings that its formulas read
    sign_rules: tuple[str, ...] = ()  # those that its statement tells
    opposing: frozenset[str] = frozenset()  # steps asked as magnitudes, which the scheme gives a minus sign
    questions: tuple[str, ...] = ()  # the passages of the statement that ask for something
    conditions: str = ""  # what those passages say besides
    left_out: tuple[str, ...] = ()  # steps that the statement was written for, but that are no longer asked
    dropped: frozenset[str] = frozenset()  # steps whose points were taken away, whatever the statement says
    unstated: frozenset[str] = frozenset()  # givens that only such steps read. They merely shape the figure
    written: frozenset[str] = frozenset()  # the steps that come from a structure
    with_allowances: frozenset[str] = frozenset()  # of those, all but the ones marked like a file's own
    writings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # all it wrote, as it is stored
    shaped: "Callable[[Values], ResolvedProblem] | None" = None
    fault: Message | None = None  # why it cannot be solved
    cross_diagrams: tuple[Diagram, ...] = ()
    asking: Asking = Asking()
    absorbed: frozenset[str] = frozenset()  # steps whose answers are read off a drawing or an expression
    # What the marker works on where some answers are no numbers: one layout for each sample of z and the letters.
    in_numbers: "tuple[ResolvedProblem, ...]" = ()

    @cached_property
    def member(self) -> Figure | None:
        """The figure that the diagrams stand under."""
        return next((each for each in self.figures if each.lengths and not each.solution_only), None)

    def in_notation(self, signs: TopicSettings) -> "ResolvedProblem":
        """With the symbols that the course writes."""

        def written(each: Q) -> Q:
            return each.in_notation(signs, self.sign_rules)

        if signs == DEFAULT_SETTINGS:
            return self
        steps = {id: written(step) for id, step in self.steps.items()}
        return replace(
            self,
            givens={id: written(given) for id, given in self.givens.items()},
            steps=steps,
            order=tuple(steps[step.id] for step in self.order),
            diagrams=tuple(map(written, self.diagrams)),
            cross_diagrams=tuple(map(written, self.cross_diagrams)),
        )

    def require_sound(self) -> None:
        if not (self.asked or self.asking.diagrams):
            raise Refusal("At least one step must carry points.").at("steps")
        for diagram in self.diagrams:
            with located(f"diagrams.{diagram.id}"):
                if len(diagram.pieces) != len(
                    self.member.lengths if self.member else self.diagrams[0].pieces
                ):
                    raise Refusal("A diagram needs one piece for each segment.")
                if not self.member and any(piece.curve for piece in diagram.pieces):
                    raise Refusal("A curve needs a figure with segments, to measure z along.")

    def segment_lengths(self, givens: Values) -> list[float]:
        """One for each piece of a diagram. Without a member, they are all alike."""
        if self.member is None:
            return [1.0] * len(self.diagrams[0].pieces) if self.diagrams else []
        return [length.number(givens, EXACT) for length in self.member.lengths]

    def spans(self, values: Values, diagram: Diagram | None = None) -> list[tuple[float, float]]:
        if diagram and diagram.members:
            return [(0.0, length) for length in self.segment_lengths(values)]
        own = [length.number(values, EXACT) for length in diagram.lengths] if diagram else []
        return list(pairwise(accumulate(own or self.segment_lengths(values), initial=0.0)))

    @cached_property
    def hides_cuts(self) -> bool:
        """Whether students are to find the segments themselves: no question numbers them."""
        typed = any(
            self.steps[id].points for each in self.diagrams for id in each.replaces if id in self.steps
        )
        return bool(self.absorbed) and not typed and not any(step.over for step in self.asked)

    @cached_property
    def checked(self) -> frozenset[str]:
        """The steps that the marker gets a number for."""
        return frozenset(step.id for step in (self.in_numbers[0] if self.in_numbers else self).asked)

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
    def backwards(self) -> "ResolvedProblem | None":
        """The same problem with its reversible steps worked in the opposite order, if it has any."""
        reversible = {id for id, step in self.steps.items() if step.backwards}

        def reversed_step(step: Step) -> Step:
            if step.backwards is None:
                return step
            mistakes = {
                id: tuple(formula for formula in listed if reversible.isdisjoint(formula.names))
                for id, listed in step.mistakes.items()
            }
            return replace(
                step, formula=step.backwards, routes=step.backward_routes, backwards=None, mistakes=mistakes
            )

        steps = {id: reversed_step(step) for id, step in self.steps.items()}
        return replace(self, steps=steps, order=dependency_order(steps.values())) if reversible else None

    @cached_property
    def peers(self) -> Mapping[str, tuple[str, ...]]:
        """For each step with allowances, the asked numbers in its unit. They tell how large its terms are."""
        by_unit: dict[Unit, list[str]] = {}
        for step in (each for each in self.asked if each.kind.is_continuous and each.kind.is_computed):
            by_unit.setdefault(step.unit, []).append(step.id)
        return {id: tuple(ids) for ids in by_unit.values() for id in ids if id in self.with_allowances}

    @cached_property
    def fellow_ordinates(self) -> Mapping[str, tuple[str, ...]]:
        """For each step on a diagram, all the steps on that diagram."""
        return {id: diagram.ordinates for diagram in self.diagrams for id in diagram.ordinates}


def dependency_order(steps: Iterable[Step]) -> tuple[Step, ...]:
    """The steps to compute: in the file's order, except that each comes after all that it reads."""
    by_id = {step.id: step for step in steps if step.kind.is_computed}
    graph = {
        id: [name for formula in step.formulas for name in formula.names if name in by_id]
        for id, step in by_id.items()
    }
    ordered: dict[str, Step] = {}

    def add(id: str) -> None:
        if id not in ordered:
            for name in graph[id]:
                add(name)
            ordered[id] = by_id[id]

    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        cycle = " → ".join(error.args[1])
        raise Refusal("These steps depend on each other: {cycle}.", cycle=cycle) from None
    for id in by_id:
        add(id)
    return tuple(ordered.values())


@dataclass(frozen=True, eq=False)
class Problem:
    id: str
    title: str
    topic: str
    summary: str
    source: str  # the file's text, stored with every assignment
    givens: Mapping[str, Given]
    schemes: tuple[int, ...]
    mistakes: Mapping[str, Mistake]
    resolve: Callable[[int | None, TopicSettings], ResolvedProblem]
    tables: Mapping[str, Table] = field(default_factory=dict)
    columns: tuple[str, ...] = ()  # the steps that come first in a report, in this order
    kept: bytes = b""  # what its structures wrote when it was issued
    occurring: frozenset[str] | None = None  # of the steps that they may write, those in the variants at hand
    notation: TopicSettings = DEFAULT_SETTINGS  # that its lists of steps are in

    def layout(self, scheme: int | None, signs: TopicSettings = DEFAULT_SETTINGS) -> ResolvedProblem:
        return self.resolve(scheme, signs)

    @cached_property
    def asked_steps(self) -> Mapping[str, Step]:
        """Every step that some scheme asks, as the first such scheme has it."""
        steps: dict[str, Step] = {}
        for layout in self.layouts:
            absent = () if self.occurring is None else layout.written - self.occurring
            steps = merged_steps(
                steps, {step.id: step for step in layout.asked if step.id not in absent}, layout
            )
        return {id: steps[id] for id in (*self.columns, *steps) if id in steps}

    def as_in(self, layouts: Iterable[ResolvedProblem]) -> "Problem":
        """With columns only for the written steps that these layouts ask."""
        return replace(self, occurring=frozenset(step.id for each in set(layouts) for step in each.asked))

    def in_notation(self, signs: TopicSettings) -> "Problem":
        return self if signs == self.notation else replace(self, notation=signs)

    @property
    def asked_ids(self) -> tuple[str, ...]:
        return tuple(self.asked_steps)

    @property
    def layouts(self) -> list[ResolvedProblem]:
        return [self.layout(scheme, self.notation) for scheme in self.schemes or (None,)]

    def requires(self, given_id: str) -> bool:
        return any(given_id in each.givens and each.givens[given_id].is_required for each in self.layouts)

    def check_scheme(self, scheme: Value) -> None:
        if scheme not in self.schemes:
            raise Refusal(
                "There is no scheme {scheme}. The schemes run from {first} to {last}.",
                scheme=scheme,
                first=min(self.schemes),
                last=max(self.schemes),
            )


def merged_steps(known: dict[str, Step], more: dict[str, Step], layout: ResolvedProblem) -> dict[str, Step]:
    """A further written step, such as a fifth segment's, follows its neighbour. Any other comes last."""
    ids = list(known)
    for before, id in pairwise(["", *more]):
        if id not in known:
            ids.insert(
                (ids.index(before) + 1 if before else 0)
                if id in layout.written or more[id].kind.diagram
                else len(ids),
                id,
            )
    return {id: known.get(id) or more[id] for id in ids}
