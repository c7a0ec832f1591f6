"""What an author types, as a problem file writes it. What is already so written comes back unchanged."""

import re
from collections.abc import Collection
from contextlib import suppress

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.functions import FUNCTIONS
from grader.formulas.parsing import MAX_LENGTH, TYPOGRAPHIC, parse_formula
from grader.formulas.tree import Amount, Call, Name, Negation, Node, Operation, names_in, walk
from grader.messages import Refusal
from grader.units import Unit, parse_unit, without_float_noise
from variants.problem_files.quantities import check_name
from variants.problem_files.spelling.formulas import read_formula, written
from variants.problem_files.spelling.names import KnownNames, is_name, known_names, latin_name
from variants.problem_files.spelling.units import read_unit

_MAY_BE_DECIMAL = re.compile(r"(?<![\w.])\d+,\d")  # as in max(a, b/1,5)


def as_formula(text: str, names: Collection[str], language: str, unit: str = "") -> str:
    """qa²/2 as q * a^2 / 2. With a unit, a bare number means so many of it.

    A name that is not known, and is no product of known ones, stays for the caller to define or refuse.
    """
    if len(text) > MAX_LENGTH:
        raise Refusal("A formula may have at most {limit} characters.", limit=MAX_LENGTH)
    known, wanted = known_names(frozenset(names)), read_unit(unit) if unit else None
    tree = None if _MAY_BE_DECIMAL.search(text) else _as_it_stands(text, known)
    if tree and text == text.translate(TYPOGRAPHIC) and not (wanted and _is_bare(tree)):
        return text
    tree = read_formula(text, known, language, wanted)
    if wanted and _is_bare(tree):
        tree = _with_unit(tree, wanted)
    return written(tree)


def as_unit(text: str) -> str:
    """кН·м as kN*m."""
    text = text.strip()
    with suppress(Refusal):
        parse_unit(text)
        return text
    return "" if text in ("1", "-", "–", "—") else read_unit(text).name


def as_name(text: str) -> str:
    """σ_max as sigma_max."""
    name = latin_name(text)
    check_name(name if is_name(name) else text.strip())
    return name


def _as_it_stands(text: str, known: KnownNames) -> Node | None:
    """Its tree, if it is in the file's syntax and no name in it could mean a known one."""
    try:
        tree = parse_formula(text)
    except Refusal:
        return None
    for call in (node for node in walk(tree) if isinstance(node, Call)):
        function = FUNCTIONS.get(call.function)
        if not function or (function.parameters and len(call.arguments) > len(function.parameters)):
            return None  # a(b + c), or sqrt(0,5)
    for name in set(names_in(tree)) - known.names:
        if not name.isascii() or "." in name or known.readings(name):
            return None
    return tree


def _is_bare(tree: Node) -> bool:
    """Arithmetic on numbers alone, other than 0."""
    for node in walk(tree):
        if isinstance(node, Name | Amount | Call) or (
            isinstance(node, Operation) and node.operator not in "+-**/"
        ):
            return False
    return bool(Formula(tree).number({}, EXACT))


def _with_unit(tree: Node, unit: Unit) -> Node:
    value = without_float_noise(Formula(tree).number({}, EXACT))
    if value != float(f"{value:.10g}"):  # a third stays exact
        return Operation("*", tree, Amount(1, unit))
    return Amount(value, unit) if value > 0 else Negation(Amount(-value, unit))
