"""Turns the text of a problem file into a checked problem."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import TypeVar

from grader.formulas.sorts import Sort
from grader.formulas.tree import Name, Negation, Node, Number
from grader.messages import Message, Refusal, excerpt, located
from grader.mistakes import Mistake
from grader.problem import Problem, ResolvedProblem, dependency_order
from grader.topics import COMMON_MISTAKES, DEFAULT_SETTINGS
from variants.problem_files.effort import MAX_FILE_PARTS, MAX_SCHEME_PARTS, EffortBudget, check_marking
from variants.problem_files.fields import Fields, check_slug
from variants.problem_files.figures import read_figure
from variants.problem_files.givens import given_sort, read_given
from variants.problem_files.quantities import check_name
from variants.problem_files.schemes import SECTIONS, as_scheme_makes_it, read_scheme
from variants.problem_files.scope import Scope
from variants.problem_files.steps import (
    is_left_out,
    kind_in,
    read_check,
    read_diagram,
    read_mistake,
    read_step,
    step_sort,
)
from variants.problem_files.syntax import parse_toml

FORMAT = 1
MAX_LENGTH = 400_000
MAX_ENTRIES = 100
MAX_DRAWINGS = 8
_VALUES_PER_PART = 20
_KEYS = (
    *("format", "id", "title", "topic", "summary", "statement", "questions", "conditions", "distinct"),
    *("let", "schemes", "mistakes", *SECTIONS),
)

T = TypeVar("T")
_Signs = tuple[tuple[str, int], ...]  # by the names that formulas read them by


def load_problem(source: str, file_name: str) -> Problem:
    """Checks every scheme, and names the file in a refusal."""
    with located(file_name):
        problem = trusted_problem(source)
        for scheme in problem.schemes or (None,):
            problem.layout(scheme)
        return problem


@lru_cache(maxsize=128)
def trusted_problem(source: str) -> Problem:
    """For a text that has passed `load_problem` before: each scheme is built when first needed."""
    document = _parse(source)
    schemes = {int(number): each for number, each in _read_each(document, "schemes", read_scheme).items()}
    mistakes = COMMON_MISTAKES | _read_each(document, "mistakes", read_mistake)
    spent: dict[int | None, int] = {}

    def build(scheme: Fields, number: int | None, signs: _Signs) -> ResolvedProblem:
        merged = as_scheme_makes_it(document, scheme, number, schemes)
        if signs != DEFAULT_SETTINGS.variables:
            # It differs only by signs, which must not tip an accepted file over a limit.
            return _build_layout(merged, scheme, signs, mistakes, EffortBudget(2 * MAX_SCHEME_PARTS))
        budget = EffortBudget(MAX_SCHEME_PARTS)
        budget.spend_on_entries([merged.raw[section] for section in SECTIONS])
        built = _build_layout(merged, scheme, signs, mistakes, budget)
        check_marking(built, budget)
        with located("backwards"):
            if backwards := built.backwards:
                check_marking(backwards, budget)
        spent[number] = MAX_SCHEME_PARTS - budget.left
        EffortBudget(MAX_FILE_PARTS).spend(sum(list(spent.values())))
        return built

    @cache
    def resolve(scheme: int | None, signs: _Signs) -> ResolvedProblem:
        if scheme is None:
            return build(Fields({}), None, signs)
        with located(Message("scheme {scheme}", scheme=scheme)):
            return build(schemes[scheme], scheme, signs)

    id = document.text("id")
    with located("id"):
        check_slug(id)
    return Problem(
        id=id,
        title=document.required_text("title"),
        topic=document.text("topic", ""),
        summary=document.text("summary", ""),
        source=source,
        givens=_read_each(document, "givens", read_given),
        schemes=tuple(schemes),
        mistakes=mistakes,
        resolve=resolve,
    )


def _parse(source: str) -> Fields:
    if len(source) > MAX_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH)
    table = parse_toml(source)
    if Fields(table).number("format") != FORMAT:
        raise Refusal("This version of Twistmark reads only format = {format}.", format=FORMAT)
    return Fields(table, _KEYS)


def _read_each(document: Fields, section: str, read: Callable[[str, object], T]) -> dict[str, T]:
    tables = document.table(section)
    if len(tables) > MAX_ENTRIES:
        raise Refusal("At most {limit} entries are allowed here.", limit=MAX_ENTRIES).at(section)
    entries = {}
    for id, table in tables.items():
        with located(f"{section}.{excerpt(id)}"):
            entries[id] = read(id, table)
    return entries


def _build_layout(
    document: Fields, scheme: Fields, signs: _Signs, mistakes: Mapping[str, Mistake], budget: EffortBudget
) -> ResolvedProblem:
    givens = _read_each(document, "givens", read_given)
    step_sorts = _read_each(document, "steps", lambda id, table: step_sort(table))
    lets = [scheme.table("let"), document.table("let")]
    if max(map(len, lets)) > MAX_ENTRIES:
        raise Refusal("At most {limit} entries are allowed here.", limit=MAX_ENTRIES).at("let")
    budget.spend(sum(len(given.pool) for given in givens.values()) // _VALUES_PER_PART)
    names = [*givens, *step_sorts, *lets[0], *lets[1]]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise Refusal("The name “{name}” is defined twice.", name=twice)

    given_sorts = {id: given_sort(given) for id, given in givens.items()}
    sorts = given_sorts | {id: sort for id, sort in step_sorts.items() if sort}
    written_names: set[str] = set()
    aliases = _read_aliases(lets, sorts, signs, written_names, budget)
    statement_scope = Scope(given_sorts, aliases, givens, written_names, budget)
    equations = {id for id, table in document.table("steps").items() if not kind_in(table).is_computed}
    scope = Scope(sorts, aliases, {*givens, *step_sorts} - equations, written_names, budget)

    steps = _read_each(document, "steps", lambda id, table: read_step(id, table, scope, mistakes))
    if not any(step.points for step in steps.values()):
        raise Refusal("At least one step must carry points.").at("steps")
    figures = _read_each(document, "figures", lambda id, table: read_figure(table, statement_scope, scope))
    for section in ("figures", "diagrams"):
        if len(document.table(section)) > MAX_DRAWINGS:
            raise Refusal("At most {limit} entries are allowed here.", limit=MAX_DRAWINGS).at(section)
    diagrams = _read_each(document, "diagrams", lambda id, table: read_diagram(id, table, scope, steps))
    checks = _read_each(document, "checks", lambda id, table: read_check(table, scope))
    layout = ResolvedProblem(
        scheme_title=scheme.text("title", ""),
        statement=statement_scope.text(document, "statement"),
        givens=givens,
        steps=steps,
        order=dependency_order(steps.values()),
        figures=tuple(figures.values()),
        diagrams=tuple(diagrams.values()),
        checks=tuple(checks.values()),
        distinct=tuple(id for id in document.texts("distinct") if id in sorts and id in steps),
        variables=frozenset(name for name, _ in signs if name in written_names),
        opposing=frozenset(id for id in steps if Negation(Name(id)) in aliases.values()),
        questions=tuple(filter(None, document.texts("questions"))),
        conditions=statement_scope.text(document, "conditions", ""),
        left_out=tuple(id for id, table in document.table("steps").items() if is_left_out(table, steps[id])),
    )
    _check_alignment(layout)
    return layout


def _read_aliases(
    lets: list[Mapping[str, object]],
    sorts: Mapping[str, Sort],
    signs: _Signs,
    written_names: set[str],
    budget: EffortBudget,
) -> dict[str, Node]:
    """The file's names see the scheme's, and none sees its own table's, so none can refer to itself."""
    aliases: dict[str, Node] = {name: Number(1) if sign > 0 else Negation(Number(1)) for name, sign in signs}
    with located("let"):
        for let in lets:
            scope = Scope(sorts, dict(aliases), (), written_names, budget).along_member()
            for name in let:
                check_name(name)
                aliases[name] = scope.formula(Fields(let), name, None).tree
    return aliases


def _check_alignment(layout: ResolvedProblem) -> None:
    for diagram in layout.diagrams:
        with located(f"diagrams.{diagram.id}"):
            if len(diagram.pieces) != len(
                layout.member.lengths if layout.member else layout.diagrams[0].pieces
            ):
                raise Refusal("A diagram needs one piece for each segment.")
            if not layout.member and any(piece.curve for piece in diagram.pieces):
                raise Refusal("A curve needs a figure with segments, to measure z along.")
