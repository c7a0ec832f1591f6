"""Which of a beam's restraints equilibrium can find, and which are redundant."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.messages import Refusal
from variants.structures.statics import independent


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
    preferred = sorted(restraints, key=lambda x: (x.support not in walls, -abs(x.rank - middle), x.rank))

    def work(each: Restraint) -> list[float]:
        """When the beam drops, turns, or folds at each hinge."""
        turns = (each.rank > at if each.is_moment else max(each.rank - at, 0) for at in (-1, *hinges))
        return list(map(float, (not each.is_moment, *turns)))

    kept = [preferred[at] for at in independent(map(work, preferred))]
    if len(kept) < 2 + len(hinges):
        raise Refusal(
            "The beam is a mechanism: its supports and hinges let it move. Add a support, or remove a hinge."
        )
    return sorted(kept, key=lambda each: each.rank)
