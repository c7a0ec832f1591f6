"""The ways in which a quantity's name is typed: tau1, τ1, τ₁, τ_{1}, and with Cyrillic letters that look Latin."""

import re
from collections import Counter
from collections.abc import Sequence

from grader.quantities import Quantity
from grader.reading.characters import normalised

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "eta": "η",
    "theta": "θ", "lambda": "λ", "nu": "ν", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "psi": "ψ",
    "omega": "ω",
}  # fmt: skip
_AS_LATIN = str.maketrans("АВЕКМНОРСТХаекорстху∆〈〉〈〉‹›", "ABEKMHOPCTXaekopctxyΔ<><><>") | {
    0x27E8: "<",
    0x27E9: ">",
}
_LOWERED = re.compile("_?[₀-₉]+")
_RAISED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "_")


def plain_letters(text: str) -> str:
    """Takes normalised text. Every subscript then follows a bare _."""
    text = _LOWERED.sub(lambda digits: "_" + digits[0].translate(_RAISED), text.translate(_AS_LATIN))
    return re.sub(r"_\{([\w, ]*)\}", lambda braced: "_" + re.sub("[, ]", "", braced[1]), text)


def spellings_of(quantities: Sequence[Quantity]) -> dict[str, str]:
    """Each one's id by its spellings, without their _. Ids come first, and a symbol that two share is neither's."""
    written = [(each, quantity.id) for quantity in quantities for each in _symbols(quantity)]
    shared = Counter(each for each, _ in written)
    bare_ids = {quantity.id.replace("_", ""): quantity.id for quantity in reversed(quantities)}
    found = {each: id for each, id in written if shared[each] == 1} | bare_ids
    # Phones make a capital awkward, so R_A is Ra too, unless that could be R times a.
    lowered = {
        x.capitalize(): id for x, id in found.items() if re.fullmatch("[A-Z]{2}", x) and x[0] not in found
    }
    return lowered | found


def _symbols(quantity: Quantity) -> set[str]:
    symbol = plain_letters(normalised(quantity.symbol[:80])).replace("_", "").removesuffix("(z)")
    if not re.fullmatch(r"\[?[^\W\d][\w']*\]?\w*", symbol):
        return set()
    in_words = symbol
    for word, letter in GREEK.items():
        in_words = in_words.replace(letter, word)
    return {symbol, in_words}
