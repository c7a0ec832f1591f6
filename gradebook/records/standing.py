"""One student in one assignment: their score, and what staff may want to look at."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from gradebook.records.student_problem import Attempt, Status, StudentProblem, counted_round, most_urgent
from gradebook.tables import Counted, Student
from gradebook.tables.acceptance import Stage as Stage
from grader.marking import Verdict

BANDS = 10


class State(StrEnum):
    NOT_STARTED = "not_started"
    DRAFT = "draft"
    SUBMITTED = "submitted"
    LATE = "late"
    FLAGGED = "flagged"
    WITHHELD = "withheld"
    QUERIED = "queried"
    DRAWING = "drawing"  # hand-drawn work is still to be marked
    LAPSED = "lapsed"  # a mark by hand has come back to staff
    TOTAL = "total"  # set by hand
    OUTDONE = "outdone"  # the work has earned more than that total
    FAILED = "failed"
    # A state's place is its bit in the stored scores, so new ones go last.
    TO_CHECK = "to_check"  # handed in or corrected, and staff are to return or accept it
    RETURNED = "returned"
    TO_DEFEND = "to_defend"
    ACCEPTED = "accepted"


ACCEPTANCE = (State.TO_CHECK, State.RETURNED, State.TO_DEFEND, State.ACCEPTED)


class SheetLink(NamedTuple):
    work_id: int
    attempt: int | None = None  # where one attempt is the reason that it was chosen


class ProblemOutcome(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    WRONG = "wrong"
    BLANK = "blank"


@dataclass(frozen=True)
class Standing:
    """One student in one assignment."""

    student: Student
    rounds: list[list[StudentProblem]]  # by part: none until issued, and more than one after a retake

    @cached_property
    def work(self) -> list[StudentProblem | None]:
        """By part, the variant that counts."""
        return [counted_round(rounds) if rounds else None for rounds in self.rounds]

    @property
    def all_work(self) -> list[StudentProblem]:
        return [work for rounds in self.rounds for work in rounds]

    @property
    def attempts(self) -> list[Attempt]:
        return [attempt for rounds in self.rounds for work in rounds for attempt in work.attempts]

    @cached_property
    def status(self) -> Status:
        return most_urgent([work.status for rounds in self.rounds for work in rounds] or [Status.NOT_ISSUED])

    @cached_property
    def points(self) -> float | None:
        """None, not zero, while nothing is marked."""
        marked = [points for work in self.work if work and (points := work.share_of_total) is not None]
        return math.fsum(marked) if marked else None

    @cached_property
    def max_points(self) -> float | None:
        return math.fsum(work.out_of for work in self.work if work) or None

    @property
    def score(self) -> float | None:
        points, max_points = self.points, self.max_points
        return None if points is None or max_points is None else points / max_points

    @property
    def current(self) -> list[StudentProblem]:
        """By part, the latest variant."""
        return [rounds[-1] for rounds in self.rounds if rounds]

    @property
    def late_from(self) -> datetime | None:
        """When the last of its problems falls overdue."""
        times = [_overdue_from(rounds) for rounds in self.rounds if rounds]
        return None if None in times else max(filter(None, times), default=None)

    @property
    def hidden_until(self) -> datetime | None:
        """While any of its scores is kept from the student, so is their sum."""
        return max(
            (until for work in self.all_work if (until := work.hidden_until) and work.points is not None),
            default=None,
        )

    @property
    def acceptance(self) -> State | None:
        """None where the assignment needs none, and until every problem is handed in."""
        current = self.current
        if not (current and current[0].assignment.needs_acceptance):
            return None
        if decisions := current[0].decisions:
            return State.TO_CHECK if decisions[-1].stage == Stage.CORRECTED else State(decisions[-1].stage)
        is_whole = all(any(work.status is not Status.NOT_SUBMITTED for work in each) for each in self.rounds)
        return State.TO_CHECK if is_whole else None


def _overdue_from(rounds: Sequence[StudentProblem]) -> datetime | None:
    """A release is as good as a deadline. Work that was overdue stays so when a retake is given."""
    end = None
    for work in rounds:
        if end and work.issued_at and end <= work.issued_at:
            break
        end = min(filter(None, (work.terms.late_from, work.released_at)), default=None)
    return end


def standings_of(
    students: Iterable[Student], work: Iterable[StudentProblem], part_ids: Sequence[int]
) -> list[Standing]:
    rounds: dict[tuple[int, int], list[StudentProblem]] = defaultdict(list)
    for each in work:
        rounds[each.student.id, each.part_id].append(each)
    return [Standing(student, [rounds[student.id, id] for id in part_ids]) for student in students]


def part_ids_in(work: Iterable[StudentProblem]) -> list[int]:
    """In the assignment's order."""
    return [id for _, id in sorted({(each.position, each.part_id) for each in work})]


