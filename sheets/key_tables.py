"""A set of variants as two tables: the givens, which can be imported again, and the keys."""

from collections.abc import Sequence

from grader.conventions import Convention
from grader.problem import SCHEME
from grader.quantities import Quantity
from grader.solving import Variant, solve
from sheets.answers import printer_of
from sheets.spreadsheets import Cell, Spreadsheet
from sheets.text import GIVEN_DIGITS, value_text
from sheets.translation import _


def key_tables(variants: Sequence[Variant]) -> list[Spreadsheet]:
    return [givens_table(variants), *(keys_table(variants, *named) for named in _conventions(variants))]


def _conventions(variants: Sequence[Variant]) -> list[tuple[str, int]]:
    """Each table's name, and its convention's position among the accepted ones."""
    if all(len(variant.conventions) == 1 for variant in variants):
        return [(_("Key"), 0)]
    return [(_("Key"), 0), (_("Key, rounded formulas"), 1)]


def listed_givens(variants: Sequence[Variant]) -> list[Quantity]:
    stated = {id for variant in variants for id in variant.givens.keys() - _unshown(variant)}
    return [given for id, given in variants[0].problem.givens.items() if id in stated]


def _unshown(variant: Variant) -> set[str]:
    """A table's row may be yet to be paired with a scheme."""
    if variant.problem.schemes and SCHEME not in variant.givens:
        return set()
    return {id for id, given in variant.layout.givens.items() if given.is_letter}


def asked_steps(variants: Sequence[Variant]) -> list[Quantity]:
    steps = {step.id: step for layout in dict.fromkeys(v.layout for v in variants) for step in layout.asked}
    return [steps[id] for id in variants[0].problem.asked_ids if id in steps]


def givens_table(variants: Sequence[Variant]) -> Spreadsheet:
    givens = listed_givens(variants)
    ids = [*([SCHEME] if variants[0].problem.schemes else []), *(given.id for given in givens)]
    header = ["variant", *ids[: len(ids) - len(givens)], *map(_title, givens)]
    rows = [[variant.label, *(_given(variant, id) for id in ids)] for variant in variants]
    return Spreadsheet(_("Variants"), header, rows)


def keys_table(variants: Sequence[Variant], name: str, position: int) -> Spreadsheet:
    steps = asked_steps(variants)
    rows = []
    for variant in variants:
        key = _key(variant, variant.conventions[: position + 1][-1])
        rows.append([variant.label, *(key.get(step.id) for step in steps)])
    return Spreadsheet(name, ["variant", *map(_title, steps)], rows)


def _key(variant: Variant, convention: Convention) -> dict[str, Cell]:
    key = solve(variant, convention)
    return {step.id: printer_of(step).cell(key.answer(step)) for step in variant.layout.asked}


def _title(quantity: Quantity) -> str:
    return f"{quantity.id}, {quantity.unit.printed}" if quantity.unit.name else quantity.id


def _given(variant: Variant, id: str) -> Cell:
    given = variant.layout.givens.get(id)
    value = variant.givens.get(id, given.default if given else None)
    return "; ".join(value_text(item, GIVEN_DIGITS) for item in value) if isinstance(value, tuple) else value
