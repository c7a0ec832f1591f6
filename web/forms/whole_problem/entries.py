"""The fields of each sort of row, and what they show of the stored file."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import groupby
from typing import Any

from grader.answers import DEFAULT_KIND, kinds
from grader.messages import Message, Refusal
from grader.units import parse_unit
from sheets.text import GIVEN_DIGITS, unit_text, value_text
from sheets.translation import translated
from variants.problem_files.rewriting import Contents
from variants.problem_files.typed import as_unit
from web.forms.fields import Field, Flag, Text, TextLine
from web.forms.whole_problem.rows import Arrangement, Row

SPAN = ("from", "to", "step")
KINDS = {
    DEFAULT_KIND: Message("A number"),
    "size": Message("A standard size or a count"),
    "yes_no": Message("A conclusion: yes or no"),
    "choice": Message("A choice that a formula decides"),
    "single_choice": Message("A concept question with one right option"),
    "multiple_choice": Message("A concept question with several right options"),
    "expression": Message("An expression"),
    "direction": Message("The angle of an axis"),
}
# Only a step that is of such a kind is offered it.
RARE_KINDS = {
    "profile": Message("A row of a table"),
    "equation": Message("An equation that the solution shows"),
    "note": Message("A value for texts to quote"),
}
_QUANTITY = {
    "name": Message("Name in formulas"),
    "label": Message("In words"),
    "symbol": Message("Printed symbol"),
    "unit": Message("Unit"),
}
_FORMULA = {"formula": Message("Formula"), "routes": Message("Other right formulas, one on each line")}
LABELS = {
    "given": {
        **_QUANTITY,
        "default": Message("Constant"),
        "from": Message("Range from"),
        "to": Message("Range to"),
        "step": Message("In steps of"),
        "choices": Message("Or a list"),
        "above": Message("Greater than"),
        "at_least": Message("Or at least"),
        "names": Message("Other column titles"),
        "whole": Message("Students get the whole list, such as the standard sizes"),
    },
    "step": {
        **_QUANTITY,
        **_FORMULA,
        "kind": Message("Kind of answer"),
        "points": Message("Points"),
        "heading": Message("Heading before it"),
        "explanation": Message("Explanation in the solution"),
        "tolerance": Message("Wider tolerance, %"),
        "least": Message("Sensible from"),
        "greatest": Message("Sensible up to"),
        "may_be_zero": Message("It may be zero"),
        "accepts": Message("Any other answer is right if"),
        "start": Message("For z from"),
        "end": Message("For z up to"),
        "schemes": Message("Only in schemes"),
    },
    "case": {"schemes": Message("In schemes"), **_FORMULA},
    "option": {
        "text": Message("Option"),
        "right": Message("It is right"),
        "reason": Message("Why it is wrong"),
    },
    "mistake": {
        "which": Message("Mistake"),
        "wrong": Message("Wrong formula"),
        "title": Message("Short title"),
        "hint": Message("Hint for the student"),
    },
    "check": {
        "holds": Message("Condition"),
        "message": Message("What is wrong if it fails"),
        "refuse": Message("Refuse a table's row that fails it"),
    },
}
_WIDGETS: dict[str, type[Field[Any]]] = {
    **dict.fromkeys(("whole", "may_be_zero", "right", "refuse"), Flag),
    **dict.fromkeys(("routes", "wrong", "explanation", "hint", "reason", "message", "formula"), Text),
}
_PROSE = ("label", "heading", "explanation", "text", "reason", "title", "hint", "message")


def widget_for(row: Row, key: str) -> type[Field[Any]]:
    return Text if (row.sort, key) == ("step", "label") else _WIDGETS.get(key, TextLine)


def keys_of(kind: str) -> set[str]:
    """The file's keys that the form shows for a step of this kind."""
    rules = kinds()[kind]
    keys = {"label", "symbol", "heading", "explanation", "points", *rules.settings}
    if "right" not in keys:
        keys |= {"formula", "routes", "mistakes"}
    if not (rules.is_conclusion or "table" in keys):
        keys |= {"unit", "sensible", "may_be_zero"}
    return keys | ({"tolerance"} if rules.is_continuous else set())


def step_rows(contents: Contents, written: Iterable[str], arrangement: Arrangement) -> list[Row]:
    """Without the entries that only change a step which a structure or a diagram brings."""
    own = {id: entry for id, entry in contents.get("steps", {}).items() if id not in written}
    rows = arrangement.rows("step", "step-", own)
    for row in rows:
        step = row.stored
        options = {
            id: {
                "text": text,
                "right": id in step.get("right", ()),
                "reason": step.get("reasons", {}).get(id),
            }
            for id, text in step.get("options", {}).items()
        }
        mistakes = {
            id: {"wrong": wrong, **contents.get("mistakes", {}).get(id, {})}
            for id, wrong in step.get("mistakes", {}).items()
        }
        for sort, entries in (("option", options), ("mistake", mistakes), ("case", _cases(contents, row.id))):
            row.inner[sort] = arrangement.rows(sort, row.prefix(sort), entries)
    return rows


def changes_by_scheme(contents: Contents, id: str) -> Iterator[tuple[int, Contents]]:
    for number, scheme in contents.get("schemes", {}).items():
        if changes := scheme.get("steps", {}).get(id):
            yield int(number), changes


def _cases(contents: Contents, id: str) -> dict[str, Contents]:
    """Schemes that give a step the same formula of their own stand together, under the first one's number."""
    cases: dict[str, Contents] = {}
    for number, changes in changes_by_scheme(contents, id):
        if "formula" in changes:
            routes = changes.get("routes", contents["steps"][id].get("routes", []))
            case = {"formula": changes["formula"], "routes": routes}
            cases.setdefault(repr(case), case | {"schemes": []})["schemes"].append(number)
    return {str(case["schemes"][0]): case for case in cases.values()}


def shown(row: Row) -> dict[str, str]:
    """By key, the texts of its fields."""
    entry = row.stored
    values: Mapping[str, Any] = {
        "kind": DEFAULT_KIND,
        "points": 1,
        **entry,
        **entry.get("range", {}),
        **dict(zip(("least", "greatest"), entry.get("sensible", ()), strict=False)),
        **dict(zip(("start", "end"), _listed(entry.get("over")), strict=False)),
        "name": row.id,
        "whole": isinstance(entry.get("default"), list),
        "unit": _unit(entry.get("unit", "")),
        "schemes": _spans(entry.get("schemes", ())),
    }
    return {key: _text(key, values.get(key)) for key in LABELS[row.sort]}


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _text(key: str, value: Any) -> str:
    if isinstance(value, bool):
        return Flag.text(value)
    if key in _PROSE:
        text = translated((value or "").strip())
        return text if key in _WIDGETS else " ".join(text.split())
    texts = (" ".join(value_text(each, GIVEN_DIGITS).split()) for each in _listed(value))
    return ("\n" if key in _WIDGETS else "; ").join(texts)


def _unit(name: str) -> str:
    """As it is printed, if that is read back the same."""
    printed = unit_text(parse_unit(name.strip()))
    with suppress(Refusal):
        if as_unit(printed) == name:
            return printed
    return name


def _spans(numbers: Iterable[float]) -> str:
    runs = groupby(enumerate(sorted(map(int, numbers))), lambda pair: pair[1] - pair[0])
    listed = ([number for _, number in run] for _, run in runs)
    return ", ".join(f"{run[0]}–{run[-1]}" if run[2:] else ", ".join(map(str, run)) for run in listed)
