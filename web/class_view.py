"""The class view: the selection that an address asks for, and one page of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from flask import request

from gradebook.records.selection import ClassPage, Selection, Tally, class_page, group_order
from gradebook.records.standing import ACCEPTANCE, BANDS, State
from gradebook.reports.class_report import acceptance_name
from gradebook.teaching.parts import PartSummary
from sheets.text import as_plain, label_of, symbol_of
from sheets.translation import _, translate
from web.addresses import whole_argument
from web.sessions import as_staff

# No group's name has a space at its start.
NO_GROUP = " "


@dataclass(frozen=True)
class ClassView:
    selection: Selection
    page: ClassPage
    totals: Tally  # of the chosen group
    arguments: Mapping[str, str | int]
    groups: Mapping[str, str]
    state_names: Mapping[State, str]
    reason: str  # where a chart made the selection


def asked_group() -> str | None:
    """None for all."""
    group = request.args.get("group", "")
    return group.strip() if group else None


def asked_selection() -> Selection:
    """What is not understood selects everyone."""
    state, band = request.args.get("show", ""), whole_argument("band")
    return Selection(
        group=asked_group(),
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


def group_choices(names: Iterable[str]) -> dict[str, str]:
    return {name or NO_GROUP: name or _("No group") for name in sorted(set(names), key=group_order)}


def band_name(band: int) -> str:
    low = band * 100 // BANDS
    if band == BANDS - 1:
        return _("{low}% and above", low=low)
    return _("From {low}% to under {high}%", low=low, high=low + 100 // BANDS)


def class_view(assignment_id: int) -> ClassView:
    selection = asked_selection()
    page = class_page(*as_staff(assignment_id), selection, whole_argument("page") or 1)
    return ClassView(
        selection=selection,
        page=page,
        totals=page.summary.tally.of(selection.group),
        arguments=arguments_of(selection),
        groups=group_choices(page.summary.tally.groups),
        state_names=_state_names(),
        reason=_reason(page.summary.parts, selection),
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
    } | {state: acceptance_name(state) for state in ACCEPTANCE}


def _reason(parts: Iterable[PartSummary], selection: Selection) -> str:
    problem = next((part.problem for part in parts if part.id == selection.part), None)
    if selection.step:
        step = problem.asked_steps.get(selection.step) if problem else None
        name = f"{as_plain(symbol_of(step))} {as_plain(label_of(step))}".strip() if step else selection.step
        return _("Only those who got this step wrong or left it blank: {step}", step=name)
    if selection.mistake:
        mistake = problem.mistakes.get(selection.mistake) if problem else None
        name = translate(mistake.title) if mistake else selection.mistake
        return _("Only those who made this mistake in some attempt: {mistake}", mistake=name)
    return "" if selection.band is None else _("Only these scores: {band}", band=band_name(selection.band))
