"""The reactions of a bar: by equilibrium, and between two walls by compatibility too."""

from collections.abc import Iterator, Sequence

from grader.messages import wording
from variants.structures.algebra import ONE, Expression, named, total
from variants.structures.bar.arrangement import RIGHT, Arrangement, beside_cut, misread
from variants.structures.loading import Loading
from variants.structures.statics import SIGN_GROUP
from variants.structures.writing import Question, Writing

REACTIONS = wording("Reactions")
FREE_ELONGATION = "free_elongation"


def reaction_questions(fixed: str, has_gap: bool, loads: Sequence[Expression]) -> Iterator[Question]:
    if has_gap:
        label = wording("Elongation of the bar if the right wall were not there")
        yield Question(FREE_ELONGATION, REACTIONS, label, "Δl_0", "mm", reads=loads)
    if fixed != "left":
        yield Question("R_right", REACTIONS, wording("Reaction of the right wall"), "R_B", "kN", reads=loads)
    if fixed != "right":
        yield Question("R_left", REACTIONS, wording("Reaction of the left wall"), "R_A", "kN", reads=loads)


def closing(gap: Expression) -> str:
    return f"{FREE_ELONGATION} > {gap}"


def write_reactions(writing: Writing, bar: Arrangement, is_open: bool, cancels_rigidity: bool) -> None:
    """`cancels_rigidity` is for a bar that is yet to be sized, of which only the proportions are known."""
    writing.heading = REACTIONS
    if bar.fixed == "both":
        _write_redundant(writing, bar, is_open, cancels_rigidity)
    id, whole = "R_right" if bar.fixed == "right" else "R_left", bar.held.between()
    mistakes = {
        mistake: [each.between().sum().solved_for(id) for each in loadings]
        for mistake, loadings in misread(bar.held).items()
    }
    mistakes |= {mistake: [summed.solved_for(id)] for mistake, summed in whole.mistaken()}
    writing.explain(wording("The forces along the bar balance."))
    writing.answer(
        id,
        whole.sum().solved_for(id),
        balance=whole.sum(),
        mistakes=mistakes,
        sign_group=SIGN_GROUP,
        may_be_zero=is_open and not bar.loading.between().sum(),
    )


def _write_redundant(writing: Writing, bar: Arrangement, is_open: bool, cancels_rigidity: bool) -> None:
    common = bar.parts[0].rigidity if cancels_rigidity else ONE
    lengths = [(x, bar.loading.positions[x.end] - bar.loading.positions[x.start]) for x in bar.parts]

    def stretch(loading: Loading, rigidity: Expression | None = None) -> Expression:
        """Of the bar that is held only on the left."""
        return total(
            each.mean_force_from(RIGHT, beside_cut(loading, each, RIGHT, RIGHT).sum())
            * each.length
            / ((rigidity or each.part.rigidity) / common)
            for each in bar.segments
        )

    if cancels_rigidity:
        writing.explain(
            wording(
                "Take the right wall away, and find how much the bar lengthens. "
                "The rigidity of segment 1 is a common factor, and cancels."
            )
        )
    else:
        writing.explain(wording("Take the right wall away, and find how much the bar lengthens."))
    prefix, units = ("EA", ("kN*m", "m")) if cancels_rigidity else ("", ("mm", "mm/kN"))
    by_loads = writing.working(
        "bar_by_loads",
        f"{prefix}Δl_F",
        units[0],
        stretch(bar.loading),
        label=wording("Elongation from the loads"),
        mistakes={id: list(map(stretch, loadings)) for id, loadings in misread(bar.loading).items()},
    )
    by_heating = writing.working(
        "bar_by_heating",
        "Δl_t",
        "mm",
        total(part.thermal_strain * length for part, length in lengths),
        label=wording("Elongation from the change of temperature"),
    )
    free, mistakes = by_loads + by_heating, {"heating-left-out": [by_loads] if by_loads else []}
    if bar.gap is not None:
        free, mistakes = writing.answer(FREE_ELONGATION, free, mistakes=mistakes), {}
    flexibility = writing.working(
        "bar_flexibility",
        f"{prefix}f",
        units[1],
        total(length / (part.rigidity / common) for part, length in lengths),
        label=wording("Elongation from a unit force at the right end"),
    )
    elongation = free + named("R_right") * flexibility
    if bar.gap is not None:
        _write_contact(writing, bar.gap, elongation, is_open)
        return
    mistakes = {id: [-each / flexibility for each in listed] for id, listed in mistakes.items()}
    if not by_heating and len({each.rigidity for each in bar.parts}) > 1:
        mistakes["rigidities-ignored"] = [-stretch(bar.loading, common) / bar.loading.positions[-1]]
    writing.explain(
        wording("The walls keep the bar's length as it was. This is the condition of compatibility.")
    )
    writing.answer(
        "R_right",
        elongation.solved_for("R_right"),
        balance=elongation,
        mistakes=mistakes,
        sign_group=SIGN_GROUP,
    )


def _write_contact(writing: Writing, gap: Expression, elongation: Expression, is_open: bool) -> None:
    """One formula serves both cases, so that it goes on from what the student found."""
    pressing = (elongation - gap).solved_for("R_right")
    if is_open:
        writing.explain(wording("The free elongation is not more than the gap, so the wall carries nothing."))
    else:
        writing.explain(
            wording(
                "The free elongation is more than the gap, so the gap closes. "
                "The bar then lengthens by just the gap: this is the condition of compatibility."
            )
        )
    writing.answer(
        "R_right",
        named(f"({pressing} if {closing(gap)} else 0)"),
        balance=None if is_open else elongation - gap,
        mistakes={
            "gap-left-out": [elongation.solved_for("R_right")],
            "gap-taken-as-closed": [pressing] * is_open,
        },
        sign_group=SIGN_GROUP,
        may_be_zero=True,
    )
