"""The names that a formula or a text may use at one place in a problem file."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from grader.formulas.checking import sort_of
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import Sort, expect
from grader.formulas.tree import Node, names_in, substitute
from grader.messages import Message, Refusal, located
from variants.problem_files.fields import Fields

# +1 where a course sums the torques to the right of a cut, −1 where it sums those to the left.
CUT_SIGN = "cut_sign"
PLACEHOLDER = re.compile(r"(?<!_)\{(\w+)(\.value)?\}")


@dataclass(frozen=True)
class Scope:
    sorts: Mapping[str, Sort]
    aliases: Mapping[str, Node]
    quotable: Collection[str]
    written_names: set[str]  # collects every name that the formulas use, aliases too

    def formula(self, fields: Fields, key: str, wanted: Sort | None) -> Formula:
        text = fields.text(key)
        with located(key):
            written = parse_formula(text)
            self.written_names.update(names_in(written))
            tree = substitute(written, self.aliases)
            found = sort_of(tree, self.sorts)
            if wanted:
                expect(found, wanted)
        return Formula(tree)

    def text(self, fields: Fields, key: str, default: str | None = None) -> str:
        text = fields.text(key, default)
        for match in PLACEHOLDER.finditer(text):
            if match[1] not in self.quotable:
                raise Refusal(Message("“{name}” is not defined here.", name=match[1]).at(key))
        return text
