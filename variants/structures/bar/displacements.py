"""How much each segment lengthens, and the diagram of displacements, summed from a wall."""

from collections.abc import Iterator, Sequence

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import ZERO, Expression, area_under, call, named, total
from variants.structures.bar.arrangement import LEFT, RIGHT, Arrangement, Segment
from variants.structures.bar.forces import Forces, Ordinates, at
from variants.structures.bar.reactions import FREE_ELONGATION
from variants.structures.writing import Question, Writing

_HEADING = wording("Displacements")
_NOT_SUMMED = "displacement-not-summed"

Elongations = Sequence[Expression]  # one for each segment


def displacement_questions(
    segments: int, fixed: str, has_gap: bool, is_asked: bool, reads: Sequence[Expression]
) -> Iterator[Question]:
    for rank in range(segments + 1)[:: -1 if fixed == "right" else 1]:
        if rank:
            label = wording("Displacement of the right end of segment {0}", rank)
        else:
            label = wording("Displacement of the bar's left end")
        is_held = fixed != "right" and not rank
        yield Question(
            _id(rank), _HEADING, label, f"u_{{{rank}}}", "mm", int(is_asked and not is_held), reads
        )
    if fixed != "both" or has_gap:
        yield Question("elongation", _HEADING, wording("Elongation of the whole bar"), "Δl", "mm")


def _id(rank: int) -> str:
    return f"u{rank}_end" if rank else "u1_start"


def write_displacements(writing: Writing, bar: Arrangement, forces: Forces) -> None:
    writing.heading = _HEADING
    if all(each.is_level for each in bar.segments):
        writing.explain(wording("Find how much each segment lengthens."))
    else:
        writing.explain(
            wording(
                "Find how much each segment lengthens. Where the normal force varies, its mean value counts."
            )
        )
    own = [_write_elongation(writing, each, forces.forces) for each in bar.segments]
    by_stress = [_by_stress(each, forces) for each in bar.segments]
    by_one_end = [
        [_elongation(x, x.mean_force_from(end, at(forces.forces, x)[end])) for x in bar.segments]
        for end in (LEFT, RIGHT)
        if not all(each.is_level for each in bar.segments)
    ]
    by_sums = [[_elongation(x, x.mean_force(*at(sums, x))) for x in bar.segments] for sums in forces.sums]
    writing.explain(
        wording("A section moves by the elongations of all the segments between it and the wall.")
    )
    moved = _write_sums(writing, bar, [own, by_stress, *by_one_end], [own, by_stress, *by_sums])
    writing.diagrams["u"] = {
        "pieces": [_piece(x, moved, at(forces.forces, x), own[x.number - 1]) for x in bar.segments],
    }


def _elongation(segment: Segment, mean_force: Expression) -> Expression:
    return mean_force * segment.length / segment.part.rigidity + segment.thermal_elongation


def _by_stress(segment: Segment, forces: Forces) -> Expression:
    mean = total(at(forces.stresses, segment)) / 2 + segment.mean_force(ZERO, ZERO) / segment.part.area
    return mean * segment.length / segment.part.modulus + segment.thermal_elongation


def _write_elongation(writing: Writing, segment: Segment, forces: Ordinates) -> Expression:
    ends = at(forces, segment)
    formula = _elongation(segment, segment.mean_force(*ends))
    mistakes = {
        "half-left-out-of-weight": [_elongation(segment, each) for each in ends],
        "heating-left-out": [formula - segment.thermal_elongation],
    }
    return writing.working(
        f"bar_dl{segment.number}", f"Δl_{{{segment.number}}}", "mm", formula, mistakes=mistakes
    )


def _write_sums(
    writing: Writing, bar: Arrangement, stepwise: Sequence[Elongations], at_once: Sequence[Elongations]
) -> dict[int, Expression]:
    """The displacements by rank. The lists are the ways to the elongations, with the solution's first."""
    own, count = stepwise[0], len(bar.segments)
    ranks, sign = (range(count, -1, -1), -1) if bar.fixed == "right" else (range(count + 1), 1)
    # Where the right end is, if a wall tells it.
    far_end = ZERO if bar.gap is None else call("min", named(FREE_ELONGATION), bar.gap)
    is_held = bar.fixed == "both" and bar.gap is None
    last_moving = max((each.number for each in bar.segments if own[each.number - 1]), default=1)
    moved = {ranks[0]: ZERO}
    writing.repeat(_id(ranks[0]), ZERO, hidden=True)
    for rank in ranks[1:]:
        before, index = moved[rank - sign], rank - (sign > 0)
        formula = before + own[index] * sign
        is_whole = sign > 0 and rank == last_moving
        if is_whole and is_held:
            label = wording("Check: the right end stays at its wall")
            writing.shown("bar_check", f"u_{{{rank}}}", "mm", formula, label=label)
            moved[rank] = ZERO
        elif own[index] or is_whole:
            routes = [before + way[index] * sign for way in stepwise]
            between = slice(None if is_whole else rank) if sign > 0 else slice(rank, None)
            routes += [total(way[between]) * sign for way in at_once]
            if bar.fixed == "both":
                routes += [far_end - total(way[rank:]) for way in at_once]
            moved[rank] = writing.answer(
                "elongation" if is_whole else _id(rank),
                formula,
                routes=routes,
                mistakes={_NOT_SUMMED: [own[index] * sign]},
                sign_group="" if is_whole else "displacements",
            )
        else:
            moved[rank] = before
        if _id(rank) not in writing.steps:
            writing.repeat(_id(rank), moved[rank], hidden=is_whole and is_held)
    if sign < 0:
        writing.answer("elongation", total(own), routes=[-moved[0], *map(total, at_once)])
    return moved


def _piece(
    segment: Segment, moved: dict[int, Expression], forces: Ordinates, elongation: Expression
) -> dict[str, object]:
    start, end, x = moved[segment.number - 1], moved[segment.number], named(Z) - segment.left
    rise = (segment.last - segment.first) / segment.length
    stretch = area_under(forces, -rise, segment.length, x) / segment.part.rigidity
    curve = None if segment.is_level else start + stretch + segment.part.thermal_strain * x
    # Summed with a wrong reaction, the displacement misses the far wall.
    return {"from": start, "to": end, "curve": curve, "to_routes": None if end else [start + elongation]}
