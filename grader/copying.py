"""Notices a sheet that answers another variant than its own."""

from collections.abc import Iterable

from grader.conventions import NAMED_CONVENTIONS
from grader.marking import Marks, Verdict, count_fitting
from grader.reading.answers import Sheet
from grader.solving import Variant, solve

# A few answers can agree by chance: sizes and yes/no have few values.
MIN_ANSWERS = 6
OWN_SHARE_BELOW = 0.5
OTHER_SHARE_FROM = 0.8


class VariantMatcher:
    def __init__(self, variants: Iterable[Variant]) -> None:
        self._keys = [
            solve(variant, convention) for variant in variants for convention in NAMED_CONVENTIONS.values()
        ]

    def other_variant(self, sheet: Sheet, marks: Marks) -> Variant | None:
        """The variant that the answers fit, if they do not fit their own."""
        verdicts = [step.verdict for step in marks.steps.values()]
        correct = verdicts.count(Verdict.CORRECT)
        answered = correct + verdicts.count(Verdict.WRONG)
        if answered < MIN_ANSWERS or correct >= OWN_SHARE_BELOW * answered:
            return None
        best = max(self._keys, key=lambda key: count_fitting(sheet, key))
        return best.variant if count_fitting(sheet, best) >= OTHER_SHARE_FROM * answered else None
