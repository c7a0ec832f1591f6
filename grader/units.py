"""Units and their dimensions."""

import math
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.messages import Refusal, excerpt

# Values this close, relatively, are the same value, whatever floats say.
EPSILON = 1e-9
BASE_SYMBOLS = ("N", "m", "s", "rad", "K")  # in the order of a dimension


class Dimension(NamedTuple):
    """Exponents of the base quantities. Angle is one, so that 5 rad never passes for a ratio."""

    force: float = 0
    length: float = 0
    time: float = 0
    angle: float = 0
    temperature: float = 0

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension(*(round(a + b, 9) for a, b in zip(self, other, strict=True)))

    def power(self, exponent: float) -> "Dimension":
        return Dimension(*(round(a * exponent, 9) for a in self))

    def without_angle(self) -> "Dimension":
        return self._replace(angle=0)

    def __str__(self) -> str:
        parts = zip(BASE_SYMBOLS, self, strict=True)
        return "*".join(name if n == 1 else f"{name}^{n:g}" for name, n in parts if n) or "1"


DIMENSIONLESS = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
ANGLE = Dimension(angle=1)
TIME = Dimension(time=1)
MOMENT = Dimension(force=1, length=1)
MASS = Dimension(force=1, length=-1, time=2)
TEMPERATURE = Dimension(temperature=1)
ROTATION_SPEED = Dimension(time=-1, angle=1)
_STRESS = Dimension(force=1, length=-2)
_POWER = Dimension(force=1, length=1, time=-1)

_PREFIXES = {"G": 9, "M": 6, "k": 3, "da": 1, "": 0, "d": -1, "c": -2, "m": -3, "µ": -6, "n": -9}
_KILOGRAM_FORCE = 9.80665
_POUND_FORCE = 0.45359237 * _KILOGRAM_FORCE
_INCH = 0.0254
_FOOT = 0.3048


def _prefixed(symbol: str, dimension: Dimension, *prefixes: str) -> dict[str, tuple[float, Dimension]]:
    return {prefix + symbol: (float(f"1e{_PREFIXES[prefix]}"), dimension) for prefix in ("", *prefixes)}


SYMBOLS: dict[str, tuple[float, Dimension]] = {
    **_prefixed("m", LENGTH, "k", "d", "c", "m", "µ", "n"),
    "in": (_INCH, LENGTH),
    "ft": (_FOOT, LENGTH),
    **_prefixed("N", FORCE, "m", "da", "k", "M", "G"),
    "kgf": (_KILOGRAM_FORCE, FORCE),
    "tf": (1e3 * _KILOGRAM_FORCE, FORCE),
    "lbf": (_POUND_FORCE, FORCE),
    "kip": (1e3 * _POUND_FORCE, FORCE),
    # No millipascal: in this subject mPa is always a slip for MPa.
    **_prefixed("Pa", _STRESS, "k", "M", "G"),
    "bar": (1e5, _STRESS),
    "psf": (_POUND_FORCE / _FOOT**2, _STRESS),
    "psi": (_POUND_FORCE / _INCH**2, _STRESS),
    "ksi": (1e3 * _POUND_FORCE / _INCH**2, _STRESS),
    "Msi": (1e6 * _POUND_FORCE / _INCH**2, _STRESS),
    **_prefixed("J", MOMENT, "µ", "m", "k", "M"),
    **_prefixed("W", _POWER, "m", "k", "M", "G"),
    "PS": (735.49875, _POWER),  # the metric horsepower
    "hp": (550 * _FOOT * _POUND_FORCE, _POWER),
    **_prefixed("rad", ANGLE, "m", "µ"),
    "deg": (math.pi / 180, ANGLE),
    "arcmin": (math.pi / 180 / 60, ANGLE),
    "arcsec": (math.pi / 180 / 3600, ANGLE),
    "rev": (math.tau, ANGLE),
    **_prefixed("s", TIME, "m"),
    "min": (60.0, TIME),
    "h": (3600.0, TIME),
    "rpm": (math.pi / 30, ROTATION_SPEED),
    "Hz": (math.tau, ROTATION_SPEED),  # a turn or cycle a second, so its SI value is in rad/s, as rpm's is
    "kg": (1.0, MASS),
    "g": (1e-3, MASS),
    "t": (1e3, MASS),
    "K": (1.0, TEMPERATURE),
    "degC": (1.0, TEMPERATURE),  # a difference, so there is no offset
    "%": (0.01, DIMENSIONLESS),
    "‰": (1e-3, DIMENSIONLESS),
    "µε": (1e-6, DIMENSIONLESS),
}

_FACTOR = re.compile(r"([*/]?)([^*/^]+)(?:\^(-?[1-9]))?")
_SUPERSCRIPTS = str.maketrans("-123456789", "⁻¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Unit:
    name: str
    factor: float
    dimension: Dimension

    @cached_property
    def printed(self) -> str:
        """kN*m as kN·m, cm^4 as cm⁴."""
        raised = re.sub(r"\^(-?\d)", lambda match: match[1].translate(_SUPERSCRIPTS), self.name)
        return raised.replace("*", "·").replace("deg", "°")

    def __str__(self) -> str:
        return self.printed

    def to_si(self, value: float) -> float:
        return value * self.factor

    def from_si(self, value: float) -> float:
        return without_float_noise(value / self.factor)


def without_float_noise(value: float) -> float:
    """70.0 for 70.00000000000001, and 0.0 for -0.0."""
    return float(f"{value:.13g}") + 0.0


@lru_cache(maxsize=512)
def parse_unit(name: str) -> Unit:
    """A unit as problem files write it: symbols joined by * and /, with ^ for powers, or 1/m."""
    name = name.replace("°C", "degC")
    factor, dimension = 1.0, DIMENSIONLESS
    position = 1 if name.startswith("1/") else 0
    while position < len(name):
        match = _FACTOR.match(name, position)
        if len(name) > 30 or not match or match[2] not in SYMBOLS or bool(match[1]) != (position > 0):
            raise Refusal("“{unit}” is not a known unit.", unit=excerpt(name))
        exponent = int(match[3] or 1) * (-1 if match[1] == "/" else 1)
        symbol_factor, symbol_dimension = SYMBOLS[match[2]]
        factor *= symbol_factor**exponent
        dimension = dimension.times(symbol_dimension.power(exponent))
        position = match.end()
    return Unit(name, factor, dimension)
