"""Marks a sheet by the simplest story that explains it."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

from grader.conventions import Convention
from grader.formulas.evaluation import Values
from grader.formulas.tree import Value
from grader.marking.evaluating import ORIGINS
from grader.marking.hidden_slips import fitted_values
from grader.marking.marking_pass import MarkingPass
from grader.marking.marks import Marks, Verdict
from grader.marking.routes import routes_in
from grader.marking.samples import Sample, gathered, sample_variants
from grader.marking.withholding import follow_through_share, scaled
from grader.messages import Refusal
from grader.mistakes import STRAY_JUMP
from grader.problem import ResolvedProblem
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution, Variant, solve

MOST_FITTED = 3  # wrong values of givens and unasked steps, on one sheet
_FITS_TRIED = 2  # for each of them


def mark(variant: Variant, sheet: ParsedAnswers, *, lenient: bool = False) -> Marks:
    """`lenient` gives all the follow-through, for a sheet that staff have looked at."""
    if not variant.layout.in_numbers:
        return _mark_numbers(variant, sheet, lenient)
    return gathered(variant, sheet, marked_samples(variant, sheet, lenient))


def marked_samples(variant: Variant, sheet: ParsedAnswers, lenient: bool = False) -> list[Sample]:
    """A wrong function does not show where its z starts, so each origin is a story of its own."""
    sheet = {step.id: sheet.get(step.id) for step in variant.layout.asked}
    solved = [(each, keys_for(each, sheet)[0]) for each in sample_variants(variant)]

    def entered(origin: int | None) -> list[Sample]:
        samples = [Sample(each, keys, origin) for each, keys in solved]
        for step in variant.layout.asked:
            step.kind.enter(step, sheet, samples)
        return samples

    stories = [entered(None)]
    for origin in ORIGINS if any(each.has_doubtful_origin for each in stories[0]) else ():
        samples = entered(origin)
        if all(samples[0].sheet != each[0].sheet for each in stories):
            stories.append(samples)
    for sample in chain.from_iterable(stories):
        sample.marks = _mark_numbers(sample.variant, sample.sheet, lenient)

    def simplicity(samples: Sequence[Sample]) -> tuple[float, int]:
        marks = gathered(variant, sheet, samples)
        return round(marks.points, 6), -sum(STRAY_JUMP in each.mistakes for each in marks.steps.values())

    return max(stories, key=simplicity) if stories[1:] else stories[0]


def _mark_numbers(variant: Variant, sheet: ParsedAnswers, lenient: bool) -> Marks:
    keys = keys_for(variant, sheet)[0]
    story = _from_either_end(variant.layout, keys, sheet, takes_true_signs=True)
    if story.lost and story.has_signed_magnitudes:
        # The minus may be a slip after all, carried on as if the value were the magnitude.
        literal = _from_either_end(variant.layout, keys, sheet, takes_true_signs=False)
        story = min(literal, story, key=lambda each: each.lost)
    share = 1 if lenient else follow_through_share(story)
    return story.marks if share == 1 else scaled(variant.layout, story.marks, share)


def _from_either_end(
    layout: ResolvedProblem, keys: Sequence[Solution], sheet: ParsedAnswers, takes_true_signs: bool
) -> MarkingPass:
    story = _with_fitted_values(layout, keys, sheet, takes_true_signs)
    reversible = [step.id for step in layout.asked if step.backwards]
    if layout.backwards and any(story.marks.steps[id].verdict is Verdict.WRONG for id in reversible):
        # The blame belongs where the slip was made, and that depends on the order of working.
        if layout.with_allowances:
            # Its routes come from both ends, so another search would find the same values.
            backwards = MarkingPass(layout.backwards, keys, sheet, story.pins, takes_true_signs)
            if 0 < backwards.lost < story.lost:
                return backwards  # as where a reaction was read off the student's own diagram
        else:
            backwards = _with_fitted_values(layout.backwards, keys, sheet, takes_true_signs)
        if backwards.lost <= story.lost and _oddness(backwards, reversible) < _oddness(story, reversible):
            return backwards
    return story


def _with_fitted_values(
    layout: ResolvedProblem, keys: Sequence[Solution], sheet: ParsedAnswers, takes_true_signs: bool
) -> MarkingPass:
    marking = MarkingPass(layout, keys, sheet, {}, takes_true_signs)
    while len(marking.pins) < MOST_FITTED and len(marking.wrong) > 1:
        fits = fitted_values(marking)[:_FITS_TRIED]
        retold = (
            MarkingPass(layout, keys, sheet, {**marking.pins, fit.name: fit.value}, takes_true_signs)
            for fit in fits
        )
        simpler = next((each for each in retold if each.lost < marking.lost), None)
        if simpler is None:
            break
        marking = simpler
    return marking


def _oddness(marking: MarkingPass, ids: Sequence[str]) -> tuple[int, int]:
    """How often the path comes back to the key from a value that is off it, then how few slips have a name."""
    steps, step_routes = marking.marks.steps, routes_in(marking.layout)
    strayed = {id for id, step in steps.items() if step.verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH)}
    return (
        sum(
            steps[id].verdict is Verdict.CORRECT and not strayed.isdisjoint(step_routes[id].right[0].inputs)
            for id in ids
        ),
        -sum(steps[id].verdict is Verdict.WRONG and bool(steps[id].mistakes) for id in ids),
    )


def key_for(variant: Variant, sheet: ParsedAnswers, convention: Convention) -> Solution:
    """The key in one convention. It follows the sizes that the student rightly took."""
    _, taken = keys_for(variant, sheet)
    return solve(variant, convention, taken)


def keys_for(variant: Variant, sheet: ParsedAnswers) -> tuple[list[Solution], Values]:
    """One key per accepted convention. Where several sizes are right, all keys follow the student's."""
    keys = [solve(variant, convention) for convention in variant.conventions]
    taken: dict[str, Value] = {}
    for step in variant.layout.order:
        if not step.kind.steers_key or not isinstance(answer := sheet.get(step.id), float):
            continue
        agreeing = [key for key in keys if step.kind.fits(step, answer, key)]
        if not (agreeing or any(step.is_accepted(answer, key.values, key.convention) for key in keys)):
            continue
        with_it = {**taken, step.id: agreeing[0].values[step.id] if agreeing else answer}
        following = []
        for key in keys:
            # A convention that cannot go on from this size has no key to offer.
            with suppress(Refusal):
                following.append(key if key in agreeing else solve(variant, key.convention, with_it))
        if following:
            keys, taken = following, with_it
    return keys, taken


def count_fitting(sheet: ParsedAnswers, key: Solution) -> int:
    return sum(
        step.kind.fits(step, answer, key)
        for step in key.variant.layout.asked
        if step.kind.is_one_number and isinstance(answer := sheet.get(step.id), float | bool)
    )
