"""N, Q and M at the ends of each member, and the ways in which one follows from others."""

from collections.abc import Sequence
from copy import copy

from variants.structures.algebra import ZERO, Expression, named, total
from variants.structures.beam.ordinates import ENDS
from variants.structures.frame.arrangement import Arrangement, actions_on
from variants.structures.frame.topology import End, Holder
from variants.structures.statics import PlaneSum

Ordinate = tuple[str, End]


def ordinate_id(letter: str, end: End) -> str:
    return f"{letter}{end[0]}_{ENDS[end[1]]}"


def simpler(pair: Sequence[PlaneSum]) -> PlaneSum:
    """The side with no reactions, or else the shorter sum."""

    def effort(summed: PlaneSum) -> int:
        actions = (x for body, _, factor in summed.parts if factor for x in body.actions)
        return sum(5 if x.load is None else 3 if x.intensity else 2 for x in actions)

    return min(pair, key=effort)


class Ordinates:
    def __init__(self, frame: Arrangement) -> None:
        self.frame, self.topology = frame, frame.topology
        self.loads = frame.loads_across
        self.pulls = {n: frame.intensity(x, x.along) for n, x in frame.members.items()}
        self.sums = {
            (letter, end): frame.internal_force(letter, end, frame.held)
            for letter in "NQM"
            for end in self.topology.ends
        }
        self.values: dict[Ordinate, Expression] = {}  # zero, or the first step that has its value
        for ordinate in self.sums:
            self.values[ordinate] = self._value(*ordinate)

    def _value(self, letter: str, end: End) -> Expression:
        sums = {each.value for each in self.sums[letter, end]}
        if not all(sums) or (letter == "M" and end in self.topology.hinged):
            return ZERO
        at_joint = self.topology.ends_at(self.topology.node_at(end))
        neighbours = [
            *(at_joint if len(at_joint) == 2 else ()),
            *([(end[0], 0)] if not self.bends(letter, end) else ()),
        ]
        for other in (each for each in neighbours if each < end):
            if sums.intersection(each.value for each in self.sums[letter, other]):
                return self.values[letter, other]
        return named(ordinate_id(letter, end))

    def bends(self, letter: str, end: End) -> bool:
        return letter == "M" and bool(self.loads[end[0]])

    def ends(self, letter: str, number: int) -> tuple[Expression, Expression]:
        return self.values[letter, (number, 0)], self.values[letter, (number, 1)]

    def routes(self, letter: str, end: End) -> list[Expression]:
        """From the member's other end, from the joint, and from either side."""
        return [
            *self.along(letter, end),
            self.from_joint(letter, end),
            *(x.value for x in self.sums[letter, end]),
        ]

    def through_hinges(self, way: int) -> "Ordinates":
        """For a student who goes that way round the frame, and carries a slip on where M should have come to zero."""
        other = copy(self)
        other.values = dict(self.values)
        for end in (each for each in self.topology.ends[::way] if each in self.topology.hinged):
            is_arriving = end[1] == (way > 0)
            other.values["M", end] = other.along("M", end)[0] if is_arriving else other.from_joint("M", end)
        return other

    def along(self, letter: str, end: End) -> list[Expression]:
        number, side = end
        length, load, way = self.frame.members[number].length, self.loads[number], 2 * side - 1
        other = self.values[letter, (number, 1 - side)]
        if letter != "M":
            return [other + (load if letter == "Q" else -self.pulls[number]) * length * way]
        shears = self.ends("Q", number)
        return [
            other + shears[1 - side] * length * way + load * length**2 / 2,
            other + total(shears) * length * way / 2,
            other + shears[side] * length * way - load * length**2 / 2,
        ]

    def from_joint(self, letter: str, end: End) -> Expression:
        """The node balances under its loads and the other members."""
        frame, node = self.frame, self.topology.node_at(end)
        on_node: list[Holder] = [node, *self.topology.ends_at(node)]
        sign, member = 1 - 2 * end[1], frame.members[end[0]]
        terms = [frame.sum_at(letter, end, actions_on(on_node, frame.held), sign).value]
        direction = member.across if letter == "Q" else tuple(-each for each in member.along)
        for other in (each for each in self.topology.ends_at(node) if each != end):
            beside, factor = frame.members[other[0]], sign * (2 * other[1] - 1)
            if letter == "M":
                terms.append(self.values["M", other] * factor)
                continue
            for force, vector, way in (("Q", beside.across, 1), ("N", beside.along, -1)):
                cosine = total(a * b for a, b in zip(vector, direction, strict=True))
                terms.append(self.values[force, other] * cosine * way * factor)
        return total(terms)
