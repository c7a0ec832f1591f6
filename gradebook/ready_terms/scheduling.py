"""Fits a plan's weeks to the dates of an instructor's terms."""

import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from gradebook.clock import read_local_time
from gradebook.tables.assignments import Dates as Dates
from grader.messages import Message, Refusal
from variants.catalogue.plans import Plan, PlannedAssignment, PlannedTerm

BREAK_WEEKS = 4  # between terms, unless the next one's first day is given
LONGEST_DAYS = 366
# The second of each is for a night on which the clocks skip or repeat the first.
_OPENING, _DEADLINE = ("08:00", "10:00"), ("23:59", "21:59")


class TermDays(NamedTuple):
    """What is left out follows from the plan."""

    first: date | None = None
    last: date | None = None


class Scheduled(NamedTuple):
    term: PlannedTerm
    assignment: PlannedAssignment
    dates: Dates


def schedule(plan: Plan, days: Sequence[TermDays], time_zone: str) -> list[Scheduled]:
    """`days` has an entry for each of the plan's terms."""
    scheduled: list[Scheduled] = []
    ended: date | None = None
    for term, given in zip(plan.terms, days, strict=True):
        try:
            first, ended = _bounds(term, given, ended)
        except Refusal as refusal:
            raise refusal.at(Message.verbatim(term.title)) if term.title else refusal from None
        for each in term.assignments:
            opens, due = _days_of(each, term, first, ended)
            dates = Dates(_moment(opens, _OPENING, time_zone), _moment(due, _DEADLINE, time_zone))
            scheduled.append(Scheduled(term, each, dates))
    return scheduled


def _bounds(term: PlannedTerm, given: TermDays, previous_end: date | None) -> tuple[date, date]:
    first = given.first or (previous_end and previous_end + timedelta(days=1, weeks=BREAK_WEEKS))
    if first is None:
        raise Refusal("Fill this in.").at(Message("First day"))
    if previous_end and first <= previous_end:
        raise Refusal("It must begin after the term before it has ended, on {day}.", day=str(previous_end))
    last = given.last or first + timedelta(days=-1, weeks=term.weeks)
    if not term.weeks <= (last - first).days + 1 <= LONGEST_DAYS:
        raise Refusal(
            "From its first day to its last, the term must have {low} to {high} days.",
            low=term.weeks,
            high=LONGEST_DAYS,
        )
    return first, last


def _days_of(assignment: PlannedAssignment, term: PlannedTerm, first: date, last: date) -> tuple[date, date]:
    """In whole weeks, so that deadlines keep their day of the week, unless the term is too short for that."""
    length = (last - first).days + 1
    shortest = min(each.weeks[1] - each.weeks[0] + 1 for each in term.assignments)
    step = 7 if length // 7 * shortest >= term.weeks else 1

    def day_after(week: int) -> date:
        if week == term.weeks:
            return last + timedelta(days=1)
        return first + timedelta(days=step * math.floor(week * (length // step) / term.weeks + 0.5))

    return day_after(assignment.weeks[0] - 1), day_after(assignment.weeks[1]) - timedelta(days=1)


def _moment(day: date, times: tuple[str, str], time_zone: str) -> datetime | None:
    with suppress(Refusal):
        return read_local_time(f"{day} {times[0]}", time_zone)
    return read_local_time(f"{day} {times[1]}", time_zone)
