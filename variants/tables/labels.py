"""The labels of variants, however a spreadsheet has written them."""

import re

from variants.tables.grid import plain_digits


def label_key(label: str) -> str:
    """Variant 07 is variant 7, as is the 7.0 that a spreadsheet may write."""
    plain = plain_label(label)
    return plain.lstrip("0") or "0" if plain.isdigit() else plain.casefold()


def plain_label(label: str) -> str:
    label = plain_digits(label)
    if re.fullmatch(r"[0-9]([.,][0-9]+)?E\+0[0-3]", label):
        return f"{float(label.replace(',', '.')):g}"
    return re.sub(r"^([0-9]+)[.,]0*$", r"\1", label)
