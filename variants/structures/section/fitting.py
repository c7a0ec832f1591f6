"""Whether the parts make a section, and how far its material reaches."""

import math
from collections.abc import Sequence
from itertools import combinations

from grader.mechanics.plane_figures import PlaneFigure, Polygon, area_of, edges_of, left_of, shared
from grader.messages import Refusal

# Parts that are placed by rounded numbers only touch.
_SLACK = 0.005  # of a part's smaller size, or of a hole's area
_TABLE_SLACK = 0.0002  # m
_NOTHING = 1e-9  # of the area


def require_fitting(parts: Sequence[PlaneFigure]) -> None:
    """At each point the solid parts less the holes must count n = 0 or 1, so a core may stand in a hole.

    That is so just when the integral of n(n − 1)/2 is zero, which takes only the areas that pairs of parts share.
    """
    uncovered = {index: part.area for index, part in enumerate(parts) if part.is_hole}
    overlaps: dict[tuple[int, int], list[Polygon]] = {}
    for (i, one), (j, other) in combinations(enumerate(parts), 2):
        common = shared(one.pieces, other.pieces)
        if one.is_hole != other.is_hole:
            uncovered[i if one.is_hole else j] -= _area(common)
        elif any(_depth(piece) > _slack(one, other) for piece in common):
            overlaps[i, j] = common
    outside = {index: area for index, area in uncovered.items() if area > _SLACK * parts[index].area}
    refilled = -sum(min(area, 0) for area in uncovered.values())
    if sum(outside.values()) + sum(map(_area, overlaps.values())) > refilled * (1 + _SLACK):
        raise _fault(parts, outside, overlaps)
    if sum(part.sign * part.area for part in parts) <= _NOTHING * sum(part.area for part in parts):
        raise Refusal("The holes leave no area.")


def _fault(
    parts: Sequence[PlaneFigure], outside: dict[int, float], overlaps: dict[tuple[int, int], list[Polygon]]
) -> Refusal:
    if outside:
        return Refusal(
            "Part {number} is a hole, but does not lie within the material.", number=min(outside) + 1
        )

    def unexplained(pair: tuple[int, int]) -> float:
        opposite = [piece for part in parts if part.sign != parts[pair[0]].sign for piece in part.pieces]
        return _area(overlaps[pair]) - _area(shared(overlaps[pair], opposite))

    one, other = max(overlaps, key=unexplained)
    return Refusal("Parts {one} and {other} overlap.", one=one + 1, other=other + 1)


def outermost(parts: Sequence[PlaneFigure], levels: Sequence[float], axis: int, sense: int) -> int:
    """Which of these levels bounds the material on that side. A hole may have cut away a part's tip."""

    def beyond(level: float) -> float:
        line = ((level, 0), (level, -sense)) if axis == 0 else ((0, level), (sense, level))
        return sum(part.sign * _area([left_of(piece, *line) for piece in part.pieces]) for part in parts)

    least = _NOTHING * sum(part.area for part in parts)
    order = sorted(range(len(levels)), key=lambda index: sense * levels[index])
    return next((index for index in order if beyond(levels[index]) <= least), order[-1])


def _area(pieces: Sequence[Polygon]) -> float:
    return sum(map(area_of, pieces))


def _depth(piece: Polygon) -> float:
    """The thickness of a sliver."""
    return 2 * area_of(piece) / (sum(math.dist(*edge) for edge in edges_of(piece)) or 1)


def _slack(*parts: PlaneFigure) -> float:
    by_size = _SLACK * min(min(part.web or part.width, part.height) for part in parts)
    return max(by_size, _TABLE_SLACK * any(part.web for part in parts))
