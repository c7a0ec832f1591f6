"""Divides a shaft into pieces, at every joint and wherever something acts on it."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from grader.mechanics.limits import entry_place, require_finite
from grader.mechanics.shafts.model import Shaft
from grader.mechanics.shafts.pieces import MAX_WIDENING, ShaftPiece
from grader.mechanics.shafts.sections import Taper
from grader.messages import Message, Refusal, located

# Positions closer than this share of the shaft's length are one position. Without it, a torque that
# misses a shoulder by float noise would pass through a sliver of the thin side, and set τmax.
SAME_PLACE = 1e-8


@dataclass
class Node:
    """What acts between two pieces, or at an end."""

    torque: float = 0.0
    stiffness: float = 0.0
    misfit: float = 0.0
    is_fixed: bool = False


@dataclass(frozen=True)
class Division:
    pieces: list[ShaftPiece]
    nodes: list[Node]  # node i is at the start of piece i; the last is at the right end
    station_nodes: list[int]  # all but those that only cut a cone
    restraint_nodes: list[int]


def nearest(places: Sequence[float], z: float) -> float:
    index = bisect_left(places, z)
    return min(places[max(index - 1, 0) : index + 1], key=lambda place: abs(place - z))


def require_on_shaft(name: str, z: float, length: float) -> None:
    require_finite(name, z)
    if not -SAME_PLACE * length <= z <= (1 + SAME_PLACE) * length:
        raise Refusal(
            "{name} = {z} m is off the shaft, which runs from 0 to {length} m.",
            name=name,
            z=float(z),
            length=length,
        )


def divide(shaft: Shaft) -> Division:
    stations = _stations(shaft)
    pieces: list[ShaftPiece] = []
    node_at = {0.0: 0}
    for piece in _between_stations(shaft, stations):
        pieces += _gently_tapered(piece)
        node_at[piece.end] = len(pieces)

    def index_of(z: float) -> int:
        return node_at[nearest(stations, z)]

    nodes = [Node() for _ in range(len(pieces) + 1)]
    nodes[0].is_fixed, nodes[-1].is_fixed = shaft.supports.holds_left, shaft.supports.holds_right
    for torque in shaft.torques:
        nodes[index_of(torque.at)].torque += torque.value
    for restraint in shaft.restraints:
        nodes[index_of(restraint.at)].stiffness += restraint.stiffness
    for number, misfit in enumerate(shaft.misfits, 1):
        index = index_of(misfit.at)
        if nodes[index].stiffness and 0 < index < len(pieces):
            raise Refusal(
                "A restraint is at the same place. Move it to the side of the joint that it holds."
            ).at(entry_place("misfits", number))
        nodes[index].misfit += misfit.angle
    restrained = [index_of(restraint.at) for restraint in shaft.restraints]
    return Division(pieces, nodes, list(node_at.values()), restrained)


def _stations(shaft: Shaft) -> list[float]:
    for number, (start, end) in enumerate(pairwise(shaft.joints), 1):
        if end - start < 1e-12 * shaft.length:
            cause = Message("The length is too small beside that of the whole shaft.")
            raise Refusal(cause.at(entry_place("segments", number)))
    stations = list(shaft.joints)
    for list_name, key, positions in (
        ("torques", "at", [torque.at for torque in shaft.torques]),
        ("distributed", "start", [load.start for load in shaft.distributed]),
        ("distributed", "end", [load.end for load in shaft.distributed]),
        ("restraints", "at", [restraint.at for restraint in shaft.restraints]),
        ("misfits", "at", [misfit.at for misfit in shaft.misfits]),
    ):
        for number, z in enumerate(positions, 1):
            with located(entry_place(list_name, number)):
                require_on_shaft(key, z, shaft.length)
            if 0 < z < shaft.length and abs(nearest(stations, z) - z) > SAME_PLACE * shaft.length:
                insort(stations, float(z))
    return stations


def _intensities(shaft: Shaft, stations: list[float]) -> list[list[float]]:
    """The torque per length at both ends of each stretch between stations."""
    places = np.array(stations)
    totals = np.zeros((len(stations) - 1, 2))
    for number, load in enumerate(shaft.distributed, 1):
        first, last = (bisect_left(stations, nearest(stations, z)) for z in (load.start, load.end))
        if first == last:
            cause = Message("start and end are at the same place. List this load under “torques”.")
            raise Refusal(cause.at(entry_place("distributed", number)))
        ends = stations[first], stations[last]
        values = np.interp(places[first : last + 1], ends, (load.at_start, load.at_end))
        totals[first:last, 0] += values[:-1]
        totals[first:last, 1] += values[1:]
    return [[float(start), float(end)] for start, end in totals]


def _between_stations(shaft: Shaft, stations: list[float]) -> Iterator[ShaftPiece]:
    loads = _intensities(shaft, stations)
    for index, (segment, (left, right)) in enumerate(
        zip(shaft.segments, pairwise(shaft.joints), strict=True)
    ):
        response, section = segment.response(), segment.section
        stress = max(response.stresses)
        widening = section.d_end / section.d_start if isinstance(section, Taper) else 1.0
        for station in range(bisect_left(stations, left), bisect_left(stations, right)):
            start, end = stations[station : station + 2]
            first, last = (
                1.0 if widening == 1 else ((right - z) + widening * (z - left)) / (right - left)
                for z in (start, end)
            )
            length = segment.length * ((end - start) / (right - left))
            stiffness = response.stiffness * first**4
            yield ShaftPiece(
                index, start, end, length, stiffness, stress / first**3, last / first, *loads[station]
            )


def _gently_tapered(piece: ShaftPiece) -> Iterator[ShaftPiece]:
    count = math.ceil(abs(math.log(piece.widening, MAX_WIDENING)))
    if count <= 1:
        yield piece
        return

    def between(start: float, end: float, size: float) -> float:
        # Each share is found from its own end, so that places near a thin tip keep their digits.
        growth = piece.widening - 1
        return start * ((piece.widening - size) / growth) + end * ((size - 1) / growth)

    for first, last in pairwise(piece.widening ** (step / count) for step in range(count + 1)):
        yield replace(
            piece,
            start=between(piece.start, piece.end, first),
            end=between(piece.start, piece.end, last),
            length=piece.length * (last - first) / (piece.widening - 1),
            stiffness=piece.stiffness * first**4,
            stress=piece.stress / first**3,
            widening=last / first,
            load_start=between(piece.load_start, piece.load_end, first),
            load_end=between(piece.load_start, piece.load_end, last),
        )
