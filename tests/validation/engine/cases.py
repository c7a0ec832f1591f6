"""An answer from outside Twistmark, beside the engine's. The tests and docs/validation.md share these."""

import math
from typing import NamedTuple

from grader.mechanics.shafts.model import Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft

INCH, POUND, KGF = 0.0254, 4.4482216152605, 9.80665
FOOT, PSI, DEGREE, RPM = 12 * INCH, POUND / INCH**2, math.pi / 180, math.pi / 30
UNITS = {
    **dict.fromkeys(("", "m", "N", "N·m", "rad", "J"), 1),
    **dict.fromkeys(("kN", "kN·m", "kW", "N/mm"), 1e3),
    "mm": 1e-3,
    "cm": 1e-2,
    "MPa": 1e6,
    "N/cm²": 1e4,
    "kgf/cm²": KGF * 1e4,
    "psi": PSI,
    "hp": 550 * FOOT * POUND,
    "deg": DEGREE,
    "deg/m": DEGREE,
    "rad/cm": 100,
    "lb·in/deg": POUND * INCH / DEGREE,
}


class Value(NamedTuple):
    name: str
    printed: str  # the number and unit, as the source has them
    ours_in_si: float

    @property
    def number(self):
        return self.printed.partition(" ")[0]

    @property
    def unit(self):
        return self.printed.partition(" ")[2]

    @property
    def ours(self):
        return self.ours_in_si / UNITS[self.unit]


class Case(NamedTuple):
    title: str
    source: str
    link: str | None
    compute: object

    def values(self):
        return [Value(*row) for row in self.compute()]


def collecting(cases):
    """A decorator that adds a function of (name, printed, ours) rows to `cases`."""

    def case(title, source="Course notes", link=None):
        return lambda compute: cases.append(Case(title, source, link, compute))

    return case


def solved(supports, segments, torques=(), **more):
    segments, torques = tuple(Segment(*row) for row in segments), tuple(Torque(*row) for row in torques)
    return solve_shaft(Shaft(Supports(supports), segments, torques, **more))


def tau_in(shaft, segment):
    return abs(shaft.extreme(Along.STRESS, segment).value)


def part_stresses(shaft, segment):
    torque = abs(shaft.extreme(Along.TORQUE, segment).value)
    return [torque * stress for stress in shaft.shaft.segments[segment].response().stresses]
