"""Variants that are nobody else's, for retakes and for students who come after solutions are released."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

from gradebook.records.stored import fingerprint
from grader.messages import Refusal
from grader.solving import Variant
from variants.sampling import draw_variants
from variants.vetting import solved


def unheld_rows(table: Sequence[Variant], held: Collection[object]) -> list[Variant]:
    """`held` are fingerprints, since two labels may have the same numbers."""
    rows = {fingerprint(variant): variant for variant in reversed(table)}
    return [variant for givens, variant in reversed(rows.items()) if givens not in held]


def drawn_beside(table: Sequence[Variant], wanted: int, seed: str, is_combined: bool) -> list[Variant]:
    """Unlike the table's, and numbered on from them. Fewer if the problem's ranges do not give so many."""
    drawn: list[Variant] = []
    with suppress(Refusal):
        drawn = _drawn(table, wanted, seed) if wanted else []
    with suppress(Refusal):
        while len(drawn) < wanted:
            drawn += _drawn([*table, *drawn], 1, seed)
    taken = {variant.label for variant in table}
    prefix = "R" if is_combined else ""  # a digit table may yet give any number to a late student
    labels = (label for number in count(len(table) + 1) if (label := f"{prefix}{number}") not in taken)
    return [replace(variant, label=next(labels)) for variant in drawn]


def _drawn(table: Sequence[Variant], wanted: int, seed: str) -> list[Variant]:
    like = table[0]
    drawn = [
        replace(variant, signs=like.signs, rules=like.rules)
        for variant in draw_variants(like.problem, wanted, seed, table)
    ]
    for variant in drawn:
        solved(variant)
    return drawn
