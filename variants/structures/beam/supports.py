"""Which of a beam's restraints equilibrium can find, and which are redundant."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.messages import Refusal


@dataclass(frozen=True)
class Restraint:
    """The force of a support, or the moment of a fixed one."""

    support: str
    rank: int
    is_moment: bool = False

    @property
    def letter(self) -> str:
        return "M" if self.is_moment else "R"

    @property
    def id(self) -> str:
        return f"{self.letter}_{self.support}"

    @property
    def unit(self) -> str:
        return "kN*m" if self.is_moment else "kN"


def primary_restraints(restraints: Sequence[Restraint], hinges: Sequence[int]) -> list[Restraint]:
    """As many as hold the beam still: walls first, then the outer supports, as textbooks choose.

    That depends only on the order of supports and hinges, so ranks stand in for positions.
    """
    walls = {each.support for each in restraints if each.is_moment}
    middle = (min(x.rank for x in restraints) + max(x.rank for x in restraints)) / 2
    kept: list[Restraint] = []
    basis: dict[int, list[Fraction]] = {}
    for each in sorted(restraints, key=lambda x: (x.support not in walls, -abs(x.rank - middle), x.rank)):
        # The work that it does when the beam drops, turns, or folds at each hinge.
        turns = (each.rank > at if each.is_moment else max(each.rank - at, 0) for at in (-1, *hinges))
        work = list(map(Fraction, (not each.is_moment, *turns)))
        for pivot, row in basis.items():
            work = [a - work[pivot] / row[pivot] * b for a, b in zip(work, row, strict=True)]
        if any(work):
            basis[next(index for index, value in enumerate(work) if value)] = work
            kept.append(each)
    if len(kept) < 2 + len(hinges):
        raise Refusal(
            "The beam is a mechanism: its supports and hinges let it move. Add a support, or remove a hinge."
        )
    return sorted(kept, key=lambda each: each.rank)
