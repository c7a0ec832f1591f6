"""Adds a plan's entries to a file, and takes them out again.

The file's table `tasks` records each entry that was added, with a checksum. So what an author wrote, or changed
afterwards, is told from it and never overwritten.
"""

import json
import zlib
from collections.abc import Callable, Collection, Iterator
from copy import deepcopy
from typing import Any

from grader.messages import Message, Refusal
from grader.problem import Problem
from variants.adapting.tasks.bending import plan_bending
from variants.adapting.tasks.plan import Plan, ask_rule, usual_words
from variants.adapting.tasks.sizes import plan_bar, plan_shaft
from variants.adapting.used_givens import confine_givens, entries_of, names_read, used_names
from variants.problem_files.rewriting import Contents
from variants.problem_files.tasks import TASKS, WORDS
from variants.structures import STRUCTURES

Typical = Callable[[str], float | None]
_PLANNERS = {"beam": plan_bending, "frame": plan_bending, "shaft": plan_shaft, "bar": plan_bar}
_BY_TICKS = ("points", "schemes")  # other forms set these as they go


def words_in(contents: Contents) -> list[str]:
    return list(contents.get(TASKS, {}).get("asked", ()))


def without_tasks(contents: Contents) -> Contents:
    """What the author wrote. It need not be a sound file: their steps may go on from a task's."""
    own = deepcopy(contents)
    record = own.pop(TASKS, {})
    for path in record.get("added", ()):
        _remove(own, path)
    for id, given in record.get("replaced", {}).items():
        _put_back(own, id, given)
    return own


def planned(problem: Problem, own: Contents, words: Collection[str], typical: Typical) -> Plan:
    plan = Plan(problem, own, typical)
    if plan.kind in _PLANNERS:
        _PLANNERS[plan.kind](plan, words)
    for word in ask_rule(plan.kind).words if plan.kind else ():
        if word in words:
            plan.ask(word)
    return plan


def with_tasks(
    problem: Problem, before: Contents, words: Collection[str], typical: Typical
) -> tuple[Contents, list[Message]]:
    """With a note on each entry that stays behind."""
    if set(words) == set(words_in(before)):
        return deepcopy(before), []
    plan, after = planned(problem, without_tasks(before), words, typical), deepcopy(before)
    record = after.get(TASKS, {})
    former, replaced = dict(record.get("added", {})), dict(record.get("replaced", {}))
    is_table_ours = former.pop(plan.kind, None) is not None or plan.kind not in before
    added, leaving = {}, [path for path in former if path not in plan.entries]
    for id in plan.replaced:
        if id not in replaced:
            replaced[id] = {"position": list(after["givens"]).index(id), **after["givens"].pop(id)}
            replaced[id].pop("schemes", None)  # they may be renumbered meanwhile
    for path, entry in plan.entries.items():
        held = _entry_at(after, path)
        if path in former and (_is_data(path) or former[path] == _checksum(entry)):
            added[path] = former[path]
        else:
            _require_unchanged(before, path, former)
            kept = {key: held[key] for key in _BY_TICKS if key in held} if isinstance(held, dict) else {}
            _put(after, path, entry | kept if kept else entry)
            added[path] = _checksum(entry)
    for path in (each for each in leaving if not _is_data(each)):
        _require_unchanged(before, path, former)
        _remove(after, path)
    # What the author removed or renamed comes back only if something needs it.
    for path in (each for each in reversed(added) if _entry_at(after, each) is None):
        if path.partition(".")[2] in _names_in_use(after):
            _put(after, path, plan.entries[path])
    _order_steps(
        after, [x.removeprefix("steps.") for x in added if x.startswith("steps.") and _entry_at(after, x)]
    )
    for id in [id for id in replaced if id not in plan.replaced]:
        _put_back(after, id, replaced.pop(id))
    notes = list(_remove_data(after, {path: former[path] for path in leaving if _is_data(path)}, added))
    _require_unread(after, leaving)
    if is_table_ours and after.get(plan.kind):
        added[plan.kind] = ""
    record = {"asked": [each for each in WORDS if each in words], "added": added, "replaced": replaced}
    after[TASKS] = {key: each for key, each in record.items() if each}
    for key in {TASKS, *(path.partition(".")[0] for path in leaving)}:
        if after.get(key) == {} and (key not in STRUCTURES or is_table_ours):
            del after[key]
    confine_givens(before, after)
    return after, notes


def _is_data(path: str) -> bool:
    """Such an entry does no harm by staying."""
    return path.partition(".")[0] in ("givens", "tables", "mistakes")


