"""Collects the entries that some tasks need, on top of what the author wrote."""

import re
from collections.abc import Callable, Collection, Iterable
from copy import deepcopy
from functools import cache, cached_property
from typing import Any

from grader.messages import Refusal
from grader.problem import Problem
from grader.units import parse_unit
from variants.adapting.used_givens import entries_of, names_read, through_lets
from variants.catalogue import built_in_problem
from variants.problem_files.quantities import symbol_for
from variants.problem_files.rewriting import Contents, contents_of
from variants.structures import structure_kinds

_FORMULAS = ("formula", "routes", "mistakes")


class Plan:
    def __init__(self, problem: Problem, own: Contents, typical: Callable[[str], float | None]) -> None:
        """`own` is the file without its tasks. `typical` gives a step's or a given's usual value, in SI."""
        self.problem, self.own, self.typical = problem, own, typical
        self.kind = kind_in(own) or ""
        self.numbers: list[int | None] = [*problem.schemes] or [None]
        self.entries: dict[str, Any] = {}  # by their paths, such as "steps.W_min" or "beam.ask.initial"
        self.replaced: list[str] = []  # the author's givens that become steps

    @cached_property
    def members(self) -> list[Contents]:
        """The structure, as each scheme has it."""
        schemes = (self.own.get("schemes", {}).get(str(number), {}) for number in self.numbers)
        return [self.own.get(self.kind, {}) | scheme.get(self.kind, {}) for scheme in schemes]

    @cached_property
    def own_steps(self) -> list[tuple[str, Contents]]:
        """Of all schemes."""
        listed = (each for number in self.numbers for each in entries_of(self.own, "steps", number).items())
        return [(id, entry) for id, entry in listed if "formula" in entry]

    def goes_on_from(self, pattern: str) -> bool:
        """Whether one of the author's steps has such a name, or reads one."""
        names = self.names_in(entry["formula"] for _, entry in self.own_steps)
        return any(re.fullmatch(pattern, name) for name in names.union(dict(self.own_steps)))

    def names_in(self, formulas: Iterable[str]) -> set[str]:
        names = set(names_read(list(set(formulas))))
        return names.union(*(through_lets(names, self.own, number) for number in self.numbers))

    def givens_like(self, unit: str, among: Collection[str]) -> list[str]:
        givens = self.own.get("givens", {})
        return [id for id in givens if id in among and _is_like(givens[id], unit)]

    def is_taken(self, id: str) -> bool:
        tables = (self.own, *self.own.get("schemes", {}).values())
        return any(id in each.get(key, ()) for each in tables for key in ("givens", "steps", "let", "tables"))

    def symbol(self, letter: str) -> str:
        """With a subscript if a length, say, has that letter already."""
        used = {each.get("symbol", symbol_for(id)) for id, each in self.own.get("givens", {}).items()}
        return f"{letter}_0" if letter in used else letter

    def given(self, id: str, entry: Contents) -> None:
        """One that the author has already is used as it is."""
        if not self.is_taken(id):
            self.entries[f"givens.{id}"] = entry
        elif not self.givens_like(entry.get("unit", ""), [id]):
            raise _taken(id)

    def step(self, id: str, entry: Contents, is_for_given: bool = False) -> None:
        if is_for_given and id in self.own.get("givens", {}):
            if any(id in each.get("givens", ()) for each in self.own.get("schemes", {}).values()):
                raise Refusal("Some schemes have their own range for “{name}”. Remove those first.", name=id)
            self.replaced.append(id)
        elif self.is_taken(id):
            held = self.own.get("steps", {}).get(id, {})
            if held.get("formula") == entry["formula"] and "schemes" not in held:
                return
            raise _taken(id)
        self.entries[f"steps.{id}"] = entry

    def shared(self, section: str, id: str, entry: Contents) -> None:
        """A table or a mistake."""
        if id not in self.own.get(section, {}):
            self.entries[f"{section}.{id}"] = entry

    def setting(self, key: str, formula: str) -> None:
        if key not in self.own.get(self.kind, {}):
            self.entries[f"{self.kind}.{key}"] = formula

    def asks(self, word: str) -> bool:
        """Whether the author's structure does so already."""
        return any(word in each.get("ask", usual_words(self.kind)) for each in self.members)

    def ask(self, word: str) -> None:
        if not self.asks(word):
            self.entries[f"{self.kind}.ask.{word}"] = word


def kind_in(contents: Contents) -> str | None:
    """The member, or else the section. None unless every scheme has the same."""
    schemes = list(contents.get("schemes", {}).values()) or [{}]
    kinds = {next(reversed(structure_kinds({*contents, *each})), None) for each in schemes}
    return kinds.pop() if len(kinds) == 1 else None


def ask_rule(kind: str) -> Any:
    return structure_kinds([kind])[kind].rules["ask"]


def usual_words(kind: str) -> list[str]:
    return list(ask_rule(kind).default)


def borrowed(problem: str, path: str, *, without: Collection[str] = (), **names: str) -> Contents:
    """A built-in problem's entry, with its translated texts. `names` are replaced in its formulas."""
    section, id = path.split(".")
    entry = deepcopy(_built_in(problem)[section][id])
    return {
        key: _renamed(value, names) if key in _FORMULAS else value
        for key, value in entry.items()
        if key not in ("schemes", "sensible", *without)
    }


@cache
def _built_in(id: str) -> Contents:
    return contents_of(built_in_problem(id).source)


def _renamed(value: Any, names: dict[str, str]) -> Any:
    if isinstance(value, str):
        return re.sub(r"(?<![\w.])\w+", lambda word: names.get(word[0], word[0]), value)
    if isinstance(value, dict):
        return {key: _renamed(each, names) for key, each in value.items()}
    return [_renamed(each, names) for each in value]


def drawn_from(values: list[Any]) -> Contents:
    """The middle one serves a table of variants that has no such column."""
    return {"default": values[len(values) // 2], "choices": values}


def _is_like(given: Contents, unit: str) -> bool:
    return parse_unit(given.get("unit", "")).dimension == parse_unit(unit).dimension


def _taken(id: str) -> Refusal:
    return Refusal("This task needs the name “{name}”, which the problem uses for something else.", name=id)


def done_already() -> Refusal:
    return Refusal("The problem's own steps already deal with this.")
