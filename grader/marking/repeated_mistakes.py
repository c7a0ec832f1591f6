"""Whether a named mistake is the same one that has already cost a step, or a new use of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from grader.formulas.evaluation import as_number
from grader.marking.diagnosis import Explanation, NamedMistake
from grader.marking.magnitudes import magnitudes_in
from grader.marking.recomputing import ValueSource
from grader.mistakes import DEGREES, OTHER_CONVENTION, SIGN
from grader.problem import ResolvedProblem
from grader.quantities import Step
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution

_SAME_FACTOR = 0.03  # wider than the gap between conventions


@dataclass(frozen=True)
class _Use:
    step: Step
    explanation: Explanation
    factor: float  # of the answer to the value that was meant


class MistakeHistory:
    def __init__(self, layout: ResolvedProblem, keys: Sequence[Solution], sheet: ParsedAnswers) -> None:
        self._layout, self._keys, self._sheet = layout, keys, sheet
        self._uses: list[_Use] = []

    @property
    def seen(self) -> dict[NamedMistake, None]:
        return dict.fromkeys(use.explanation.named_mistake for use in self._uses)

    def repeats_among(self, step: Step, answer: float, found: Sequence[Explanation]) -> list[Explanation]:
        """Notes them all."""
        uses = [_Use(step, each, _factor(answer, each)) for each in found]
        repeats = [use for use in uses if any(self._repeats(use, earlier) for earlier in self._uses)]
        self._uses += repeats or uses
        return [use.explanation for use in repeats]

    def _repeats(self, use: _Use, earlier: _Use) -> bool:
        mistake, stages = use.explanation.named_mistake[0], use.explanation.stages
        if mistake != earlier.explanation.named_mistake[0]:
            return False
        if mistake == OTHER_CONVENTION or (stages and stages <= earlier.explanation.stages):
            return True  # one choice of formulas, or one value that is not asked, used again
        if not math.isclose(use.factor, earlier.factor, rel_tol=_SAME_FACTOR):
            return False
        if (
            use.explanation.source.value_source is ValueSource.OWN
            and not stages
            and earlier.step.id in use.explanation.source.route.inputs
        ):
            return False  # on top of the earlier one
        if mistake == SIGN and self._share_a_sign_rule(use.step, earlier.step):
            return True
        fellows = self._fellows(use.step, signed=mistake == SIGN)
        if use.step.unit.dimension == earlier.step.unit.dimension or mistake == DEGREES:
            # A sign rule holds from the start of a diagram. A unit or a formula may be taken up midway.
            order = [step.id for step in self._layout.order]
            since = 0 if mistake == SIGN else order.index(earlier.step.id)
            between = order[since : None if mistake == SIGN else order.index(use.step.id)]
            others = {each.step.id for each in self._uses} - {
                each.step.id
                for each in self._uses
                if math.isclose(each.factor, use.factor, rel_tol=_SAME_FACTOR)
            }
            return not any(
                step.id in others or self._carries(step, 1) for step in fellows if step.id in between
            )
        return len(fellows) > 1 and all(self._carries(step, use.factor) for step in fellows)

    def _share_a_sign_rule(self, step: Step, other: Step) -> bool:
        """Whether their group has the opposite signs throughout, or is all given as magnitudes."""
        if not step.sign_group or step.sign_group != other.sign_group:
            return False
        answers = {
            each.id: answer
            for each in self._layout.asked
            if each.sign_group == step.sign_group
            and each.unit.dimension in (step.unit.dimension, other.unit.dimension)
            and isinstance(answer := self._sheet.get(each.id), float)
            and not each.kind.fits(each, 0, self._keys[0])
        }
        are_magnitudes = all(answer >= 0 for answer in answers.values())
        return are_magnitudes or not any(self._carries(self._layout.steps[id], 1) for id in answers)

    def _fellows(self, step: Step, signed: bool) -> list[Step]:
        """The answered steps of its diagram, or else of its kind of quantity, that a factor would change."""
        layout = self._layout
        ids = layout.fellow_ordinates.get(step.id) or [
            each.id
            for each in layout.asked
            if each.unit.dimension == step.unit.dimension and each.kind.is_continuous
        ]
        unsigned = magnitudes_in(layout) if signed else ()
        return [
            layout.steps[id]
            for id in ids
            if isinstance(self._sheet.get(id), float) and id not in unsigned
            if not layout.steps[id].kind.fits(layout.steps[id], 0, self._keys[0])
        ]

    def _carries(self, step: Step, factor: float) -> bool:
        answer = self._sheet[step.id]
        assert isinstance(answer, float)
        if factor == 1:
            return any(step.kind.fits(step, answer, key) for key in self._keys)
        expected = (factor * as_number(key.values[step.id]) for key in self._keys)
        return any(math.isclose(answer, each, rel_tol=_SAME_FACTOR) for each in expected)


def _factor(answer: float, explanation: Explanation) -> float:
    if not explanation.stages:
        return explanation.named_mistake[1]
    source = explanation.source
    meant = explanation.right_route.value(source.value_sets[source.value_source], source.convention)
    return answer / meant if meant else math.nan