def _checksum(entry: object) -> str:
    if isinstance(entry, dict):
        entry = {key: each for key, each in entry.items() if key not in _BY_TICKS}
    return f"{zlib.crc32(json.dumps(entry, sort_keys=True).encode()):08x}"


def _in_schemes(contents: Contents, path: str) -> list[Contents]:
    """The schemes' tables that change that entry."""
    section, _, id = path.partition(".")
    tables = (each.get(section, {}) for each in contents.get("schemes", {}).values())
    return [each for each in tables if id in each and section not in STRUCTURES]


def _is_changed(contents: Contents, path: str, checksum: str) -> bool:
    held, id = _entry_at(contents, path), path.partition(".")[2]
    is_varied = any(each[id].keys() - {"points"} for each in _in_schemes(contents, path))
    return is_varied or (held is not None and _checksum(held) != checksum)


def _require_unchanged(contents: Contents, path: str, former: Contents) -> None:
    if path in former and _is_changed(contents, path, former[path]):
        raise Refusal(
            "You changed “{name}”, and this would undo your change. Remove it yourself, or keep the task.",
            name=path.partition(".")[2],
        )


def _names_in_use(contents: Contents) -> set[str]:
    numbers: list[int | None] = [*map(int, contents.get("schemes", ()))] or [None]
    names = {name for number in numbers for name in used_names(contents, number)}
    for number in numbers:
        for section in ("givens", "steps"):
            for entry in entries_of(contents, section, number).values():
                names.update((entry.get("table", ""), *entry.get("mistakes", ())))
    return names


def _remove_data(contents: Contents, leaving: dict[str, str], added: Collection[str]) -> Iterator[Message]:
    for path in sorted(leaving):  # givens before the tables that they read
        id = path.partition(".")[2]
        is_changed = _is_changed(contents, path, leaving[path])
        if f"steps.{id}" in added:
            _require_unchanged(contents, path, leaving)
        elif _entry_at(contents, path) and (is_changed or id in _names_in_use(contents)):
            yield Message("“{name}” stays in the problem, because you changed it or use it.", name=id)
            continue
        _remove(contents, path)


def _require_unread(contents: Contents, leaving: Collection[str]) -> None:
    gone = {path.removeprefix("steps.") for path in leaving if path.startswith("steps.")}
    gone -= contents.get("givens", {}).keys()
    for table in (contents, *contents.get("schemes", {}).values()):
        for id, step in table.get("steps", {}).items():
            if read := gone.intersection(names_read(step)):
                raise Refusal(
                    "Your step “{step}” reads “{name}”. Change it first, or keep the task.",
                    step=id,
                    name=min(read),
                )


def _entry_at(contents: Contents, path: str) -> Any:
    section, _, id = path.partition(".")
    return contents.get(section, {}).get(id)


def _put(contents: Contents, path: str, entry: Any) -> None:
    section, _, id = path.partition(".")
    if id.startswith("ask."):
        contents.setdefault(section, {}).setdefault("ask", usual_words(section))
        for words in _ask_lists(contents, section):
            words += [entry] * (entry not in words)
    else:
        contents.setdefault(section, {})[id] = entry


def _remove(contents: Contents, path: str) -> None:
    section, _, id = path.partition(".")
    if id.startswith("ask.") and section in STRUCTURES:
        for words in _ask_lists(contents, section):
            words[:] = (each for each in words if each != id.removeprefix("ask."))
        if contents.get(section, {}).get("ask") == usual_words(section):
            del contents[section]["ask"]
    elif isinstance(contents.get(section), dict):
        for table in (contents[section], *_in_schemes(contents, path)):
            table.pop(id, None)


def _ask_lists(contents: Contents, kind: str) -> list[list[str]]:
    tables = (each.get(kind, {}) for each in (contents, *contents.get("schemes", {}).values()))
    return [each["ask"] for each in tables if "ask" in each]


def _put_back(contents: Contents, id: str, given: Contents) -> None:
    givens = list(contents.get("givens", {}).items())
    givens.insert(int(given.get("position", 0)), (id, {x: given[x] for x in given if x != "position"}))
    contents["givens"] = dict(givens)


def _order_steps(contents: Contents, ids: list[str]) -> None:
    """The tasks' steps stand together, where the first of them stood."""
    if ids:
        steps = contents["steps"]
        at = next(at for at, id in enumerate(steps) if id in ids)
        others = [id for id in steps if id not in ids]
        contents["steps"] = {id: steps[id] for id in (*others[:at], *ids, *others[at:])}
