"""The names that a formula or a text may use at one place in a problem file."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

from grader.asking.pruning import PLACEHOLDER
from grader.formulas.checking import sort_of
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import Sort, common_sort, expect, sort_in
from grader.formulas.tree import Node, Operation, names_in, substitute, walk
from grader.messages import Refusal, excerpt, located
from grader.problem import Z
from grader.tables import Table
from grader.units import Dimension, parse_unit
from variants.problem_files.effort import EffortBudget, check_nesting
from variants.problem_files.fields import Fields
from variants.structures.algebra import words_in

MAX_NODES = 500
MAX_PROSE = 5000
_CHARACTERS_PER_PART = 10


@dataclass(frozen=True)
class Scope:
    sorts: Mapping[str, Sort]
    aliases: Mapping[str, Node]
    quotable: Collection[str]
    written_names: set[str]  # collects every name that the formulas use, aliases too
    budget: EffortBudget
    tables: Mapping[str, Table]
    most_parts: int = MAX_NODES

    def formula(self, fields: Fields, key: str, wanted: Sort | None) -> Formula:
        text = fields.text(key)
        with located(key):
            written = parse_formula(text)
            self.written_names.update(names_in(written))
            tree = substitute(written, self.aliases)
            if any(islice(walk(tree), self.most_parts, None)):
                raise Refusal("A formula may have at most {limit} parts.", limit=self.most_parts)
            self.budget.spend_on(tree)
            try:
                found = sort_of(tree, self.sorts)
            except Refusal as refusal:
                raise self._explained(written, refusal) from None
            check_nesting(tree)
            if wanted:
                expect(found, wanted)
        return Formula(tree, found.dimension)

    def _explained(self, formula: Node, refusal: Refusal) -> Refusal:
        """Names the smallest part of the formula that is at fault."""
        from variants.problem_files.spelling.advice import undefined
        from variants.problem_files.spelling.formulas import written

        for name in names_in(formula):
            if name not in self.sorts and name not in self.aliases:
                return undefined(name, [*self.sorts, *self.aliases])
        for part in reversed([x for x in walk(formula) if x is not formula or isinstance(x, Operation)]):
            try:
                sort_of(substitute(part, self.aliases), self.sorts)
            except Refusal as cause:
                return Refusal("In “{text}”: {fault}", text=excerpt(written(part)), fault=cause.messages[0])
        return refusal

    def numeric(self, formula: Formula, key: str) -> Formula:
        with located(key):
            common_sort([sort_of(formula.tree, self.sorts)])
        return formula

    def along_member(self) -> Self:
        return replace(self, sorts={**self.sorts, Z: sort_in(parse_unit("m"))})

    def text(self, fields: Fields, key: str, default: str | None = None) -> str:
        text = fields.text(key, default, MAX_PROSE)
        self.budget.spend(len(text) // _CHARACTERS_PER_PART)
        for match in PLACEHOLDER.finditer(text):
            if match[1] not in self.quotable:
                from variants.problem_files.spelling.advice import undefined

                raise undefined(match[1], self.quotable).at(key)
        return text


class WrittenScope(Scope):
    """For what a structure writes. Its measures have been checked, and tests check the rest."""

    def formula(self, fields: Fields, key: str, wanted: Sort | None) -> Formula:
        formula = self.compiled(str(fields.value(key)), wanted.dimension if wanted else None)
        self.written_names.update(formula.words)
        return formula

    def numeric(self, formula: Formula, key: str) -> Formula:
        return formula

    def compiled(self, text: str, dimension: Dimension | None = None) -> "_WrittenFormula":
        return _WrittenFormula(text, self.aliases, dimension)


class _WrittenFormula(Formula):
    """Parsed when it is first needed. Most are routes and mistakes, which only a wrong answer needs."""

    def __init__(self, text: str, aliases: Mapping[str, Node], dimension: Dimension | None) -> None:
        self._text, self._aliases, self.dimension = text, aliases, dimension
        self.words = dict.fromkeys(words_in(text))

    @cached_property
    def tree(self) -> Node:  # type: ignore[override]
        return substitute(parse_formula(self._text, is_limited=False), self._aliases)

    @cached_property
    def names(self) -> tuple[str, ...]:
        read = (names_in(self._aliases[word]) if word in self._aliases else (word,) for word in self.words)
        return tuple(dict.fromkeys(name for names in read for name in names))
