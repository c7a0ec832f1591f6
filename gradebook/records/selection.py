"""Choosing the sheets that staff want to look at."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import func, select

from gradebook.database import Database
from gradebook.people.students import roster
from gradebook.records.insights import Outcome, band_of, mistakes_in, outcome_of
from gradebook.records.results import ClassResults, Standing, read_results
from gradebook.records.searching import bare, is_found, natural
from gradebook.records.work import Attempt, Status, Work
from gradebook.tables import Counted, IssuedVariant, Student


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


class Sheet(NamedTuple):
    work_id: int
    attempt: int | None = None  # where one attempt is the reason that it was chosen


@dataclass(frozen=True)
class Selection:
    """`step` chooses those who missed that step of the part, and `mistake` those who made it."""

    group: str | None = None  # empty for students who have none
    search: str = ""
    state: State | None = None
    band: int | None = None
    part: int | None = None
    step: str = ""
    mistake: str = ""

    @property
    def looks_at_work(self) -> bool:
        return bool(self.state or self.step or self.mistake or self.band is not None)

    def admits(self, student: Student) -> bool:
        return self.group in (None, student.group_name) and is_found(student, self.search)


@dataclass(frozen=True)
class Listed:
    standing: Standing
    states: Sequence[State]
    sheets: Sequence[Sheet]


_STATES = list(State)


def in_group_order(student: Student) -> tuple[object, ...]:
    return *_group_order(student.group_name), student.position


@lru_cache(maxsize=1024)
def _group_order(name: str) -> tuple[object, ...]:
    return not name, natural(bare(name)), name


def awaits_drawing_mark(work: Work) -> bool:
    is_marked = work.drawing_mark or work.manual_total
    return bool(work.attempts and work.drawing_points and not is_marked and work.may_count)


def select_students(results: ClassResults, selection: Selection) -> list[Listed]:
    listed = []
    for standing in sorted(results.standings, key=lambda each: in_group_order(each.student)):
        if not selection.admits(standing.student):
            continue
        by_state: dict[State, list[Sheet]] = defaultdict(list)
        for state, sheet in _states(results, standing):
            by_state[state].append(sheet)
        sheets = _sheets(standing, selection, by_state)
        if sheets or not selection.looks_at_work:
            listed.append(Listed(standing, sorted(by_state, key=_STATES.index), sheets))
    return listed


def _states(results: ClassResults, standing: Standing) -> Iterator[tuple[State, Sheet]]:
    for work in standing.all_work:
        whole, status = Sheet(work.id), work.status
        if work.id in results.drafted and not work.is_superseded:
            yield State.DRAFT, whole
        elif status is Status.NOT_SUBMITTED and not work.is_superseded:
            yield State.NOT_STARTED, whole
        if work.id in results.queried:
            yield State.QUERIED, whole
        if status is Status.FAILED:
            yield State.FAILED, whole
        if work.manual_total and work.may_count:
            yield State.TOTAL, whole
            if work.has_earned_more:
                yield State.OUTDONE, whole
        if not work.attempts:
            continue
        yield State.SUBMITTED, whole
        if awaits_drawing_mark(work):
            yield State.DRAWING, whole
        for state, attempts in (
            (State.LATE, [each for each in work.attempts if each.is_late]),
            (State.FLAGGED, [each for each in work.attempts if each.resemblance]),
            (State.WITHHELD, _worth_granting(work)),
            (State.LAPSED, [each.attempt for each in work.lapses]),
        ):
            if attempts:
                yield state, _sheet_among(work, attempts)


def _worth_granting(work: Work) -> list[Attempt]:
    """The attempts with follow-through withheld, but for those whose credit could change no score."""
    counted = work.counted
    if counted is None or work.manual_total or counted.score == 1 or not work.may_count:
        return []
    attempts = [counted] if work.assignment.counted == Counted.LAST else work.attempts
    return [each for each in attempts if each.marks and each.marks.has_withheld_credit]


def _sheet_among(work: Work, attempts: Sequence[Attempt]) -> Sheet:
    numbers, counted = [attempt.number for attempt in attempts], work.counted
    return Sheet(work.id, counted.number if counted and counted.number in numbers else numbers[-1])


def _sheets(standing: Standing, selection: Selection, by_state: dict[State, list[Sheet]]) -> list[Sheet]:
    if selection.band is not None and band_of(standing.score) != selection.band:
        return []
    if selection.state and not by_state.get(selection.state):
        return []
    if selection.step:
        return [
            Sheet(work.id)
            for work in standing.work
            if work and work.part_id == selection.part
            if outcome_of(work.counted, selection.step) in (Outcome.WRONG, Outcome.BLANK)
        ]
    if selection.mistake:
        return [
            _sheet_among(work, attempts)
            for work in standing.all_work
            if work.part_id == selection.part
            if (attempts := [each for each in work.attempts if selection.mistake in mistakes_in(each)])
        ]
    return (
        by_state[selection.state] if selection.state else [Sheet(each.id) for each in standing.work if each]
    )


def count_states(results: ClassResults, selection: Selection) -> dict[State, int]:
    """How many students each state would list, the rest of the selection being as it is."""
    return states_among(select_students(results, replace(selection, state=None)))


def states_among(listed: Sequence[Listed]) -> dict[State, int]:
    counts = Counter(state for each in listed for state in each.states)
    return {state: counts[state] for state in State}


def neighbours(
    database: Database, account_id: int, work: Work, selection: Selection
) -> tuple[Sheet | None, Sheet | None]:
    """The selection's sheets before and after this one, which may itself have left the selection by now."""
    here = (in_group_order(work.student), work.id)
    with database.reading() as session:
        if selection.looks_at_work:
            results = read_results(session, account_id, work.assignment.id)
            placed = [
                ((in_group_order(each.standing.student), sheet.work_id), sheet)
                for each in select_students(results, selection)
                for sheet in each.sheets
            ]
        else:
            newest = select(IssuedVariant.student_id, func.max(IssuedVariant.id))
            newest = newest.where(IssuedVariant.part_id == work.part_id).group_by(IssuedVariant.student_id)
            work_ids = dict(session.execute(newest).all())
            placed = [
                ((in_group_order(student), work_ids[student.id]), Sheet(work_ids[student.id]))
                for student in roster(session, work.assignment.course_id)
                if student.id in work_ids and student.id != work.student.id and selection.admits(student)
            ]
    placed.sort(key=lambda each: each[0])
    before = [sheet for place, sheet in placed if place < here]
    after = [sheet for place, sheet in placed if place > here]
    return before[-1] if before else None, after[0] if after else None
