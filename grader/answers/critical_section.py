from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grader.answers import Kind
from grader.asking.diagram_steps import reading_all_of, step_of
from grader.curves import Curve, curves_of, largest_ordinate
from grader.marking import Remark, StepMark, Verdict
from grader.marking.observing import reach_of
from grader.marking.samples import Sample, out_of
from grader.messages import Message, Refusal, wording
from grader.mistakes import CRITICAL_SEGMENT
from grader.problem import Diagram, ResolvedProblem
from grader.quantities import Step
from grader.reading.answers import ParsedAnswers
from grader.solving import Solution
from grader.units import parse_unit

Places = tuple[tuple[float, float], ...]  # stretches and, with no length, single sections
_TIE = 1e-6


@dataclass(frozen=True, eq=False)
class CriticalSectionKind(Kind):
    """The place where a diagram's magnitude is largest, picked on the figure. Of several, any one is right. A file
    does not write such a step: it lists the diagram under `critical`."""

    diagram: Diagram

    file_key, suffix, turn = "critical", "_section", 3
    is_computed = is_one_number = False
    is_conclusion = True

    @classmethod
    def can_ask(cls, diagram: Diagram, layout: ResolvedProblem) -> bool:
        return super().can_ask(diagram, layout) and not diagram.members

    @classmethod
    def steps_for(cls, diagram: Diagram, layout: ResolvedProblem) -> Iterator[Step]:
        step = step_of(diagram, diagram.id + cls.suffix, cls(diagram), reading_all_of(diagram, layout))
        label = wording("Critical section by this diagram, from the left end")
        yield replace(step, label=label, unit=parse_unit("m"))

    def enter(self, step: Step, sheet: ParsedAnswers, samples: Sequence[Sample]) -> None:
        """No other step reads it."""

    def gathered(self, step: Step, sheet: ParsedAnswers, sample: Sample) -> StepMark:
        return out_of(self._judged(sheet[step.id], sample), step.points)

    def _judged(self, z: float | Message | None, sample: Sample) -> StepMark:
        if not isinstance(z, float):
            return StepMark(Verdict.BLANK if z is None else Verdict.UNREADABLE, 0)
        ends = [id for id in self.diagram.ordinates if id not in self.diagram.extrema]
        supports = [sample.marks.steps[id] for id in ends if id in sample.sheet]
        # Like any conclusion, it could be guessed.
        if any(each.verdict in (Verdict.BLANK, Verdict.UNREADABLE) for each in supports):
            return StepMark(Verdict.BLANK, 0, Remark.UNSUPPORTED)
        is_right = self._is_critical(z, sample, own=False)
        if is_right and not any(each.verdict.is_fault for each in supports):
            return StepMark(Verdict.CORRECT, 1)
        if self._is_critical(z, sample, own=True):
            return sample.following()
        return StepMark(Verdict.WRONG, 0, mistakes=() if is_right else (CRITICAL_SEGMENT,))

    def _is_critical(self, z: float, sample: Sample, own: bool) -> bool:
        try:
            right = curves_of(self.diagram, sample.layout, sample.key.values, sample.convention)
            curves = sample.own_curves(self.diagram) if own else right
            largest, reach = largest_ordinate(curves), 2 * reach_of(curves)
        except Refusal:
            return False
        near = (
            each.at(min(max(z + shift, each.start), each.end))
            for each in curves
            if each.start - reach <= z <= each.end + reach
            for shift in (-reach, 0, reach)
        )
        least = largest * (1 - sample.variant.rules.tolerance)
        # On an invented diagram that is level throughout, any place would do.
        is_level = all(abs(value) >= least for each in curves for value in each.samples)
        return any(abs(value) >= least for value in near) and not (own and is_level)

    def answer_in(self, step: Step, key: Solution) -> Places:
        curves = curves_of(self.diagram, key.variant.layout, key.values, key.convention)
        places: list[tuple[float, float]] = []
        for start, end in (each for curve in curves for each in _reaching(curve, largest_ordinate(curves))):
            places.append((places.pop()[0] if places and places[-1][1] >= start else start, end))
        return tuple(places)

    def typed(self, step: Step, value: Places | float) -> str:
        return f"{self.key_entry(step, value):.10g}"

    def key_entry(self, step: Step, value: Places | float) -> float:
        return step.unit.from_si(sum(value[0]) / 2 if isinstance(value, tuple) else value)


def _reaching(curve: Curve, largest: float) -> Iterator[tuple[float, float]]:
    least = largest * (1 - _TIE)
    if all(abs(value) >= least for value in curve.samples) and curve.first * curve.last >= 0:
        yield curve.start, curve.end
        return
    points = ((curve.start, curve.first), *curve.peaks, (curve.end, curve.last))
    yield from ((z, z) for z, value in points if abs(value) >= least)