def band_of(score: float | None) -> int | None:
    """The tenth of the scale that the score, as it is shown, lies in. Full marks are in the last."""
    return None if score is None else min(int(round(score * 100, 1) * BANDS / 100), BANDS - 1)


def outcome_of(attempt: Attempt | None, step: str) -> ProblemOutcome | None:
    """A mark by staff wins: the step is then correct only at its full points."""
    if attempt is None or attempt.marks is None or step not in attempt.marks.steps:
        return None
    mark = attempt.marks.steps[step]
    if step in attempt.manual_steps:
        return ProblemOutcome.CORRECT if mark.points >= mark.out_of else ProblemOutcome.WRONG
    return ProblemOutcome.WRONG if mark.verdict is Verdict.UNREADABLE else ProblemOutcome(mark.verdict)


def mistakes_in(attempt: Attempt) -> set[str]:
    steps = attempt.marks.steps if attempt.marks else {}
    return {
        mistake
        for id, mark in steps.items()
        if mark.mistakes and outcome_of(attempt, id) is not ProblemOutcome.CORRECT
        for mistake in mark.mistakes
    }


def awaits_drawing_mark(work: StudentProblem) -> bool:
    is_marked = work.drawing_mark or work.manual_total
    return bool(
        (work.attempts or work.has_files) and work.drawing_points and not is_marked and work.may_count
    )


def states_of(standing: Standing) -> Iterator[tuple[State, SheetLink]]:
    if acceptance := standing.acceptance:
        yield acceptance, SheetLink(standing.current[0].id)
    for work in standing.all_work:
        whole, status = SheetLink(work.id), work.status
        if work.has_unsent_draft and not work.is_superseded:
            yield State.DRAFT, whole
        elif status is Status.NOT_SUBMITTED and not work.is_superseded:
            yield State.NOT_STARTED, whole
        if work.has_open_query:
            yield State.QUERIED, whole
        if status is Status.FAILED:
            yield State.FAILED, whole
        if work.manual_total and work.may_count:
            yield State.TOTAL, whole
            if work.has_earned_more:
                yield State.OUTDONE, whole
        if awaits_drawing_mark(work):
            yield State.DRAWING, whole
        if not work.attempts:
            continue
        yield State.SUBMITTED, whole
        for state, attempts in (
            (State.LATE, [each for each in work.attempts if each.is_late]),
            (State.FLAGGED, [each for each in work.attempts if each.resemblance]),
            (State.WITHHELD, _worth_granting(work)),
            (State.LAPSED, [each.attempt for each in work.lapses]),
        ):
            if attempts:
                yield state, sheet_among(work, attempts)


def _worth_granting(work: StudentProblem) -> list[Attempt]:
    """The attempts with follow-through withheld, but for those whose credit could change no score."""
    counted = work.counted
    if counted is None or work.manual_total or counted.score == 1 or not work.may_count:
        return []
    attempts = [counted] if work.assignment.counted == Counted.LAST else work.attempts
    return [each for each in attempts if each.marks and each.marks.has_withheld_credit]


def sheet_among(work: StudentProblem, attempts: Sequence[Attempt]) -> SheetLink:
    numbers, counted = [attempt.number for attempt in attempts], work.counted
    return SheetLink(work.id, counted.number if counted and counted.number in numbers else numbers[-1])


def findings_of(standing: Standing) -> Iterator[tuple[str, SheetLink]]:
    """The steps missed in the attempts that count, and the mistakes made in any attempt."""
    for work in filter(None, standing.work):
        counted = work.counted
        for step in counted.marks.steps if counted and counted.marks else ():
            if outcome_of(counted, step) in (ProblemOutcome.WRONG, ProblemOutcome.BLANK):
                yield finding("step", work.part_id, step), SheetLink(work.id)
    for work in standing.all_work:
        attempts = defaultdict(list)
        for attempt in work.attempts:
            for mistake in sorted(mistakes_in(attempt)):
                attempts[mistake].append(attempt)
        for mistake, made_in in attempts.items():
            yield finding("mistake", work.part_id, mistake), sheet_among(work, made_in)


def finding(kind: str, part_id: int | None, id: str) -> str:
    return f"{kind}:{part_id}:{id}"
