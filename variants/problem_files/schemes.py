"""A problem file as one of its schemes makes it."""

import re
from collections.abc import Collection, Mapping
from itertools import groupby
from typing import Any

from grader.messages import Refusal, excerpt, located
from grader.problem import Problem
from variants.problem_files.fields import Fields
from variants.structures import STRUCTURES

SECTIONS = ("givens", "steps", "figures", "diagrams", "checks")
# A table's columns and a report's headers are the same for every scheme.
_GIVEN_KEYS = ("label", "symbol", "range", "choices")
_FIXED_STEP_KEYS = ("unit", "schemes")


def read_scheme(number: str, table: object) -> Fields:
    if not re.fullmatch(r"[1-9][0-9]{0,3}", number):
        raise Refusal("A scheme is named by a whole number, from 1.")
    return Fields(
        table, ("title", "statement", "questions", "conditions", "let", "sign_rules", *SECTIONS, *STRUCTURES)
    )


def as_scheme_makes_it(
    document: Fields, scheme: Fields, number: int | None, known: Collection[int]
) -> Fields:
    """Leaves out the entries that are for other schemes, and lays this scheme's changes over the rest."""
    merged = dict(document.raw)
    merged |= {key: scheme.raw[key] for key in ("statement", "sign_rules") if key in scheme.raw}
    merged |= {key: {**document.table(key), **scheme.table(key)} for key in STRUCTURES if key in scheme.raw}
    if scheme.raw.keys() & {"questions", "conditions"}:
        merged["questions"] = scheme.raw.get("questions", document.raw.get("questions", []))
        merged["conditions"] = scheme.raw.get("conditions", "")
    for section in SECTIONS:
        entries, changes = document.table(section), scheme.table(section)
        with located(section):
            if section == "givens" or (section == "steps" and merged.keys().isdisjoint(STRUCTURES)):
                Fields(changes, entries)
        merged[section] = {}
        for id in {**entries, **changes}:
            with located(f"{section}.{excerpt(id)}"):
                entry = _changed(section, Fields(entries.get(id, {})).raw, Fields(changes.get(id, {})).raw)
                if _is_for(Fields(entry), number, known):
                    merged[section][id] = {key: value for key, value in entry.items() if key != "schemes"}
    return Fields(merged)


def _changed(section: str, entry: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    if section == "givens":
        Fields(changes, _GIVEN_KEYS)
        if changes.keys() & {"range", "choices"}:
            entry = {key: value for key, value in entry.items() if key not in ("range", "choices")}
    elif section == "steps" and (fixed := [key for key in _FIXED_STEP_KEYS if key in changes]):
        raise Refusal("A scheme cannot change “{key}”.", key=fixed[0])
    return {**entry, **changes}


def _is_for(entry: Fields, number: int | None, known: Collection[int]) -> bool:
    listed = entry.numbers("schemes")
    for each in listed:
        if each not in known:
            raise Refusal("“{name}” is not defined here.", name=each).at("schemes")
    return "schemes" not in entry.raw or number in listed


def scheme_titles(problem: Problem) -> list[tuple[list[int], str]]:
    """Neighbouring schemes that have one title stand together."""
    titles = {number: problem.layout(number).scheme_title for number in problem.schemes}
    return [(list(numbers), title) for title, numbers in groupby(titles, titles.__getitem__) if title]
