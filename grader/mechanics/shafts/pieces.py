"""A stretch of shaft along which the load is linear and the section is constant or widens steadily.

A place in a piece is the fraction s of its length, from 0 to 1.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

# A cone is cut so that its diameter changes by no more than this factor along a piece. That keeps
# the pole of 1/d⁴ far enough away for 16 Gauss points to integrate to the last digit.
MAX_WIDENING = 2.0

Array = NDArray[np.float64]
Place = TypeVar("Place", float, Array)

_nodes, _weights = np.polynomial.legendre.leggauss(16)
_POINTS: Array = (_nodes + 1) / 2
_WEIGHTS: Array = _weights / 2


@dataclass(frozen=True)
class ShaftPiece:
    segment: int  # its index in the shaft
    start: float
    end: float
    length: float  # not end − start, which loses digits where a piece is very short
    stiffness: float  # GJ at the start
    stress: float  # the largest shear stress at the start, under a unit torque
    widening: float  # the diameter at the end over that at the start
    load_start: float  # torque per length
    load_end: float

    def size(self, s: Place) -> Place:
        return 1 + (self.widening - 1) * s

    def load_before(self, s: Place) -> Place:
        return self.length * s * (self.load_start + (self.load_end - self.load_start) * s / 2)

    def load_after(self, s: Place) -> Place:
        return self.length * (1 - s) * (self.load_end + (self.load_start - self.load_end) * (1 - s) / 2)

    def quadrature(self, up_to: float = 1.0) -> tuple[Array, Array]:
        """Places, and weights that turn the values of f there into ∫f/(GJ) dz."""
        places = _POINTS * up_to
        return places, _WEIGHTS * (up_to * self.length / self.stiffness) / self.size(places) ** 4


@dataclass(frozen=True)
class SolvedPiece:
    piece: ShaftPiece
    torque_start: float
    torque_end: float
    rotation_start: float
    rotation_end: float

    def position(self, s: float) -> float:
        return self.piece.start * (1 - s) + self.piece.end * s

    def torque(self, s: float) -> float:
        if s < 0.5:
            return self.torque_start - self.piece.load_before(s)
        return self.torque_end + self.piece.load_after(s)

    def stress(self, s: float) -> float:
        return self.torque(s) * self.piece.stress / self.piece.size(s) ** 3

    def twist_rate(self, s: float) -> float:
        return self.torque(s) / (self.piece.stiffness * self.piece.size(s) ** 4)

    def rotation(self, s: float) -> float:
        if s in (0, 1):
            return self.rotation_end if s else self.rotation_start
        return self.rotation_start + float(self._twists(s)[1].sum())

    @cached_property
    def twist(self) -> float:
        return float(self._twists(1)[1].sum())

    @cached_property
    def strain_energy(self) -> float:
        torques, twists = self._twists(1)
        return float(torques @ twists) / 2

    def _twists(self, up_to: float) -> tuple[Array, Array]:
        """The torque at each Gauss point, and the twist that the point stands for."""
        places, weights = self.piece.quadrature(up_to)
        torques = self.torque_start - self.piece.load_before(places)
        return torques, torques * weights

    def zero_torque_places(self) -> list[float]:
        return _roots_inside(*self._torque_polynomial())

    def level_places(self, power: int) -> list[float]:
        """Where T/dⁿ is stationary: T′·d − n·T·d′ = 0, which is a quadratic in s."""
        t0, t1, t2 = self._torque_polynomial()
        slope = self.piece.widening - 1
        return _roots_inside(
            t1 - power * slope * t0, 2 * t2 + (1 - power) * slope * t1, (2 - power) * slope * t2
        )

    def _torque_polynomial(self) -> tuple[float, float, float]:
        piece = self.piece
        return (
            self.torque_start,
            -piece.length * piece.load_start,
            -piece.length * (piece.load_end - piece.load_start) / 2,
        )


def _roots_inside(*coefficients: float) -> list[float]:
    """Of c + bs + as², between 0 and 1, by the form that stays accurate as a goes to zero."""
    scale = max(map(abs, coefficients)) or 1
    c, b, a = (coefficient / scale for coefficient in coefficients)
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    q = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
    return sorted(root for top, bottom in ((q, a), (c, q)) if bottom and 0 < (root := top / bottom) < 1)
