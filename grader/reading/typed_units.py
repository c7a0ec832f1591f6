"""Units as people type them in Latin letters: kN·m, kN.m, kN m, kNm, N/mm2."""

import re

from grader.messages import Message, Refusal, excerpt
from grader.units import SYMBOLS, Unit, parse_unit


def typed_unit(text: str) -> Unit:
    """Takes normalised text."""
    name = text.replace("°", "deg").replace("μ", "µ")
    name = re.sub(r" ?/ ?", "/", name)
    name = re.sub(r" ?[*.-] ?(?=\D)| ", "*", name)
    name = re.sub(r"(?<=[a-zA-Z])(?=[2-4])", "^", name)
    name = re.sub(r"[a-zA-Zµ]+", lambda word: _split(word[0]), name)
    try:
        return parse_unit(name)
    except Refusal:
        raise Refusal(Message("“{unit}” is not a known unit.", unit=excerpt(text))) from None


def _split(word: str) -> str:
    moment = re.fullmatch(r"(.*N)([cm]?m)", word)
    return f"{moment[1]}*{moment[2]}" if moment and word not in SYMBOLS else word


def conversion(text: str, wanted: Unit) -> float:
    """The factor from a typed unit to the wanted one."""
    unit = typed_unit(text)
    if unit.dimension == wanted.dimension:
        return unit.factor / wanted.factor
    if not wanted.name:
        raise Refusal(Message("This is a plain number, without a unit."))
    raise Refusal(
        Message("{unit} cannot be converted to {wanted}.", unit=unit.printed, wanted=wanted.printed)
    )
