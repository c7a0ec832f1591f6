"""The forms that choose among a course's groups."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from gradebook.clock import local_field
from gradebook.records.selection import group_order
from gradebook.tables import Assignment, Membership
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.assignments import SETTING_NAMES
from gradebook.teaching.dates import group_place
from grader.messages import Message
from sheets.translation import _
from web.forms.assignments import DatesForm
from web.forms.base import StaffForm, Subject, digest
from web.forms.fields import Flag, LocalTime, Radio

_TIMES = ("opens_at", "due_at")


class _GroupTicks(StaffForm[Subject]):
    reach = Radio(
        Message("Groups"),
        options={"all": Message("Every group, later ones too"), "ticked": Message("Only the ticked groups")},
        required=True,
    )

    def __init__(self, read: Callable[[], Subject], sizes: Mapping[str, int]) -> None:
        self.sizes = sizes
        super().__init__(read)

    @property
    def stored_groups(self) -> Sequence[str] | None:
        raise NotImplementedError

    @property
    def named_groups(self) -> Iterable[str]:
        return self.stored_groups or ()

    @cached_property
    def keys(self) -> dict[str, str]:
        """For fields' names, by group. One that has lost its students stays while it is chosen."""
        names = sorted({*self.sizes, *self.named_groups}, key=group_order)
        return {name: digest(name)[1:] for name in names}

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for name, key in self.keys.items():
            yield f"group-{key}", Flag(name or _("No group"))

    def stored(self) -> dict[str, str]:
        chosen = self.stored_groups
        ticks = {
            f"group-{key}": Flag.text(chosen is None or name in chosen) for name, key in self.keys.items()
        }
        return {"reach": "all" if chosen is None else "ticked", **ticks}

    @property
    def groups(self) -> list[str] | None:
        ticked = [name for name, key in self.keys.items() if self.value_of(f"group-{key}")]
        # Whoever clears a tick means that, and may have overlooked the choice above the list.
        has_cleared = self.stored_groups is None and 0 < len(ticked) < len(self.keys)
        return None if self.reach.value == "all" and not has_cleared else ticked


class ColleagueGroupsForm(_GroupTicks[Membership]):
    @property
    def stored_groups(self) -> Sequence[str] | None:
        return self.subject.groups


class AssignmentGroupsForm(_GroupTicks[Assignment], DatesForm):
    @property
    def stored_groups(self) -> Sequence[str] | None:
        return self.subject.groups

    @property
    def named_groups(self) -> Iterable[str]:
        return (*super().named_groups, *self.subject.own_dates)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        yield from super().more_fields()
        for name, key in self.keys.items():
            for time in _TIMES:
                yield f"{time}-{key}", LocalTime(SETTING_NAMES[time].at(group_place(name)))

    def stored(self) -> dict[str, str]:
        own = self.subject.own_dates
        return super().stored() | {
            f"{time}-{key}": local_field(value, self.time_zone)
            for name, key in self.keys.items()
            for time, value in zip(_TIMES, own.get(name, Dates()), strict=True)
        }

    @property
    def dates(self) -> dict[str, Dates]:
        return {
            name: Dates(*(self.value_of(f"{time}-{key}") for time in _TIMES))
            for name, key in self.keys.items()
        }
