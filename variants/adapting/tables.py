"""Putting another table of profiles in the place of a problem's own."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from grader.formulas.evaluation import Formula
from grader.formulas.tree import walk
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.tables import Column, Table
from grader.topics import DEFAULT_SETTINGS
from variants.adapting.schemes import variant_to_draw
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import Contents, contents_of, rewritten
from variants.problem_files.tables import read_table
from variants.steel_tables import steel_table, steel_table_ids


def table_entry(problem: Problem, id: str) -> Contents:
    entry: Contents = contents_of(problem.source)["tables"][id]
    return entry


@lru_cache(maxsize=32)
def needed_columns(problem: Problem, id: str) -> list[str]:
    """Those that the file's own formulas read, and those that its structures' do."""
    table = problem.tables[id]
    holders = {name for each in problem.layouts for name, x in each.quantities.items() if x.table is table}
    read = set(re.findall(rf"\b(?:{'|'.join([id, *holders])})\.(\w+)", problem.source))
    for formula in _written_formulas(problem):
        if not holders.isdisjoint(formula.names):
            read.update(x.name for x in walk(formula.tree) if isinstance(x, Column) and x.table == id)
    return [name for name in table.columns if name in read] or list(table.columns)


def _written_formulas(problem: Problem) -> Iterator[Formula]:
    for scheme in problem.schemes or (None,):
        if problem.layout(scheme).shaped:
            layout = variant_to_draw(problem, scheme or 1, DEFAULT_SETTINGS).layout
            yield from (formula for step in layout.steps.values() for formula in step.formulas)
            yield from (measure for figure in layout.figures for measure in figure.measures)


def built_in_alternatives(problem: Problem, id: str) -> dict[str, str]:
    """The titles of the built-in tables of the same shape that have all the needed columns."""
    shape, needed = problem.tables[id].shape, set(needed_columns(problem, id))
    return {
        name: each["title"]
        for name in steel_table_ids()
        if shape in ("", (each := steel_table(name))["shape"]) and needed <= each["columns"].keys()
    }


def with_table(problem: Problem, id: str, entry: Mapping[str, object]) -> tuple[Problem, list[Message]]:
    """Rows that the file names give way to their like in the new table. The messages tell of that."""
    contents, old, new = contents_of(problem.source), problem.tables[id], read_table(id, entry)
    contents["tables"][id] = dict(entry)
    notes = []
    for name in (name for name, given in problem.givens.items() if given.table is old):
        replaced: dict[str, str] = {}
        for holder in (contents, *contents.get("schemes", {}).values()):
            replaced |= _replace_rows(holder.get("givens", {}).get(name, {}), old, new)
        if pairs := ", ".join(f"{was} → {now}" for was, now in replaced.items() if was != now):
            notes.append(
                Message("The nearest rows of the new table were taken: {rows}.", rows=pairs).at(name)
            )
    return load_problem(rewritten(problem.source, contents), problem.id), notes


def _replace_rows(given: Contents, old: Table, new: Table) -> dict[str, str]:
    names = [*given.get("choices", ()), *([given["default"]] if "default" in given else [])]
    replaced = {name: _like(name, old, new) for name in names}
    if "choices" in given:
        given["choices"] = list(dict.fromkeys(replaced[name] for name in given["choices"]))
    if "default" in given:
        given["default"] = replaced[given["default"]]
    return replaced


def _like(name: str, old: Table, new: Table) -> str:
    """The row of that name, or else the nearest in height and then in the rest. Never a doubtful one."""
    with suppress(Refusal):
        if (same := new.name_at(new.position_of(name))) not in new.doubtful:
            return same
    at = int(old.position_of(name)) - 1

    def distance(index: int) -> tuple[float, float]:
        gaps = {
            id: abs(was - now) / (abs(was) + abs(now))
            for id, column in new.columns.items()
            if id in old.columns and (was := old.columns[id].values[at]) != (now := column.values[index])
        }
        return round(gaps.get("h", 0), 6), math.fsum(gaps.values())

    sound = (index for index, each in enumerate(new.names) if each not in new.doubtful)
    return new.names[min(sound, key=distance)]
