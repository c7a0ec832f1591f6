"""A frame's equations of equilibrium, and an order in which they give the unknowns one by one."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from grader.messages import Refusal, wording
from variants.structures.algebra import Expression
from variants.structures.force_method import first_of
from variants.structures.frame.arrangement import HORIZONTAL, VERTICAL, Arrangement, Loading, actions_on
from variants.structures.frame.topology import Holder, Topology
from variants.structures.statics import PlaneSum, independent

# For each unknown, in the order of working: its position, those of the unknowns that are solved for together with it,
# and those of their equations. Any other unknown is redundant.
Plan = tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]


@dataclass(frozen=True)
class Equation:
    explanation: str
    direction: tuple[Expression, Expression] | None = None  # of a sum of forces
    pivot: str = ""
    part: Collection[Holder] | None = None

    def sum(self, frame: Arrangement, loading: Loading) -> PlaneSum:
        actions = actions_on(self.part, loading)
        if self.direction:
            return PlaneSum.of_forces(actions, *self.direction)
        return PlaneSum.of_moments(actions, *frame.points[self.pivot])


def equations_of(topology: Topology) -> list[Equation]:
    """Those that a student may write. Plans are stored by their positions, so the order must stay."""
    equations = [
        Equation(wording("The horizontal forces balance."), HORIZONTAL),
        Equation(wording("The vertical forces balance."), VERTICAL),
        *(Equation(wording("The moments about {0} balance.", x), pivot=x) for x in topology.supports),
    ]
    for end in topology.releases:
        node = topology.node_at(end)
        for side, part in enumerate(topology.sides(end)):
            named = [x for x in (*topology.supports, *topology.nodes) if x in part and x != node]
            explanation = wording(
                "The hinge {0} carries no moment. Take the moments about it on the part with {1}.",
                node,
                named[0] if named else topology.members[end[0]][side],
            )
            equations.append(Equation(explanation, pivot=node, part=part))
    return equations


def plan_for(topology: Topology, rows: Sequence[Sequence[float]]) -> Plan:
    """`rows` are the equations' coefficients, with the frame's size as the unit of length."""
    unknowns = topology.unknowns
    # As textbooks choose: a wall stays, and otherwise the vertical forces.
    preferred = sorted(
        range(len(unknowns)),
        key=lambda at: (
            bool(unknowns[at].member),
            topology.supports.get(unknowns[at].node) != "fixed",
            unknowns[at].letter == "H" and topology.supports.get(unknowns[at].node) != "fixed",
        ),
    )
    left = sorted(preferred[at] for at in independent([row[at] for row in rows] for at in preferred))
    if len(left) < 3 + sum(topology.holder_at(end) != end for end in topology.releases):
        raise Refusal(
            "The frame is a mechanism: its supports and hinges let it move. Add a support, or remove a hinge."
        )
    # An equation with few unknowns carries few earlier slips on.
    order = sorted(range(len(rows)), key=lambda at: sum(map(bool, rows[at])))
    plan = []
    while left:
        plan.append(next(_solvable(rows, order, left)))
        left.remove(plan[-1][0][0])
    return tuple(plan)


def _solvable(
    rows: Sequence[Sequence[float]], order: Sequence[int], left: Sequence[int]
) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Sets of unknowns that as many equations give, the smallest first."""
    for count in range(1, len(left) + 1):
        found = []
        for group in combinations(left, count):
            usable = [at for at in order if not any(rows[at][x] for x in left if x not in group)]
            taken = [usable[at] for at in independent([rows[at][x] for x in group] for at in usable)]
            found += [(group, tuple(taken))] if len(taken) == count else []
        yield from sorted(found, key=lambda each: order.index(each[1][0]))


def solved(
    frame: Arrangement, loading: Loading, plan: Plan, name: Callable[[str], str]
) -> Iterator[tuple[int, list[Equation], Expression]]:
    """Each unknown of the plan, with its equations and its formula. In `loading` they have those names."""
    equations, unknowns = equations_of(frame.topology), frame.topology.unknowns
    for group, rows in plan:
        used = [equations[at] for at in rows]
        sums = [each.sum(frame, loading).value for each in used]
        yield group[0], used, first_of(sums, [name(unknowns[at].id) for at in group])
