"""The names that a formula or a text may use at one place in a problem file."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from grader.formulas.checking import sort_of
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import Sort, common_sort, expect, sort_in
from grader.formulas.tree import Node, names_in, substitute, walk
from grader.messages import Refusal, located
from grader.problem import Z
from grader.units import parse_unit
from variants.problem_files.effort import EffortBudget, check_nesting
from variants.problem_files.fields import Fields

_TYPOGRAPHIC = str.maketrans({"−": "-", "–": "-", "—": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">="})
MAX_NODES = 500
MAX_PROSE = 5000
_CHARACTERS_PER_PART = 10
PLACEHOLDER = re.compile(r"(?<!_)\{(\w+)(\.value)?\}")


@dataclass(frozen=True)
class Scope:
    sorts: Mapping[str, Sort]
    aliases: Mapping[str, Node]
    quotable: Collection[str]
    written_names: set[str]  # collects every name that the formulas use, aliases too
    budget: EffortBudget

    def formula(self, fields: Fields, key: str, wanted: Sort | None) -> Formula:
        text = fields.text(key)
        with located(key):
            written = parse_formula(text.translate(_TYPOGRAPHIC))
            self.written_names.update(names_in(written))
            tree = substitute(written, self.aliases)
            if any(islice(walk(tree), MAX_NODES, None)):
                raise Refusal("A formula may have at most {limit} parts.", limit=MAX_NODES)
            self.budget.spend_on(tree)
            found = sort_of(tree, self.sorts)
            check_nesting(tree)
            if wanted:
                expect(found, wanted)
        return Formula(tree, found.dimension)

    def numeric(self, formula: Formula, key: str) -> Formula:
        with located(key):
            common_sort([sort_of(formula.tree, self.sorts)])
        return formula

    def along_member(self) -> "Scope":
        return replace(self, sorts={**self.sorts, Z: sort_in(parse_unit("m"))})

    def text(self, fields: Fields, key: str, default: str | None = None) -> str:
        text = fields.text(key, default, MAX_PROSE)
        self.budget.spend(len(text) // _CHARACTERS_PER_PART)
        for match in PLACEHOLDER.finditer(text):
            if match[1] not in self.quotable:
                raise Refusal("“{name}” is not defined here.", name=match[1]).at(key)
        return text
