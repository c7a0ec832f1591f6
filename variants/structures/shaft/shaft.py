"""A straight shaft, as a problem file describes it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import ClassVar

from grader.mechanics.shafts.balance import require_balance
from grader.messages import Refusal, located, wording
from grader.problem import Setting
from variants.problem_files.figure_kinds.rules import FlagRule, MeasureRule, RowsRule, Rule, WordsRule
from variants.problem_files.figure_kinds.shafts import KINDS
from variants.structures.algebra import ONE, ZERO, Expression, call, named
from variants.structures.loading import Loading, Spread
from variants.structures.places import ABSENT, Place, Ranks, entry_name, positions_of, ranks_of, require_few
from variants.structures.shaft.arrangement import Arrangement, Load, Segment, section_numbers
from variants.structures.shaft.cross_sections import CrossSection, section_question, write_sections
from variants.structures.shaft.figure import figure_of
from variants.structures.shaft.reactions import write_both_reactions, write_reaction, write_resultants
from variants.structures.shaft.rotations import rotation_heading, rotation_questions, write_rotations
from variants.structures.shaft.sizing import limits_in, sizing_questions, write_sizing
from variants.structures.shaft.stresses import STRESS, stress_questions, write_stresses
from variants.structures.shaft.torques import Torques, torque_questions
from variants.structures.structure import Row, Scratch, Structure, Surroundings
from variants.structures.writing import Question, Writing

_FURTHER_COLUMNS = {
    "segments": {"G": MeasureRule("Pa", optional=True)},
    "pulleys": {"torque": MeasureRule("N*m", optional=True)},
}
_REACTIONS, _DIAGRAM = wording("Reactions"), wording("Torque diagram")
_BOTH = wording("Reaction and torque diagram")
_DIAGRAMS = {
    "T": (wording("Internal torque"), "kN*m"),
    "tau": (wording("Surface stress"), "MPa"),
    "phi": (wording("Rotation"), "rad"),
}
# The ranks, and the numbers of the segments inside which the torque has an extremum.
Shape = tuple[Ranks, tuple[int, ...]]


def _rule(key: str, drawn: Rule) -> Rule:
    """That of the figure, with places that read only givens."""
    if not isinstance(drawn, RowsRule):
        return drawn
    places = {
        x: MeasureRule("m", is_place=True) for x in ("length", "at", "start", "end") if x in drawn.columns
    }
    return replace(drawn, columns={**drawn.columns, **places, **_FURTHER_COLUMNS.get(key, {})})


class Shaft(Structure):
    """A straight round shaft, fixed at one end, at both or at neither, under concentrated and distributed torques.

    It takes the settings of the `shaft` figure, and `G` for each segment. A pulley acts with its `torque`, or else
    with that of its `power` at the shaft's `speed`. `ask` adds the stresses and the rotations. With `from_free_end`,
    a shaft that is fixed at the left is worked from the right. `d` and `G` serve the segments that have none.
    `tau_allow` and `theta_allow` ask for the diameter that strength and stiffness require.
    """

    name = "shaft"
    title = wording("A shaft")
    statement = wording(
        "A shaft is held and loaded as drawn. Find the values that are asked, and draw the diagrams. "
        "Reactions are signed like applied torques."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        **{key: _rule(key, rule) for key, rule in KINDS["shaft"].settings.items()},
        "speed": MeasureRule("rad/s", optional=True),
        "d": MeasureRule("m", optional=True),
        "G": MeasureRule("Pa", optional=True),
        "tau_allow": MeasureRule("Pa", optional=True),
        "theta_allow": MeasureRule("rad/m", optional=True),
        "ask": WordsRule(("tau", "phi")),
        "from_free_end": FlagRule(),
    }
    optional_diagrams: ClassVar[Mapping[str, tuple[str, str]]] = {x: _DIAGRAMS[x] for x in ("tau", "phi")}
    sign_rules = ("torsion",)
    needs_allowances = False

    def __init__(self, settings: Mapping[str, Setting], surroundings: Surroundings) -> None:
        super().__init__(settings, surroundings)
        self.fixed, self.asked = self.settings["fixed"], self.settings["ask"].split()
        self.from_free_end = self.settings["from_free_end"] and self.fixed == "left"
        shared = {key: self.settings[key] for key in ("d", "G") if key in self.settings}
        rows = tuple(shared | row for row in self.settings["segments"])
        self.settings = {**self.settings, "segments": rows}
        self.sections = [CrossSection(*(row.get(x, ZERO) for x in ("d", "bore", "d_end"))) for row in rows]
        self.joints = list(accumulate((row["length"] for row in rows), initial=ZERO))
        self.loads = [
            (key, number, row)
            for key in ("torques", "pulleys", "distributed")
            for number, row in enumerate(self.settings[key], 1)
            if _values(row)
        ]
        self.places = [Place(at, "segments") for at in self.joints]
        for key, number, row in self.loads:
            self.places += (Place(at, entry_name(key, number)) for at in _places(row))
        require_few(self.places)
        self._require_complete()
        self._size = self._size_to_choose()
        self._arranged = lru_cache(maxsize=512)(self._arrange)

    def _require_complete(self) -> None:
        if not self.loads:
            raise Refusal("The shaft needs at least one torque.")
        if "speed" not in self.settings and any(_is_powered(row) for *_, row in self.loads):
            raise Refusal("“{key}” is missing.", key="speed")
        rows = self.settings["segments"]
        # Between two walls, what no segment gives is taken to be the same in all.
        compared = {key for row in rows for key in row if row[key]} if self.fixed == "both" else set()
        needed = {
            "d": self.asked or limits_in(self.settings) or compared & {"d", "bore", "d_end"},
            "G": "phi" in self.asked or "theta_allow" in self.settings or "G" in compared,
        }
        for number, row in enumerate(rows, 1):
            with located(entry_name("segments", number)):
                if missing := [key for key in needed if needed[key] and not row.get(key)]:
                    raise Refusal("“{key}” is missing.", key=missing[0])
                if row.get("d_end") and self.asked:
                    raise Refusal("Stresses and rotations are not written for a tapered segment.")

    def _size_to_choose(self) -> Expression | None:
        if not (key := next(iter(limits_in(self.settings)), "")):
            return None
        if any(each.d_end for each in self.sections) or (self.fixed == "both" and not self._is_uniform):
            raise Refusal(
                "The diameter cannot be chosen for a shaft that tapers, or for a stepped one between two walls."
            ).at(key)
        return self.common_size(key, [size for x in self.sections for size in (x.d, x.bore) if size])

    @property
    def _is_moment_late(self) -> bool:
        """Whether J is found only for the rotations."""
        return self.fixed != "both" or self._size is not None

    @property
    def _is_uniform(self) -> bool:
        return "" in section_numbers(self.sections).values()

    @property
    def diagrams(self) -> Mapping[str, tuple[str, str]]:
        return {id: title for id, title in _DIAGRAMS.items() if id in ("T", *self.asked)}

    def questions(self) -> Iterator[Question]:
        count = len({place.at for place in self.places}) - 1  # of segments, if no places coincide
        numbers = range(1, count + 1)
        moduli = [row["G"] for row in self.settings["segments"] if "G" in row]
        sizes = [size for each in self.sections for size in (each.d, each.bore, each.d_end)]
        is_split = count > len(self.sections) and not self._is_uniform
        suffixes = list(map(str, numbers) if is_split else section_numbers(self.sections).values())
        curvature = max((len(set(_values(row))) for row in self.settings["distributed"]), default=0)

        def sections(stem: str, heading: str) -> Iterator[Question]:
            return (section_question(stem, suffix, heading, sizes) for suffix in suffixes)

        def first_questions() -> Iterator[Question]:
            if self.fixed == "both":
                has_flexibilities = moduli and sizes[0] and (not self._is_uniform or len(set(moduli)) > 1)
                if self._is_moment_late:
                    has_flexibilities = False
                elif has_flexibilities or not self._is_uniform or "phi" in self.asked:
                    yield from sections("J", _REACTIONS)
                for n in numbers if has_flexibilities else ():
                    label = wording("Flexibility of segment {0}", n)
                    yield Question(f"f{n}", _REACTIONS, label, f"f_{{{n}}}", "rad*kN^-1*m^-1", points=0)
                yield from (self._wall("M_B", self.joints[-1]), self._wall("M_A", ZERO))
            elif self.fixed != "none":
                yield Question("M_R", _BOTH, wording("Reaction at the wall"), "M_{R}", "kN*m")
            yield from torque_questions(numbers[:: -1 if self.from_free_end else 1], self._heading, curvature)

        first, *rest = first_questions()
        reads = [*first.reads, *(each for *_, row in self.loads for each in _values(row))]
        reads += [self.settings.get("speed", ZERO), *moduli * (self.fixed == "both")]
        yield from (replace(first, reads=reads), *rest, *sizing_questions(self.settings))
        if "tau" in self.asked:
            yield from sections("W", STRESS)
            yield from stress_questions(count, curvature)
        if "phi" in self.asked:
            yield from sections("J", rotation_heading(self.fixed)) if self._is_moment_late else ()
            yield from rotation_questions(self.fixed, count, moduli)

    @property
    def _heading(self) -> str:
        return _BOTH if self.fixed in ("left", "right") else _DIAGRAM

    @property
    def named_sections(self) -> tuple[Row, ...]:
        walls = ({"at": ZERO, "name": "A"}, {"at": self.joints[-1], "name": "B"})
        return self.settings["sections"] or (walls if self.fixed == "both" else ())

    def _wall(self, id: str, at: Expression) -> Question:
        """It goes by the figure's name for that end."""
        name = next((row["name"] for row in self.named_sections if row["at"] == at), "")
        if name.isalnum():
            return Question(id, _REACTIONS, wording("Reaction torque at {0}", name), f"M_{{{name}}}", "kN*m")
        label = (
            wording("Reaction torque at the right wall")
            if at
            else wording("Reaction torque at the left wall")
        )
        return Question(id, _REACTIONS, label, id, "kN*m")

    def shape(self, values: Scratch) -> Shape:
        joints = [self.number(at, values) for at in self.joints]
        for number, (left, right) in enumerate(pairwise(joints), 1):
            if right - left <= 1e-5 * abs(joints[-1]):
                raise Refusal("The length must be greater than zero.").at(entry_name("segments", number))
        positions: list[float | None] = [*joints]
        for *_, row in self.loads:
            # A zero at a joint stays, so that every variant of a scheme has the same steps.
            is_absent = row.get("at") not in self.joints and self.vanishes(values, *_values(row))
            positions += (None if is_absent else self.number(at, values) for at in _places(row))
        ranks = ranks_of(self.places, positions, joints[-1])
        if self.fixed == "none":
            with located("fixed"):
                require_balance([each for *_, row in self.loads for each in self._totals(row, values)])
        return ranks, tuple(
            each.number
            for each in self._arranged(ranks).segments
            if each.first != each.last
            and _changes_sense(*(self.number(x, values) for x in (each.first, each.last)))
        )

    def _totals(self, row: Row, values: Scratch) -> list[float]:
        if "from" not in row:
            return [
                self.number(_values(row)[0] / (self.settings["speed"] if _is_powered(row) else ONE), values)
            ]
        length = abs(self.number(row["end"] - row["start"], values))
        return [self.number(each, values) * length / 2 for each in (row["from"], row.get("to", row["from"]))]

    def _placed(self, ranks: Ranks) -> Iterator[tuple[str, int, Row, list[int]]]:
        """The loads that this shape has, with the ranks of their places."""
        remaining = iter(ranks[len(self.joints) :])
        for key, number, row in self.loads:
            own = [next(remaining) for _ in _places(row)]
            if ABSENT not in own and len(set(own)) == len(own):
                yield key, number, row, own

    def _arrange(self, ranks: Ranks) -> Arrangement:
        positions, torques, spreads = positions_of(self.places, ranks), [], []
        for _, number, row, own in self._placed(ranks):
            if "from" in row:
                ends = zip(own, (row["from"], row.get("to", row["from"])), strict=True)
                (start, first), (end, last) = sorted(ends, key=lambda each: each[0])
                spreads.append(Spread(start, end, first, last, number))
            elif _is_powered(row):
                torques.append(
                    Load(named(f"shaft_M{number}") * (-1 if row["power"].is_negative else 1), own[0])
                )
            else:
                torques.append(Load(_values(row)[0], own[0]))
        loading, segments = Loading(positions, (), tuple(spreads)), []
        for index, row in enumerate(self.settings["segments"]):
            for n in range(ranks[index] + 1, ranks[index + 1] + 1):
                left, right = positions[n - 1 : n + 1]
                section = self.sections[index].part(
                    *(
                        ONE if at == self.joints[index + 1] else (at - self.joints[index]) / row["length"]
                        for at in (left, right)
                    )
                )
                segment = Segment(
                    n, left, right, *loading.intensities(n - 1, n), False, section, row.get("G")
                )
                if self.fixed == "both" and section.d_end and (section.bore or segment.is_loaded):
                    raise Refusal(
                        "Between two walls, a tapered segment must be solid and carry no distributed torque."
                    ).at(entry_name("segments", index + 1))
                segments.append(segment)
        return Arrangement(self.fixed, segments, torques, self.from_free_end)

    def write(self, shape: Shape, writing: Writing) -> None:
        ranks, extrema = shape
        shaft = self._arranged(ranks)
        shaft = replace(
            shaft, segments=[replace(x, has_extremum=x.number in extrema) for x in shaft.segments]
        )
        torques, placed = Torques(shaft), list(self._placed(ranks))

        def sections(stem: str) -> None:
            write_sections(writing, stem, shaft.section_numbers, [each.section for each in shaft.segments])

        writing.heading = _REACTIONS if self.fixed == "both" else self._heading
        for _, number, row, _ in placed:
            if _is_powered(row):
                torque = call("torque_from_power", row["power"].magnitude, self.settings["speed"])
                label = wording("Torque on pulley {0}", number)
                writing.shown(f"shaft_M{number}", f"M_{{P{number}}}", "kN*m", torque, label=label)
        write_resultants(writing, shaft)
        if self.fixed == "both":
            if writing.questions.keys() & {"J", "J1"} and not self._is_moment_late:
                sections("J")
            write_both_reactions(writing, shaft)
        elif self.fixed != "none":
            write_reaction(writing, shaft, torques.at(shaft.segments[0])[0])
        writing.heading = self._heading
        torques.write(writing)
        if self._size is not None:
            write_sizing(writing, torques, self.settings, self._size)
        if "tau" in self.asked:
            writing.heading = STRESS
            sections("W")
            write_stresses(writing, torques)
        if "phi" in self.asked:
            writing.heading = rotation_heading(self.fixed)
            if self._is_moment_late:
                sections("J")
            write_rotations(writing, torques)
        rows = [
            self.settings["segments"][i] for i in range(len(self.sections)) for _ in range(*ranks[i : i + 2])
        ]
        writing.figures["shaft"] = figure_of(
            self, shaft, rows, [(key, row, own) for key, _, row, own in placed], self.named_sections
        )


def _places(row: Row) -> list[Expression]:
    return [row[key] for key in ("at", "start", "end") if key in row]


def _values(row: Row) -> list[Expression]:
    """A pulley's torque comes before its power. An idle pulley has neither."""
    return [row[key] for key in ("value", "from", "to", "torque", "power") if key in row]


def _is_powered(row: Row) -> bool:
    return "power" in row and "torque" not in row


def _changes_sense(first: float, last: float) -> bool:
    return first * last < 0 and not math.isclose(abs(first - last), max(abs(first), abs(last)))
