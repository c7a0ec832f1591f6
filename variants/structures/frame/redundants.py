"""The redundants of an indeterminate frame, by the force method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.messages import wording
from variants.structures.algebra import ONE, ZERO, Expression, named, total
from variants.structures.force_method import (
    LOADED_UNITS,
    UNIT_LOAD_UNITS,
    Diagram,
    Span,
    first_of,
    routes_to,
    write_compatibility,
)
from variants.structures.frame.arrangement import Arrangement, Loading
from variants.structures.frame.equilibrium import Plan, solved
from variants.structures.frame.figure import diagram_figure
from variants.structures.frame.ordinates import simpler
from variants.structures.frame.reactions import write_unknown
from variants.structures.frame.topology import End, Unknown
from variants.structures.writing import Writing

HEADING = wording("The force method")
_MOST_DRAWN = 3  # unit diagrams


@dataclass(frozen=True)
class Case:
    """The primary frame under the loads, or under one redundant of size 1."""

    values: Mapping[Unknown | End, Expression]  # the unknowns, and M at the members' ends
    diagram: Diagram


@dataclass(frozen=True)
class Compatibility:
    redundants: Sequence[Unknown]
    loaded: Case
    units: Sequence[Case]
    equations: Sequence[Expression]

    def added(self, key: Unknown | End, redundants: Sequence[Expression] = ()) -> Expression:
        """The value under the loads, and what each redundant adds to it."""
        sizes = redundants or [named(each.id) for each in self.redundants]
        return self.loaded.values[key] + total(
            x.values[key] * size for x, size in zip(self.units, sizes, strict=True)
        )


def redundants_of(frame: Arrangement, plan: Plan) -> list[Unknown]:
    primary = {group[0] for group, _ in plan}
    return [each for at, each in enumerate(frame.topology.unknowns) if at not in primary]


def write_equations(writing: Writing, frame: Arrangement, plan: Plan) -> Compatibility:
    redundants = redundants_of(frame, plan)
    writing.explain(
        wording(
            "Equilibrium alone cannot find all the forces. Remove the redundant restraints, {0}, "
            "and find the bending moments that the loads cause in the frame that remains.",
            ", ".join(f"${each.symbol}$" for each in redundants),
        )
    )
    loaded = _case(writing, frame, plan, frame.applied, None)
    loads = frame.loads_across
    writing.figures["frame_F"] = diagram_figure(
        frame, loaded.diagram, loads, wording("$M_F$ under the loads, kN·m"), "kN*m"
    )
    units = []
    for number, each in enumerate(redundants, 1):
        writing.explain(wording("Now load that frame only with {0} = 1.", f"${each.symbol}$"))
        units.append(_case(writing, frame, plan, list(frame.acting(each, ONE)), each))
        if number <= _MOST_DRAWN:
            title, unit = wording("$m$ under {0} = 1", f"${each.symbol}$"), "" if each.is_moment else "m"
            writing.figures[f"frame_{number}"] = diagram_figure(frame, units[-1].diagram, {}, title, unit)
    spans = [Span(x.length, loads[n], loads[n], frame.stiffness[n]) for n, x in frame.members.items()]
    diagrams = [each.diagram for each in units]
    equations = write_compatibility(writing, "frame", spans, redundants, loaded.diagram, diagrams)
    return Compatibility(redundants, loaded, units, equations)


def write_redundants(writing: Writing, frame: Arrangement, found: Compatibility) -> None:
    ids = [each.id for each in found.redundants]
    for index, each in enumerate(found.redundants):
        writing.explain(
            wording(
                "The frame cannot move along {0}. This is a condition of compatibility.", f"${each.symbol}$"
            )
        )
        write_unknown(
            writing,
            frame,
            each,
            first_of(found.equations[index:], ids[index:]),
            balance=found.equations[index],
            routes=routes_to(each.id, found.equations, ids[index + 1 :]),
            # Whoever takes another redundant finds this one as a difference of larger, rounded values.
            scale="M_max" if each.is_moment else "Q_max",
        )


def _case(writing: Writing, frame: Arrangement, plan: Plan, loads: Loading, unit: Unknown | None) -> Case:
    topology, redundants = frame.topology, redundants_of(frame, plan)
    case = str(redundants.index(unit) + 1) if unit else "F"
    units, power = (UNIT_LOAD_UNITS, -unit.is_moment) if unit else (LOADED_UNITS, 0)

    def name(id: str) -> str:
        return f"frame_{case}_{id}"

    def loading() -> Loading:
        return [*(x for each in primary for x in frame.acting(each, values[each])), *loads]

    primary = [each for each in topology.unknowns if each not in redundants]
    values: dict[Unknown | End, Expression] = {x: ONE if x == unit else ZERO for x in redundants}
    values |= {each: named(name(each.id)) for each in primary}
    for stage in plan:
        ((at, _, formula),) = solved(frame, loading(), (stage,), name)
        each = topology.unknowns[at]
        symbol = f"{each.symbol[:-1]},{case}}}"
        values[each] = writing.working(name(each.id), symbol, units[power + each.is_moment], formula)

    held, found = loading(), dict[Expression, Expression]()
    for end in topology.ends:
        pair = frame.internal_force("M", end, held)
        sums = [each.value for each in pair]
        if end in topology.hinged or not all(sums):
            values[end] = ZERO
            continue
        values[end] = next((found[each] for each in sums if each in found), None) or writing.working(
            name(f"m{end[0]}_{end[1]}"),
            f"{'m' if unit else 'M'}_{{{topology.subscript(end)},{case}}}",
            units[power + 1],
            simpler(pair).value,
        )
        found.update(dict.fromkeys(sums, values[end]))
    return Case(values, [(values[n, 0], values[n, 1]) for n in topology.members])
