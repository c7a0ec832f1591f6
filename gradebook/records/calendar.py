"""When a course's assignments open and are due, day by day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from gradebook.clock import local
from gradebook.tables import Assignment


@dataclass(frozen=True)
class Event:
    time: datetime  # in the course's zone
    assignment: Assignment
    is_deadline: bool
    groups: Sequence[str]  # none if it is for all


def events_of(assignments: Iterable[Assignment], groups: Sequence[str]) -> dict[date, list[Event]]:
    """For these groups. In a course without students, the assignments' own dates."""
    events = []
    for assignment in (each for each in assignments if not each.withdrawn_at):
        theirs = [group for group in groups if assignment.is_for(group)] if groups else [""]
        sharing = defaultdict(list)
        for group in theirs:
            for is_deadline, time in zip((False, True), assignment.dates_for(group), strict=True):
                if time:
                    sharing[local(time, assignment.course.time_zone), is_deadline].append(group)
        events += [
            Event(time, assignment, is_deadline, own if len(own) < len(groups) else ())
            for (time, is_deadline), own in sharing.items()
        ]
    days = defaultdict(list)
    for event in sorted(events, key=lambda each: each.time):
        days[event.time.date()].append(event)
    return dict(days)
