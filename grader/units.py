"""Units and their dimensions."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from grader.messages import Message, Refusal, excerpt


class Dimension(NamedTuple):
    """Exponents of the base quantities. Angle is one, so that 5 rad never passes for a ratio."""

    force: float = 0
    length: float = 0
    time: float = 0
    angle: float = 0

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension(*(round(a + b, 9) for a, b in zip(self, other, strict=True)))

    def power(self, exponent: float) -> "Dimension":
        return Dimension(*(round(a * exponent, 9) for a in self))

    def without_angle(self) -> "Dimension":
        return self._replace(angle=0)

    def __str__(self) -> str:
        parts = zip(("N", "m", "s", "rad"), self, strict=True)
        return "*".join(name if n == 1 else f"{name}^{n:g}" for name, n in parts if n) or "1"


DIMENSIONLESS = Dimension()
_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "da": 10.0, "": 1.0, "d": 0.1, "c": 1e-2, "m": 1e-3, "µ": 1e-6}


def _prefixed(symbol: str, dimension: Dimension, *prefixes: str) -> dict[str, tuple[float, Dimension]]:
    return {prefix + symbol: (_PREFIXES[prefix], dimension) for prefix in ("", *prefixes)}


SYMBOLS: dict[str, tuple[float, Dimension]] = {
    **_prefixed("m", Dimension(length=1), "d", "c", "m", "µ"),
    **_prefixed("N", Dimension(force=1), "da", "k", "M"),
    **_prefixed("Pa", Dimension(force=1, length=-2), "k", "M", "G"),
    **_prefixed("J", Dimension(force=1, length=1), "k"),
    **_prefixed("W", Dimension(force=1, length=1, time=-1), "k", "M"),
    **_prefixed("rad", Dimension(angle=1), "m"),
    "PS": (735.49875, Dimension(force=1, length=1, time=-1)),  # the metric horsepower
    "deg": (math.pi / 180, Dimension(angle=1)),
    "s": (1.0, Dimension(time=1)),
    "rpm": (math.pi / 30, Dimension(time=-1, angle=1)),
    "%": (0.01, DIMENSIONLESS),
}

_FACTOR = re.compile(r"([*/]?)([^*/^]+)(?:\^(-?[1-9]))?")
_SUPERSCRIPTS = str.maketrans("-123456789", "⁻¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Unit:
    name: str
    factor: float
    dimension: Dimension

    @property
    def printed(self) -> str:
        """kN*m as kN·m, cm^4 as cm⁴."""
        raised = re.sub(r"\^(-?\d)", lambda match: match[1].translate(_SUPERSCRIPTS), self.name)
        return raised.replace("*", "·").replace("deg", "°")

    def to_si(self, value: float) -> float:
        return value * self.factor

    def from_si(self, value: float) -> float:
        return without_float_noise(value / self.factor)


def without_float_noise(value: float) -> float:
    """70.0 for 70.00000000000001, and 0.0 for -0.0."""
    return float(f"{value:.13g}") + 0.0


@lru_cache(maxsize=512)
def parse_unit(name: str) -> Unit:
    """A unit as problem files write it: symbols joined by * and /, with ^ for powers."""
    factor, dimension, position = 1.0, DIMENSIONLESS, 0
    while position < len(name):
        match = _FACTOR.match(name, position)
        if len(name) > 30 or not match or match[2] not in SYMBOLS or bool(match[1]) != (position > 0):
            raise Refusal(Message("“{unit}” is not a known unit.", unit=excerpt(name)))
        exponent = int(match[3] or 1) * (-1 if match[1] == "/" else 1)
        symbol_factor, symbol_dimension = SYMBOLS[match[2]]
        factor *= symbol_factor**exponent
        dimension = dimension.times(symbol_dimension.power(exponent))
        position = match.end()
    return Unit(name, factor, dimension)
