"""The units that the names and numbers of a typed expression may be meant in."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from grader.formulas.checking import sort_of
from grader.formulas.sorts import Sort, sort_in
from grader.formulas.tree import Node, names_in
from grader.messages import Refusal
from grader.units import Unit, parse_unit

# Forces and lengths in which textbooks work without powers of ten.
COHERENT = [
    (parse_unit(force), parse_unit(length))
    for force, length in (("N", "m"), ("kN", "m"), ("N", "mm"), ("kN", "cm"))
]


class UnitSystem(NamedTuple):
    """Each factor turns a number into SI."""

    names: Mapping[str, float]
    result: float


def factor_in(system: tuple[Unit, Unit], unit: Unit) -> float:
    return math.pow(system[0].factor, unit.dimension.force) * math.pow(
        system[1].factor, unit.dimension.length
    )


def systems_for(tree: Node, result: Unit, units: Mapping[str, Unit]) -> list[UnitSystem]:
    """`units` are those of the names other than z, which is always in metres.

    Without names, the numbers are in the result's unit. With them, the names may have their own units, or the
    whole may be in one coherent system. Only the dimensions could tell which, and bare numbers have none.
    """
    if not units:
        return [own_system(result, units)]
    systems = [usual_system(result, units), own_system(result, units)]
    # In newtons, a stray − 5 beside kilonewtons would be too small to show. So a sum that needs a number to have a
    # unit gets no more choice.
    if dimension_of(tree, units) is not None:
        has_z = not units.keys() >= set(names_in(tree))
        systems += (_coherent(each, result, units) for each in COHERENT if each[1].factor == 1 or not has_z)
    # Nothing tells in which unit a lettered angle is put in.
    if angles := [id for id, unit in units.items() if unit.name.split("/")[0] == "deg"]:
        systems += [
            each._replace(names={**each.names, **{id: math.radians(each.names[id]) for id in angles}})
            for each in systems
            if each != systems[1]
        ]
    if result.name.startswith("deg"):
        systems += [
            each._replace(result=each.result * math.pi / 180) for each in systems if each != systems[1]
        ]
    return systems


def own_system(result: Unit, units: Mapping[str, Unit]) -> UnitSystem:
    """An angle that can only be meant for a sine stays in radians."""
    is_angle = bool(result.dimension.angle)
    return UnitSystem(
        {id: x.factor if is_angle or x.name != "deg" else 1 for id, x in units.items()}, result.factor
    )


def usual_system(result: Unit, units: Mapping[str, Unit]) -> UnitSystem:
    """Metres, with kilonewtons if anything is in those, and else with newtons."""
    forces = (unit for unit in (result, *units.values()) if unit.dimension.force)
    return _coherent(COHERENT[any(unit.name.startswith("k") for unit in forces)], result, units)


def _coherent(system: tuple[Unit, Unit], result: Unit, units: Mapping[str, Unit]) -> UnitSystem:
    names = {id: unit.factor if counts_turns(unit) else factor_in(system, unit) for id, unit in units.items()}
    return UnitSystem(names, result.factor if counts_turns(result) else factor_in(system, result))


def counts_turns(unit: Unit) -> bool:
    """A letter in such a unit keeps it: n is not ω, in any system."""
    return unit.name in ("rpm", "Hz")


def dimension_of(tree: Node, units: Mapping[str, Unit]) -> Sort | None:
    """With its numbers taken as plain ratios. None if its sums then do not add up. Any other name is z."""
    length = parse_unit("m")
    try:
        return sort_of(tree, {id: sort_in(units.get(id, length)) for id in names_in(tree)})
    except Refusal:
        return None
