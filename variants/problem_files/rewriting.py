"""Writes changed contents back into a file's text, keeping its comments and layout where it can."""

import contextlib
import json
import tomllib
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from variants.problem_files.folding import folded, unfolded
from variants.problem_files.schemes import SECTIONS
from variants.structures import STRUCTURES

Contents = dict[str, Any]


def contents_of(source: str) -> Contents:
    return tomllib.loads(source)


def rewritten(source: str, wanted: Contents) -> str:
    # tomlkit takes seconds to read a booklet's pictures.
    whole = json.dumps(wanted)
    text = _rewritten(folded(source, whole_values=True), json.loads(folded(whole, whole_values=True)))
    return unfolded(text, source + whole)


def _rewritten(source: str, wanted: Contents) -> str:
    present = contents_of(source)
    if _same(present, wanted):
        return source
    # Not every way to lay a file out survives an edit, so the result is read back.
    for edit in (_set_values, _bring_into_line):
        with contextlib.suppress(TOMLKitError, ValueError, KeyError, TypeError):
            document = tomlkit.parse(source)
            edit(document, present, wanted, 0)
            text = document.as_string()
            if _same(contents_of(text), wanted):
                return text
    return written_afresh(wanted)


def written_afresh(contents: Contents) -> str:
    return tomlkit.dumps({key: _item(value, 0) for key, value in contents.items()})


def written_tersely(contents: Contents) -> str:
    """Quickly, for a text that only the loader will read."""
    return "\n".join(f"{key} = {_inline(value)}" for key, value in contents.items())


def _same(one: Contents, other: Contents) -> bool:
    """The order of a section's entries is that of the form, so it counts."""
    return _equal(one, other) and all(
        list(value) == list(other[key]) for key, value in one.items() if isinstance(value, dict)
    )


def _equal(one: object, other: object) -> bool:
    """0 points and 0.0 points mean different things."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_equal(each, other[key]) for key, each in one.items())
    return one == other and (bool(one) or type(one) is type(other))


def _set_values(node: Any, present: Contents, wanted: Contents, depth: int) -> None:
    """The lightest edit, which leaves every table where it is and removes nothing."""
    if present.keys() - wanted.keys():
        raise KeyError
    for key, value in wanted.items():
        if _equal(old := present.get(key), value):
            continue
        if isinstance(old, dict) and isinstance(value, dict):
            _set_values(node[key], old, value, depth + 1)
        else:
            _put(node, key, value, depth)


def _put(node: Any, key: str, value: object, depth: int) -> None:
    is_among_lines = depth == 1 and any(isinstance(x, tomlkit.items.InlineTable) for x in node.values())
    node[key] = _item(value, 2 if is_among_lines else depth)


def _bring_into_line(node: Any, present: Contents, wanted: Contents, depth: int) -> None:
    for key in present.keys() - wanted.keys():
        del node[key]
    for key, value in wanted.items():
        old = present.get(key)
        if _equal(old, value):
            continue
        # Schemes are often dotted keys, which cannot grow into tables.
        if isinstance(old, dict) and isinstance(value, dict) and depth < 2 and key != "schemes":
            _bring_into_line(node[key], old, value, depth + 1)
        else:
            _put(node, key, value, depth)
    if depth == 1 and list(node) != list(wanted):
        for key, entry in [(key, node.pop(key)) for key in wanted]:
            node[key] = entry


def _item(value: object, depth: int) -> Any:
    """Sections and their entries are tables. What lies deeper stands on one line."""
    if isinstance(value, str):
        return tomlkit.string(value, multiline="\n" in value and depth < 3)
    if isinstance(value, Mapping) and depth < 2:
        table = tomlkit.table()
        for key, each in value.items():
            # A scheme's changes to a section get a line each.
            table[key] = (
                _lines(each)
                if depth and key in (*SECTIONS, *STRUCTURES) and isinstance(each, dict)
                else _item(each, depth + 1)
            )
        return table
    if isinstance(value, list) and len(value) > 8 and all(isinstance(each, list) for each in value):
        return tomlkit.value("[\n" + "".join(f"    {_inline(row)},\n" for row in value) + "]")
    return tomlkit.value(_inline(value))


def _lines(entries: Contents) -> Any:
    table = tomlkit.table()
    table.update({key: _item(each, 3) for key, each in entries.items()})
    return table


def _inline(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{tomlkit.key(key).as_string()} = {_inline(each)}" for key, each in value.items())
        return "{ " + ", ".join(pairs) + " }" if value else "{}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return tomlkit.string(value).as_string() if isinstance(value, str) else json.dumps(value)


def as_written(number: float) -> int | float:
    return int(number) if number == int(number) and abs(number) < 1e15 else number
