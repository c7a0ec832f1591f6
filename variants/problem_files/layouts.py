"""Reads a problem file as one scheme and one choice of course settings make it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from grader.answers import Kind
from grader.formulas.sorts import Sort
from grader.formulas.tree import Name, Negation, Node, Number
from grader.messages import Refusal, located
from grader.mistakes import Mistake
from grader.problem import ResolvedProblem, dependency_order
from grader.quantities import Given, Step
from grader.tables import Table
from grader.topics import SIGN_RULES, TopicSettings
from variants.problem_files.asking import asked_outline, read_asking
from variants.problem_files.effort import MAX_SCHEME_PARTS, EffortBudget
from variants.problem_files.fields import MAX_ENTRIES, Fields, read_each
from variants.problem_files.figures import read_figure
from variants.problem_files.givens import given_sort, read_given
from variants.problem_files.quantities import check_name, symbol_for, table_in
from variants.problem_files.scope import Scope, WrittenScope
from variants.problem_files.steps import (
    completed,
    is_function,
    is_left_out,
    read_check,
    read_diagram,
    read_step,
    step_sort,
)
from variants.problem_files.structures import Described, Shapes, without_changes
from variants.problem_files.tables import lookups
from variants.problem_files.tasks import with_passages, with_unasked
from variants.structures import structure_kinds
from variants.structures.structure import Surroundings
from variants.structures.writing import Entry

MAX_DRAWINGS = 8
MAX_MEASURE_PARTS = 60  # a structure writes each measure many times over
_VALUES_PER_PART = 20


def read_layout(
    document: Fields,
    scheme: Fields,
    signs: TopicSettings,
    mistakes: Mapping[str, Mistake],
    tables: Mapping[str, Table],
    kept: Mapping[str, Entry],
    budget: EffortBudget,
) -> ResolvedProblem:
    document = Fields(
        {**document.raw, "steps": read_each(document, "steps", lambda id, table: completed(table))}
    )
    asking, document = read_asking(document)
    givens = read_each(document, "givens", partial(read_given, tables=tables))
    budget.spend(sum(len(given.pool) for given in givens.values()) // _VALUES_PER_PART)
    step_sorts = read_each(document, "steps", lambda id, table: step_sort(table))
    rows = _row_holders(document, givens, tables)
    lets = [scheme.table("let"), document.table("let")]
    if max(map(len, lets)) > MAX_ENTRIES:
        raise Refusal("At most {limit} entries are allowed here.", limit=MAX_ENTRIES).at("let")
    fixed = {name: Number(1) if sign > 0 else Negation(Number(1)) for name, sign in signs.variables}
    given_sorts = {id: given_sort(given) for id, given in givens.items()}
    functions = {id: table for id, table in document.table("steps").items() if is_function(table)}
    sorts = given_sorts | {id: sort for id, sort in step_sorts.items() if sort and id not in functions}
    scope = Scope(sorts, {**fixed, **dict(lookups(tables, rows))}, givens, set(), budget, tables)

    described, around = _read_structures(document, scope, lets, givens, rows)
    stamp = [lets, around, [each for each in signs.variables if each[0] in scope.written_names]]
    written: dict[str, Sort] = {id: sort for each in described for id, sort in each.sorts.items()}
    document, asking = with_unasked(document, described), with_passages(asking, document, described)
    own = without_changes(document, described)
    names = [*givens, *own.table("steps"), *written, *tables, *lets[0], *lets[1]]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        if twice in written:
            raise Refusal(
                "The structure writes a step named “{name}”. Give yours another name; "
                "its “symbol” can stay the same.",
                name=twice,
            )
        raise Refusal("The name “{name}” is defined twice.", name=twice)

    scope = _with_lets(replace(scope, sorts=sorts | written), lets)
    statement_scope = replace(scope, sorts=given_sorts)
    scope = replace(scope, quotable={*givens, *step_sorts, *written} - functions.keys())

    def read_own_step(id: str, table: object) -> Step:
        """A function of z may read the others on its stretch."""
        over = Fields(table).raw.get("over")
        beside = {
            x: sort
            for x in functions
            if over and functions[x].get("over") == over and (sort := step_sorts[x])
        }
        step = read_step(id, table, replace(scope, sorts={**scope.sorts, **beside}), mistakes)
        if read := [name for each in step.over for name in each.names if name not in givens]:
            raise Refusal(
                "A position may read only givens, and “{name}” is a step. Write out its formula here.",
                name=read[0],
            ).at("over")
        return step

    try:
        steps = read_each(own, "steps", read_own_step)
        dependency_order(
            replace(step, kind=Kind()) for step in steps.values() if step.over
        )  # refuses a circle
    except Refusal:
        _require_asked_for(described, scope.written_names - set(names))
        raise
    figures = read_each(
        own, "figures", lambda id, table: read_figure(table, statement_scope, scope), MAX_DRAWINGS
    )
    ordinates = {*steps, *written}
    diagrams = read_each(
        own, "diagrams", lambda id, table: read_diagram(id, table, scope, ordinates), MAX_DRAWINGS
    )
    checks = read_each(own, "checks", lambda id, table: read_check(table, scope))
    dropped = [id for id, table in document.table("steps").items() if is_left_out(table, id in written)]
    layout = ResolvedProblem(
        scheme_title=scheme.text("title", ""),
        statement=statement_scope.text(
            own, "statement", described[-1].structure.statement if described else None
        ),
        givens=givens,
        steps=steps,
        order=dependency_order(steps.values()),
        figures=tuple(figures.values()),
        diagrams=tuple(each for each in diagrams.values() if not each.across),
        cross_diagrams=tuple(each for each in diagrams.values() if each.across),
        asking=asking,
        checks=tuple(checks.values()),
        distinct=tuple(id for id in own.texts("distinct") if id in scope.sorts and id not in givens),
        variables=frozenset(name for name in fixed if name in scope.written_names),
        sign_rules=_sign_rules(own, described, scope),
        opposing=frozenset(id for id in steps if Negation(Name(id)) in scope.aliases.values()),
        questions=tuple(filter(None, own.texts("questions"))),
        conditions=statement_scope.text(own, "conditions", ""),
        # A structure's own statement asks for no step by name.
        left_out=tuple(dropped) if "statement" in own.raw else (),
        dropped=frozenset(dropped),
    )
    if described:
        outline = Shapes(layout, document, described, scope, mistakes, signs, stamp, kept).outline
    else:
        layout.require_sound()
        outline = layout.in_notation(signs)
    return asked_outline(outline, _has_idle_steps(document, steps))


def names_defined(document: Fields, scheme: Fields, tables: Mapping[str, Table]) -> set[str]:
    """The tables' columns, and the steps that structures write. No formula is checked."""
    givens = read_each(document, "givens", partial(read_given, tables=tables))
    rows = _row_holders(document, givens, tables)
    columns = dict(lookups(tables, rows))
    sorts = {id: given_sort(given) for id, given in givens.items()}
    scope = WrittenScope(sorts, columns, givens, set(), EffortBudget(MAX_SCHEME_PARTS), tables)
    described, _ = _read_structures(
        document, scope, [scheme.table("let"), document.table("let")], givens, rows
    )
    return {*columns, *(id for each in described for id in each.questions)}


