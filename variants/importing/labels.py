"""Labels of variants and dates, however a spreadsheet has written them."""

import re

from variants.importing.grid import plain_digits

_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|thg ?\\d+"
_DATE = re.compile(
    rf"\d\d?[-. /]({_MONTHS})\w*\.?([-. /]\d+)?|({_MONTHS})\w*[-. /]\d+|(\d+年)?\d\d?月(\d\d?日)?"
    r"|(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](19|20)?\d\d)([ T][\d:]+)?",
    re.IGNORECASE,
)


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def label_key(label: str) -> str:
    """Variant 07 is variant 7, as is the 7.0 that a spreadsheet may write."""
    plain = plain_label(label)
    return plain.lstrip("0") or "0" if plain.isdigit() else plain.casefold()


def plain_label(label: str) -> str:
    label = plain_digits(label)
    if re.fullmatch(r"[0-9]([.,][0-9]+)?E\+0[0-3]", label):
        return f"{float(label.replace(',', '.')):g}"
    return re.sub(r"^([0-9]+)[.,]0*$", r"\1", label)
