"""A beam with its supports, hinges and loads in one order."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from variants.structures.algebra import Expression, named
from variants.structures.beam.reactions import acting
from variants.structures.beam.supports import Restraint, primary_restraints
from variants.structures.loading import Loading
from variants.structures.statics import Cut, FreeBody


@dataclass(frozen=True)
class Segment:
    number: int
    start: int  # the ranks of its ends
    end: int
    left: Expression  # their positions
    right: Expression
    first: Expression  # the intensities of the load there
    last: Expression

    @cached_property
    def length(self) -> Expression:
        return self.right - self.left


@dataclass(frozen=True, eq=False)
class Arrangement:
    loading: Loading  # the applied loads
    restraints: Sequence[Restraint]  # from the left
    hinges: Sequence[int]
    points: dict[str, int]

    @property
    def positions(self) -> Sequence[Expression]:
        return self.loading.positions

    @cached_property
    def primary(self) -> list[Restraint]:
        return primary_restraints(self.restraints, self.hinges)

    @property
    def redundants(self) -> list[Restraint]:
        return [each for each in self.restraints if each not in self.primary]

    @cached_property
    def held(self) -> Loading:
        """With the reactions."""
        return self.loading.plus(*(acting(each, named(each.id), self.loading) for each in self.restraints))

    @cached_property
    def segments(self) -> list[Segment]:
        ranks = {0, len(self.positions) - 1, *self.hinges, *(int(each.rank) for each in self.held.actions)}
        ranks.update(rank for each in self.loading.spreads for rank in (each.start, each.end))
        return [
            Segment(
                number,
                start,
                end,
                self.positions[start],
                self.positions[end],
                *self.loading.intensities(start, end),
            )
            for number, (start, end) in enumerate(pairwise(sorted(ranks)), 1)
        ]


@dataclass(frozen=True)
class Side:
    """The part of the beam on one side of a cut."""

    body: FreeBody
    cut: Cut
    sign: int  # 1 for the left part

    def sum(self, letter: str) -> Expression:
        """Q or M at the cut."""
        return self.body.sum() * self.sign if letter == "Q" else self.body.sum(self.cut) * -self.sign

    def mistaken(self, letter: str) -> dict[str, list[Expression]]:
        mistakes: dict[str, list[Expression]] = {}
        for mistake, summed in self.body.mistaken(self.cut if letter == "M" else None):
            mistakes.setdefault(mistake, []).append(summed * (self.sign if letter == "Q" else -self.sign))
        return mistakes


def sides(loading: Loading, cut: Cut) -> tuple[Side, Side]:
    return Side(loading.between(high=cut), cut, 1), Side(loading.between(low=cut), cut, -1)


def simpler(pair: tuple[Side, Side]) -> Side:
    """The one with the shorter sum, in which a resultant counts most and a reaction more than a load."""
    return min(
        pair,
        key=lambda side: sum(5 if x.intensity else 3 if x.load is None else 2 for x in side.body.actions),
    )
