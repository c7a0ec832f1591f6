"""The class view: the selection that an address asks for, and one page of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flask import request

from gradebook.records.insights import BANDS
from gradebook.records.results import ClassResults
from gradebook.records.selection import (
    Listed,
    Selection,
    State,
    count_states,
    in_group_order,
    select_students,
    states_among,
)
from sheets.text import as_plain, label_of, symbol_of
from sheets.translation import _, say
from web.addresses import whole_argument

PAGE_SIZE = 100
# No group's name has a space at its start.
NO_GROUP = " "


@dataclass(frozen=True)
class ClassView:
    selection: Selection
    totals: ClassResults  # of the chosen group
    arguments: Mapping[str, str | int]
    groups: Mapping[str, str]
    state_names: Mapping[State, str]
    counts: Mapping[State, int]
    reason: str  # where a chart made the selection
    rows: Sequence[Listed]
    found: int
    page: int
    pages: int


def asked_selection() -> Selection:
    """What is not understood selects everyone."""
    group, state, band = request.args.get("group", ""), request.args.get("show", ""), whole_argument("band")
    return Selection(
        group=group.strip() if group else None,
        search=request.args.get("search", "")[:200].strip(),
        state=State(state) if state in list(State) else None,
        band=band if band in range(BANDS) else None,
        part=whole_argument("part"),
        step=request.args.get("step", "")[:200],
        mistake=request.args.get("mistake", "")[:200],
    )


def arguments_of(selection: Selection) -> dict[str, Any]:
    named = {
        "group": NO_GROUP if selection.group == "" else selection.group,
        "search": selection.search,
        "show": selection.state,
        "band": selection.band,
        "part": selection.part,
        "step": selection.step,
        "mistake": selection.mistake,
    }
    return {name: value for name, value in named.items() if value is not None and value != ""}


def group_choices(results: ClassResults) -> dict[str, str]:
    students = sorted((standing.student for standing in results.standings), key=in_group_order)
    return {each.group_name or NO_GROUP: each.group_name or _("No group") for each in students}


def group_results(results: ClassResults, group: str | None) -> ClassResults:
    return replace(
        results, standings=[each for each in results.standings if group in (None, each.student.group_name)]
    )


def band_name(band: int) -> str:
    low = band * 100 // BANDS
    if band == BANDS - 1:
        return _("{low}% and above", low=low)
    return _("From {low}% to under {high}%", low=low, high=low + 100 // BANDS)


def class_view(results: ClassResults) -> ClassView:
    selection = asked_selection()
    listed = select_students(results, selection)
    pages = max(1, math.ceil(len(listed) / PAGE_SIZE))
    page = min(whole_argument("page") or 1, pages)
    return ClassView(
        selection=selection,
        totals=group_results(results, selection.group),
        arguments=arguments_of(selection),
        groups=group_choices(results),
        state_names=_state_names(),
        counts=count_states(results, selection) if selection.state else states_among(listed),
        reason=_reason(results, selection),
        rows=listed[(page - 1) * PAGE_SIZE : page * PAGE_SIZE],
        found=len(listed),
        page=page,
        pages=pages,
    )


def _state_names() -> dict[State, str]:
    return {
        State.NOT_STARTED: _("Not started"),
        State.DRAFT: _("Unsent draft"),
        State.SUBMITTED: _("Submitted"),
        State.LATE: _("Late"),
        State.FLAGGED: _("Fits another variant"),
        State.WITHHELD: _("Follow-through withheld"),
        State.QUERIED: _("Open query"),
        State.DRAWING: _("Drawing to mark"),
        State.LAPSED: _("Mark by hand to review"),
        State.TOTAL: _("Total by hand"),
        State.OUTDONE: _("Earned more than the total"),
        State.FAILED: _("Marking failed"),
    }


def _reason(results: ClassResults, selection: Selection) -> str:
    problem = next((part.problem for part in results.parts if part.id == selection.part), None)
    if selection.step:
        step = problem.asked_steps.get(selection.step) if problem else None
        name = f"{as_plain(symbol_of(step))} {as_plain(label_of(step))}".strip() if step else selection.step
        return _("Only those who got this step wrong or left it blank: {step}", step=name)
    if selection.mistake:
        mistake = problem.mistakes.get(selection.mistake) if problem else None
        name = say(mistake.title) if mistake else selection.mistake
        return _("Only those who made this mistake in some attempt: {mistake}", mistake=name)
    return "" if selection.band is None else _("Only these scores: {band}", band=band_name(selection.band))
