"""A straight beam, as a problem file describes it."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import ClassVar

from grader.mechanics.beams import shear_zeros
from grader.messages import Refusal, wording
from grader.problem import Setting
from variants.problem_files.figure_kinds.beams import DISTRIBUTED, LOADS, SUPPORT_KINDS
from variants.problem_files.figure_kinds.rules import (
    MeasureRule,
    NameRule,
    PlacesRule,
    RowsRule,
    Rule,
    WordsRule,
)
from variants.structures.algebra import ZERO, Expression
from variants.structures.beam.arrangement import Arrangement, sides, simpler
from variants.structures.beam.deflections import deflection_questions, write_deflections
from variants.structures.beam.diagrams import HEADINGS, UNITS, Diagrams, Extrema, diagram_questions
from variants.structures.beam.points import usual_points
from variants.structures.beam.reactions import write_reactions
from variants.structures.beam.redundants import write_redundants
from variants.structures.beam.supports import Restraint, primary_restraints
from variants.structures.loading import Loading, Spread
from variants.structures.places import ABSENT, Place, Ranks, entry_name, positions_of, ranks_of, require_few
from variants.structures.statics import Action
from variants.structures.structure import Row, Scratch, Structure, Surroundings
from variants.structures.writing import Question, Writing

MAX_SUPPORTS = 8
_PLACE = MeasureRule("m", is_place=True)
_REACTIONS = wording("Support reactions")
_LISTS = ("supports", "hinges", "forces", "couples", "distributed", "points")
_UNITS = {"forces": "kN", "couples": "kN*m", "distributed": "kN/m"}

# The ranks, and for each segment: 1 if Q has an extremum, −1 if its load is uniform only by chance, or else 0;
# then the sign of the load at each extremum of M.
Shape = tuple[Ranks, tuple[tuple[int, ...], ...]]


class Beam(Structure):
    """A straight beam of one stiffness, on any supports, under forces, couples and linear loads."""

    name = "beam"
    title = wording("A beam")
    statement = wording(
        "A beam is supported and loaded as drawn. Find the values that are asked, and draw the diagrams."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        "length": _PLACE,
        "supports": RowsRule({"name": NameRule(), "at": _PLACE, "kind": SUPPORT_KINDS}),
        "hinges": PlacesRule(),
        **LOADS,
        "distributed": DISTRIBUTED,
        "stiffness": MeasureRule("N*m^2", optional=True),
        "points": RowsRule({"name": NameRule(), "at": _PLACE}, optional=True),
        "ask": WordsRule(("Q", "M", "initial", "deflections"), default=("Q", "M")),
    }

    def __init__(self, settings: Mapping[str, Setting], surroundings: Surroundings) -> None:
        super().__init__(settings, surroundings)
        if len(self.settings["supports"]) > MAX_SUPPORTS:
            raise Refusal("At most {limit} entries are allowed here.", limit=MAX_SUPPORTS).at("supports")
        if "deflections" in self.settings["ask"].split() and not self.settings["points"]:
            self.settings = {**self.settings, "points": usual_points(self.settings)}
        if self.settings["points"] and not self.settings.get("stiffness"):
            raise Refusal('“stiffness” is missing, and “points” need it. Add it, as in stiffness = "E * I".')
        self.rows = [(key, number, row) for key in _LISTS for number, row in enumerate(self.settings[key], 1)]
        self.places = [Place(ZERO, "length"), Place(self.settings["length"], "length")]
        for key, number, row in self.rows:
            self.places += (Place(row[each], entry_name(key, number)) for each in _place_keys(key))
        require_few(self.places)
        self._arranged = lru_cache(maxsize=512)(self._arrange)
        self._shears = lru_cache(maxsize=512)(self._shear_formulas)

    @property
    def sign_rules(self) -> tuple[str, ...]:
        return ("bending", "deflection") if "stiffness" in self.settings else ("bending",)

    @property
    def diagrams(self) -> Mapping[str, tuple[str, str]]:
        line = {"v": (wording("Deflection"), "mm")} if "stiffness" in self.settings else {}
        return {letter: (heading, UNITS[letter]) for letter, heading in HEADINGS.items()} | line

    def questions(self) -> Iterator[Question]:
        loads = [each for *_, row in self.rows for each in _values(row)]
        for row in self.settings["supports"]:
            name = row["name"]
            yield Question(
                f"R_{name}", _REACTIONS, wording("Reaction at {0}", name), f"R_{{{name}}}", "kN", reads=loads
            )
            if row["kind"] == "fixed":
                yield Question(
                    f"M_{name}",
                    _REACTIONS,
                    wording("Moment of the wall at {0}", name),
                    f"M_{{{name}}}",
                    "kN*m",
                )
        ends = {row[each] for key, _, row in self.rows if key != "points" for each in _place_keys(key)}
        segments = len(ends | {ZERO, self.settings["length"]}) - 1
        curvature = max((len(set(_values(row))) for row in self.settings["distributed"]), default=0)
        asked = self.settings["ask"].split()
        for letter in "QM":
            yield from diagram_questions(letter, segments, letter in asked, curvature)
        if "stiffness" in self.settings:
            names = [row["name"] for row in self.settings["points"]]
            yield from deflection_questions(names, self.settings["stiffness"], "initial" in asked)

    def shape(self, values: Scratch) -> Shape:
        length = self.number(self.settings["length"], values)
        positions: list[float | None] = [0, length]
        for key, _, row in self.rows:
            is_absent = key in _UNITS and self.vanishes(values, *_values(row))
            positions += (None if is_absent else self.number(row[each], values) for each in _place_keys(key))
        ranks = ranks_of(self.places, positions, length)
        beam = self._arranged(ranks)
        if not beam.loading.spreads:
            return ranks, ((0,),) * len(beam.segments)
        reactions, shears = self._shears(ranks)
        for id, formula in reactions.items():
            values[id] = self.number(formula, values)
        extrema = []
        for segment, shear in zip(beam.segments, shears, strict=True):
            start, first, last, span = (
                self.number(x, values) for x in (shear, segment.first, segment.last, segment.length)
            )
            loads = (first + (last - first) * x / span for x in shear_zeros(start, first, last, span))
            signs = [1 if load > 0 else -1 for load in loads]
            extrema.append(
                (
                    -1
                    if signs and math.isclose(first, last, rel_tol=1e-6) and segment.first != segment.last
                    else int(first * last < 0),
                    *signs,
                )
            )
        return ranks, tuple(extrema)

    def _arrange(self, ranks: Ranks) -> Arrangement:
        positions, placed = positions_of(self.places, ranks), iter(ranks[2:])
        restraints, hinges, actions, spreads, points = [], set(), [], [], {}
        for load, (key, _, row) in enumerate(self.rows):
            rank = next(placed)
            if key == "supports":
                restraints += [
                    Restraint(row["name"], rank, x) for x in (False, True)[: 1 + (row["kind"] == "fixed")]
                ]
            elif key == "hinges":
                hinges.add(rank)
            elif key == "points":
                points[row["name"]] = rank
            elif key == "distributed":
                ends = zip((rank, next(placed)), (row["from"], row.get("to", row["from"])), strict=True)
                (start, first), (end, last) = sorted(ends, key=lambda each: each[0])
                spreads += [Spread(start, end, first, last, load)] if start != end else []
            elif rank != ABSENT:
                actions.append(Action(row["value"], positions[rank], rank, key == "couples", load))
        restraints.sort(key=lambda each: each.rank)
        beam = Arrangement(
            Loading(positions, tuple(actions), tuple(spreads)), restraints, sorted(hinges), points
        )
        _require_possible(beam)
        return beam

    def _shear_formulas(self, ranks: Ranks) -> tuple[dict[str, str], list[Expression]]:
        """The steps that lead to the reactions, and Q at the start of each segment."""
        beam, writing = self._arranged(ranks), Writing(self._questions)
        _write_reactions(writing, beam)
        shears = [
            simpler(sides(beam.held, beam.held.beside(each.start, 1))).sum("Q") for each in beam.segments
        ]
        return {id: entry["formula"] for id, entry in writing.steps.items()}, shears

    @cached_property
    def _questions(self) -> dict[str, Question]:
        return {each.id: each for each in self.questions()}

    def write(self, shape: Shape, writing: Writing) -> None:
        ranks, extrema = shape
        beam = self._arranged(ranks)
        _write_reactions(writing, beam)
        diagrams = Diagrams(writing, beam, [Extrema(first > 0, rest, first < 0) for first, *rest in extrema])
        diagrams.write()
        if "stiffness" in self.settings:
            may_vanish = "deflections" in self.settings["ask"].split()
            write_deflections(writing, beam, diagrams, self.settings["stiffness"], may_vanish)
        writing.figures["beam"] = self._figure(beam, ranks)

    def _figure(self, beam: Arrangement, ranks: Ranks) -> dict[str, object]:
        marked = sorted({0, *(each.end for each in beam.segments), *beam.points.values()})
        rows: dict[str, list[object]] = {key: [] for key in _LISTS}
        placed = iter(ranks[2:])
        for key, _, row in self.rows:
            places = {each: next(placed) for each in _place_keys(key)}
            if ABSENT not in places.values() and len(set(places.values())) == len(places):
                drawn = (
                    self.drawn_load(row, _UNITS[key], "value", "from", "to") if key in _UNITS else dict(row)
                )
                at = {each: beam.positions[rank] for each, rank in places.items()}
                rows[key].append(at["at"] if key == "hinges" else drawn | at)
        return {
            "kind": "beam",
            "segments": [{"length": each.length} for each in beam.segments],
            "dimensions": [{"length": beam.positions[b] - beam.positions[a]} for a, b in pairwise(marked)],
            **rows,
        }


def _place_keys(key: str) -> tuple[str, ...]:
    return ("start", "end") if key == "distributed" else ("at",)


def _values(row: Row) -> list[Expression]:
    return [row[each] for each in ("value", "from", "to") if each in row]


def _write_reactions(writing: Writing, beam: Arrangement) -> None:
    writing.heading = _REACTIONS
    if beam.redundants:
        write_redundants(writing, beam)
    write_reactions(writing, beam.loading, beam.primary, beam.hinges, beam.redundants)


def _require_possible(beam: Arrangement) -> None:
    for one, other in pairwise(each for each in beam.restraints if not each.is_moment):
        if one.rank == other.rank:
            raise Refusal(
                "The supports {one} and {other} stand in the same place.",
                one=one.support,
                other=other.support,
            )
    if {0, len(beam.positions) - 1}.intersection(beam.hinges):
        raise Refusal("A hinge joins two parts of the beam, so it cannot be at an end.").at("hinges")
    if any(each.is_couple and each.rank in beam.hinges for each in beam.held.actions):
        raise Refusal("A couple or a wall stands on a hinge, so it is not clear which part it acts on.").at(
            "hinges"
        )
    primary_restraints(beam.restraints, beam.hinges)
