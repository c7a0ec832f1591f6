"""A plane frame, as a problem file describes it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar

from grader.mechanics.beams import count_extrema
from grader.messages import Refusal, wording
from grader.problem import Setting
from variants.problem_files.figure_kinds.frames import HINGES, LOADS, MEMBER, SUPPORTS
from variants.problem_files.figure_kinds.rules import (
    MeasureRule,
    NameListsRule,
    NodesRule,
    RowsRule,
    Rule,
    WordsRule,
)
from variants.structures.algebra import Expression
from variants.structures.frame import own_redundant, reactions, redundants
from variants.structures.frame.arrangement import Arrangement, Load
from variants.structures.frame.diagrams import HEADINGS, UNITS, Diagrams, diagram_questions
from variants.structures.frame.equilibrium import Plan, equations_of, plan_for
from variants.structures.frame.figure import frame_figure
from variants.structures.frame.ordinates import simpler
from variants.structures.frame.redundants import Compatibility
from variants.structures.frame.topology import Topology
from variants.structures.places import Place, Ranks, ranks_of
from variants.structures.statics import independent
from variants.structures.structure import Scratch, Structure, Surroundings
from variants.structures.writing import Question, Writing

_COEFFICIENTS = "coefficients"
_NO_SHARE = 1e-7
# The nodes' ranks along x and y, and the positions of the loads that the variant has.
Order = tuple[Ranks, Ranks, tuple[int, ...]]
# With the members that have an extremum of M, and the positions of the redundants that a student may take.
Shape = tuple[Order, Plan, tuple[int, ...], tuple[int, ...]]


class Frame(Structure):
    """A plane frame of straight members, with rigid joints or hinges, under forces, couples and uniform loads."""

    name = "frame"
    title = wording("A frame")
    statement = wording(
        "A plane frame is supported and loaded as drawn. Neglect its deformation by normal and shear forces. "
        "Find the values that are asked, and draw the diagrams."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        "nodes": NodesRule(),
        "members": NameListsRule(MEMBER),
        "supports": SUPPORTS,
        "hinges": HINGES,
        **LOADS,
        "stiffness": RowsRule({"member": MEMBER, "factor": MeasureRule("", is_place=True)}, optional=True),
        "ask": WordsRule((*HEADINGS, _COEFFICIENTS), default=tuple(HEADINGS)),
    }
    on_request: ClassVar[Mapping[str, str]] = dict.fromkeys(
        (own_redundant.CHOICE, own_redundant.FLEXIBILITY, own_redundant.FREE_TERM), _COEFFICIENTS
    )

    def __init__(self, settings: Mapping[str, Setting], surroundings: Surroundings) -> None:
        super().__init__(settings, surroundings)
        self.topology = Topology(self.settings)
        self.loads = [
            Load(key, row, component)
            for key in LOADS
            for row in self.settings[key]
            for component in ("x", "y", "value")
            if row.get(component)
        ]
        self._options = own_redundant.options_of(self.topology, [x["node"] for x in self.settings["couples"]])
        self._asks_coefficients = _COEFFICIENTS in self.settings["ask"].split()
        self._arranged = lru_cache(maxsize=512)(self._arrange)
        self._unknowns = lru_cache(maxsize=512)(self._unknowns_formulas)

    @property
    def sign_rules(self) -> tuple[str, ...]:
        return ("frame",)

    @property
    def diagrams(self) -> Mapping[str, tuple[str, str]]:
        return {letter: (heading, UNITS[letter]) for letter, heading in HEADINGS.items()}

    @property
    def members(self) -> Sequence[Sequence[str]]:
        return list(self.topology.members.values())

    def questions(self) -> Iterator[Question]:
        if self._asks_coefficients:
            yield from own_redundant.coefficient_questions(self.topology, self._options)
        yield from reactions.reaction_questions(self.topology, [each.value for each in self.loads])
        loaded = {self.topology.number_of(row["member"].split()) for row in self.settings["distributed"]}
        yield from diagram_questions(len(self.topology.members), loaded, self.settings["ask"].split())

    @cached_property
    def _questions(self) -> dict[str, Question]:
        return {each.id: each for each in self.questions()}

    def shape(self, values: Scratch) -> Shape:
        xs, ys = ([self.number(row[axis], values) for row in self.settings["nodes"]] for axis in "xy")
        size = max(max(each) - min(each) for each in (xs, ys)) or 1
        present = (at for at, load in enumerate(self.loads) if not self.vanishes(values, load.value))
        order = (self._ranks("x", xs, size), self._ranks("y", ys, size), tuple(present))
        frame, coefficients = self._arranged(order)
        if any(self.number(each, values) <= 0 for each in frame.stiffness.values()):
            raise Refusal("{value} must be greater than {limit}.", value="factor", limit=0).at("stiffness")

        def scaled(value: Expression, metres: int) -> float:
            return self.number(value, values) / size**metres if value else 0.0

        plan = plan_for(self.topology, [[scaled(*each) for each in row] for row in coefficients])
        formulas, found, shears = self._unknowns(order, plan)
        valid: tuple[int, ...] = ()
        for id, formula in formulas.items():
            if found and id == found.redundants[0].id:
                valid = self._valid_redundants(found, scaled)
            values[id] = self.number(formula, values)
        if self._asks_coefficients and not valid:
            raise Refusal("The coefficients can be asked only of a frame with one redundant.").at("ask")
        peaked = (
            number
            for number, measures in shears.items()
            if count_extrema(*(self.number(each, values) for each in measures))
        )
        return order, plan, tuple(peaked), valid

    def _ranks(self, axis: str, positions: Sequence[float], size: float) -> Ranks:
        places = [Place(row[axis], row["name"]) for row in self.settings["nodes"]]
        return ranks_of(places, [each - min(positions) for each in positions], size)

    def _arrange(self, order: Order) -> tuple[Arrangement, list[list[tuple[Expression, int]]]]:
        """With each equation's coefficients, and the power of the metre in each."""
        frame = Arrangement(self.topology, self.settings, order[:2], {at: self.loads[at] for at in order[2]})
        coefficients = []
        for equation in equations_of(self.topology):
            summed, is_moment = equation.sum(frame, frame.held).value, not equation.direction
            coefficients.append(
                [(summed.coefficient(x.id), is_moment - x.is_moment) for x in self.topology.unknowns]
            )
        return frame, coefficients

    def _unknowns_formulas(
        self, order: Order, plan: Plan
    ) -> tuple[dict[str, str], Compatibility | None, dict[int, list[Expression]]]:
        """The steps that lead to the reactions. And for each member under a load, what tells if Q passes zero."""
        frame, writing = self._arranged(order)[0], Writing(self._questions)
        found = self._write_unknowns(writing, frame, plan, ())
        shears = {
            number: [
                simpler(frame.internal_force("Q", (number, 0), frame.held)).value,
                load,
                load,
                member.length,
            ]
            for number, member in frame.members.items()
            if (load := frame.loads_across[number])
        }
        return {id: x["formula"] for id, x in writing.steps.items() if "kind" not in x}, found, shears

    def _valid_redundants(
        self, found: Compatibility, scaled: Callable[[Expression, int], float]
    ) -> tuple[int, ...]:
        """Those that a student may take, if that is asked."""
        diagrams = [
            [scaled(each, not redundant.is_moment) for ends in unit.diagram for each in ends]
            for redundant, unit in zip(found.redundants, found.units, strict=True)
        ]
        if len(list(independent(diagrams))) < len(diagrams):
            raise Refusal(
                "Some of the frame's forces bend no member, so bending alone cannot find them. "
                "Make a pin a roller, or remove a member."
            )
        if not self._asks_coefficients or found.redundants[1:]:
            return ()
        shares = (
            scaled(found.units[0].values[x], own_redundant.is_moment(x) - found.redundants[0].is_moment)
            for x in self._options
        )
        return tuple(at for at, share in enumerate(shares) if abs(share) > _NO_SHARE)

    def _write_unknowns(
        self, writing: Writing, frame: Arrangement, plan: Plan, valid: Sequence[int]
    ) -> Compatibility | None:
        is_determinate = len(plan) == len(self.topology.unknowns)
        writing.heading = reactions.HEADING if is_determinate else redundants.HEADING
        reactions.write_slopes(writing, frame)
        found = None if is_determinate else redundants.write_equations(writing, frame, plan)
        formula = (
            own_redundant.write_coefficients(writing, found, self._options, valid)
            if found and valid
            else None
        )
        writing.heading, routes = reactions.HEADING, {}
        if found and formula:
            routes = own_redundant.write_own_redundant(writing, frame, found, formula)
        elif found:
            redundants.write_redundants(writing, frame, found)
        reactions.write_reactions(writing, frame, plan, routes)
        return found

    def write(self, shape: Shape, writing: Writing) -> None:
        order, plan, peaked, valid = shape
        frame = self._arranged(order)[0]
        writing.figures["frame"] = frame_figure(self, frame)
        found = self._write_unknowns(writing, frame, plan, valid)
        added = {end: found.added(end) for end in self.topology.ends} if found else {}
        Diagrams(writing, frame, peaked, added).write()
