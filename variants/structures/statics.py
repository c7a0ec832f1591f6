"""The statics of beams and frames: sums of forces and of moments, right and as students get them wrong."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from variants.structures.algebra import ONE, ZERO, Expression, total

SIGN_GROUP = "reactions"
_NEGLIGIBLE = 1e-7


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
    is_horizontal: bool = False  # then its places are heights

    def arm(self, about: Expression, rank: float) -> tuple[Expression, int]:
        """Its distance to the right, as a length and a sign, so that the formula reads as on paper."""
        return (self.at - about, 1) if self.rank >= rank else (about - self.at, -1)


@dataclass(frozen=True)
class Cut:
    """A place along the beam. Its rank is a little off a whole number where it lies just beside a place."""

    at: Expression
    rank: float


@dataclass(frozen=True)
class FreeBody:
    """Parallel forces, and couples. Forces count upward, and moments counterclockwise."""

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


@dataclass(frozen=True)
class PlaneSum:
    """In a plane, the horizontal and the vertical forces are two such bodies. Each sum counts with its factor."""

    parts: tuple[tuple[FreeBody, Cut | None, Expression], ...]

    @classmethod
    def of_forces(cls, actions: Sequence[Action], x: Expression, y: Expression) -> "PlaneSum":
        """Along the unit vector (x, y)."""
        return cls(((_parallel(actions, True), None, x), (_parallel(actions, False), None, y)))

    @classmethod
    def of_moments(cls, actions: Sequence[Action], x: Cut, y: Cut, sign: int = 1) -> "PlaneSum":
        return cls(((_parallel(actions, False), x, ONE * sign), (_parallel(actions, True), y, ONE * -sign)))

    @property
    def value(self) -> Expression:
        return total(body.sum(about) * factor for body, about, factor in self.parts)

    def mistaken(self) -> dict[str, list[Expression]]:
        """A mistake is made on the forces of either direction."""
        mistakes: dict[str, list[Expression]] = {}
        right = [body.sum(about) * factor for body, about, factor in self.parts]
        for index, (body, about, factor) in enumerate(self.parts):
            for mistake, summed in body.mistaken(about):
                mistakes.setdefault(mistake, []).append(summed * factor + right[1 - index])
        return mistakes

    def with_reversed_loads(self) -> Iterator[Expression]:
        for index, (body, about, factor) in enumerate(self.parts):
            other = PlaneSum((self.parts[1 - index],)).value
            yield from (each.sum(about) * factor + other for each in body.reversed_loads())


def _parallel(actions: Sequence[Action], is_horizontal: bool) -> FreeBody:
    return FreeBody(tuple(each for each in actions if each.is_horizontal == is_horizontal))


def independent(rows: Iterable[Sequence[float]]) -> Iterator[int]:
    """The positions of the rows that no earlier ones add up to. Their numbers must be of the order of 1."""
    basis: dict[int, Sequence[float]] = {}
    for position, row in enumerate(rows):
        for pivot, kept in basis.items():
            row = [a - row[pivot] / kept[pivot] * b for a, b in zip(row, kept, strict=True)]
        if any(abs(each) > _NEGLIGIBLE for each in row):
            basis[max(range(len(row)), key=list(map(abs, row)).__getitem__)] = row
            yield position
