"""Changes to a problem, made in its file's text, so that the file stays the one definition."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

import tomlkit

from grader.messages import Refusal, require_within
from grader.problem import Problem, merged_steps
from grader.quantities import Step
from variants.problem_files.loading import load_problem, trusted_problem
from variants.problem_files.rewriting import Contents, as_written, contents_of, rewritten
from variants.problem_files.steps import MAX_POINTS


@dataclass(frozen=True)
class StepGroup:
    heading: str
    steps: list[Step]
    is_written: bool  # by a structure, so that a variant may lack some of them


def edited(source: str, change: Callable[[Any], None]) -> str:
    """Comments and layout are kept. The result is checked like any file."""
    document = tomlkit.parse(source)
    change(document)
    return load_problem(document.as_string(), trusted_problem(source).id).source


def askable_steps(problem: Problem) -> list[Step]:
    """Each as the scheme has it that gives it the most points."""
    steps: dict[str, Step] = {}
    for layout in problem.layouts:
        askable = {
            id: step
            for id, step in layout.steps.items()
            if step.kind.is_askable and step.label and id not in layout.absorbed
        }
        steps = merged_steps(steps, askable, layout)
        steps |= {id: step for id, step in askable.items() if step.points > steps[id].points}
    return list(steps.values())


def askable_groups(problem: Problem, with_diagrams: bool = True) -> list[StepGroup]:
    """The same steps by heading."""
    headings = {
        step.id: heading
        for layout in reversed(problem.layouts)
        for heading, steps in layout.sections
        for step in steps
    }
    groups: dict[str, list[Step]] = {}
    for step in (each for each in askable_steps(problem) if with_diagrams or not each.kind.diagram):
        groups.setdefault(headings[step.id], []).append(step)
    written = _written_steps(problem)
    return [StepGroup(name, steps, any(x.id in written for x in steps)) for name, steps in groups.items()]


def steps_with_formulas(problem: Problem) -> list[Step]:
    """The askable steps whose formula the file holds. A structure writes its own anew for each shape."""
    contents, written = contents_of(problem.source), _written_steps(problem)
    entries, *of_schemes = (
        each.get("steps", {}) for each in (contents, *contents.get("schemes", {}).values())
    )
    return [
        step
        for step in askable_steps(problem)
        if any(
            "formula" in each.get(step.id, ())
            for each in (entries, *(() if step.id in written else of_schemes))
        )
    ]


def _written_steps(problem: Problem) -> set[str]:
    return {id for layout in problem.layouts for id in layout.written}


def with_points(source: str, points: Mapping[str, float]) -> str:
    problem = trusted_problem(source)
    present = {step.id: step.points for step in askable_steps(problem)}
    changed = {id: value for id, value in points.items() if present.get(id, value) != value}
    if not changed:
        return source
    contents = contents_of(source)
    for id, value in changed.items():
        require_within(value, 0, MAX_POINTS, id)
        _set_points(contents, problem, id, value)
    return load_problem(rewritten(source, contents), problem.id).source


def _set_points(contents: Contents, problem: Problem, id: str, points: float) -> None:
    """The schemes that leave the step unasked, while others ask it, go on doing so."""
    layouts = zip(problem.schemes or (0,), problem.layouts, strict=True)
    present = {number: layout.steps[id].points for number, layout in layouts if id in layout.steps}
    if len({layout.steps[id].unit for layout in problem.layouts if id in layout.steps}) > 1:
        _require_reached(contents, id, present)
    shared = _shared_entry(contents, id, list(present), problem.schemes)
    own = {n: contents.get("schemes", {}).get(str(n), {}).get("steps", {}).get(id, {}) for n in present}
    inheriting = [n for n in present if "points" not in own[n]]
    # Points that are taken away are written as 0.0, not 0, so that they can return to the same places.
    taken_away = [n for n in present if isinstance((shared | own[n]).get("points"), float)]
    asking = [n for n in present if present[n]] or taken_away or inheriting or list(present)
    written = as_written(points) or 0.0
    is_shared = bool(shared.get("points")) or any(n in asking for n in inheriting)
    if is_shared or "points" in shared:
        shared["points"] = written if is_shared else 0
    for n in present:
        if n not in inheriting or (is_shared and n not in asking):
            _scheme_entry(contents, n, id)["points"] = written if n in asking else 0


def _require_reached(contents: Contents, id: str, having: Collection[int]) -> None:
    """An entry has one unit for all the schemes that it reaches."""
    if set(contents.get("steps", {}).get(id, {}).get("schemes", having)) != set(having):
        raise Refusal("This name has different units in different schemes. Give yours another name.").at(id)


def _shared_entry(contents: Contents, id: str, having: list[int], schemes: tuple[int, ...]) -> Contents:
    """A written step has none until it is changed. It must reach just the schemes that have the step."""
    entry: Contents = contents.setdefault("steps", {}).setdefault(id, {})
    if entry and set(entry.get("schemes", having)) >= set(having):
        return entry
    # What it changes for fewer schemes than that stays with those.
    unit = {"unit": entry.pop("unit")} if "unit" in entry else {}  # which a scheme cannot hold
    for number in entry.pop("schemes", ()):
        own = _scheme_entry(contents, number, id)
        own.update(entry | own)
    entry.clear()
    entry.update(unit)
    if len(having) < len(schemes):
        entry["schemes"] = having
    return entry


def _scheme_entry(contents: Contents, number: int, id: str) -> Contents:
    entry: Contents = contents["schemes"][str(number)].setdefault("steps", {}).setdefault(id, {})
    return entry
