"""Options that say who gets which variant: --rule, --digits and --roster."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Any

import click

from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.solving import Variant
from grader.topics import TopicSettings
from twistmark.console import read_file, warn
from twistmark.table_options import correction_options
from variants.assigning.rules import USUAL_DIGITS, Candidate, Method, Rule, allot, rules_for
from variants.assigning.source_table import SourceTable
from variants.importing.corrections import Corrections
from variants.importing.digit_table import LetterCountNeeded
from variants.importing.rosters.reading import list_numbers, read_roster
from variants.importing.variant_table import read_variant_table

_Command = Callable[..., None]
_BY_STUDENT_ALONE = (Rule.LAST_DIGITS, Rule.DIGIT_COLUMNS, Rule.NAME_LETTERS, Rule.APART_BY_ID)


@dataclass(frozen=True)
class Assigning:
    rule: Rule | None
    digits: int | None
    roster: Path | None
    roster_corrections: Corrections

    def stock(
        self, table: Path, problem: Problem, signs: TopicSettings, corrections: Corrections
    ) -> SourceTable:
        content, corrections = read_file(table), replace(corrections, letter_count=self.digits)
        is_apart = self.rule in (Rule.APART, Rule.APART_BY_ID)
        try:
            read = read_variant_table(
                content, str(table), problem, signs, corrections, schemes_apart=is_apart
            )
        except LetterCountNeeded as refusal:
            raise Refusal(*refusal.messages, Message("Give the number with --digits.")) from None
        warn(read.warnings)
        return read.stock

    def listed(self) -> list[tuple[str, Candidate]]:
        """The roster's students, each with their name."""
        if self.roster is None:
            return []
        roster = read_roster(read_file(self.roster), str(self.roster), self.roster_corrections)
        warn(roster.warnings)
        return [
            (entry.name, Candidate(entry.code, number, entry.variant or "", name=entry.name))
            for entry, number in zip(roster.entries, list_numbers(roster.entries), strict=True)
        ]

    def allot(
        self, stock: SourceTable, candidates: Sequence[Candidate], seed: str | None
    ) -> list[Variant | Message]:
        rule = self.rule or rules_for(stock)[0]
        if self.roster is None and rule not in _BY_STUDENT_ALONE:
            raise Refusal("The rule {rule} needs --roster. Or name another with --rule.", rule=rule.value)
        if rule is Rule.SHUFFLED and seed is None:
            raise Refusal("Give --seed with any text, so that the same shuffle can be made again.")
        digits = USUAL_DIGITS if self.digits is None or stock.places else self.digits
        return allot(stock, Method(rule, digits, seed or ""), candidates)


def rule_options(command: _Command) -> _Command:
    """The command gets them as `assigning`."""

    @click.option("--roster", type=Path, metavar="FILE", help="A list of the students who get variants.")
    @click.option("--rule", type=click.Choice([rule.value for rule in Rule]), help="Who gets which variant.")
    @click.option("--digits", type=int, metavar="N", help="How many of the id's last digits the rule uses.")
    @correction_options("roster")
    @wraps(command)
    def assigned(
        roster: Path | None,
        rule: str | None,
        digits: int | None,
        roster_corrections: Corrections,
        **values: Any,
    ) -> None:
        command(
            assigning=Assigning(Rule(rule) if rule else None, digits, roster, roster_corrections), **values
        )

    return assigned
