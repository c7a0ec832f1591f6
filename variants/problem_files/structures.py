"""Joins what a file's structures write to the file's own steps, once for each shape that occurs."""

import hashlib
import json
import math
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import groupby

from grader.asking.pruning import possible_steps, read_by_diagram, read_by_figure
from grader.conventions import EXACT
from grader.formulas.evaluation import Values, as_number
from grader.formulas.sorts import Sort, sort_in
from grader.formulas.tree import Value
from grader.messages import Message, Refusal, excerpt, located
from grader.problem import Diagram, ResolvedProblem, Z, dependency_order
from grader.quantities import Step
from grader.topics import TopicSettings
from grader.units import parse_unit
from variants.problem_files.fields import Fields
from variants.problem_files.figures import read_figure, read_settings
from variants.problem_files.scope import Scope, WrittenScope
from variants.problem_files.steps import read_check, read_diagram, read_step
from variants.structures import structure_kinds
from variants.structures.structure import Structure, Surroundings
from variants.structures.writing import Entry, Question, Writing

MAX_WRITTEN = 500_000  # characters, for one shape
_SHAPES_KEPT = 512
_DERIVED = ("routes", "mistakes", "balance", "backwards", "only_if")  # from a formula, and void without it
_DRAWINGS = {"figures": ("kind", ("caption",)), "diagrams": ("pieces", ("label", "symbol", "unit"))}


class Described:
    """One structure of a file, as one scheme has it."""

    def __init__(
        self, name: str, document: Fields, scopes: tuple[Scope, Scope], around: Surroundings
    ) -> None:
        kind, self.name = structure_kinds([name])[name], name
        with located(name):
            settings = read_settings(Fields(document.raw[name], kind.rules), kind.rules, *scopes)
            self.structure: Structure = kind(settings, around)
            self.questions: dict[str, Question] = {}
            for question in self.structure.questions():
                if self.questions.setdefault(question.id, question) is not question:
                    raise Refusal("The name “{name}” is defined twice.", name=question.id)

    @property
    def sorts(self) -> dict[str, Sort]:
        return {id: sort_in(parse_unit(question.unit)) for id, question in self.questions.items()}

    def written(self, shape: Hashable) -> Entry:
        writing = Writing(self.questions)
        self.structure.write(shape, writing)
        tables = writing.tables
        if len(json.dumps(tables)) > MAX_WRITTEN:
            raise Refusal("The structure is too large to mark quickly. Give it fewer supports or loads.")
        return tables


def without_changes(document: Fields, described: Sequence[Described]) -> Fields:
    """The file's own entries. The others only change what a structure writes."""
    own = dict(document.raw)
    own["steps"] = {
        id: table
        for id, table in document.table("steps").items()
        if not any(id in x.questions for x in described)
    }
    for id, table in own["steps"].items():
        if described and "formula" not in table:
            unknown = Refusal(
                "The structure writes no step of this name. Remove the entry, give it a formula, "
                "or list the schemes that have this step in its key “schemes”."
            )
            raise unknown.at(f"steps.{excerpt(id)}")
    for section, (telling, keys) in _DRAWINGS.items():
        own[section] = {}
        for id, table in document.table(section).items():
            if not described or telling in table:
                own[section][id] = table
            else:
                with located(f"{section}.{id}"):
                    changes = Fields(table, (telling, *keys))
                    changes.unit()
                    for key in keys:
                        changes.text(key, "")
    return Fields(own)


