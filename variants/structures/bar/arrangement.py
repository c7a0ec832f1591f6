"""A bar with its steps and loads in one order. Forces count to the right."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from variants.structures.algebra import Expression, named
from variants.structures.loading import Loading
from variants.structures.statics import Action, FreeBody

WEIGHT = -1  # the number of that load
LEFT, RIGHT = 0, 1


@dataclass(frozen=True)
class Part:
    """A row of the file's `segments`: one section and one material. Loads may divide it further."""

    start: int  # the ranks of its ends
    end: int
    area: Expression
    modulus: Expression
    thermal_strain: Expression

    @cached_property
    def rigidity(self) -> Expression:
        return self.modulus * self.area


@dataclass(frozen=True)
class Segment:
    number: int  # also the rank of its right end
    part: Part
    left: Expression
    length: Expression
    first: Expression  # the intensities of the load at its ends, with its own weight
    last: Expression

    @property
    def is_level(self) -> bool:
        return not (self.first or self.last)

    @property
    def thermal_elongation(self) -> Expression:
        return self.part.thermal_strain * self.length

    def mean_force(self, start: Expression, end: Expression) -> Expression:
        """From the normal forces at its ends."""
        return (start + end) / 2 + (self.last - self.first) * self.length / 12

    def mean_force_from(self, side: int, force: Expression) -> Expression:
        """From the normal force at one end."""
        if side == LEFT:
            return force - (2 * self.first + self.last) * self.length / 6
        return force + (self.first + 2 * self.last) * self.length / 6


@dataclass(frozen=True, eq=False)
class Arrangement:
    loading: Loading  # the applied loads
    parts: Sequence[Part]
    fixed: str
    gap: Expression | None

    @cached_property
    def segments(self) -> list[Segment]:
        return [
            Segment(
                number,
                next(part for part in self.parts if part.start < number <= part.end),
                left,
                right - left,
                *self.loading.intensities(number - 1, number),
            )
            for number, (left, right) in enumerate(pairwise(self.loading.positions), 1)
        ]

    @cached_property
    def held(self) -> Loading:
        """With the reactions."""
        ends = {"left": 0, "right": len(self.segments)}
        return self.loading.plus(
            *(
                Action(named(f"R_{wall}"), self.loading.positions[rank], rank)
                for wall, rank in ends.items()
                if self.fixed in (wall, "both")
            )
        )


def beside_cut(loading: Loading, segment: Segment, end: int, side: int) -> FreeBody:
    """What lies on one side of a cut just inside one end of the segment."""
    cut = loading.beside(segment.number - 1, 1) if end == LEFT else loading.beside(segment.number, -1)
    return loading.between(high=cut) if side == LEFT else loading.between(low=cut)


def normal_force(body: FreeBody, side: int) -> Expression:
    return -body.sum() if side == LEFT else body.sum()


def misread(loading: Loading) -> dict[str, list[Loading]]:
    """The loads as each typical mistake takes them."""
    forces = (each.load for each in loading.actions if each.load is not None)
    loads = dict.fromkeys((*forces, *(each.load for each in loading.spreads)))
    reversed_loads = [
        replace(
            loading,
            actions=tuple(replace(x, value=-x.value) if x.load == load else x for x in loading.actions),
            spreads=tuple(
                replace(x, first=-x.first, last=-x.last) if x.load == load else x for x in loading.spreads
            ),
        )
        for load in loads
    ]
    weightless = replace(loading, spreads=tuple(each for each in loading.spreads if each.load != WEIGHT))
    return {"axial-load-reversed": reversed_loads, "weight-left-out": [weightless]}
