"""Changes to a problem, made in its file's text, so that the file stays the one definition."""

from collections.abc import Callable, Mapping
from typing import Any

import tomlkit

from grader.messages import require_within
from grader.problem import Problem, Step
from variants.problem_files.loading import load_problem, trusted_problem
from variants.problem_files.rewriting import as_written
from variants.problem_files.steps import MAX_POINTS


def edited(source: str, change: Callable[[Any], None]) -> str:
    """Comments and layout are kept. The result is checked like any file."""
    document = tomlkit.parse(source)
    change(document)
    return load_problem(document.as_string(), trusted_problem(source).id).source


def askable_steps(problem: Problem) -> list[Step]:
    steps: dict[str, Step] = {}
    for layout in problem.layouts:
        for id, step in layout.steps.items():
            if step.kind.is_askable and step.label and (id not in steps or step.points > steps[id].points):
                steps[id] = step
    return list(steps.values())


def with_points(source: str, points: Mapping[str, float]) -> str:
    present = {step.id: step.points for step in askable_steps(trusted_problem(source))}
    changed = {id: value for id, value in points.items() if present.get(id, value) != value}
    for id, value in changed.items():
        require_within(value, 0, MAX_POINTS, id)

    def change(document: Any) -> None:
        for id, value in changed.items():
            shared = document["steps"][id]
            own = [scheme.get("steps", {}).get(id, {}) for scheme in document.get("schemes", {}).values()]
            stating = [shared, *(each for each in own if "points" in each)]
            # The schemes that leave the step unasked, while others ask it, go on doing so.
            asking = [each for each in stating if each.get("points", 1)]
            # Points that are taken away here are written as 0.0, not 0, so that they can return to the same places.
            asking = asking or [each for each in stating if isinstance(each["points"], float)] or [shared]
            for table in stating:
                table["points"] = (as_written(value) or 0.0) if any(table is each for each in asking) else 0

    return edited(source, change) if changed else source