class Shapes:
    """Makes a scheme's outline, and from it the problem for each variant."""

    def __init__(
        self,
        own: ResolvedProblem,
        document: Fields,
        described: Sequence[Described],
        scope: Scope,
        mistakes: Mapping[str, object],
        signs: TopicSettings,
        stamp: object,
        kept: Mapping[str, Entry],
    ) -> None:
        """`own` has the file's own entries. `stamp` is all else that the writing depends on."""
        self._own, self._document, self._described, self._mistakes = own, document, described, mistakes
        self._signs, self._stamp, self._kept = signs, stamp, kept
        self._scope = WrittenScope(**{**vars(scope), "budget": replace(scope.budget, left=10**9)})
        members = [list(each) for each in described[-1].structure.members]
        self._titles: dict[str, Entry] = {
            id: {"label": label, "unit": unit, "members": members}
            for id, (label, unit) in described[-1].structure.diagrams.items()
        }
        self._check_changes(scope)
        self._written = lru_cache(_SHAPES_KEPT)(self._write)
        self._layout = lru_cache(_SHAPES_KEPT)(self._lay_out)

    def _check_changes(self, scope: Scope) -> None:
        for id, table in self._document.table("steps").items():
            if question := next(
                (each.questions[id] for each in self._described if id in each.questions), None
            ):
                with located(f"steps.{id}"):
                    step = read_step(id, {**question.entry, "formula": "0", **table}, scope, self._mistakes)
                    if step.unit.dimension != parse_unit(question.unit).dimension or "kind" in table:
                        raise Refusal(
                            "The structure writes this step, as a number in {unit}.", unit=question.unit
                        )

    @cached_property
    def outline(self) -> ResolvedProblem:
        possible = [
            self._steps(
                {
                    id: {**each.entry, "formula": " + ".join(map(str, each.reads)) or "0"}
                    for id, each in described.questions.items()
                }
            )
            for described in self._described
        ]
        outline = replace(
            self._own,
            steps=_interleaved(possible, self._own.steps),
            order=(),
            diagrams=(*self._possible_diagrams(), *self._own.diagrams),
            written=frozenset(id for steps in possible for id in steps),
            shaped=self._shaped,
            fault=Message("Its steps depend on the givens, and some of those are missing."),
        )
        if not (outline.asked or outline.asking.diagrams):
            raise Refusal("At least one step must carry points.").at("steps")
        return outline.in_notation(self._signs)

    def _possible_diagrams(self) -> Iterator[Diagram]:
        """As long as they may be, and empty."""
        changes, last = self._document.table("diagrams"), self._described[-1]
        ordinates = {id: last.structure.ordinates(id, last.questions) for id in self._titles}
        count = max((int(re.findall(r"\d+", x)[0]) for each in ordinates.values() for x in each), default=0)
        for id, title in self._titles.items():
            if "pieces" not in changes.get(id, ()):
                entry = {**title, **changes.get(id, {}), "pieces": list(map(str, range(count)))}
                extrema = tuple(each for each in ordinates[id] if "_ext" in each)
                yield replace(
                    read_diagram(id, entry, self._scope, ()), replaces=ordinates[id], extrema=extrema
                )

    def _shaped(self, givens: Values) -> ResolvedProblem:
        values, shapes = _WorkedOut(givens, self._own.steps), []
        try:
            for index, each in enumerate(self._described):
                with located(each.name):
                    shapes.append(each.structure.shape(values))
                    if each is not self._described[-1]:
                        values.steps = {**values.steps, **self._written(index, shapes[-1])[2]}
            return self._layout(tuple(shapes))
        except Refusal as refusal:
            return replace(self.outline, shaped=None, fault=refusal.messages[0])

    def _write(self, index: int, shape: Hashable) -> tuple[str, Entry, dict[str, Step]]:
        described = self._described[index]
        everything = [described.name, self._document.raw[described.name], self._stamp, shape]
        key = hashlib.sha256(json.dumps(everything, sort_keys=True, default=str).encode()).hexdigest()[:24]
        tables = self._kept.get(key) or described.written(shape)
        return key, tables, self._steps(tables["steps"])

    def _steps(self, entries: Mapping[str, Entry]) -> dict[str, Step]:
        scope = replace(self._scope, quotable={*self._scope.quotable, *entries})
        changes = {id: self._document.table("steps").get(id, {}) for id in entries}
        # With one link missing, the reversed chain would run in a circle.
        is_broken = any(
            "backwards" in entries[id] and not each.get("backwards", "formula" not in each)
            for id, each in changes.items()
        )
        headings: dict[str, str] = {}  # one that the file changes also stands over the steps that follow
        steps = {}
        for id, entry in entries.items():
            written = entry.get("heading", "")
            headings[written] = changes[id].get("heading", headings.get(written, written))
            entry = {**entry, "heading": headings[written], **({"backwards": ""} if is_broken else {})}
            steps[id] = self._step(id, entry, scope)
        return steps

    def _step(self, id: str, entry: Entry, scope: Scope) -> Step:
        changes = self._document.table("steps").get(id, {})
        if id in self._own.quantities:
            raise Refusal("The name “{name}” is defined twice.", name=id)
        if not entry.get("label"):
            changes = {key: changes[key] for key in ("symbol", "unit") if key in changes}
        if "formula" in changes:
            entry = {key: each for key, each in entry.items() if key not in _DERIVED}
        mistakes = {**entry.get("mistakes", {}), **changes.get("mistakes", {})}
        return read_step(id, {**entry, **changes, "mistakes": mistakes}, scope, self._mistakes)

    def _lay_out(self, shapes: tuple[Hashable, ...]) -> ResolvedProblem:
        own, parts = self._own, [self._written(index, shape) for index, shape in enumerate(shapes)]
        steps = possible_steps(_interleaved([each[2] for each in parts], own.steps), own.givens)
        known = {*own.givens, *steps}
        if lost := next((id for each in parts for id in each[2] if id not in steps), None):
            raise Refusal("It rests on a step that this variant does not have.").at(f"steps.{lost}")

        def drawn(section: str) -> Iterator[tuple[str, Entry]]:
            changes = self._document.table(section)
            for id, entry in (pair for _, tables, _ in reversed(parts) for pair in tables[section].items()):
                if section == "checks" or _DRAWINGS[section][0] not in changes.get(id, ()):
                    yield id, entry if section == "checks" else entry | changes.get(id, {})

        order = dependency_order(steps.values())
        steps |= {id: replace(steps[id], may_be_zero=True) for id in self._always_zero(order)}
        member = self._described[-1].structure
        asked = [id for each in parts for id, step in each[2].items() if step.label]
        layout = replace(
            own,
            steps=steps,
            order=tuple(steps[step.id] for step in order),
            figures=(
                *(read_figure(entry, self._scope, self._scope) for _, entry in drawn("figures")),
                *(each for each in own.figures if known >= read_by_figure(each)),
            ),
            diagrams=(
                *(
                    replace(
                        read_diagram(id, self._titles[id] | entry, self._scope, steps),
                        replaces=member.ordinates(id, asked),
                    )
                    for id, entry in drawn("diagrams")
                ),
                *(
                    each
                    for each in own.diagrams
                    if all(known.issuperset(end.names) for piece in each.pieces for end in piece.ends)
                ),
            ),
            cross_diagrams=tuple(each for each in own.cross_diagrams if {Z, *known} >= read_by_diagram(each)),
            checks=tuple(
                each
                for each in (*(read_check(entry, self._scope) for _, entry in drawn("checks")), *own.checks)
                if known.issuperset(each.holds.names)
            ),
            distinct=tuple(id for id in own.distinct if id in steps),
            left_out=tuple(id for id in own.left_out if id in steps and steps[id].label),
            written=frozenset(id for each in parts for id in each[2]),
            with_allowances=frozenset(
                id
                for described, each in zip(self._described, parts, strict=True)
                if described.structure.needs_allowances
                for id in each[2]
            ),
            variables=own.variables | (self._scope.written_names & dict(self._signs.variables).keys()),
            writings={key: tables for key, tables, _ in parts},
        )
        layout.require_sound()
        return layout.in_notation(self._signs)

    def _always_zero(self, order: Sequence[Step]) -> Iterator[str]:
        """Such as the shear force between two equal loads. Unrelated givens would not make it so by chance."""
        values: dict[str, Value] = {}
        for index, (id, given) in enumerate(self._own.givens.items(), 1):
            values[id] = given.to_si(
                given.pool[-1] if given.pool else 1.0 if given.is_varied else given.default or 0.0
            )
            if given.is_number and given.is_varied:
                values[id] = (as_number(values[id]) or 1) * (1 + abs(math.sin(index**3)) / 10)
        for step in order:
            values[step.id] = 1.0  # stands in where no standard size is large enough for these givens
            with suppress(Refusal, KeyError):
                values[step.id] = step.formula.value(values, EXACT)
                if step.points and not values[step.id] and step.id not in self._own.steps:
                    yield step.id


