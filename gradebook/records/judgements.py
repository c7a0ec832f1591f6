"""Steps marked by hand and grants of follow-through. Each holds on every attempt with the answers that it judged."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from gradebook.records.stored import marks_from, steps_if_granted
from gradebook.tables import Manual, ManualMark, Marking
from grader.marking import Marks, StepMark
from grader.marking.routes import routes_in
from grader.marking.withholding import with_steps
from grader.problem import ResolvedProblem
from grader.reading.answers import read_sheet

JUDGING = (Manual.STEP, Manual.FOLLOW_THROUGH, Manual.LEFT)


@dataclass(frozen=True)
class Answers:
    submission_id: int
    typed: Mapping[str, str]
    language: str


@dataclass(frozen=True, eq=False)
class Judgement:
    """A mark by hand, with the attempt that it was given on."""

    mark: ManualMark
    number: int
    answers: Answers
    is_withdrawn: bool
    automatic: StepMark | None  # what it replaced there

    @property
    def step(self) -> str | None:
        """None for a grant."""
        return self.mark.step

    def is_on(self, answers: Answers) -> bool:
        return answers.submission_id == self.answers.submission_id

    def has_judged(self, answers: Answers, layout: ResolvedProblem) -> set[str]:
        """The steps whose answer, and all those that it rests on, are read there as they are here."""
        changed = set(self._differing(answers, layout))
        return {id for id, behind in _answers_behind(layout).items() if changed.isdisjoint(behind)}

    def holds_for(self, answers: Answers, layout: ResolvedProblem) -> set[str]:
        """The steps of that attempt which it reaches."""
        if self.is_withdrawn or not (self.is_on(answers) or answers.submission_id > self.mark.passes_after):
            return set()
        return self.has_judged(answers, layout)

    def changes_in(self, answers: Answers, layout: ResolvedProblem, marks: Marks) -> list[str]:
        """The answers that keep it from holding for an attempt with those marks."""
        behind = [_answers_behind(layout)[id] for id in _at_stake(self, marks)]
        return [id for id in self._differing(answers, layout) if any(id in each for each in behind)]

    def _differing(self, answers: Answers, layout: ResolvedProblem) -> list[str]:
        if answers == self.answers:
            return []
        own, other = (read_sheet(layout, each.typed, each.language) for each in (self.answers, answers))
        return [id for id in own if not _is_same(own[id], other[id])]


@dataclass(frozen=True)
class Judged:
    """One attempt's marks, with those by hand in place."""

    marks: Marks
    holding: tuple[Judgement, ...] = ()
    lapsed: tuple[Judgement, ...] = ()  # given on other answers, and not looked at for these


def judged(
    marking: Marking, answers: Answers, layout: ResolvedProblem, judgements: Sequence[Judgement]
) -> Judged:
    """`judgements` are all those on the variant, the oldest first."""
    marks = marks_from(marking)
    if not judgements:
        return Judged(marks)
    reach = {each: each.holds_for(answers, layout) for each in judgements}
    by_step: dict[str, Judgement] = {}
    granted: dict[str, StepMark] = {}
    grants, if_granted = [], steps_if_granted(marking)
    # The attempt's own come last, and win.
    for each in sorted(judgements, key=lambda each: each.is_on(answers)):
        if each.mark.kind == Manual.STEP and each.step in reach[each] and each.step in marks.steps:
            by_step[each.step] = each
        elif each.mark.kind == Manual.FOLLOW_THROUGH:
            reached = reach[each] & if_granted.keys()
            granted |= {id: if_granted[id] for id in reached}
            # The marking of the attempt that it was given on has the credit in it already.
            if each.is_on(answers) or not reached.isdisjoint(marks.withheld):
                grants.append(each)
    marks = with_steps(marks, granted)
    marks = with_steps(
        marks, {id: _by_hand(marks.steps[id], each.mark.points) for id, each in by_step.items()}
    )
    newest = {each.step: each for each in judgements if each.mark.kind != Manual.LEFT}
    lapsed = (
        each
        for step, each in newest.items()
        if step not in by_step
        and (at_stake := _at_stake(each, marks))
        and not _is_left(each, at_stake, reach)
    )
    return Judged(marks, (*by_step.values(), *grants), tuple(lapsed))


def points_with(marks: Marks, lapsed: Iterable[Judgement]) -> float:
    """The most that an attempt would have if staff let these hold for it."""
    raised: dict[str, float] = {}
    for each in lapsed:
        for id in _at_stake(each, marks):
            given = min(each.mark.points if each.step else math.inf, marks.steps[id].out_of)
            raised[id] = max(given, raised.get(id, 0))
    return math.fsum(max(step.points, raised.get(id, 0)) for id, step in marks.steps.items())


def _by_hand(step: StepMark, points: float) -> StepMark:
    if points >= step.out_of:
        return StepMark(step.verdict, step.out_of, out_of=step.out_of)
    return replace(step, points=points, remark=None)


def _at_stake(judgement: Judgement, marks: Marks) -> set[str]:
    """The steps that staff would look at again. Points that they added are moot once the step earns all its own."""
    if judgement.step is None:
        return set(marks.withheld)
    if (step := marks.steps.get(judgement.step)) is None:
        return set()
    replaced, points = judgement.automatic, judgement.mark.points
    has_added = replaced is not None and (points > replaced.points or points >= replaced.out_of)
    return set() if has_added and step.points >= step.out_of else {judgement.step}


def _is_left(judgement: Judgement, steps: set[str], reach: Mapping[Judgement, set[str]]) -> bool:
    return any(
        each.mark.kind == Manual.LEFT
        and each.step == judgement.step
        and each.mark.id > judgement.mark.id
        and steps <= reached
        for each, reached in reach.items()
    )


@lru_cache(maxsize=1024)
def _answers_behind(layout: ResolvedProblem) -> Mapping[str, frozenset[str]]:
    """For each asked step: itself, and every asked step that leads to it by any accepted route."""
    ways, behind = routes_in(layout), {}
    for id in ways:
        found, waiting = set(), [id]
        while waiting:
            if (each := waiting.pop()) not in found:
                found.add(each)
                waiting += [name for route in ways[each].right for name in route.inputs]
        behind[id] = frozenset(found)
    if layout.in_numbers:
        # Any earlier drawing or expression may have given a number, and an expression may name any earlier answer.
        for at, step in enumerate(layout.asked):
            fellows = (
                x.id for x in layout.asked if step.over and x.over and x.kind.diagram is step.kind.diagram
            )
            behind[step.id] = behind[step.id].union((each.id for each in layout.asked[:at]), fellows)
    return behind


def _is_same(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-12)  # a change of unit can move the last bit
    return one == other
