"""The letters that each country's textbooks use: T is Mz in Russia and Vietnam, and J is Ip in China."""

import re

from grader.formulas.tree import Call
from grader.problem import Quantity, Step
from grader.units import Dimension
from sheets.translation import pgettext

_TORQUE, _FOURTH_POWER = Dimension(force=1, length=1), Dimension(length=4)
_ROUND_SECTIONS = ("polar_moment", "tube_moment", "polar_modulus", "tube_modulus")
_LETTER_AND_SUBSCRIPT = re.compile(r"([TJW])(?:_\{([^}]*)\}|_([^\W_]+))?")


def torque_symbol() -> str:
    return pgettext("symbol of the internal torque", "T")


def polar_moment_symbol() -> str:
    return pgettext("symbol of a round section's polar moment", "J")


def polar_modulus_symbol() -> str:
    return pgettext("symbol of a round section's polar modulus", "W")


def textbook_symbol(quantity: Quantity) -> str:
    """Its own subscript follows the textbook's: T_1 becomes M_{z1}, and T_max becomes M_{z,max}."""
    written = _LETTER_AND_SUBSCRIPT.fullmatch(quantity.symbol)
    if written is None or (usual := _usual_symbol(written[1], quantity)) == written[1]:
        return quantity.symbol
    letter, _, first = usual.partition("_")
    second = written[2] or written[3] or ""
    return (
        f"{letter}_{{{first}{',' if first and second and not second.isdigit() else ''}{second}}}"
        if first or second
        else letter
    )


def _usual_symbol(letter: str, quantity: Quantity) -> str:
    tree = quantity.formula.tree if isinstance(quantity, Step) else None
    is_round = isinstance(tree, Call) and tree.function in _ROUND_SECTIONS
    if letter == "T" and quantity.unit.dimension == _TORQUE:
        return torque_symbol()
    if letter == "J" and quantity.unit.dimension == _FOURTH_POWER:
        return (
            polar_moment_symbol()
            if is_round
            else pgettext("symbol of any other section's torsion constant", "J")
        )
    return polar_modulus_symbol() if letter == "W" and is_round else letter
