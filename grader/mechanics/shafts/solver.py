"""Finds the torque and the rotation at both ends of every piece.

All that lies to one side of a cut acts on it like one loaded spring. A sweep from each end builds
these springs, and the two that meet at a cut settle its T and φ. Stiffnesses and flexibilities are
only ever added, so no digits are lost where a stiff part meets a soft one.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from grader.mechanics.shafts.balance import require_balance
from grader.mechanics.shafts.division import Node, divide
from grader.mechanics.shafts.model import Shaft, Supports
from grader.mechanics.shafts.pieces import ShaftPiece, SolvedPiece
from grader.mechanics.shafts.solution import RestraintState, SolvedShaft
from grader.messages import located


class _Side(NamedTuple):
    """k·φ + c·M = r, where M is the torque that this side applies to the other, and φ the cut's rotation."""

    k: float
    c: float
    r: float


_FREE = _Side(0.0, 1.0, 0.0)
_FIXED = _Side(1.0, 0.0, 0.0)


def solve_shaft(shaft: Shaft) -> SolvedShaft:
    division = divide(shaft)
    pieces, nodes = division.pieces, division.nodes
    is_afloat = shaft.supports is Supports.NONE and not shaft.restraints
    if is_afloat:
        _require_balance(shaft)
        # Held where the load is largest, the shaft shows the loads' rounding nowhere else.
        loads = [
            abs(piece.load_start * piece.length) + abs(piece.load_end * piece.length) for piece in pieces
        ]
        held = max(zip(nodes, [*loads, 0], strict=True), key=lambda pair: abs(pair[0].torque) + pair[1])[0]
        held.is_fixed = True

    from_left = list(_sweep(nodes, pieces, 1))
    from_right = list(_sweep(nodes[::-1], pieces[::-1], -1))[::-1]
    solved = []
    for piece, (left_start, left_end), (right_end, right_start) in zip(
        pieces, from_left, from_right, strict=True
    ):
        torque_start, rotation_start = _meet(left_start, right_start)
        torque_end, rotation_end = _meet(left_end, right_end)
        solved.append(SolvedPiece(piece, torque_start, torque_end, rotation_start, rotation_end))
    if is_afloat:
        solved = list(_turned_from_left_end(solved, nodes))

    rotations = [solved[0].rotation_start - nodes[0].misfit, *(piece.rotation_start for piece in solved[1:])]
    rotations.append(solved[-1].rotation_end + nodes[-1].misfit)
    restraints = tuple(
        RestraintState(restraint, 0.0 if nodes[index].is_fixed else rotations[index])
        for restraint, index in zip(shaft.restraints, division.restraint_nodes, strict=True)
    )
    if shaft.supports is Supports.NONE:
        # On soft restraints the whole shaft may turn far more than it twists.
        twist = math.fsum([*(piece.twist for piece in solved), *(node.misfit for node in nodes[1:-1])])
    else:
        twist = solved[-1].rotation_end - solved[0].rotation_start
    left = -solved[0].torque_start - nodes[0].torque if shaft.supports.holds_left else 0
    right = solved[-1].torque_end - nodes[-1].torque if shaft.supports.holds_right else 0
    spans = tuple(tuple(solved[first:last]) for first, last in pairwise(division.station_nodes))
    # Adding zero turns −0.0 into 0.0.
    return SolvedShaft(shaft, spans, left + 0.0, right + 0.0, twist + 0.0, restraints)


def _require_balance(shaft: Shaft) -> None:
    loads = [torque.value for torque in shaft.torques]
    for load in shaft.distributed:
        loads += [value * (load.end - load.start) / 2 for value in (load.at_start, load.at_end)]
    with located("supports"):
        require_balance(loads)


def _sweep(
    nodes: Sequence[Node], pieces: Sequence[ShaftPiece], direction: int
) -> Iterator[tuple[_Side, _Side]]:
    """What lies behind each piece, where the sweep enters it and where it leaves."""
    k, c, r = _FREE
    for node, piece in zip(nodes, pieces, strict=False):
        k, c, r = _FIXED if node.is_fixed else (k + c * node.stiffness, c, r + c * node.torque)
        r += k * direction * node.misfit
        entering = _Side(k, c, r)

        places, weights = piece.quadrature()
        ahead = piece.load_after(places) if direction > 0 else piece.load_before(places)
        r += c * piece.load_before(1.0) + k * float(weights @ ahead)
        c += k * float(weights.sum())
        k, c, r = k / c, 1.0, r / c
        yield entering, _Side(k, c, r)


def _meet(left: _Side, right: _Side) -> tuple[float, float]:
    """T and φ at a cut. The right side applies T to the left, and the left −T to the right."""
    determinant = left.k * right.c + right.k * left.c
    torque = right.r * (left.k / determinant) - left.r * (right.k / determinant)
    return torque + 0.0, (left.r * right.c + right.r * left.c) / determinant + 0.0


def _turned_from_left_end(solved: Sequence[SolvedPiece], nodes: Sequence[Node]) -> Iterator[SolvedPiece]:
    """A shaft that nothing holds has its rotations measured against its left end."""
    rotation = -nodes[0].misfit
    for piece, node in zip(solved, nodes, strict=False):
        start = rotation + node.misfit
        rotation = start + piece.twist
        yield replace(piece, rotation_start=start, rotation_end=rotation)
