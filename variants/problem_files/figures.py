"""The figures that a problem file may ask for, and the settings of each."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.formulas.sorts import sort_in
from grader.messages import located
from grader.problem import Figure, Setting
from grader.units import parse_unit
from variants.problem_files.fields import Fields
from variants.problem_files.scope import Scope


@dataclass(frozen=True)
class Measure:
    """A formula whose dimension is that of this unit."""

    unit: str


@dataclass(frozen=True)
class Rows:
    """A list of tables with these settings."""

    columns: Mapping[str, "Rule"]


# A tuple lists the words to choose from; the first is the default.
Rule = Measure | Rows | tuple[str, ...]

FIGURE_KINDS: Mapping[str, Mapping[str, Rule]] = {
    "shaft": {
        "fixed": ("left", "right", "both", "none"),
        "segments": Rows({"length": Measure("m")}),
        "torques": Rows({"at": Measure("m"), "value": Measure("N*m")}),
    },
    "stress-section": {"d": Measure("m"), "tau": Measure("Pa"), "torque": Measure("N*m")},
}


def read_figure(table: object, statement_scope: Scope, solution_scope: Scope) -> Figure:
    kind = Fields(table).word("kind", FIGURE_KINDS)
    fields = Fields(table, ("kind", "solution_only", "caption", *FIGURE_KINDS[kind]))
    solution_only = fields.flag("solution_only")
    # A figure in the statement sees only givens, so it cannot give the key away.
    scope = solution_scope if solution_only else statement_scope
    settings = _read_settings(fields, FIGURE_KINDS[kind], scope)
    return Figure(kind, settings, solution_only, scope.text(fields, "caption", ""))


def _read_settings(fields: Fields, rules: Mapping[str, Rule], scope: Scope) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    for key, rule in rules.items():
        if isinstance(rule, Measure):
            settings[key] = scope.formula(fields, key, sort_in(parse_unit(rule.unit)))
        elif isinstance(rule, Rows):
            rows = fields.items(key, required=True)
            with located(key):
                settings[key] = tuple(
                    _read_settings(Fields(row, rule.columns), rule.columns, scope) for row in rows
                )
        else:
            settings[key] = fields.word(key, rule, rule[0])
    return settings
