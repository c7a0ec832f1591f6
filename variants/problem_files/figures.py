"""Reads a figure's table against the settings that its kind takes."""

import re
from collections.abc import Mapping

from grader.formulas.evaluation import Formula
from grader.formulas.sorts import sort_in
from grader.messages import Refusal, excerpt, located
from grader.problem import Figure, Setting
from grader.units import parse_unit
from variants.problem_files.fields import Fields, is_number
from variants.problem_files.figure_kinds import FIGURE_KINDS
from variants.problem_files.figure_kinds.rules import (
    FlagRule,
    MeasureRule,
    NameListsRule,
    NameRule,
    NamesRule,
    NodesRule,
    PlacesRule,
    RowsRule,
    Rule,
    TextRule,
    WordsRule,
)
from variants.problem_files.images import MAX_BYTES, bitmap_from
from variants.problem_files.scope import Scope
from variants.structures.places import entry_name

MAX_ROWS = 40
MAX_WORDS = 200
_NODE: Mapping[str, Rule] = {"name": NameRule(), **dict.fromkeys("xy", MeasureRule("m", is_place=True))}


def read_figure(table: object, statement_scope: Scope, solution_scope: Scope) -> Figure:
    kind = Fields(table).word("kind", FIGURE_KINDS)
    rules = FIGURE_KINDS[kind].settings
    fields = Fields(table, ("kind", "solution_only", "caption", *rules))
    solution_only = fields.flag("solution_only")
    # A figure in the statement sees only givens, so it cannot give the key away.
    scope = solution_scope if solution_only else statement_scope
    settings = _read_image(fields, scope) if kind == "image" else read_settings(fields, rules, scope, scope)
    return Figure(kind, settings, solution_only, scope.text(fields, "caption", ""))


def _read_image(fields: Fields, scope: Scope) -> dict[str, Setting]:
    fields.required_text("description")
    data = fields.text("data", limit=2 * MAX_BYTES)
    with located("data"):
        bitmap_from(data)
    return {"description": scope.text(fields, "description"), "data": data, "alone": fields.flag("alone")}


def _read_measure(fields: Fields, key: str, unit: str, scope: Scope, readable: Scope) -> Formula:
    if unit and re.fullmatch(r"-?[\d.]*[1-9][\d.]*", text := fields.text(key)):
        raise Refusal(
            "This number needs its unit. Write it like this: {example}", example=f"\"'{text} {unit}'\""
        ).at(key)
    formula = scope.formula(fields, key, sort_in(parse_unit(unit)))
    for name in formula.names:
        if name in scope.sorts and name not in readable.sorts:
            raise Refusal(
                "A position may read only givens, and “{name}” is a step. Write out its formula here.",
                name=name,
            ).at(key)
    return formula


def _checked_name(name: str, key: str) -> str:
    if not re.fullmatch("[A-Za-z0-9]{1,8}", name):
        raise Refusal("Up to 8 Latin letters or digits are needed here.").at(key)
    return name


def _read_names(fields: Fields, key: str, may_be_one: bool) -> str:
    names = (fields.text(key),) if isinstance(fields.value(key), str) else fields.texts(key)
    if len(set(names)) != len(names) or not 2 - may_be_one <= len(names) <= 2:
        raise Refusal('Two different nodes are needed here, as in ["A", "B"].').at(key)
    return " ".join(_checked_name(each, key) for each in names)


def _nodes_as_rows(fields: Fields, key: str) -> list[object]:
    fields.value(key)
    nodes: list[object] = []
    for name, place in fields.table(key).items():
        if not isinstance(place, list) or len(place) != 2:
            raise Refusal('Its x and y are needed here, as in ["0", "h"].').at(f"{key}.{excerpt(name)}")
        nodes.append({"name": name, "x": place[0], "y": place[1]})
    return Fields({key: nodes}).items(key, required=True, limit=MAX_ROWS)


def read_settings(
    fields: Fields, rules: Mapping[str, Rule], scope: Scope, place_scope: Scope
) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    # People leave the quotes off `at = 0` and `turn = 90`.
    fields = Fields({key: str(each) if is_number(each) else each for key, each in fields.raw.items()})

    def rows(key: str, listed: list[object], columns: Mapping[str, Rule]) -> Setting:
        read = []
        for number, row in enumerate(listed, 1):
            with located(entry_name(key, number) if len(listed) > 1 else key):
                read.append(read_settings(Fields(row, columns), columns, scope, place_scope))
        return tuple(read)

    for key, rule in rules.items():
        match rule:
            case MeasureRule(unit, optional, is_place):
                if key in fields.raw or not optional:
                    settings[key] = _read_measure(
                        fields, key, unit, scope, place_scope if is_place else scope
                    )
            case RowsRule(columns, optional):
                settings[key] = rows(key, fields.items(key, required=not optional, limit=MAX_ROWS), columns)
            case PlacesRule():
                places: list[object] = [{"at": each} for each in fields.items(key, limit=MAX_ROWS)]
                settings[key] = rows(key, places, {"at": MeasureRule("m", is_place=True)})
            case WordsRule(words, default):
                chosen = fields.texts(key) if key in fields.raw else default
                settings[key] = " ".join(Fields({key: each}).word(key, words) for each in chosen)
            case NameRule():
                settings[key] = _checked_name(fields.text(key), key)
            case NamesRule(may_be_one):
                settings[key] = _read_names(fields, key, may_be_one)
            case NameListsRule(each, optional):
                lists: list[object] = [{"names": x} for x in fields.items(key, not optional, MAX_ROWS)]
                settings[key] = rows(key, lists, {"names": each})
            case NodesRule():
                settings[key] = rows(key, _nodes_as_rows(fields, key), _NODE)
            case TextRule():
                fields.text(key, "", MAX_WORDS)
                settings[key] = scope.text(fields, key, "")
            case FlagRule():
                settings[key] = fields.flag(key)
            case _:
                settings[key] = fields.word(key, rule, rule[0])
    return settings
