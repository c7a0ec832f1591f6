"""The order of what stands along a member. It may differ from one variant to the next, and places may coincide."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.messages import Message, Refusal
from grader.units import without_float_noise
from variants.structures.algebra import Expression

MAX_PLACES = 40
_SAME = 1e-6  # of the member's length

Ranks = tuple[int, ...]  # for each place, which of the distinct positions it has, from 0 at the left end
ABSENT = -1


@dataclass(frozen=True)
class Place:
    at: Expression
    name: object  # for a refusal


def entry_name(key: str, number: int) -> Message:
    return Message("{key}, entry {number}", key=key, number=number)


def require_few(places: Sequence[Place]) -> None:
    if len({place.at for place in places}) > MAX_PLACES:
        raise Refusal("A member may have at most {limit} different positions.", limit=MAX_PLACES)


def ranks_of(places: Sequence[Place], positions: Sequence[float | None], length: float) -> Ranks:
    """A position is None for what this variant lacks. Both ends must be among them."""
    if length <= 0:
        raise Refusal("The length must be greater than zero.")
    ranks, rank, last = [ABSENT] * len(places), -1, -length
    for position, index in sorted((each, index) for index, each in enumerate(positions) if each is not None):
        if not -_SAME <= position / length <= 1 + _SAME:
            raise Refusal(
                "At {position} m it is off the member, which is {length} m long.",
                position=without_float_noise(position),
                length=without_float_noise(length),
            ).at(places[index].name)
        if position - last > _SAME * length:
            rank, last = rank + 1, position
        ranks[index] = rank
    return tuple(ranks)


def positions_of(places: Sequence[Place], ranks: Ranks) -> list[Expression]:
    """By rank. Of places that coincide, the one that is listed first speaks for all."""
    return [places[ranks.index(rank)].at for rank in range(max(ranks) + 1)]
