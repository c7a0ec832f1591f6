"""Turns the text of a problem file into a checked problem."""

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import TypeVar

from grader.conventions import CutSide
from grader.formulas.sorts import Sort
from grader.formulas.tree import Negation, Node, Number
from grader.messages import Message, Refusal, excerpt, located
from grader.problem import Diagram, Figure, Given, Layout, Problem, dependency_order
from variants.problem_files.fields import Fields
from variants.problem_files.figures import read_figure
from variants.problem_files.quantities import (
    check_name,
    given_sort,
    read_diagram,
    read_given,
    read_step,
    step_sort,
)
from variants.problem_files.scope import CUT_SIGN, Scope

FORMAT = 1
MAX_LENGTH = 100_000
MAX_ENTRIES = 100
_KEYS = ("format", "id", "title", "statement", "givens", "schemes", "steps", "figures", "diagrams")

T = TypeVar("T")


def load_problem(source: str, file_name: str) -> Problem:
    """Checks every scheme, and names the file in a refusal."""
    with located(file_name):
        problem = trusted_problem(source)
        for scheme in problem.schemes or (None,):
            problem.layout(scheme, CutSide.RIGHT)
        return problem


@lru_cache(maxsize=128)
def trusted_problem(source: str) -> Problem:
    """For a text that has passed `load_problem` before: each scheme is built when first needed."""
    document = _parse(source)
    givens = _read_each(document, "givens", read_given)
    schemes = _read_each(document, "schemes", _read_scheme)

    @cache
    def layout(scheme: int | None, cut_side: CutSide) -> Layout:
        if scheme is None:
            return _build_layout(document, givens, {}, cut_side)
        with located(Message("scheme {scheme}", scheme=scheme)):
            return _build_layout(document, givens, schemes[str(scheme)].table("let"), cut_side)

    id = document.text("id")
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]{0,59}", id):
        raise Refusal(Message("Small Latin letters, digits and hyphens are needed here.").at("id"))
    return Problem(id, document.text("title"), source, givens, tuple(map(int, schemes)), layout)


def _parse(source: str) -> Fields:
    if len(source) > MAX_LENGTH:
        raise Refusal(Message("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH))
    try:
        table = tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        raise Refusal(Message("This is not valid TOML: {error}", error=str(error))) from None
    if Fields(table).number("format") != FORMAT:
        raise Refusal(Message("This version of Twistmark reads only format = {format}.", format=FORMAT))
    return Fields(table, _KEYS)


def _read_each(document: Fields, section: str, read: Callable[[str, object], T]) -> dict[str, T]:
    tables = document.table(section)
    if len(tables) > MAX_ENTRIES:
        raise Refusal(Message("At most {limit} entries are allowed here.", limit=MAX_ENTRIES).at(section))
    entries = {}
    for id, table in tables.items():
        with located(f"{section}.{excerpt(id)}"):
            entries[id] = read(id, table)
    return entries


def _read_scheme(number: str, table: object) -> Fields:
    if not re.fullmatch(r"[1-9][0-9]{0,3}", number):
        raise Refusal(Message("A scheme is named by a whole number, from 1."))
    return Fields(table, ("let",))


def _build_layout(
    document: Fields, givens: Mapping[str, Given], let: Mapping[str, object], cut_side: CutSide
) -> Layout:
    step_sorts = _read_each(document, "steps", lambda id, table: step_sort(table))
    names = [*givens, *step_sorts, *let]
    for name in names:
        if names.count(name) > 1:
            raise Refusal(Message("The name “{name}” is defined twice.", name=name))

    given_sorts = {id: given_sort(given) for id, given in givens.items()}
    sorts = given_sorts | {id: sort for id, sort in step_sorts.items() if sort}
    aliases = _read_aliases(let, sorts, cut_side)
    written_names: set[str] = set()
    statement_scope = Scope(given_sorts, aliases, givens, written_names)
    scope = Scope(sorts, aliases, {*givens, *step_sorts}, written_names)

    steps = _read_each(document, "steps", lambda id, table: read_step(id, table, scope))
    if not any(step.points for step in steps.values()):
        raise Refusal(Message("At least one step must carry points.").at("steps"))
    figures = _read_each(document, "figures", lambda id, table: read_figure(table, statement_scope, scope))
    diagrams = _read_each(document, "diagrams", lambda id, table: read_diagram(id, table, scope, steps))
    _check_alignment(diagrams, list(figures.values()))
    return Layout(
        statement=statement_scope.text(document, "statement"),
        givens=givens,
        steps=steps,
        order=dependency_order(steps.values()),
        figures=tuple(figures.values()),
        diagrams=tuple(diagrams.values()),
        has_signed_torques=CUT_SIGN in written_names,
    )


def _read_aliases(let: Mapping[str, object], sorts: Mapping[str, Sort], cut_side: CutSide) -> dict[str, Node]:
    sign: Node = Number(1) if cut_side is CutSide.RIGHT else Negation(Number(1))
    # Aliases do not see each other, so substitution cannot multiply without bound.
    scope = Scope(sorts, {}, (), set())
    aliases: dict[str, Node] = {CUT_SIGN: sign}
    with located("let"):
        for name in let:
            check_name(name)
            aliases[name] = scope.formula(Fields(let), name, None).tree
    return aliases


def _check_alignment(diagrams: Mapping[str, Diagram], figures: list[Figure]) -> None:
    segments = next((figure.settings["segments"] for figure in figures if figure.kind == "shaft"), ())
    for id, diagram in diagrams.items():
        if not isinstance(segments, tuple) or len(diagram.pieces) != len(segments):
            cause = Message("A diagram needs a shaft figure, and one piece for each of its segments.")
            raise Refusal(cause.at(f"diagrams.{id}"))
