"""The loads along a straight member, and those on any part of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from variants.structures.algebra import Expression, total
from variants.structures.statics import Action, Cut, FreeBody


@dataclass(frozen=True)
class Spread:
    """A linear load between two places."""

    start: int
    end: int
    first: Expression
    last: Expression
    load: int

    def intensity(self, positions: Sequence[Expression], rank: int) -> Expression:
        if rank == self.end:
            return self.last
        share = (positions[rank] - positions[self.start]) / (positions[self.end] - positions[self.start])
        return self.first + (self.last - self.first) * share

    def resultants(self, positions: Sequence[Expression], low: Cut, high: Cut) -> Iterator[Action]:
        """Of the part between two cuts: a rectangle and a triangle, or two triangles."""
        start, end = (Cut(positions[rank], rank) for rank in (self.start, self.end))
        left, right = low if low.rank > start.rank else start, high if high.rank < end.rank else end
        if left.rank >= right.rank:
            return
        length, rise = right.at - left.at, (self.last - self.first) / (end.at - start.at)
        if left is start and right is end and rise:
            parts = [(self.first, 1), (self.last, 2)]
        elif right is end:
            parts = [(self.last, 0), (-rise * length, 1)]
        else:
            parts = [(self.first + rise * (left.at - start.at), 0), (rise * length, 2)]
        for intensity, thirds in parts:
            value, offset = (
                (intensity * length / 2, length * thirds / 3) if thirds else (intensity * length, length / 2)
            )
            if value:
                middle = (left.rank + right.rank) / 2
                yield Action(
                    value,
                    left.at + offset,
                    middle,
                    False,
                    self.load,
                    intensity,
                    (left.at, right.at),
                    bool(thirds),
                )


BESIDE = 0.01


@dataclass(frozen=True)
class Loading:
    positions: Sequence[Expression]  # by rank
    actions: tuple[Action, ...]
    spreads: tuple[Spread, ...] = ()

    def plus(self, *actions: Action) -> "Loading":
        return replace(self, actions=(*actions, *self.actions))

    def beside(self, rank: int, side: int) -> Cut:
        return Cut(self.positions[rank], rank + side * BESIDE)

    def between(self, low: Cut | None = None, high: Cut | None = None) -> FreeBody:
        low, high = low or self.beside(0, -1), high or self.beside(len(self.positions) - 1, 1)
        held = [each for each in self.actions if low.rank < each.rank < high.rank]
        cuts = [Cut(each.at, _snapped(each.rank)) for each in (low, high)]
        held += (each for spread in self.spreads for each in spread.resultants(self.positions, *cuts))
        return FreeBody(tuple(sorted(held, key=lambda each: each.rank)))

    def intensities(self, start: int, end: int) -> tuple[Expression, Expression]:
        """At the ends of a stretch that no load begins or ends within."""
        acting = [each for each in self.spreads if each.start <= start and end <= each.end]
        first, last = (
            total(each.intensity(self.positions, rank) for each in acting) for rank in (start, end)
        )
        return first, last


def _snapped(rank: float) -> float:
    return round(rank) if abs(rank - round(rank)) < 2 * BESIDE else rank
