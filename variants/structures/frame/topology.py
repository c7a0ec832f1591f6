"""How a frame's members are joined and held. That is the same in every variant."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.messages import Refusal, located
from variants.structures.places import entry_name
from variants.structures.structure import Row

MAX_MEMBERS = 12
MAX_UNKNOWNS = 10
RESTRAINTS = {"pin": "HR", "roller": "R", "side-roller": "H", "fixed": "HRM"}

End = tuple[int, int]  # a member's number, and 0 for its start or 1 for its end
# What a load acts on: a node, a member by its number, or a member's end that is cut from its node.
Holder = str | int | End


@dataclass(frozen=True)
class Unknown:
    """A support's horizontal force, vertical force or moment. Or likewise what a node passes to a cut member."""

    letter: str
    node: str
    member: int = 0

    @property
    def id(self) -> str:
        return f"frame_{self.letter}{self.member}" if self.member else f"{self.letter}_{self.node}"

    @property
    def symbol(self) -> str:
        return f"{self.letter}_{{{self.node}{self.member or ''}}}"

    @property
    def is_moment(self) -> bool:
        return self.letter == "M"

    @property
    def unit(self) -> str:
        return "kN*m" if self.is_moment else "kN"


class Topology:
    def __init__(self, settings: Row) -> None:
        self.nodes: list[str] = [row["name"] for row in settings["nodes"]]
        self.members: dict[int, list[str]] = dict(
            enumerate((x["names"].split() for x in settings["members"]), 1)
        )
        self.supports: dict[str, str] = {row["node"]: row["kind"] for row in settings["supports"]}
        self._require_known_names(settings)
        self.hinged = frozenset(end for row in settings["hinges"] for end in self._ends_named(row["names"]))
        self.cut = list(self._closing_members())
        turned = (row["node"] for row in settings["couples"])
        for node in (*turned, *(node for node, kind in self.supports.items() if kind == "fixed")):
            if self.is_hinge(node):
                raise Refusal(
                    "A couple or a wall stands on a hinge, so it is not clear which part it acts on."
                ).at(node)
        if len(self.unknowns) > MAX_UNKNOWNS:
            raise Refusal(
                "The frame has {count} unknown forces, and at most {limit} are allowed. "
                "Give it fewer supports or closed loops.",
                count=len(self.unknowns),
                limit=MAX_UNKNOWNS,
            )

    def _require_known_names(self, settings: Row) -> None:
        if len(self.members) > MAX_MEMBERS:
            raise Refusal("At most {limit} entries are allowed here.", limit=MAX_MEMBERS).at("members")
        # An answer may name a node in either case.
        if twice := [x for at, x in enumerate(self.nodes) if x.lower() in map(str.lower, self.nodes[:at])]:
            raise Refusal("The name “{name}” is defined twice.", name=twice[0]).at("nodes")
        for key in ("members", "supports", "hinges", "forces", "couples", "distributed", "stiffness"):
            for number, row in enumerate(settings[key], 1):
                names = (row.get("node") or row.get("member") or row["names"]).split()
                with located(entry_name(key, number)):
                    if unknown := [name for name in names if name not in self.nodes]:
                        raise Refusal("There is no node “{name}”.", name=unknown[0])
                    if names[1:] and self.number_of(names) != number and key == "members":
                        raise Refusal("The name “{name}” is defined twice.", name="–".join(names))
                    if key == "supports" and any(x["node"] == names[0] for x in settings[key][: number - 1]):
                        raise Refusal("The name “{name}” is defined twice.", name=names[0])

    def number_of(self, names: Sequence[str]) -> int:
        """Of the member between two nodes, in either order."""
        for number, pair in self.members.items():
            if sorted(pair) == sorted(names):
                return number
        raise Refusal("No member joins {one} and {other}.", one=names[0], other=names[1])

    def node_at(self, end: End) -> str:
        return self.members[end[0]][end[1]]

    def ends_at(self, node: str) -> list[End]:
        return [(n, side) for n, pair in self.members.items() for side in (0, 1) if pair[side] == node]

    def is_hinge(self, node: str) -> bool:
        """For every member that meets there."""
        return self.hinged.issuperset(self.ends_at(node))

    def _ends_named(self, text: str) -> list[End]:
        """All at a node, or with a second name only that of the member to there."""
        names = text.split()
        return [end for end in self.ends_at(names[0]) if not names[1:] or end[0] == self.number_of(names)]

    def _closing_members(self) -> Iterator[int]:
        """Each closes a loop. Cut from their end nodes, they leave a tree."""
        groups = {node: {node} for node in self.nodes}
        for number, (start, end) in self.members.items():
            if end in groups[start]:
                yield number
            joined = groups[start] | groups[end]
            groups.update(dict.fromkeys(joined, joined))
        if apart := [node for node in self.nodes if node not in groups[self.members[1][0]]]:
            raise Refusal("No members join the node “{name}” to the rest.", name=apart[0]).at("members")

    @cached_property
    def releases(self) -> list[End]:
        """Each says something new. Where all ends at a node are hinged, the first follows from the others."""
        return sorted(self.hinged - {self.ends_at(node)[0] for node in self.nodes if self.is_hinge(node)})

    @cached_property
    def unknowns(self) -> list[Unknown]:
        reactions = [Unknown(x, node) for node, kind in self.supports.items() for x in RESTRAINTS[kind]]
        inner = (
            Unknown(letter, self.members[n][1], n)
            for n in self.cut
            for letter in ("HR" if (n, 1) in self.releases else "HRM")
        )
        return [*reactions, *inner]

    def holder_at(self, end: End) -> Holder:
        return end if end[1] and end[0] in self.cut else self.node_at(end)

    def beyond(self, end: End) -> frozenset[Holder]:
        """All that is reached from that end of a member, without the member."""
        here = self.holder_at(end)
        others = (x for x in self.ends_at(self.node_at(end)) if x != end and self.holder_at(x) == here)
        return frozenset({here}.union(*({n, *self.beyond((n, 1 - side))} for n, side in others)))

    def sides(self, end: End) -> tuple[frozenset[Holder], frozenset[Holder]]:
        """Of a cut beside that end: the part with the member's start, and the part with its end."""
        start, finish = (self.beyond((end[0], side)) for side in (0, 1))
        return (start | {end[0]}, finish) if end[1] else (start, finish | {end[0]})

    @cached_property
    def ends(self) -> list[End]:
        return [(number, side) for number in self.members for side in (0, 1)]

    def title(self, number: int) -> str:
        return self.subscript((number, 0))

    def subscript(self, end: End) -> str:
        """BC is the end B of the member B–C."""
        names = self.members[end[0]][:: 1 - 2 * end[1]]
        return ("" if max(map(len, names)) == 1 else ",").join(names)
