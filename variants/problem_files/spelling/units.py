"""Units as authors type them, alone or after a number."""

import re
from contextlib import suppress

from grader.messages import Refusal
from grader.reading.characters import normalised
from grader.reading.refusals import AmbiguousPart
from grader.reading.typed_units import typed_unit, unit_of_any_kind
from grader.units import FORCE, LENGTH, MOMENT, SYMBOLS, Unit, parse_unit
from variants.problem_files.spelling.names import KnownNames

_WORD = r"(?P<word>°[CС]?|[%‰]|[^\W\d_]\w*+)(?:\^-?[1-9](?![0-9]|[.,][0-9]))?(?!\()"
_FIRST = re.compile(rf"(?: 1/| ?){_WORD}")
_NEXT = re.compile(rf"(?: ?[*/] ?|[. ]|-(?=(?:[cmсм]?[mм]|ft|in)\b)){_WORD}")
_MOST_WORDS = 4
_LETTER = re.compile(r"[A-Za-zА-яα-ω][0-9]*")


def read_unit(text: str, wanted: Unit | None = None) -> Unit:
    """The file's own spelling comes first. The wanted unit settles what кг means, and may still not fit."""
    with suppress(Refusal):
        return parse_unit(text)
    if not wanted:
        with suppress(Refusal):  # kg/m³ is a density, as kg/m^3 is
            return parse_unit(re.sub(r"(?<=m)(?=[234])", "^", normalised(text)))
    unit = None
    if wanted and wanted.name:
        with suppress(Refusal):
            unit = typed_unit(text, wanted)
    unit = unit or unit_of_any_kind(text)
    return parse_unit("rpm") if unit.name == "rev/min" else unit


def unit_after(
    text: str, span: tuple[int, int], value: float, known: KnownNames, wanted: Unit | None
) -> tuple[Unit, int] | None:
    """The unit of the number that stands there, and where it ends. None if what follows is rather a name.

    `wanted` is the unit of the whole text.
    """
    words: list[re.Match[str]] = []
    while len(words) < _MOST_WORDS and (
        word := _NEXT.match(text, words[-1].end()) if words else _FIRST.match(text, span[1])
    ):
        if not _may_be_a_unit(word["word"], is_first=not words):
            break
        words.append(word)
    while words:
        end = words[-1].end()
        whole = wanted if not text[: span[0]].strip("+- ") and end == len(text) else None
        try:
            unit = read_unit(text[span[1] : end].strip(), whole)
        except AmbiguousPart as doubt:
            if not known.readings(words[0]["word"]):
                raise AmbiguousPart("unit", text, (span[1], end), [f" {x}" for x in doubt.choices]) from None
            words.pop()
        except Refusal:
            words.pop()
        else:
            fits = whole.dimension == unit.dimension if whole else None
            return (unit, end) if _is_meant(text, span, value, words, unit, known, fits) else None
    return None


def _may_be_a_unit(word: str, *, is_first: bool) -> bool:
    """Students may write M for the metre. In a formula it is a moment, and the h of kN·h a height."""
    return (
        not _LETTER.fullmatch(word)
        or word[0] in "mNsKмНт"
        or (word[0] in SYMBOLS if is_first else word[0] == "с")
    )


def _may_be_names(word: str, known: KnownNames) -> bool:
    """Pa may be P times a, but nobody means M times P times a."""
    return bool(known.meant_by(word) if word in SYMBOLS and len(word) > 2 else known.readings(word))


def _is_meant(
    text: str,
    span: tuple[int, int],
    value: float,
    words: list[re.Match[str]],
    unit: Unit,
    known: KnownNames,
    fits: bool | None,
) -> bool:
    first = words[0]["word"]
    is_close = text[span[1]] != " "
    is_usual = first in ("m", "N") or (len(first) > 1 and unit.dimension in (FORCE, LENGTH, MOMENT))
    named = next((word for word in words if _may_be_names(word["word"], known)), None)
    if named is None:
        is_new_name = is_close and first not in "мН" and _LETTER.fullmatch(first)  # as in 2h
        return not is_new_name or (is_usual if fits is None else fits)
    if named is not words[0]:
        if fits:
            return True
    elif fits is False or (is_close and not is_usual and not fits):
        return False
    number, end = f"{value:.15g}", words[-1].end()
    before = text[span[1] : named.start()].strip()
    sign = next((each for each in "/-" if each in text[named.start() : named.start("word")]), "*")
    names = " * ".join(name for name, _ in known.readings(named["word"])[0]) + text[named.end("word") : end]
    product = f"'{number} {before}' {sign} {names}" if before else f"{number} {sign} {names}"
    raise AmbiguousPart("unit", text, (span[0], end), (f"'{number} {unit.name}'", product))
