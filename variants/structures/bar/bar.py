"""A straight bar in tension and compression, as a problem file describes it."""

from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import ClassVar

from grader.messages import Refusal, wording
from grader.problem import Setting
from variants.problem_files.figure_kinds.bars import GRAVITY, WALLS
from variants.problem_files.figure_kinds.beams import DISTRIBUTED, LOADS
from variants.problem_files.figure_kinds.rules import MeasureRule, RowsRule, Rule, TextRule, WordsRule
from variants.structures.algebra import ZERO, Expression
from variants.structures.bar.arrangement import WEIGHT, Arrangement, Part
from variants.structures.bar.displacements import displacement_questions, write_displacements
from variants.structures.bar.figure import bar_figure
from variants.structures.bar.forces import FORCE, STRESS, Forces, force_questions, stress_questions
from variants.structures.bar.reactions import FREE_ELONGATION, closing, reaction_questions, write_reactions
from variants.structures.bar.sizing import area_question, write_area
from variants.structures.loading import Loading, Spread
from variants.structures.places import ABSENT, Place, Ranks, entry_name, positions_of, ranks_of, require_few
from variants.structures.statics import Action
from variants.structures.structure import Row, Scratch, Structure, Surroundings
from variants.structures.writing import Question, Writing

_UNIT_WEIGHT = MeasureRule("N/m^3", optional=True)
_PLACE_KEYS = {"forces": ("at",), "distributed": ("start", "end")}
_DIAGRAMS = {"N": (FORCE, "kN"), "sigma": (STRESS, "MPa"), "u": (wording("Displacement"), "mm")}

# The ranks; the segments inside which the load changes its direction; and 1 if a gap stays open.
Shape = tuple[Ranks, tuple[int, ...], int]


