"""A solved shaft: its reactions, its diagrams and their true extremes."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple

from grader.mechanics.shafts.division import SAME_PLACE, nearest, require_on_shaft
from grader.mechanics.shafts.model import Restraint, Shaft
from grader.mechanics.shafts.pieces import SolvedPiece

# The pieces between two neighbouring joints, loads or restraints. Only a cone has more than one.
Span = tuple[SolvedPiece, ...]


class Along(StrEnum):
    """What varies along a shaft."""

    TORQUE = "T"
    STRESS = "tau"  # the largest in the cross-section, signed like T
    TWIST_RATE = "theta"
    ROTATION = "phi"


class Ordinate(NamedTuple):
    at: float
    value: float


@dataclass(frozen=True)
class RestraintState:
    restraint: Restraint
    rotation: float

    @property
    def reaction(self) -> float:
        return 0.0 - self.restraint.stiffness * self.rotation

    @property
    def strain_energy(self) -> float:
        return self.restraint.stiffness * self.rotation**2 / 2


def ordinate(along: Along, piece: SolvedPiece, s: float) -> Ordinate:
    function = {
        Along.TORQUE: piece.torque,
        Along.STRESS: piece.stress,
        Along.TWIST_RATE: piece.twist_rate,
        Along.ROTATION: piece.rotation,
    }[along]
    return Ordinate(piece.position(s), function(s))


def at_ends(along: Along, span: Span) -> tuple[Ordinate, Ordinate]:
    return ordinate(along, span[0], 0.0), ordinate(along, span[-1], 1.0)


def turning_places(along: Along, piece: SolvedPiece) -> list[float]:
    """Where the diagram levels out inside the piece."""
    if along is Along.ROTATION:
        return piece.zero_torque_places()
    return piece.level_places({Along.TORQUE: 0, Along.STRESS: 3, Along.TWIST_RATE: 4}[along])


def _extreme(along: Along, pieces: Sequence[SolvedPiece]) -> Ordinate:
    candidates = [
        ordinate(along, piece, s) for piece in pieces for s in (0.0, *turning_places(along, piece), 1.0)
    ]
    largest = max(abs(candidate.value) for candidate in candidates)
    return next(candidate for candidate in candidates if abs(candidate.value) >= largest * (1 - 1e-14))


@dataclass(frozen=True)
class SolvedShaft:
    shaft: Shaft
    spans: tuple[Span, ...]
    reaction_left: float  # of the wall, signed like applied torques
    reaction_right: float
    twist_end_to_end: float
    restraints: tuple[RestraintState, ...]

    @cached_property
    def pieces(self) -> tuple[SolvedPiece, ...]:
        return tuple(piece for span in self.spans for piece in span)

    @property
    def strain_energy(self) -> float:
        """In the shaft itself, without its restraints."""
        return math.fsum(piece.strain_energy for piece in self.pieces)

    @property
    def tau_max(self) -> float:
        return abs(self.extreme(Along.STRESS).value)

    def at(self, along: Along, z: float, side: Literal["left", "right"] = "right") -> float:
        """Where the diagram jumps, `side` says which value is meant."""
        require_on_shaft("z", z, self.shaft.length)
        if abs((station := nearest(self._stations, z)) - z) <= SAME_PLACE * self.shaft.length:
            z = station
        index = (bisect_left if side == "left" else bisect_right)(self._stations, z) - 1
        solved = self.pieces[min(max(index, 0), len(self.pieces) - 1)]
        start, end = solved.piece.start, solved.piece.end
        s = 1.0 if z >= end else max(z - start, 0) / (end - start)
        return ordinate(along, solved, s).value

    def extreme(self, along: Along, segment: int | None = None) -> Ordinate:
        """The ordinate of the largest magnitude, in the whole shaft or one segment; the first, of equals."""
        return self._extremes[along] if segment is None else _extreme(along, self.pieces_of(segment))

    def pieces_of(self, segment: int) -> tuple[SolvedPiece, ...]:
        first, last = (
            bisect_left(self.pieces, index, key=lambda solved: solved.piece.segment)
            for index in (segment, segment + 1)
        )
        return self.pieces[first:last]

    @cached_property
    def _extremes(self) -> dict[Along, Ordinate]:
        return {along: _extreme(along, self.pieces) for along in Along}

    @cached_property
    def _stations(self) -> list[float]:
        return [*(solved.piece.start for solved in self.pieces), self.shaft.length]
