"""Keeps follow-through from paying for a sheet that is merely consistent with itself."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.marking.marking_pass import MarkingPass
from grader.marking.marks import Marks, Remark, StepMark, Verdict
from grader.marking.routes import routes_in
from grader.marking.trivial_answers import trivial_answers
from grader.mistakes import MISREAD_GIVEN, SLIPPED_VALUE
from grader.problem import ResolvedProblem

# So many faults are taken for slips, whatever else the sheet shows.
FEW_FAULTS = 2


def follow_through_share(marking: MarkingPass) -> float:
    """The share of follow-through to give. Honest work fits the student's own givens, however many slips it has."""
    layout, steps = marking.layout, marking.marks.steps
    faults = {id for id, step in steps.items() if step.verdict is Verdict.WRONG}
    # A blank counts only where something follows from it, or erasing the start of a copy would pay.
    faults = faults.union(*(marking.faults_behind[id] for id in _carried(layout, marking.marks)))
    if len(faults) <= FEW_FAULTS:
        return 1
    fitting, missing, trivial = 0, len(marking.charged_pins), trivial_answers(marking.variant, marking.sheet)
    for id, step in steps.items():
        route = marking.routes[id]
        givens = (layout.givens.get(name) for name in route.names if name not in dict(route.pins))
        if not layout.steps[id].kind.is_continuous or not any(each and each.is_varied for each in givens):
            continue
        if id not in faults:
            fitting += not step.verdict.is_fault and id not in trivial
        elif step.mistakes and not step.slip_in and id not in trivial:
            fitting += 1  # a typical mistake is made on one's own numbers
        elif not step.slip_in:
            missing += 1
    return min(1, fitting / max(1, missing)) ** 2


def scaled(layout: ResolvedProblem, marks: Marks, share: float) -> Marks:
    """With that share of its follow-through."""

    def reduced(step: StepMark) -> StepMark:
        verdict = Verdict.FOLLOW_THROUGH if share else Verdict.WRONG
        return replace(step, verdict=verdict, points=round(step.points * share, 4), remark=Remark.WITHHELD)

    return with_steps(marks, {id: reduced(marks.steps[id]) for id in _carried(layout, marks)})


def as_a_copy(layout: ResolvedProblem, marks: Marks) -> Marks:
    """With no follow-through, and no talk of slips that were never made."""
    slips = (SLIPPED_VALUE, MISREAD_GIVEN)
    steps = {
        id: replace(step, slip_in=None, mistakes=tuple(each for each in step.mistakes if each not in slips))
        for id, step in marks.steps.items()
        if step.slip_in
    }
    for id in _carried(layout, marks):
        steps[id] = StepMark(Verdict.WRONG, 0, Remark.COPIED, out_of=marks.steps[id].out_of)
    return with_steps(marks, steps)


def with_steps(marks: Marks, changed: Mapping[str, StepMark]) -> Marks:
    steps = {**marks.steps, **changed}
    return replace(marks, steps=steps, points=math.fsum(step.points for step in steps.values()))


def _carried(layout: ResolvedProblem, marks: Marks) -> Iterator[str]:
    """The steps whose credit rests on answers that are off the key. A conclusion may match the key by luck."""
    for id, step in marks.steps.items():
        if step.verdict is Verdict.FOLLOW_THROUGH or step.remark is Remark.WITHHELD:
            yield id
        elif step.verdict is Verdict.CORRECT and layout.steps[id].kind.is_conclusion:
            inputs = routes_in(layout)[id].right[0].inputs
            if any(marks.steps[each].verdict is not Verdict.CORRECT for each in inputs):
                yield id
