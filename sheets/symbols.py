"""The letters that each country's textbooks use: T is Mz in Russia and Vietnam, and J is Ip in China."""

import re

from grader.formulas.tree import Call
from grader.problem import Quantity, Step
from grader.units import Dimension
from sheets.translation import pgettext

_DIMENSIONS = {"T": Dimension(force=1, length=1), "J": Dimension(length=4), "W": Dimension(length=3)}
_ROUND_SECTIONS = ("polar_moment", "tube_moment", "polar_modulus", "tube_modulus")
_LETTER_AND_SUBSCRIPT = re.compile(r"([TJW])(?:_\{([^}]*)\}|_([^\W_]+))?")


def torque_symbol() -> str:
    return pgettext("symbol of the internal torque", "T")


def textbook_symbol(quantity: Quantity) -> str:
    """Its own subscript follows the textbook's: T_1 becomes M_{z1}, and T_max becomes M_{z,max}."""
    if quantity.symbol == "T(z)":  # an equation, which has no unit to tell it by
        return torque_symbol() + "(z)"
    if quantity.symbol.startswith("[T]") and quantity.unit.dimension == _DIMENSIONS["T"]:
        return quantity.symbol.replace("T", torque_symbol(), 1)
    if quantity.symbol.partition("·")[0] == "GJ":  # a round shaft's rigidity, alone or as a factor
        return quantity.symbol.replace("J", _usual_symbol("J", "", quantity), 1)
    written = _LETTER_AND_SUBSCRIPT.fullmatch(quantity.symbol)
    if written is None or quantity.unit.dimension != _DIMENSIONS[written[1]]:
        return quantity.symbol
    own = written[2] or written[3] or ""
    usual = _usual_symbol(written[1], own, quantity)
    if usual == written[1]:
        return quantity.symbol
    letter, _, first = usual.partition("_")
    if own == "t" and written[1] != "T" and not _is_round(quantity):
        own = ""  # "torsion", which the textbook's symbol says already; on a round section it is "tube"
    subscript = first + own if own.isdigit() else ",".join(filter(None, (first, own)))
    return f"{letter}_{{{subscript}}}" if subscript else letter


def _usual_symbol(letter: str, subscript: str, quantity: Quantity) -> str:
    if letter == "T":
        return torque_symbol()
    if not subscript or _is_round(quantity):
        if letter == "J":
            return pgettext("symbol of a round section's polar moment", "J")
        return pgettext("symbol of a round section's polar modulus", "W")
    if letter == "J":
        return pgettext("symbol of any other section's torsion constant", "J")
    return pgettext("symbol of any other section's torsion modulus", "W") if subscript == "t" else letter


def _is_round(quantity: Quantity) -> bool:
    tree = quantity.formula.tree if isinstance(quantity, Step) else None
    return isinstance(tree, Call) and tree.function in _ROUND_SECTIONS
