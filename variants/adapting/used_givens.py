"""Keeps each scheme to the givens that it uses, so that no student or table is asked for another."""

import re
from collections.abc import Iterator

from grader.asking.pruning import PLACEHOLDER
from variants.problem_files.rewriting import Contents
from variants.problem_files.schemes import SECTIONS
from variants.structures import STRUCTURES
from variants.structures.algebra import words_in

# Keys whose texts are read by people, and name a given only as {a} or $a$.
_PROSE = {"statement", "conditions", "explanation", "caption", "description", "text"}
_NOT_FORMULAS = {
    *(
        "label",
        "symbol",
        "unit",
        "heading",
        "message",
        "kind",
        "shape",
        "data",
        "options",
        "reasons",
        "right",
    ),
    *("name", "node", "member", "members", "ask", "fixed", "gravity", "sign_group", "table", "side", "along"),
}


def confine_givens(before: Contents, after: Contents) -> None:
    """Only where a use has come or gone: an author may have stated a given that nothing reads."""
    numbers = [int(number) for number in after.get("schemes", {})]
    used = {number: used_names(after, number) for number in numbers}
    former = {int(number): used_names(before, int(number)) for number in before.get("schemes", {})}
    for id, entry in after.get("givens", {}).items():
        if not any(id in names for names in used.values()):
            continue
        old = before.get("givens", {}).get(id)
        is_settled = old is not None and any(id in names for names in former.values())
        idle = [n for n in old.get("schemes", former) if id not in former.get(n, (id,))] if is_settled else []
        # A scheme that read the name without the given has a step or a `let` of that name.
        apart = [n for n in former if id in former[n] and n not in old.get("schemes", former)] if old else []
        having = [n for n in numbers if (id in used[n] and n not in apart) or n in idle]
        if having != entry.get("schemes", numbers):
            set_schemes(entry, having, numbers)


def set_schemes(entry: Contents, having: list[int], numbers: list[int]) -> None:
    entry.pop("schemes", None)
    if set(having) != set(numbers):
        entry["schemes"] = sorted(having)


def used_names(contents: Contents, number: int | None) -> set[str]:
    """All that a scheme's formulas and texts read, also through `let`."""
    scheme = contents.get("schemes", {}).get(str(number), {})
    parts = {key: scheme.get(key, contents.get(key, "")) for key in ("statement", "conditions")}
    parts |= {key: contents.get(key, {}) | scheme.get(key, {}) for key in STRUCTURES}
    for section in SECTIONS[1:]:
        parts[section] = list(entries_of(contents, section, number).values())
    return through_lets(set(names_read(parts)), contents, number)


def entries_of(contents: Contents, section: str, number: int | None) -> Contents:
    """Those that a scheme has, with its own changes."""
    shared, own = contents.get(section, {}), contents.get("schemes", {}).get(str(number), {}).get(section, {})
    merged = {id: shared.get(id, {}) | own.get(id, {}) for id in shared | own}
    return {id: entry for id, entry in merged.items() if number in entry.get("schemes", (number,))}


def through_lets(names: set[str], contents: Contents, number: int | None) -> set[str]:
    for table in (contents, contents.get("schemes", {}).get(str(number), {})):
        names = names.union(*(names_read(text) for id, text in table.get("let", {}).items() if id in names))
    return names


def names_read(value: object, key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for inner, each in value.items():
            if key in ("mistakes", "nodes") or inner not in _NOT_FORMULAS:
                yield from names_read(each, "" if key in ("mistakes", "nodes") else inner)
    elif isinstance(value, list):
        yield from (name for each in value for name in names_read(each, key))
    elif isinstance(value, str) and key in _PROSE:
        yield from (match[1] for match in PLACEHOLDER.finditer(value))
        yield from re.findall(r"\$(\w+)\$", value)
    elif isinstance(value, str):
        yield from (word.partition(".")[0] for word in words_in(value))