class Bar(Structure):
    """A stepped bar that one or two walls hold, under axial loads, its own weight and heating."""

    name = "bar"
    title = wording("A bar")
    statement = wording(
        "A bar is held and loaded as drawn. Find the values that are asked, and draw the diagrams."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        "fixed": WALLS,
        "gap": MeasureRule("m", optional=True, is_place=True),
        "segments": RowsRule(
            {
                "length": MeasureRule("m", is_place=True),
                "area": MeasureRule("m^2"),
                "E": MeasureRule("Pa"),
                "alpha": MeasureRule("1/K", optional=True),
                "heating": MeasureRule("K", optional=True),
                "unit_weight": _UNIT_WEIGHT,
                "text": TextRule(),
            }
        ),
        "forces": LOADS["forces"],
        "distributed": DISTRIBUTED,
        "unit_weight": _UNIT_WEIGHT,
        "gravity": GRAVITY,
        "sigma_allow": MeasureRule("Pa", optional=True),
        "ask": WordsRule(tuple(_DIAGRAMS), default=tuple(_DIAGRAMS)),
    }

    def __init__(self, settings: Mapping[str, Setting], surroundings: Surroundings) -> None:
        super().__init__(settings, surroundings)
        self.fixed: str = self.settings["fixed"]
        self.gap: Expression | None = self.settings.get("gap")
        if self.gap is not None and self.fixed != "both":
            raise Refusal(
                'A gap lies before the right wall, while the left one holds the bar. Write fixed = "both".'
            ).at("gap")
        shared = {"unit_weight": self.settings.get("unit_weight", ZERO), "heating": ZERO}
        self.parts: list[Row] = [shared | row for row in self.settings["segments"]]
        for number, row in enumerate(self.parts, 1):
            if row["heating"] and "alpha" not in row:
                raise Refusal("“{key}” is missing.", key="alpha").at(entry_name("segments", number))
        self.loads = [(key, n, row) for key in _PLACE_KEYS for n, row in enumerate(self.settings[key], 1)]
        self.joints = list(accumulate((row["length"] for row in self.parts), initial=ZERO))
        self.places = [Place(each, "segments") for each in self.joints]
        for key, number, row in self.loads:
            self.places += (Place(row[each], entry_name(key, number)) for each in _PLACE_KEYS[key])
        require_few(self.places)
        self._multiples = self._multiples_of_area() if "sigma_allow" in self.settings else []
        self._arranged = lru_cache(maxsize=512)(self._arrange)
        self._to_gap = lru_cache(maxsize=512)(self._free_elongation_formulas)

    def _multiples_of_area(self) -> list[Expression]:
        areas = [row["area"] for row in self.parts]
        size = self.common_size("sigma_allow", areas)
        has_weight = any(row["unit_weight"] for row in self.parts)
        if has_weight or (self.fixed == "both" and not self._cancels_rigidity):
            raise Refusal(
                "The area cannot be chosen where the forces depend on it: under the bar's weight, "
                "or between two walls with a gap or heating."
            ).at("sigma_allow")
        return [each / size for each in areas]

    @property
    def sign_rules(self) -> tuple[str, ...]:
        return ("axial", "bar")

    @property
    def diagrams(self) -> Mapping[str, tuple[str, str]]:
        return _DIAGRAMS

    def questions(self) -> Iterator[Question]:
        segments, asked = max(len({each.at for each in self.places}) - 1, 1), self.settings["ask"].split()
        has_gap, has_weight = self.gap is not None, any(row["unit_weight"] for row in self.parts)
        curvature = max([has_weight, *(len(set(_values(row))) for row in self.settings["distributed"])])
        areas, moduli = ([row[key] for row in self.parts] for key in ("area", "E"))
        yield from reaction_questions(
            self.fixed, has_gap, [x for *_, row in self.loads for x in _values(row)]
        )
        yield from force_questions(segments, len(self.parts), self.fixed, "N" in asked, curvature)
        if self._multiples:
            yield area_question(self.settings["sigma_allow"])
        yield from stress_questions(segments, areas, "sigma" in asked, curvature)
        yield from displacement_questions(segments, self.fixed, has_gap, "u" in asked, moduli)

    def shape(self, values: Scratch) -> Shape:
        self._require_possible(values)
        joints = [self.number(each, values) for each in self.joints]
        positions: list[float | None] = [*joints]
        for key, _, row in self.loads:
            is_absent = self.vanishes(values, *_values(row))
            positions += (None if is_absent else self.number(row[each], values) for each in _PLACE_KEYS[key])
        ranks = ranks_of(self.places, positions, joints[-1])
        peaked = tuple(
            each.number
            for each in self._arranged(ranks).segments
            if each.first != each.last
            and self.number(each.first, values) * self.number(each.last, values) < 0
        )
        if self.gap is None:
            return ranks, peaked, 0
        for id, formula in self._to_gap(ranks).items():
            values[id] = self.number(formula, values)
        return ranks, peaked, int(not self.number(closing(self.gap), values))

    def _require_possible(self, values: Scratch) -> None:
        for number, row in enumerate(self.parts, 1):
            for key in ("length", "area", "E"):
                if self.is_given(row[key]) and self.number(row[key], values) <= 0:
                    refusal = Refusal("“{key}” must be greater than zero.", key=key)
                    raise refusal.at(entry_name("segments", number))
            if self.is_given(row["unit_weight"]) and self.number(row["unit_weight"], values) < 0:
                refusal = Refusal("“{key}” cannot be negative.", key="unit_weight")
                raise refusal.at(entry_name("segments", number))
        if self.gap is not None and self.number(self.gap, values) < 0:
            raise Refusal("“{key}” cannot be negative.", key="gap")

    def _arrange(self, ranks: Ranks) -> Arrangement:
        positions, placed = positions_of(self.places, ranks), iter(ranks[len(self.joints) :])
        parts: list[Part] = []
        actions, spreads = [], []
        for row, (start, end) in zip(self.parts, pairwise(ranks), strict=False):
            if start == end:
                refusal = Refusal("It is too short beside the others to be told from a point.")
                raise refusal.at(entry_name("segments", len(parts) + 1))
            parts.append(Part(start, end, row["area"], row["E"], row.get("alpha", ZERO) * row["heating"]))
            weight = row["unit_weight"] * row["area"] * (1 if self.settings["gravity"] == "right" else -1)
            spreads += [Spread(start, end, weight, weight, WEIGHT)] if weight else []
        for load, (key, _, row) in enumerate(self.loads):
            rank = next(placed)
            if key == "distributed":
                ends = zip((rank, next(placed)), (row["from"], row.get("to", row["from"])), strict=True)
                (start, first), (end, last) = sorted(ends, key=lambda each: each[0])
                spreads += [Spread(start, end, first, last, load)] if start != end else []
            elif rank != ABSENT:
                actions.append(Action(row["value"], positions[rank], rank, load=load))
        return Arrangement(Loading(positions, tuple(actions), tuple(spreads)), parts, self.fixed, self.gap)

    def _free_elongation_formulas(self, ranks: Ranks) -> dict[str, str]:
        writing = Writing({each.id: each for each in self.questions()})
        write_reactions(writing, self._arranged(ranks), is_open=False, cancels_rigidity=False)
        ids = list(writing.steps)
        return {id: writing.steps[id]["formula"] for id in ids[: ids.index(FREE_ELONGATION) + 1]}

    @cached_property
    def _cancels_rigidity(self) -> bool:
        rigidities = [row["E"] * row["area"] for row in self.parts]
        if self.gap is not None or any(row["heating"] for row in self.parts) or self.is_given(*rigidities):
            return False
        return self.is_given(*(each / rigidities[0] for each in rigidities))

    def write(self, shape: Shape, writing: Writing) -> None:
        ranks, peaked, is_open = shape
        bar = self._arranged(ranks)
        write_reactions(writing, bar, bool(is_open), self._cancels_rigidity)
        forces = Forces(writing, bar, peaked, bool(is_open))
        forces.write_forces(shows_parts=not self.is_given(*(row["area"] for row in self.parts)))
        if self._multiples:
            write_area(writing, self._multiples, self.settings["sigma_allow"])
        forces.write_stresses()
        write_displacements(writing, bar, forces)
        writing.figures["bar"] = bar_figure(self, bar, self.parts, [row for *_, row in self.loads])
        for number, row in enumerate(self.parts, 1):
            if not self.is_given(row["area"], row["E"]):
                writing.checks[f"bar_rigidity{number}"] = {
                    "holds": f"{row['area']} > 0 and {row['E']} > 0",
                    "message": wording(
                        "The area and the modulus of part {0} must be greater than zero.", number
                    ),
                    "refuse": True,
                }


def _values(row: Row) -> list[Expression]:
    return [row[each] for each in ("value", "from", "to") if each in row]
