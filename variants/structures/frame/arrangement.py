"""A frame with its nodes in one order from left to right, and from the bottom up."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.messages import Refusal
from variants.structures.algebra import ONE, ZERO, Expression, call, named, total
from variants.structures.frame.topology import End, Holder, Topology, Unknown
from variants.structures.places import Ranks
from variants.structures.statics import Action, Cut, PlaneSum
from variants.structures.structure import Row

Point = tuple[Cut, Cut]
Loading = Sequence[tuple[Holder, Action]]


@dataclass(frozen=True)
class Load:
    """A couple, or one component of a force or of a distributed load."""

    key: str  # of its list in the file
    row: Row
    component: str  # its key in that row

    @property
    def value(self) -> Expression:
        value: Expression = self.row[self.component]
        return value


@dataclass(frozen=True)
class Member:
    """Its own axes are a beam's: z from its start, and “up” to the left of that."""

    number: int
    start: Point
    end: Point

    @cached_property
    def signs(self) -> tuple[int, ...]:
        """Of its run and its rise."""
        return tuple((b.rank > a.rank) - (b.rank < a.rank) for a, b in zip(self.start, self.end, strict=True))

    @cached_property
    def projections(self) -> list[Expression]:
        """As lengths, with no sign."""
        return [(b.at - a.at) * sign for a, b, sign in zip(self.start, self.end, self.signs, strict=True)]

    @property
    def is_inclined(self) -> bool:
        return all(self.signs)

    @property
    def length_in_givens(self) -> Expression:
        if self.is_inclined:
            return call("sqrt", total(each**2 for each in self.projections))
        return total(self.projections)

    @cached_property
    def length(self) -> Expression:
        return named(f"frame_l{self.number}") if self.is_inclined else self.length_in_givens

    @cached_property
    def along(self) -> tuple[Expression, Expression]:
        """A unit vector. The steps that it reads are the cosine and the sine of the acute angle to the horizontal."""
        x, y = (named(f"frame_{name}{self.number}") if self.is_inclined else ONE for name in ("cos", "sin"))
        return x * self.signs[0], y * self.signs[1]

    @property
    def across(self) -> tuple[Expression, Expression]:
        return -self.along[1], self.along[0]


class Arrangement:
    def __init__(
        self, topology: Topology, settings: Row, ranks: tuple[Ranks, Ranks], loads: Mapping[int, Load]
    ) -> None:
        """Of nodes that are in line, the first speaks for all. `loads` are those that the variant has."""
        self.topology, self.loads = topology, loads
        xs, ys = (
            [Cut(settings["nodes"][listed.index(rank)][axis], rank) for rank in listed]
            for axis, listed in zip("xy", ranks, strict=True)
        )
        self.points: dict[str, Point] = dict(zip(topology.nodes, zip(xs, ys, strict=True), strict=True))
        first_at: dict[Point, str] = {}
        for node, point in self.points.items():
            if (other := first_at.setdefault(point, node)) != node:
                raise Refusal("The nodes {one} and {other} stand in the same place.", one=other, other=node)
        self.members = {
            n: Member(n, self.points[a], self.points[b]) for n, (a, b) in topology.members.items()
        }
        self._require_apart()
        factors = {topology.number_of(row["member"].split()): row["factor"] for row in settings["stiffness"]}
        self.stiffness = {number: factors.get(number, ONE) for number in self.members}
        self.applied: Loading = [self._applied(index, load) for index, load in loads.items()]
        self.held: Loading = [
            *(each for unknown in topology.unknowns for each in self.acting(unknown, named(unknown.id))),
            *self.applied,
        ]

    def _require_apart(self) -> None:
        """A table's sizes may fold a member back over its neighbour."""
        for node in self.topology.nodes:
            ways: dict[tuple[int, ...], int] = {}
            for number, side in self.topology.ends_at(node):
                way = tuple(sign * (1 - 2 * side) for sign in self.members[number].signs)
                if not all(way) and (other := ways.setdefault(way, number)) != number:
                    one, another = map(self.topology.title, (other, number))
                    raise Refusal("The members {one} and {other} lie on one another.", one=one, other=another)

    def _at_node(self, node: str, component: str, value: Expression, load: int | None = None) -> Action:
        place = self.points[node][component == "x"]
        return Action(value, place.at, place.rank, component == "value", load, is_horizontal=component == "x")

    def _applied(self, index: int, load: Load) -> tuple[Holder, Action]:
        if load.key != "distributed":
            return load.row["node"], self._at_node(load.row["node"], load.component, load.value, index)
        member, axis = self._member_under(load), int(load.component == "x")
        low, high = sorted((member.start[axis], member.end[axis]), key=lambda each: each.rank)
        length = member.projections[axis] if load.row["projected"] else member.length
        middle, rank = low.at + (high.at - low.at) / 2, (low.rank + high.rank) / 2
        resultant = Action(load.value * length, middle, rank, load=index, is_horizontal=bool(axis))
        return member.number, replace(resultant, intensity=load.value, ends=(low.at, high.at))

    def _member_under(self, load: Load) -> Member:
        member = self.members[self.topology.number_of(load.row["member"].split())]
        if load.row["projected"] and not member.signs[load.component == "x"]:
            raise Refusal(
                "The load runs along the member {name}, so it cannot be “projected”.",
                name=self.topology.title(member.number),
            ).at("distributed")
        return member

    def acting(self, unknown: Unknown, value: Expression) -> Iterator[tuple[Holder, Action]]:
        component = {"H": "x", "R": "y", "M": "value"}[unknown.letter]
        if unknown.member:
            yield (unknown.member, 1), self._at_node(unknown.node, component, value)
        yield unknown.node, self._at_node(unknown.node, component, -value if unknown.member else value)

    def intensity(self, member: Member, direction: tuple[Expression, Expression]) -> Expression:
        """Of the load on a member, in that direction, for each metre of its length."""
        terms = []
        for load in self.loads.values():
            if load.key == "distributed" and self._member_under(load) is member:
                is_x = load.component == "x"
                share = member.along[is_x].magnitude if load.row["projected"] else ONE
                terms.append(load.value * share * direction[not is_x])
        return total(terms)

    @cached_property
    def loads_across(self) -> dict[int, Expression]:
        """The intensity that bends each member."""
        return {number: self.intensity(each, each.across) for number, each in self.members.items()}

    def internal_force(self, letter: str, end: End, loading: Loading) -> tuple[PlaneSum, PlaneSum]:
        """N, Q or M beside that end, from either side of the cut."""
        before, after = (actions_on(part, loading) for part in self.topology.sides(end))
        return self.sum_at(letter, end, before, 1), self.sum_at(letter, end, after, -1)

    def sum_at(self, letter: str, end: End, actions: Sequence[Action], sign: int) -> PlaneSum:
        """`sign` is 1 for what acts on the side of the member's start."""
        member = self.members[end[0]]
        if letter == "M":
            return PlaneSum.of_moments(actions, *(member.start, member.end)[end[1]], -sign)
        x, y = member.across if letter == "Q" else (-each for each in member.along)
        return PlaneSum.of_forces(actions, x * sign, y * sign)


def actions_on(part: Collection[Holder] | None, loading: Loading) -> list[Action]:
    """None is the whole frame."""
    return [action for holder, action in loading if part is None or holder in part]


HORIZONTAL, VERTICAL = (ONE, ZERO), (ZERO, ONE)
