"""The loads on a beam, and their sums of forces and of moments: right, and as students get them wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from variants.structures.algebra import ONE, ZERO, Expression, total


@dataclass(frozen=True)
class Action:
    """A force, a couple or a resultant."""

    value: Expression
    at: Expression
    rank: float  # of its place. A resultant's lies between those of its ends
    is_couple: bool = False
    load: int | None = None  # which of the applied loads it is, or is part of
    intensity: Expression | None = None  # of the distributed load that it is the resultant of
    ends: tuple[Expression, ...] = ()  # of that load
    is_triangle: bool = False

    def arm(self, about: Expression, rank: float) -> tuple[Expression, int]:
        """Its distance to the right, as a length and a sign, so that the formula reads as on paper."""
        return (self.at - about, 1) if self.rank >= rank else (about - self.at, -1)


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

    def resultants(self, positions: Sequence[Expression], low: "Cut", high: "Cut") -> Iterator[Action]:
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


@dataclass(frozen=True)
class Cut:
    """A place along the beam. Its rank is a little off a whole number where it lies just beside a place."""

    at: Expression
    rank: float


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

    def between(self, low: Cut | None = None, high: Cut | None = None) -> "FreeBody":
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


@dataclass(frozen=True)
class FreeBody:
    """What acts on a part of the beam. Forces count upward, and moments counterclockwise."""

    actions: tuple[Action, ...]

    def sum(self, about: Cut | None = None) -> Expression:
        """Of the forces, or of the moments about a place."""
        return total(_term(each, about) for each in self.actions)

    def mistaken(self, about: Cut | None = None) -> Iterator[tuple[str, Expression]]:
        """The same sum, as each typical mistake makes it."""
        couples = [each for each in self.actions if each.is_couple and each.load is not None]
        spread = [each for each in self.actions if each.intensity]

        def instead(old: Sequence[Action], new: Sequence[Action] = ()) -> Expression:
            return FreeBody((*(each for each in self.actions if each not in old), *new)).sum(about)

        if spread:
            yield (
                "load-without-length",
                instead(spread, [replace(x, value=x.intensity or ZERO) for x in spread]),
            )
        if couples and not about:
            for sign in (1, -1):
                forces = [replace(each, value=each.value * sign, is_couple=False) for each in couples]
                yield "couple-in-shear", instead((), forces)
        if not about:
            return
        if uniform := [each for each in spread if not each.is_triangle]:
            for is_far in (True, False):
                moved = [replace(x, at=x.ends[(x.rank >= about.rank) == is_far]) for x in uniform]
                yield "resultant-at-end", instead(uniform, moved)
        if triangles := [each for each in spread if each.is_triangle]:
            yield (
                "triangle-at-middle",
                instead(triangles, [replace(x, at=total(x.ends) / 2) for x in triangles]),
            )
        if couples:
            yield "couple-left-out", instead(couples)
            armed = (each.value * each.arm(about.at, about.rank)[0] for each in couples)
            yield "couple-times-arm", instead(couples) + total(armed)

    def reversed_loads(self) -> Iterator["FreeBody"]:
        for load in dict.fromkeys(each.load for each in self.actions if each.load is not None):
            yield FreeBody(tuple(replace(x, value=-x.value) if x.load == load else x for x in self.actions))


def _term(action: Action, about: Cut | None) -> Expression:
    if about is None:
        return ZERO if action.is_couple else action.value
    length, sign = (ONE, 1) if action.is_couple else action.arm(about.at, about.rank)
    return action.value * length * sign
