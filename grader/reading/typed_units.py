"""Units as people type them: kN·m, kN.m, kNm, кгс/см2, (°)/m, 千牛米."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from operator import attrgetter

from grader.messages import Refusal, excerpt
from grader.reading.characters import normalised
from grader.reading.refusals import AmbiguousPart
from grader.reading.unit_names import MASSES, Meaning, mass_meanings, meanings
from grader.units import ANGLE, DIMENSIONLESS, MASS, MOMENT, SYMBOLS, Unit, parse_unit

_MAX_LENGTH = 50
_MAX_FACTORS = 5

_WORD = r"[^\W\d_]+"
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\bл\.? ?с\b\.?", "лс"),
        (r"\b(m[ãa]) (l[ựu]c)\b|\b(ph[ầa]n) (tr[ăa]m)\b", r"\1\2\3\4"),
        (r"\bk(?=[-*. ](?:ft|in)\b)", "kip"),
        (r"\brads(?=\^?-1)", "rad*s"),
        (r"''", '"'),
        (r"\^[o0](?!\w)", "°"),
        (r"° ?(?-i:[CС])\b", "degC"),
        (r"\b(?:per|trên)\b|\bв(?= мин| сек)|每", "/"),
        (rf"\b(?:sq|square|кв)(?:\. ?| )({_WORD})", r"\1^2"),
        (rf"\b(?:cu|cubic|куб)(?:\. ?| )({_WORD})", r"\1^3"),
        (r" (?:squared|vuông)\b", "^2"),
        (r" (?:cubed|khối)\b", "^3"),
        (r"平方(.?米)|(?<=米)的?平方", r"\1^2"),
        (r"立方(.?米)|(?<=米)的?立方", r"\1^3"),
        (r"四次方(.?米)|(?<=米)的?四次方", r"\1^4"),
        (r"\^ ?[({](-?[1-9])[)}]", r"^\1"),
        (r"\.(?= ?(?:[-*/^)\]0-9]|\Z))", ""),  # the stop of an abbreviation
        (r"(?<=[^\W\d_])[xх](?=[cmсм]?[mм]\b)| [xх] ", "*"),
    )
]
# Only where a temperature is wanted: elsewhere “град·с” and “°с” hold a second.
_DEGREE = r"(?:°|\b(?:deg(?:rees?)?|град(?:ус(?:а|ов)?)?|[đd][ộo]|o))"
_TEMPERATURE_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (rf"{_DEGREE}\.? ?(?:[cсkк]|celsius|kelvin|(?:по )?цельси[яю])\b|\b[cс]\b°?", "degC"),
        (r"\b(?:ppm|[µμu]ε)\b", "µm/m"),
        (r"\A ?/", "1/"),
    )
]
_ACCELERATION = parse_unit("N/kg").dimension
_POWER = r"(?:\ ?\^\ ?(?P<raised>-?[1-9])|(?<![°'\"])(?P<flat>-[1-9]|[2-9]))?"
_FACTOR = re.compile(
    rf"""\ ?(?P<join>[-*./]?)\ ?
         (?:(?P<word>{_WORD}|[°%‰'"])|\((?P<group>(?:[^()]|\([^()]*\))+)\)){_POWER}""",
    re.VERBOSE,
)


def typed_unit(text: str, wanted: Unit | None = None) -> Unit:
    """The unit that the text names. Given a wanted one, it is of that kind, and slips resolve within it."""
    text = normalised(text)
    candidates = _candidates(text, wanted or parse_unit(""))
    if wanted is None:
        return _only(text, candidates)
    if fitting := [unit for candidate in candidates if (unit := _fitted(candidate, wanted))]:
        return _only(text, fitting)
    if not wanted.name:
        raise Refusal("This is a plain number, without a unit.")
    if candidates[0].dimension == wanted.dimension:
        raise Refusal("Joules measure energy. Give a torque in {wanted}.", wanted=wanted)
    shown = candidates[0].printed if len(candidates) == 1 else text
    raise Refusal("{unit} cannot be converted to {wanted}.", unit=shown, wanted=wanted)


def unit_of_any_kind(text: str) -> Unit:
    """Nothing tells here whether kg is a mass or a force, so кг/см² is in doubt."""
    text, found = normalised(text), list[Unit]()
    for kind in ("", "kg", "K"):
        with suppress(Refusal):
            found += [] if found and kind == "K" else _candidates(text, parse_unit(kind))
    found = [unit for unit in found if "h" not in re.findall(_WORD, unit.name)] or found  # н is no hour
    return _only(text, list(dict.fromkeys(found)) or _candidates(text, parse_unit("")), attrgetter("name"))


@lru_cache(maxsize=1024)
def conversion(text: str, wanted: Unit) -> float:
    """The factor from a typed unit to the wanted one."""
    return typed_unit(text, wanted).factor / wanted.factor


def _fitted(unit: Unit, wanted: Unit) -> Unit | None:
    if unit.dimension == wanted.dimension:
        is_energy_for_torque = wanted.dimension == MOMENT and "J" in unit.name and "J" not in wanted.name
        return None if is_energy_for_torque else unit
    if wanted.dimension.temperature and "deg" in unit.name and not unit.dimension.temperature:
        return _fitted(parse_unit(unit.name.replace("deg", "K")), wanted)  # as in 1/град
    # Books leave the radian out of s⁻¹ and m⁻¹. Beside degrees or rpm they could mean either angle.
    if (
        unit.name.startswith("1/")
        and "rad" in wanted.name
        and unit.dimension.times(ANGLE) == wanted.dimension
    ):
        return parse_unit("rad" + unit.name[1:])
    return None


def _only(text: str, units: Sequence[Unit], spelled: Callable[[Unit], str] = str) -> Unit:
    first = units[0]
    if all(unit.dimension == first.dimension and math.isclose(unit.factor, first.factor) for unit in units):
        return first
    raise AmbiguousPart("unit", text, (0, len(text)), [spelled(unit) for unit in units])


def _has_mass(unit: Unit) -> bool:
    if unit.dimension == _ACCELERATION:
        return True
    return any(SYMBOLS[word][1] == MASS for word in re.findall(_WORD, unit.name) if word in SYMBOLS)


def _candidates(text: str, wanted: Unit) -> list[Unit]:
    """Every unit that the text may name."""
    wants_mass, wants_temperature = _has_mass(wanted), bool(wanted.dimension.temperature)
    factors = _factors(_spelled_out(text, wants_temperature)) if len(text) <= _MAX_LENGTH else []
    if len(factors) == 1 and factors[0][0] in MASSES and not wants_mass:
        raise Refusal("“{unit}” is a mass. A force is in kgf or tf.", unit=excerpt(text))
    units = []
    # Only over a second squared is kg a mass: kg/cm² and kg·m/s are of the kilogram-force.
    seconds = sum(
        whole * last for word, (whole, last) in factors if ("s",) in meanings(word, in_compound=True)
    )
    if 0 < len(factors) <= _MAX_FACTORS:
        powers = [power for _, power in factors]
        options = (
            ((wants_mass or seconds < -1) and mass_meanings(word))
            or meanings(word, in_compound=len(factors) > 1 or wants_temperature)
            for word, _ in factors
        )
        for choice in product(*options):
            if unit := _built(choice, powers):
                units.append(unit)
    if not units:
        raise Refusal("“{unit}” is not a known unit.", unit=excerpt(text))
    return units


def _spelled_out(text: str, wants_temperature: bool) -> str:
    for pattern, replacement in (*_PHRASES, *(_TEMPERATURE_PHRASES if wants_temperature else ())):
        text = pattern.sub(replacement, text)
    return text.replace("[", "(").replace("]", ")")


# A word, the power of all of it, and the further power of its last symbol: in /kNm2 they are -1 and 2.
_Power = tuple[int, int]


def _factors(text: str) -> list[tuple[str, _Power]]:
    """Empty if the text is not a product of words."""
    text = text.strip()
    factors: list[tuple[str, _Power]] = []
    position = 1 if re.match("1 ?/", text) else 0
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match or (match["join"] and not position):
            return []
        sign = -1 if match["join"] == "/" else 1
        power = int(match["raised"] or match["flat"] or 1)
        if match["word"]:
            factors.append((match["word"], (sign, power)))
        elif group := _factors(match["group"]):
            factors += [(word, (whole * sign * power, last)) for word, (whole, last) in group]
        else:
            return []
        position = match.end()
    return factors


def _built(choice: Sequence[Meaning], powers: Sequence[_Power]) -> Unit | None:
    terms = [
        (symbol, whole * (last if index == len(symbols) else 1))
        for symbols, (whole, last) in zip(choice, powers, strict=True)
        for index, symbol in enumerate(symbols, 1)
    ]
    # "85 MPa %" is not a hundredth of anything.
    if any(SYMBOLS[symbol][1] == DIMENSIONLESS and (len(terms) > 1 or n != 1) for symbol, n in terms):
        return None
    if _name(terms) == "1/min":
        return parse_unit("rpm")  # books leave the turn out of min⁻¹
    try:
        return parse_unit(_name(terms))
    except Refusal:
        return None


def _name(terms: Sequence[tuple[str, int]]) -> str:
    name = "".join(
        ("*" if n > 0 else "/") + symbol + (f"^{abs(n)}" if abs(n) > 1 else "")
        for symbol, n in sorted(terms, key=lambda term: term[1] < 0)
    )
    return name[1:] if name.startswith("*") else "1" + name
