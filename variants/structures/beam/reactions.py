"""The reactions of a determinate beam, part by part between its hinges, each from an equation of its own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.messages import wording
from variants.structures.algebra import Expression, named
from variants.structures.beam.supports import Restraint
from variants.structures.force_method import routes_to
from variants.structures.loading import Loading
from variants.structures.statics import SIGN_GROUP, Action, Cut, FreeBody
from variants.structures.writing import Writing


@dataclass(frozen=True)
class Balance:
    """An equation of equilibrium that gives one unknown."""

    id: str
    restraint: Restraint | None  # None for the force in a hinge
    hinge: int  # which one, from 1
    body: FreeBody
    about: Cut | None  # None for the sum of forces
    pivot: str  # the name of that place, if it is a support
    is_part: bool

    @property
    def formula(self) -> Expression:
        return self.body.sum(self.about).solved_for(self.id)

    @property
    def explanation(self) -> str:
        if self.about is None:
            if self.is_part:
                return wording("The vertical forces on this part of the beam balance.")
            return wording("The vertical forces balance.")
        if not self.pivot:
            return wording(
                "A hinge carries no moment. Take the part beside it, and the moments about the hinge."
            )
        if self.is_part:
            return wording("The moments about {0} on this part of the beam balance.", self.pivot)
        return wording("The moments about {0} balance.", self.pivot)


def acting(restraint: Restraint, value: Expression, loading: Loading) -> Action:
    return Action(value, loading.positions[restraint.rank], restraint.rank, restraint.is_moment)


def balances(
    loading: Loading, restraints: Sequence[Restraint], hinges: Sequence[int], name: Callable[[str], str]
) -> Iterator[Balance]:
    """In the order of working: a part with two unknowns first. What stands on a hinge is on the part to its left."""
    held = loading.plus(*(acting(each, named(name(each.id)), loading) for each in restraints))
    cuts = [None, *(loading.beside(rank, 1) for rank in hinges), None]
    parts = []
    for number, (low, high) in enumerate(pairwise(cuts)):
        body = held.between(low, high)
        inside = (
            x for x in restraints if (not low or low.rank < x.rank) and (not high or x.rank < high.rank)
        )
        unknowns: list[tuple[str, Restraint | None, int]] = [(name(each.id), each, 0) for each in inside]
        for hinge, cut, sign in ((number, low, 1), (number + 1, high, -1)):
            if cut:
                force = Action(named(name(f"V{hinge}")) * sign, cut.at, hinges[hinge - 1])
                body = FreeBody((force, *body.actions) if sign > 0 else (*body.actions, force))
                unknowns.append((name(f"V{hinge}"), None, hinge))
        parts.append((body, unknowns))

    known: set[str] = set()
    while parts:
        body, unknowns = part = next(x for x in parts if sum(each[0] not in known for each in x[1]) == 2)
        parts.remove(part)
        pair = [each for each in unknowns if each[0] not in known]
        pair.sort(key=lambda each: (each[1] is None, bool(each[1] and each[1].is_moment)))
        for (id, restraint, hinge), (_, other, other_hinge) in zip(pair, pair[::-1], strict=True):
            rank = other.rank if other else hinges[other_hinge - 1]
            is_by_forces = other is not None and (other.is_moment or restraint is None)
            about = None if is_by_forces else Cut(loading.positions[rank], rank)
            yield Balance(id, restraint, hinge, body, about, other.support if other else "", bool(hinges))
            known.add(id)


def write_reactions(
    writing: Writing,
    loading: Loading,
    restraints: Sequence[Restraint],
    hinges: Sequence[int],
    redundants: Sequence[Restraint],
) -> None:
    """`redundants` are known by now."""
    loading = loading.plus(*(acting(each, named(each.id), loading) for each in redundants))
    whole = loading.plus(*(acting(each, named(each.id), loading) for each in restraints))
    unknown = {each.id for each in restraints}
    equations = [equation for equation in _equations(whole, [*restraints, *redundants], hinges) if equation]
    ranks = [each.rank for each in (*restraints, *redundants)]
    is_checked = False
    for balance in balances(loading, restraints, hinges, lambda id: id if id in unknown else f"beam_{id}"):
        id, about, body = balance.id, balance.about, balance.body
        writing.explain(balance.explanation)
        mistakes: dict[str, list[Expression]] = {}
        for mistake, summed in body.mistaken(about):
            mistakes.setdefault(mistake, []).append(summed.solved_for(id))
        keys = {"balance": body.sum(about), "mistakes": mistakes}
        if balance.restraint is None:
            label = wording(
                "Force that hinge {0} passes to the part on its right, positive upward", balance.hinge
            )
            writing.shown(id, f"H_{balance.hinge}", "kN", balance.formula, label=label, **keys)
            continue
        mistakes["load-reversed"] = [each.sum(about).solved_for(id) for each in body.reversed_loads()]
        if len(set(ranks)) > 1:
            span = FreeBody(tuple(each for each in body.actions if min(ranks) <= each.rank <= max(ranks)))
            if span.sum(about).coefficient(id) and all(
                x.load is not None for x in body.actions if x not in span.actions
            ):
                mistakes["overhang-left-out"] = [span.sum(about).solved_for(id)]
        later = unknown - {id} - writing.steps.keys()
        routes = routes_to(id, equations, later)
        writing.answer(id, balance.formula, routes=routes, sign_group=SIGN_GROUP, **keys)
        is_checked = about is not None and not balance.restraint.is_moment
    if is_checked or hinges:
        label = wording("Check: the vertical forces on the whole beam add up to zero")
        writing.shown("beam_check", "ΣF", "kN", whole.between().sum(), label=label)


def _equations(
    whole: Loading, restraints: Sequence[Restraint], hinges: Sequence[int]
) -> Iterator[Expression]:
    """Those that a student may write without cutting the beam apart."""
    yield whole.between().sum()
    for rank in dict.fromkeys(each.rank for each in restraints):
        yield whole.between().sum(Cut(whole.positions[rank], rank))
    for rank in hinges:
        hinge = Cut(whole.positions[rank], rank)
        yield from (whole.between(high=hinge).sum(hinge), whole.between(low=hinge).sum(hinge))
