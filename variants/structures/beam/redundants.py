"""The redundants of an indeterminate beam, by the force method. EI is the same all along, so it cancels."""

from collections.abc import Iterator, Sequence

from grader.messages import wording
from variants.structures.algebra import ONE, ZERO, Expression, call, named, total
from variants.structures.beam.arrangement import Arrangement, Segment, sides, simpler
from variants.structures.beam.loads import Loading
from variants.structures.beam.reactions import acting, balances
from variants.structures.writing import Writing

Diagram = list[tuple[Expression, Expression]]  # M at the ends of each segment
# By the power of the metre: under the loads, and under a unit force or couple.
_LOADED = {0: "kN", 1: "kN*m", 2: "kN*m^2", 3: "kN*m^3"}
_UNIT = {-1: "1/m", 0: "", 1: "m", 2: "m^2", 3: "m^3"}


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

    writing.explain(
        wording("The displacements are Mohr's integrals. Multiply the diagrams, segment by segment.")
    )
    flexibility: dict[tuple[int, int], Expression] = {}
    equations = []
    for i, (each, unit) in enumerate(zip(redundants, units, strict=True), 1):
        for j, other in enumerate(redundants[i - 1 :], i):
            flexibility[i, j] = flexibility[j, i] = writing.working(
                f"beam_delta{i}_{j}",
                f"EI\u2009δ_{{{i}{j}}}",
                _UNIT[3 - each.is_moment - other.is_moment],
                total(_products(beam.segments, unit, units[j - 1])),
            )
        straight = total(_products(beam.segments, loaded, unit))
        free = writing.working(
            f"beam_Delta{i}",
            f"EI\u2009Δ_{{{i}F}}",
            _LOADED[3 - each.is_moment],
            straight + total(map(_bulge, beam.segments, unit)),
            mistakes={"parabola-left-out": [straight]},
        )
        equations.append(total(flexibility[i, j] * named(x.id) for j, x in enumerate(redundants, 1)) + free)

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
        routes = [
            x.solved_for(each.id)
            for x in equations
            if x.coefficient(each.id) and not x.names & {*ids[index + 1 :]}
        ]
        writing.answer(
            each.id, first_of(equations[index:], ids[index:]), balance=equations[index], routes=routes
        )


def first_of(equations: Sequence[Expression], unknowns: Sequence[str]) -> Expression:
    """The first unknown of as many linear equations."""
    if len(unknowns) == 1:
        return equations[0].solved_for(unknowns[0])
    rows = ((*map(each.coefficient, unknowns), each.without(*unknowns)) for each in equations)
    return call("first_unknown", *(number for row in rows for number in row))


def _diagram(writing: Writing, beam: Arrangement, loading: Loading, case: str, power: int) -> Diagram:
    """Of the primary beam. `power` is that of the metre in its forces."""
    units, letter = (_LOADED, "M") if case == "F" else (_UNIT, "m")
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


def _products(segments: Sequence[Segment], one: Diagram, other: Diagram) -> Iterator[Expression]:
    """The integral of the product of two straight diagrams."""
    for segment, (a, b), (c, d) in zip(segments, one, other, strict=True):
        yield segment.length * (2 * a * c + 2 * b * d + a * d + (a * d if (a, b) == (c, d) else b * c)) / 6


def _bulge(segment: Segment, unit: tuple[Expression, Expression]) -> Expression:
    """What the curve between the ordinates adds. A downward load makes it sag."""
    (a, b), first, last = unit, segment.first, segment.last
    if first == last:
        return -first * segment.length**3 * (a + b) / 24
    return -(segment.length**3) * (first * (8 * a + 7 * b) + last * (7 * a + 8 * b)) / 360