def _has_idle_steps(document: Fields, own: Mapping[str, Step]) -> bool:
    """Whether the file gives no points to a step that none of its others reads."""
    read = {name for step in own.values() for name in step.formula.names}
    return any(table.get("points") == 0 and id not in read for id, table in document.table("steps").items())


def _require_asked_for(described: list[Described], unknown: set[str]) -> None:
    for each in described:
        for name in sorted(unknown & each.structure.on_request.keys()):
            raise Refusal(
                'To read “{name}”, add "{word}" to the list “ask”.',
                name=name,
                word=each.structure.on_request[name],
            ).at(each.name)


def _row_holders(
    document: Fields, givens: Mapping[str, Given], tables: Mapping[str, Table]
) -> dict[str, Table]:
    held = read_each(document, "steps", lambda id, table: table_in(Fields(table), tables))
    return {
        id: table for id, table in (held | {id: each.table for id, each in givens.items()}).items() if table
    }


def _with_lets(scope: Scope, lets: list[Mapping[str, object]]) -> Scope:
    """The file's names see the scheme's, and none sees its own table's, so none can refer to itself."""
    with located("let"):
        for let in lets:
            aliases: dict[str, Node] = {}
            for name in let:
                check_name(name)
                Fields(let).text(name)
                aliases[name] = scope.along_member().formula(Fields(let), name, None).tree
            scope = replace(scope, aliases={**scope.aliases, **aliases})
    return scope


def _read_structures(
    document: Fields,
    scope: Scope,
    lets: list[Mapping[str, object]],
    givens: Mapping[str, Given],
    rows: Mapping[str, Table],
) -> tuple[list[Described], object]:
    """With what they may rest on, besides their own tables."""
    names = list(structure_kinds(document.raw))
    if not names:
        return [], None
    # A name in `let` may read a written step, so it is checked only once those are known.
    unchecked = _with_lets(WrittenScope(**vars(scope)), lets)
    own = {id: table for id, table in document.table("steps").items() if "formula" in table}
    symbols = {id: str(table.get("symbol", symbol_for(id))) for id, table in own.items()}
    around = Surroundings(givens, symbols, rows, WrittenScope(**vars(unchecked)).compiled)
    scope = replace(scope, aliases=unchecked.aliases, most_parts=MAX_MEASURE_PARTS)
    place_scope = replace(scope, sorts={id: scope.sorts[id] for id in givens})
    described: list[Described] = []
    for name in names:
        if described and described[-1].structure.is_member:
            raise Refusal(
                "A problem has one member at most, and this one has “{name}”.", name=described[-1].name
            ).at(name)
        described.append(Described(name, document, (scope, place_scope), around))
        scope = replace(scope, sorts={**scope.sorts, **described[-1].sorts})
    read = sorted(scope.written_names)
    return described, [(name, symbols.get(name), name in rows and rows[name].shape) for name in read]


def _sign_rules(document: Fields, described: list[Described], scope: Scope) -> tuple[str, ...]:
    named = {Fields({"sign_rules": id}).word("sign_rules", SIGN_RULES) for id in document.texts("sign_rules")}
    named.update(id for each in described for id in each.structure.sign_rules)
    # Rules may share a setting. A variable that is read brings the first of them, unless one is told already.
    for id, rule in SIGN_RULES.items():
        told = {each.variable for other in named for each in SIGN_RULES[other].settings}
        if any(each.variable in scope.written_names - told for each in rule.settings):
            named.add(id)
    return tuple(id for id in SIGN_RULES if id in named)
