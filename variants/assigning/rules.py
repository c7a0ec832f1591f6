"""The rules by which students get their variants."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import count

from grader.messages import Message, Refusal, require_whole
from grader.solving import Variant
from variants.assigning.source_table import SourceTable
from variants.importing.grid import plain_digits
from variants.vetting import solved

USUAL_DIGITS = 2
MAX_DIGITS = 6


class Rule(StrEnum):
    IN_TURN = "in-turn"
    POSITION = "position"
    NAMED = "named"
    LAST_DIGITS = "last-digits"
    DIGIT_COLUMNS = "digit-columns"
    NAME_LETTERS = "name-letters"
    APART = "apart"
    APART_BY_ID = "apart-by-id"
    SHUFFLED = "shuffled"


RULE_NAMES = {
    Rule.IN_TURN: Message("In turn, down the whole roster"),
    Rule.POSITION: Message("By position in the group's list"),
    Rule.NAMED: Message("As named in the roster"),
    Rule.LAST_DIGITS: Message("By the last digits of the student id"),
    Rule.DIGIT_COLUMNS: Message("A digit of the student id for each column"),
    Rule.NAME_LETTERS: Message("A letter of the student's name for each column"),
    Rule.APART: Message("Scheme and row apart"),
    Rule.APART_BY_ID: Message("Scheme and row apart, by the student id"),
    Rule.SHUFFLED: Message("Shuffled"),
}
RULE_NOTES = {
    Rule.IN_TURN: Message(
        "The first student gets the first variant, and so on. Nobody shares while rows last."
    ),
    Rule.POSITION: Message(
        "The 7th student of each group gets variant 7. Past the table's end it starts again."
    ),
    Rule.NAMED: Message("The roster's column “variant” says which."),
    Rule.LAST_DIGITS: Message(
        "With 26 variants, an id that ends in 27 gets variant 1, and 00 counts as 100."
    ),
    Rule.DIGIT_COLUMNS: Message("The booklet says which digit picks the row for each column."),
    Rule.NAME_LETTERS: Message(
        "The variant is called by the letters that were read. Check them against the names."
    ),
    Rule.APART: Message(
        "The code 3B in the roster means row 3 on the second scheme. Without a code, a student gets a free pair."
    ),
    Rule.APART_BY_ID: Message(
        "The last digit picks the scheme, and the one before it the row. 0 counts as 10."
    ),
    Rule.SHUFFLED: Message("In a random order. Nobody shares while rows last."),
}


@dataclass(frozen=True)
class Method:
    rule: Rule = Rule.IN_TURN
    digits: int = USUAL_DIGITS  # how many last digits count
    seed: str = ""  # of the shuffle


@dataclass(frozen=True)
class Candidate:
    """What the rules know of a student."""

    code: str  # empty if they have no id
    number: int = 1  # in their group's list
    named: str = ""  # in the roster
    by_hand: str = ""
    name: str = ""


def rules_for(stock: SourceTable) -> list[Rule]:
    """Those that the table can serve. The first is the default."""
    if stock.places:
        return [Rule.NAME_LETTERS if stock.name_letters else Rule.DIGIT_COLUMNS]
    apart = [Rule.APART, Rule.APART_BY_ID]
    if stock.lacks_schemes:
        return [*apart, Rule.NAMED]
    whole = [Rule.IN_TURN, Rule.POSITION, Rule.NAMED, Rule.LAST_DIGITS, Rule.SHUFFLED]
    return whole + (apart if len(stock.problem.schemes) > 1 else [])


def check_method(stock: SourceTable, method: Method) -> None:
    if method.rule not in rules_for(stock):
        raise Refusal(
            "This table cannot be given out by that rule. It can by these: {rules}.",
            rules=", ".join(rules_for(stock)),
        )
    require_whole(method.digits, 1, MAX_DIGITS, Message("Number of digits"))


def allot(
    stock: SourceTable, method: Method, candidates: Sequence[Candidate], taken: Iterable[str] = ()
) -> list[Variant | Message]:
    """For each candidate a variant that can be solved, or why there is none.

    `taken` has a label for each variant already issued: what is dealt out avoids those.
    """
    check_method(stock, method)
    outcomes = [_determined(stock, method, candidate) for candidate in candidates]
    uses = Counter([*taken, *(each.label for each in outcomes if isinstance(each, Variant))])
    dealt = _least_used(stock, method, uses)
    no_pair = Message("No row of the table can be solved on any scheme.")
    return [outcome or next(dealt, no_pair) for outcome in outcomes]


def _determined(stock: SourceTable, method: Method, candidate: Candidate) -> Variant | Message | None:
    try:
        variant = _by_rule(stock, method, candidate)
    except Refusal as refusal:
        return refusal.messages[0]
    try:
        return variant and solved(variant)[0].variant
    except Refusal as refusal:
        return refusal.messages[0].at(Message("Variant {label}", label=variant and variant.label))


def _by_rule(stock: SourceTable, method: Method, candidate: Candidate) -> Variant | None:
    if candidate.by_hand:
        return stock.named(candidate.by_hand)
    match method.rule:
        case Rule.POSITION:
            return stock.numbered(candidate.number)
        case Rule.NAMED | Rule.APART if candidate.named:
            return stock.named(candidate.named)
        case Rule.NAMED:
            raise Refusal("The roster names no variant for this student.")
        case Rule.LAST_DIGITS:
            return stock.numbered(int(_digits(candidate)[-method.digits :]) or 10**method.digits)
        case Rule.DIGIT_COLUMNS:
            return stock.of_id(_digits(candidate))
        case Rule.NAME_LETTERS:
            # With no roster, a student is known only by what was typed for them.
            return stock.of_name(candidate.name or candidate.code)
        case Rule.APART_BY_ID:
            row, scheme = (int(digit) or 10 for digit in _digits(candidate).zfill(2)[-2:])
            schemes = stock.problem.schemes
            return stock.on_scheme(stock.numbered(row), schemes[(scheme - 1) % len(schemes)])
    return None


def _digits(candidate: Candidate) -> str:
    if not candidate.code or "@" in candidate.code:
        raise Refusal("The rule needs a student id, and this student has none.")
    if digits := re.sub("[^0-9]", "", plain_digits(candidate.code)):
        return digits
    raise Refusal("The student id has no digits.")


def _least_used(stock: SourceTable, method: Method, uses: Counter[str]) -> Iterator[Variant]:
    for level in count():
        is_empty = True
        for variant in _on_offer(stock, method):
            is_empty = False
            if uses[variant.label] <= level:
                uses[variant.label] += 1
                yield variant
        if is_empty:
            return


def _on_offer(stock: SourceTable, method: Method) -> Iterator[Variant]:
    if method.rule is Rule.SHUFFLED:
        # A hash of each label, so that the order of the others stays when a row is added.
        yield from sorted(
            stock.rows, key=lambda row: hashlib.sha256(f"{method.seed}|{row.label}".encode()).digest()
        )
    elif method.rule is Rule.APART:
        for row, scheme in stock.pairs():
            try:
                yield solved(stock.on_scheme(row, scheme))[0].variant
            except Refusal:
                continue
    else:
        yield from stock.rows
