"""The redundants of an indeterminate beam, by the force method. EI is the same all along, so it cancels."""

from grader.messages import wording
from variants.structures.algebra import ONE, ZERO, Expression
from variants.structures.beam.arrangement import Arrangement, Segment, sides, simpler
from variants.structures.beam.reactions import acting, balances
from variants.structures.force_method import (
    LOADED_UNITS,
    UNIT_LOAD_UNITS,
    Diagram,
    Span,
    first_of,
    routes_to,
    write_compatibility,
)
from variants.structures.loading import Loading
from variants.structures.statics import SIGN_GROUP
from variants.structures.writing import Writing


def write_redundants(writing: Writing, beam: Arrangement) -> None:
    redundants = beam.redundants
    writing.explain(
        wording(
            "Equilibrium alone cannot find all the reactions. Remove the redundant restraints, {0}, "
            "and find the bending moments that the loads cause in the beam that remains.",
            ", ".join(f"${each.letter}_{{{each.support}}}$" for each in redundants),
        )
    )
    loaded = _diagram(writing, beam, beam.loading, "F", 0)
    units = []
    for number, each in enumerate(redundants, 1):
        symbol = f"${each.letter}_{{{each.support}}}$"
        writing.explain(wording("Now load that beam only with {0} = 1.", symbol))
        loading = Loading(beam.positions, (acting(each, ONE, beam.loading),))
        units.append(_diagram(writing, beam, loading, str(number), -each.is_moment))

    spans = [Span(each.length, each.first, each.last) for each in beam.segments]
    equations = write_compatibility(writing, "beam", spans, redundants, loaded, units)

    ids = [each.id for each in redundants]
    for index, each in enumerate(redundants):
        if each.is_moment:
            writing.explain(
                wording("The beam cannot turn at {0}. This is a condition of compatibility.", each.support)
            )
        else:
            writing.explain(
                wording("The beam cannot deflect at {0}. This is a condition of compatibility.", each.support)
            )
        writing.answer(
            each.id,
            first_of(equations[index:], ids[index:]),
            balance=equations[index],
            routes=routes_to(each.id, equations, ids[index + 1 :]),
            sign_group=SIGN_GROUP,
            # Whoever takes another redundant finds this one as a difference of larger, rounded values.
            scale="M_max" if each.is_moment else "Q_max",
        )


def _diagram(writing: Writing, beam: Arrangement, loading: Loading, case: str, power: int) -> Diagram:
    """Of the primary beam. `power` is that of the metre in its forces."""
    units, letter = (LOADED_UNITS, "M") if case == "F" else (UNIT_LOAD_UNITS, "m")
    prefix = f"{case}," if case == "F" or len(beam.redundants) > 1 else ""
    zeros: list[str] = []
    for balance in balances(loading, beam.primary, beam.hinges, lambda id: f"beam_{case}_{id}"):
        restraint = balance.restraint
        name, part = (restraint.letter, restraint.support) if restraint else ("H", balance.hinge)
        unit = units[power + bool(restraint and restraint.is_moment)]
        formula = balance.body.sum(balance.about).without(*zeros).solved_for(balance.id)
        if not (value := writing.working(balance.id, f"{name}_{{{part},{case}}}", unit, formula)):
            zeros.append(balance.id)
        elif restraint:
            loading = loading.plus(acting(restraint, value, loading))

    found: dict[Expression, Expression] = {}

    def ordinate(segment: Segment, end: str, rank: int, side: int) -> Expression:
        pair = sides(loading, loading.beside(rank, side))
        sums = [each.sum("M") for each in pair]
        if rank in beam.hinges or not all(sums):
            return ZERO
        value = next((found[each] for each in sums if each in found), None) or writing.working(
            f"beam_{case}_M{segment.number}_{end}",
            f"{letter}_{{{prefix}{len(set(found.values())) + 1}}}",
            units[power + 1],
            simpler(pair).sum("M"),
            label=writing.questions[f"M{segment.number}_{end}"].label,
        )
        found.update(dict.fromkeys(sums, value))
        return value

    return [(ordinate(x, "start", x.start, 1), ordinate(x, "end", x.end, -1)) for x in beam.segments]
