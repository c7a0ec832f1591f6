"""Marks a sheet by the simplest story that explains it."""

from collections.abc import Sequence

from grader.marking.fitting import fits_for
from grader.marking.keys import keys_for
from grader.marking.marks import Marks, Verdict
from grader.marking.routes import ways_in
from grader.marking.walk import Walk
from grader.marking.withholding import scaled, trust_in
from grader.problem import ResolvedProblem
from grader.reading.answers import Sheet
from grader.solving import Solution, Variant

MOST_FITTED = 3  # wrong values of givens and unasked steps, on one sheet
_FITS_TRIED = 2  # for each of them


def mark(variant: Variant, sheet: Sheet, *, lenient: bool = False) -> Marks:
    """`lenient` gives all the follow-through, for a sheet that staff have looked at."""
    keys = keys_for(variant, sheet)[0]
    story = _from_either_end(variant.layout, keys, sheet, takes_true_signs=True)
    if story.lost and story.has_signed_magnitudes:
        # The minus may be a slip after all, carried on as if the value were the magnitude.
        literal = _from_either_end(variant.layout, keys, sheet, takes_true_signs=False)
        story = min(literal, story, key=lambda each: each.lost)
    share = 1 if lenient else trust_in(story)
    return story.marks if share == 1 else scaled(variant.layout, story.marks, share)


def _from_either_end(
    layout: ResolvedProblem, keys: Sequence[Solution], sheet: Sheet, takes_true_signs: bool
) -> Walk:
    story = _with_fitted_values(layout, keys, sheet, takes_true_signs)
    reversible = [step.id for step in layout.asked if step.backwards]
    if layout.backwards and any(story.marks.steps[id].verdict is Verdict.WRONG for id in reversible):
        # The blame belongs where the slip was made, and that depends on the order of working.
        backwards = _with_fitted_values(layout.backwards, keys, sheet, takes_true_signs)
        if backwards.lost <= story.lost and _oddness(backwards, reversible) < _oddness(story, reversible):
            return backwards
    return story


def _with_fitted_values(
    layout: ResolvedProblem, keys: Sequence[Solution], sheet: Sheet, takes_true_signs: bool
) -> Walk:
    walk = Walk(layout, keys, sheet, {}, takes_true_signs)
    while len(walk.pins) < MOST_FITTED and len(walk.wrong) > 1:
        fits = fits_for(walk)[:_FITS_TRIED]
        retold = (
            Walk(layout, keys, sheet, {**walk.pins, fit.name: fit.value}, takes_true_signs) for fit in fits
        )
        simpler = next((each for each in retold if each.lost < walk.lost), None)
        if simpler is None:
            break
        walk = simpler
    return walk


def _oddness(walk: Walk, ids: Sequence[str]) -> tuple[int, int]:
    """How often the path comes back to the key from a value that is off it, then how few slips have a name."""
    steps, ways = walk.marks.steps, ways_in(walk.layout)
    strayed = {id for id, step in steps.items() if step.verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH)}
    return (
        sum(
            steps[id].verdict is Verdict.CORRECT and not strayed.isdisjoint(ways[id].right[0].inputs)
            for id in ids
        ),
        -sum(steps[id].verdict is Verdict.WRONG and bool(steps[id].mistakes) for id in ids),
    )
