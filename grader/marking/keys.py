"""The keys that a sheet is held against."""

from contextlib import suppress

from grader.conventions import Convention
from grader.formulas.evaluation import Values
from grader.formulas.tree import Value
from grader.messages import Refusal
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution, Variant, solve


def key_for(variant: Variant, sheet: ParsedAnswers, convention: Convention) -> Solution:
    """The key in one convention. It follows the sizes that the student rightly took."""
    _, taken = keys_for(variant, sheet)
    return solve(variant, convention, taken)


def keys_for(variant: Variant, sheet: ParsedAnswers) -> tuple[list[Solution], Values]:
    """One key per accepted convention. Where they lead to different sizes, all follow the student's."""
    keys = [solve(variant, convention) for convention in variant.conventions]
    taken: dict[str, Value] = {}
    for step in variant.layout.order:
        if not step.kind.steers_key or not isinstance(answer := sheet.get(step.id), float):
            continue
        agreeing = [key for key in keys if step.kind.fits(step, answer, key)]
        if not agreeing:
            continue
        taken[step.id] = agreeing[0].values[step.id]
        following = []
        for key in keys:
            # A convention that cannot go on from this size has no key to offer.
            with suppress(Refusal):
                following.append(key if key in agreeing else solve(variant, key.convention, taken))
        keys = following
    return keys, taken


def count_fitting(sheet: ParsedAnswers, key: Solution) -> int:
    return sum(
        step.kind.fits(step, answer, key)
        for step in key.variant.layout.asked
        if isinstance(answer := sheet.get(step.id), float | bool)
    )
