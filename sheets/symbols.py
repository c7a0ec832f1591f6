"""The letters that each country's textbooks use: T is Mz in Russia and Vietnam, and J is Ip in China."""

import re

from grader.formulas.tree import Call
from grader.quantities import Quantity, Step
from grader.topic import TextbookSymbol
from grader.topics import SYMBOLS, with_letter
from grader.units import parse_unit
from sheets.translation import pgettext

_LETTER_AND_SUBSCRIPT = re.compile(r"([^_]*)(?:_\{([^}]*)\}(?:\(z\))?|_([^\W_]+))?")


def usual_symbol(symbol: TextbookSymbol) -> str:
    return pgettext(symbol.context, symbol.letter)


def textbook_symbol(quantity: Quantity) -> str:
    """Its own subscript follows the textbook's: T_1 becomes M_{z1}, and T_max becomes M_{z,max}."""
    if quantity.has_course_letter:
        return quantity.symbol
    written = _LETTER_AND_SUBSCRIPT.fullmatch(quantity.symbol)
    letter, own = (written[1], written[2] or written[3] or "") if written else ("", "")
    for symbol in SYMBOLS:
        if symbol.within:
            if re.fullmatch(symbol.within, quantity.symbol) and _stands_for(symbol, quantity):
                return quantity.symbol.replace(symbol.letter, usual_symbol(symbol), 1)
        elif (
            symbol.letter == letter and re.fullmatch(symbol.subscript, own) and _stands_for(symbol, quantity)
        ):
            usual = usual_symbol(symbol)
            if usual == letter:
                return quantity.symbol
            return with_letter(letter if own == symbol.implied else quantity.symbol, usual)
    return quantity.symbol


def _stands_for(symbol: TextbookSymbol, quantity: Quantity) -> bool:
    tree = quantity.formula.tree if isinstance(quantity, Step) else None
    if symbol.functions and not (isinstance(tree, Call) and tree.function in symbol.functions):
        return False
    return symbol.unit is None or parse_unit(symbol.unit).dimension == quantity.unit.dimension
