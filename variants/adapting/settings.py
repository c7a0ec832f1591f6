"""A problem's title, statements, constants, ranges and asked steps."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from grader.asking.diagram_steps import diagram_kinds, is_diagram_step
from grader.problem import Diagram, Problem
from grader.quantities import Step
from variants.problem_files.asking import ASKING_KEYS, LETTERS
from variants.problem_files.editing import askable_steps, with_points
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import Contents, as_written, contents_of, rewritten


@dataclass(frozen=True)
class GivenValues:
    default: float | tuple[float, ...] | str | None = None
    span: tuple[float, ...] = ()  # from, to and step
    choices: tuple[float | str, ...] = ()

    @property
    def is_drawn(self) -> bool:
        return bool(self.span or self.choices)


@dataclass(frozen=True)
class ProblemSettings:
    title: str
    statements: Mapping[int, str]  # the file's under 0, and those of schemes that have their own
    givens: Mapping[str, GivenValues]
    asked: Collection[str]
    asking: Mapping[str, Sequence[str]] = field(
        default_factory=dict
    )  # letters and diagrams, by the file's key


def settings_of(problem: Problem) -> ProblemSettings:
    contents = contents_of(problem.source)
    return ProblemSettings(
        problem.title,
        statements_of(problem, contents),
        {id: values_of(table) for id, table in contents.get("givens", {}).items()},
        [step.id for step in own_steps(problem) if step.points],
        {key: contents.get(key, []) for key in ASKING_KEYS},
    )


def own_steps(problem: Problem) -> list[Step]:
    """Those to tick. A diagram's own come and go with its setting."""
    return [step for step in askable_steps(problem) if not step.kind.diagram]


def diagrams_of(problem: Problem) -> list[tuple[Diagram, list[str]]]:
    """Each with the keys that may list it."""
    found: dict[str, tuple[Diagram, list[str]]] = {}
    for layout in problem.layouts:
        for diagram in (*layout.diagrams, *layout.cross_diagrams):
            keys = [key for key, kind in diagram_kinds().items() if kind.can_ask(diagram, layout)]
            found.setdefault(diagram.id, (diagram, keys))
    return list(found.values())


def ranged_by_scheme(problem: Problem) -> set[str]:
    """The givens for which some scheme has a range of its own."""
    layouts = problem.layouts
    return {
        id for each in layouts for id, given in each.givens.items() if given.pool != problem.givens[id].pool
    }


def with_settings(problem: Problem, wanted: ProblemSettings) -> Problem:
    present, contents = settings_of(problem), contents_of(problem.source)
    if wanted.title != present.title:
        contents["title"] = wanted.title
    for number, former in present.statements.items():
        if (text := wanted.statements[number].strip()) != former:
            (contents["schemes"][str(number)] if number else contents)["statement"] = text
    for id, values in wanted.givens.items():
        if values != present.givens[id]:
            set_values(contents, id, values)
    contents = _with_asking(contents, present.asking, wanted.asking)
    changed, offered = load_problem(rewritten(problem.source, contents), problem.id), own_steps(problem)
    points = {step.id: (step.points or 1) if step.id in wanted.asked else 0 for step in offered}
    return load_problem(with_points(changed.source, points), problem.id)


def _with_asking(
    contents: Contents, present: Mapping[str, Sequence[str]], wanted: Mapping[str, Sequence[str]]
) -> Contents:
    for key, ids in wanted.items():
        if set(ids) != set(present[key]):
            contents = {each: value for each, value in contents.items() if each != key}
            # A key that came after a table would belong to that table.
            plain = {each: value for each, value in contents.items() if not isinstance(value, dict)}
            contents = plain | ({key: list(ids)} if ids else {}) | contents
        gone = [(key, [id for id in present[key] if id not in ids])] if key != LETTERS else []
        for table in (contents, *contents.get("schemes", {}).values()):
            for id in [
                id
                for id, step in table.get("steps", {}).items()
                if "formula" not in step and is_diagram_step(id, gone)
            ]:
                del table["steps"][id]
    return contents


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
