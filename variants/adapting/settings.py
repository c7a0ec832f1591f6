"""A problem's statements, constants and ranges."""

from dataclasses import dataclass

from grader.problem import Problem
from variants.problem_files.rewriting import Contents, as_written


@dataclass(frozen=True)
class GivenValues:
    default: float | tuple[float, ...] | str | None = None
    span: tuple[float, ...] = ()  # from, to and step
    choices: tuple[float | str, ...] = ()

    @property
    def is_drawn(self) -> bool:
        return bool(self.span or self.choices)


def ranged_by_scheme(problem: Problem) -> set[str]:
    """The givens for which some scheme has a range of its own."""
    layouts = problem.layouts
    return {
        id for each in layouts for id, given in each.givens.items() if given.pool != problem.givens[id].pool
    }


def statements_of(problem: Problem, contents: Contents) -> dict[int, str]:
    tables = {0: contents} | {int(number): table for number, table in contents.get("schemes", {}).items()}
    own = {n: table["statement"] for n, table in tables.items() if isinstance(table.get("statement"), str)}
    # A file without a statement has its structure's.
    lacking = [n for n in problem.schemes or (None,) if n not in own]
    inherited = {0: problem.layout(lacking[0]).statement} if lacking else {}
    return {number: text.strip() for number, text in (inherited | own).items()}


def _drop_schemes_ranges(contents: Contents, id: str) -> None:
    """They would win over the constant."""
    for scheme in contents.get("schemes", {}).values():
        for key in ("range", "choices"):
            scheme.get("givens", {}).get(id, {}).pop(key, None)


def values_of(table: Contents) -> GivenValues:
    default = table.get("default")
    return GivenValues(
        tuple(default) if isinstance(default, list) else default,
        tuple(table["range"][key] for key in ("from", "to", "step")) if "range" in table else (),
        tuple(table.get("choices", ())),
    )


def set_values(contents: Contents, id: str, values: GivenValues) -> None:
    table = contents["givens"][id]
    if values.default is not None and not values.is_drawn:
        _drop_schemes_ranges(contents, id)
    for key in ("default", "range", "choices"):
        table.pop(key, None)
    if isinstance(values.default, tuple):
        table["default"] = [as_written(each) for each in sorted(set(values.default))]
    elif values.default is not None:
        table["default"] = _written(values.default)
    if values.span:
        table["range"] = dict(zip(("from", "to", "step"), map(as_written, values.span), strict=True))
    if values.choices:
        table["choices"] = list(map(_written, values.choices))


def _written(value: float | str) -> float | str:
    return value if isinstance(value, str) else as_written(value)
