"""Text with mathematical symbols in it, as runs that pages, figures and PDFs can all set."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from itertools import pairwise
from typing import Literal

from grader.asking.pruning import PLACEHOLDER
from grader.formulas.evaluation import Values, as_number
from grader.formulas.tree import Value
from grader.formulas.unit_systems import counts_turns
from grader.quantities import Given, Quantity, Step
from grader.units import Unit
from sheets.answers import printer_of
from sheets.symbols import textbook_symbol
from sheets.translation import (
    SUBSCRIPT,
    _,
    current_language,
    format_number,
    list_separator,
    pgettext,
    translated,
    translated_unit,
)

GIVEN_DIGITS = 10
RESULT_DIGITS = 4
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_CYRILLIC = "\u0400"  # from here on, letters are words' and stand upright
_UNIT_WITH_SLASH = re.compile(r"(?<=\d\u00a0)[\w·]{1,6}/\w{1,4}")  # a browser would break the line in it


@dataclass(frozen=True)
class Run:
    text: str
    face: Literal["text", "upright", "italic"] = "text"  # the last two are mathematics
    subscript: bool = False


Text = tuple[Run, ...]


def plain(text: str) -> Text:
    return (Run(text),) if text else ()


def symbol(notation: str) -> Text:
    """τ_max or T_{1,2}: single letters are italic, and _ opens a subscript."""
    return _symbol(notation, current_language())


@lru_cache(maxsize=1024)
def _symbol(notation: str, _language: str) -> Text:
    runs = []
    for braced, bare, letters, other in re.findall(r"_\{([^}]*)\}|_([^\W_]+)|([^\W\d_]+)|(.)", notation):
        text = braced or bare or letters or other
        if braced or bare:
            text = re.sub("[a-z]{2,}", lambda word: pgettext(SUBSCRIPT, word[0]), text)
        is_variable = text.isalpha() and len(text) <= (2 if letters else 1) and text < _CYRILLIC
        runs.append(Run(text, "italic" if is_variable else "upright", subscript=bool(braced or bare)))
    return tuple(runs)


def symbol_of(quantity: Quantity) -> Text:
    return symbol(textbook_symbol(quantity))


def with_symbols(text: str) -> Text:
    """What stands between dollar signs is set as symbols."""
    parts = re.split(r"\$([^$]+)\$", text)
    return tuple(run for index, part in enumerate(parts) for run in (symbol if index % 2 else plain)(part))


def label_of(quantity: Quantity) -> Text:
    return with_symbols(translated(quantity.label))


def unit_text(unit: Unit) -> str:
    return translated_unit(unit.printed)


def value_text(value: Value | str, digits: int = RESULT_DIGITS) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, tuple):
        return list_separator().join(format_number(item, digits) for item in value)
    return format_number(value, digits)


def digits_for(quantity: Quantity) -> int:
    return GIVEN_DIGITS if isinstance(quantity, Given) else RESULT_DIGITS


def amount(quantity: Quantity, si_value: Value) -> str:
    if quantity.is_letter:
        return as_line(symbol_of(quantity)) or quantity.id
    if isinstance(quantity, Step):
        return printer_of(quantity).amount(si_value)
    if quantity.table:
        return quantity.table.name_at(as_number(si_value))
    return with_unit(quantity, si_value)


def with_unit(quantity: Quantity, si_value: Value) -> str:
    """1.6 kN·m"""
    gap = "" if quantity.unit.name in ("", "deg", "%") else "\u00a0"
    return value_text(quantity.from_si(si_value), digits_for(quantity)) + gap + unit_text(quantity.unit)


def pool_text(given: Given) -> str:
    """What a random variant draws the given from, or else its default."""
    pool = tuple(each for each in given.pool if not isinstance(each, str))
    if given.table:
        if given.pool == given.table.names:
            return translated(given.table.title) or f"{given.pool[0]} … {given.pool[-1]}"
        return list_separator().join(map(str, given.pool)) or str(given.default)
    if len(pool) > 4 and len({round(b - a, 9) for a, b in pairwise(pool)}) == 1:
        return _("{low} to {high}, by {step}", low=pool[0], high=pool[-1], step=round(pool[1] - pool[0], 9))
    values = pool or given.default
    return "" if values is None else value_text(values, GIVEN_DIGITS)


def equation(quantity: Quantity, si_value: Value) -> Text:
    """M₁ = 1.6 kN·m"""
    if quantity.is_letter:
        unit = f"\u00a0({unit_text(quantity.unit)})" if counts_turns(quantity.unit) else ""
        return (symbol_of(quantity) or plain(quantity.id)) + plain(unit)
    equals = "\u00a0=\u00a0" if quantity.symbol else ""
    return symbol_of(quantity) + plain(equals + amount(quantity, si_value))


def prose(template: str, quantities: Mapping[str, Quantity], values: Values) -> Text:
    """A problem's text, with {name} as an equation and {name.value} as an amount."""
    text = translated(template)
    runs: Text = ()
    position = 0
    for match in PLACEHOLDER.finditer(text):
        quantity, value = quantities[match[1]], values[match[1]]
        runs += with_symbols(text[position : match.start()])
        runs += (
            plain(amount(quantity, value))
            if match[2] and not quantity.is_letter
            else equation(quantity, value)
        )
        position = match.end()
    return runs + with_symbols(text[position:])


def paragraphs(text: Text) -> list[Text]:
    split: list[list[Run]] = [[]]
    for run in text:
        for index, part in enumerate(re.split(r"\n\s*\n", run.text)):
            if index:
                split.append([])
            split[-1].append(Run(part, run.face, run.subscript))
    return [tuple(runs) for runs in split]


def as_plain(text: Text) -> str:
    return "".join(run.text for run in text)


def as_line(text: Text) -> str:
    """Plain, but a subscript can still be told: l₁, R_A."""

    def lowered(run: Run) -> str:
        return run.text.translate(_LOWERED) if run.text.isdigit() else f"_{run.text}"

    return "".join(lowered(run) if run.subscript else run.text for run in text)


def as_html(text: Text) -> str:
    def element(run: Run) -> str:
        html = f"<var>{escape(run.text)}</var>" if run.face == "italic" else escape(run.text)
        html = _UNIT_WITH_SLASH.sub(r'<span class="unbroken">\g<0></span>', html)
        return f"<sub>{html}</sub>" if run.subscript else html

    return "".join(map(element, text))
