"""The units that the names and numbers of a typed expression may be meant in."""

import math
from collections.abc import Mapping
from typing import NamedTuple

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


def systems_for(result: Unit, names: Mapping[str, Unit], has_z: bool) -> list[UnitSystem]:
    """The first is the one that keys are written in. z is always in metres.

    Without names, the numbers are in the result's unit. With them, the names may have their own units, or the
    whole may be in any one coherent system. Only the dimensions could tell which, and bare numbers have none.
    """
    own = UnitSystem(
        {
            id: 1 if unit.name == "deg" and not result.dimension.angle else unit.factor
            for id, unit in names.items()
        },
        result.factor,
    )
    if not names:
        return [own]
    coherent = [
        UnitSystem({id: factor_in(system, unit) for id, unit in names.items()}, factor_in(system, result))
        for system in COHERENT
        if system[1].factor == 1 or not has_z
    ]
    coherent[:2] = sorted(coherent[:2], key=lambda each: not math.isclose(each.result, result.factor))
    if result.name.startswith("deg"):
        coherent += [each._replace(result=each.result * math.pi / 180) for each in coherent]
    has_rpm = any(unit.name == "rpm" for unit in names.values())
    return [own, *coherent] if has_rpm else [*coherent, own]
