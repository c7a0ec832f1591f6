"""What the class found hard."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from gradebook.records.results import Standing
from gradebook.records.work import Attempt
from gradebook.teaching.parts import PartSummary
from grader.marking import Verdict
from grader.mistakes import Mistake
from grader.problem import Step

BANDS = 10


class Outcome(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    WRONG = "wrong"
    BLANK = "blank"


@dataclass(frozen=True)
class StepSuccess:
    step: Step
    counts: Mapping[Outcome, int]

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def missed(self) -> int:
        return self.counts[Outcome.WRONG] + self.counts[Outcome.BLANK]


@dataclass(frozen=True)
class CommonMistake:
    id: str
    mistake: Mistake
    students: int


@dataclass(frozen=True)
class PartInsights:
    part: PartSummary
    students: int  # who have a marked attempt
    steps: Sequence[StepSuccess]  # in the attempts that count
    mistakes: Sequence[CommonMistake]  # in any attempt, the most common first


def band_of(score: float | None) -> int | None:
    """The tenth of the scale that the score, as it is shown, lies in. Full marks are in the last."""
    return None if score is None else min(int(round(score * 100, 1) * BANDS / 100), BANDS - 1)


def distribution(standings: Sequence[Standing]) -> list[int]:
    counts = Counter(band_of(standing.score) for standing in standings)
    return [counts[band] for band in range(BANDS)]


def outcome_of(attempt: Attempt | None, step: str) -> Outcome | None:
    """A mark by staff wins: the step is then correct only at its full points."""
    if attempt is None or attempt.marks is None or step not in attempt.marks.steps:
        return None
    mark = attempt.marks.steps[step]
    if step in attempt.manual_steps:
        return Outcome.CORRECT if mark.points >= mark.out_of else Outcome.WRONG
    return Outcome.WRONG if mark.verdict is Verdict.UNREADABLE else Outcome(mark.verdict)


def mistakes_in(attempt: Attempt) -> set[str]:
    steps = attempt.marks.steps if attempt.marks else {}
    return {
        mistake
        for id, mark in steps.items()
        if mark.mistakes and outcome_of(attempt, id) is not Outcome.CORRECT
        for mistake in mark.mistakes
    }


def part_insights(part: PartSummary, standings: Sequence[Standing]) -> PartInsights:
    counted = [
        attempt
        for standing in standings
        for work in standing.work
        if work and work.part_id == part.id and (attempt := work.counted)
    ]
    steps = []
    for id, step in part.problem.asked_steps.items():
        counts = Counter(outcome_of(attempt, id) for attempt in counted)
        steps.append(StepSuccess(step, {outcome: counts[outcome] for outcome in Outcome}))
    makers: dict[str, set[int]] = defaultdict(set)
    for standing in standings:
        for work in standing.all_work:
            for attempt in work.attempts if work.part_id == part.id else ():
                for id in mistakes_in(attempt):
                    makers[id].add(standing.student.id)
    mistakes = [
        CommonMistake(id, mistake, len(makers[id]))
        for id, mistake in part.problem.mistakes.items()
        if makers[id]
    ]
    return PartInsights(
        part,
        len(counted),
        [step for step in steps if step.total],
        sorted(mistakes, key=lambda each: -each.students),
    )