class _WorkedOut(dict[str, Value]):
    """The givens, and any step that can be worked out from them."""

    def __init__(self, givens: Values, steps: Mapping[str, Step]) -> None:
        super().__init__(givens)
        self.steps = steps

    def __missing__(self, id: str) -> Value:
        if id not in self.steps:
            raise Refusal("A load cannot depend on “{name}”, which the structure itself finds.", name=id)
        self[id] = self.steps[id].formula.value(self, EXACT)
        return self[id]


def _interleaved(written: Sequence[Mapping[str, Step]], own: Mapping[str, Step]) -> dict[str, Step]:
    """The structures' headings come first, except after the file's own steps that they read."""
    chains: list[list[list[Step]]] = []
    for steps in written:
        groups = [list(group) for _, group in groupby(steps.values(), lambda step: step.heading)]
        chains.append([[first, *(replace(step, heading="") for step in rest)] for first, *rest in groups])
    chains.append([[step] for step in own.values()])
    places = {
        step.id: (n, at) for n, chain in enumerate(chains) for at, group in enumerate(chain) for step in group
    }
    reached, ordered = [0] * len(chains), {}

    def add_up_to(n: int, last: int) -> None:
        while reached[n] <= last:
            group = chains[n][reached[n]]
            reached[n] += 1
            for name in (name for step in group for x in (step.formula, *step.routes) for name in x.names):
                if name in places and places[name][0] != n:
                    add_up_to(*places[name])
            ordered.update({step.id: step for step in group})

    for n, chain in enumerate(chains):
        add_up_to(n, len(chain) - 1)
    return ordered
