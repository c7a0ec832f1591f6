"""Renames or removes a given or a step in every place where a file's contents name it."""

import re
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from grader.asking.pruning import PLACEHOLDER
from grader.reading.numbers import LANGUAGES
from variants.problem_files.figure_kinds import FIGURE_KINDS
from variants.problem_files.figure_kinds.rules import (
    MeasureRule,
    NodesRule,
    PlacesRule,
    RowsRule,
    Rule,
    TextRule,
)
from variants.problem_files.quantities import symbol_for
from variants.problem_files.rewriting import Contents
from variants.problem_files.translations import SECTION, Original, originals_in
from variants.structures import structure_kinds

Renames = Mapping[str, str]  # new names by old ones

# Not a unit in quotes, a function, or the column in `profile.W_x`.
_NAME = re.compile(r"""'[^']*'|"[^"]*"|(?<![\w.])[A-Za-z]\w*+(?! *\()""")
_LISTS = ("distinct", "columns", "letters")
_FORMULAS = {
    "steps": (
        *("formula", "routes", "backwards", "mistakes", "balance"),
        *("scale", "only_if", "accepts", "over", "symbols"),
    ),
    "diagrams": ("pieces", "extrema", "lengths"),
    "checks": ("holds",),
}


def in_formula(text: str, renames: Renames) -> str:
    return _NAME.sub(lambda found: renames.get(found[0], found[0]), text)


def in_prose(text: str, renames: Renames) -> str:
    return PLACEHOLDER.sub(lambda found: f"{{{renames.get(found[1], found[1])}{found[2] or ''}}}", text)


def tables_of(contents: Contents) -> list[Contents]:
    """The file's own, and each scheme's."""
    return [contents, *contents.get("schemes", {}).values()]


def rename(contents: Contents, renames: Renames, known: Callable[[str], Mapping[str, str]]) -> None:
    """All at once, so that two can change places.

    `known` gives a built-in text's translations by language. They would not be found for its new wording, so the
    file takes them in.
    """
    symbols = _symbols(contents, renames)

    def formula(text: str) -> str:
        return in_formula(text, renames)

    def prose(text: str) -> str:
        return re.sub(r"\$[^$]+\$", lambda found: symbols.get(found[0], found[0]), in_prose(text, renames))

    def settings(entry: Contents, rules: Mapping[str, Rule]) -> None:
        for key, rule in rules.items():
            if isinstance(rule, MeasureRule | PlacesRule | NodesRule | TextRule):
                _change(entry, (key,), prose if isinstance(rule, TextRule) else formula)
            elif isinstance(rule, RowsRule):
                for row in entry.get(key, ()):
                    settings(row, rule.columns)

    for each in list(originals_in(contents)):
        if prose(each.text) != each.text:
            _take_in(contents, each, known(each.text))
            each.holder[each.key] = prose(each.holder[each.key])
    for table in tables_of(contents):
        _change(table, (*_LISTS, "let"), formula)
        for name, kind in structure_kinds(table).items():
            settings(table[name], kind.rules)
        for section, keys in _FORMULAS.items():
            for entry in table.get(section, {}).values():
                _change(entry, keys, formula)
        for id, entry in table.get("figures", {}).items():
            if drawn := FIGURE_KINDS.get((contents.get("figures", {}).get(id, {}) | entry).get("kind", "")):
                settings(entry, drawn.settings)
        # One name may be a given in some schemes, and a step or a `let` in others.
        for section in table.keys() & {"givens", "steps", "let"}:
            table[section] = {renames.get(id, id): entry for id, entry in table[section].items()}
    for entry in contents.get(SECTION, {}).values():
        _change(entry, ("original", *LANGUAGES), prose)


def _take_in(contents: Contents, original: Original, translations: Mapping[str, str]) -> None:
    entries = contents.get(SECTION, {})
    if translations and all(each["original"].strip() != original.text for each in entries.values()):
        id = next(id for id in map(str, count(1)) if id not in entries)
        contents[SECTION] = entries | {
            id: {"place": original.place, "original": original.text, **translations}
        }


def _symbols(contents: Contents, renames: Renames) -> dict[str, str]:
    """As texts print those whose symbol comes from their name."""

    def printed(id: str) -> str:
        return "$" + re.sub(r"\{(\w+)\}", r"\1", symbol_for(id)) + "$"

    entries = contents.get("givens", {}) | contents.get("steps", {})
    return {
        spelling: printed(new)
        for old, new in renames.items()
        if "symbol" not in entries.get(old, {})
        for spelling in (printed(old), f"${symbol_for(old)}$")
    }


def _change(entry: Contents, keys: tuple[str, ...], change: Callable[[str], str]) -> None:
    def changed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: changed(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(changed, value))
        return change(value) if isinstance(value, str) else value

    entry.update({key: changed(entry[key]) for key in keys if key in entry})


def remove(contents: Contents, section: str, id: str) -> None:
    """Formulas and texts that still name it stay, for the loader to point at."""
    for table in tables_of(contents):
        if table.get(section, {}).pop(id, None) is not None and not table[section]:
            del table[section]
    if section == "checks":
        return
    steps = [step for table in tables_of(contents) for step in table.get("steps", {}).values()]
    for entry, key in [(contents, key) for key in _LISTS] + [(step, "symbols") for step in steps]:
        if id in entry.get(key, ()):
            entry[key] = [each for each in entry[key] if each != id]
