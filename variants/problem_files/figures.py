"""Reads a figure's table against the settings that its kind takes."""

from collections.abc import Mapping

from grader.formulas.sorts import sort_in
from grader.messages import located
from grader.problem import Figure, Setting
from grader.units import parse_unit
from variants.problem_files.fields import Fields
from variants.problem_files.figure_kinds import FIGURE_KINDS
from variants.problem_files.figure_kinds.rules import FlagRule, MeasureRule, RowsRule, Rule, TextRule
from variants.problem_files.images import MAX_BYTES, bitmap_from
from variants.problem_files.scope import Scope

MAX_ROWS = 20
MAX_WORDS = 200


def read_figure(table: object, statement_scope: Scope, solution_scope: Scope) -> Figure:
    kind = Fields(table).word("kind", FIGURE_KINDS)
    rules = FIGURE_KINDS[kind].settings
    fields = Fields(table, ("kind", "solution_only", "caption", *rules))
    solution_only = fields.flag("solution_only")
    # A figure in the statement sees only givens, so it cannot give the key away.
    scope = solution_scope if solution_only else statement_scope
    settings = _read_image(fields, scope) if kind == "image" else _read_settings(fields, rules, scope)
    return Figure(kind, settings, solution_only, scope.text(fields, "caption", ""))


def _read_image(fields: Fields, scope: Scope) -> dict[str, Setting]:
    fields.required_text("description")
    data = fields.text("data", limit=2 * MAX_BYTES)
    with located("data"):
        bitmap_from(data)
    return {"description": scope.text(fields, "description"), "data": data}


def _read_settings(fields: Fields, rules: Mapping[str, Rule], scope: Scope) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    for key, rule in rules.items():
        match rule:
            case MeasureRule(unit, optional):
                if key in fields.raw or not optional:
                    settings[key] = scope.formula(fields, key, sort_in(parse_unit(unit)))
            case RowsRule(columns, optional):
                rows = fields.items(key, required=not optional, limit=MAX_ROWS)
                with located(key):
                    settings[key] = tuple(
                        _read_settings(Fields(row, columns), columns, scope) for row in rows
                    )
            case TextRule():
                fields.text(key, "", MAX_WORDS)
                settings[key] = scope.text(fields, key, "")
            case FlagRule():
                settings[key] = fields.flag(key)
            case _:
                settings[key] = fields.word(key, rule, rule[0])
    return settings
