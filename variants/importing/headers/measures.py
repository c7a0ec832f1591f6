"""The unit and the power of ten that a header gives its column."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from grader.messages import Refusal
from grader.reading.characters import normalised
from grader.reading.refusals import AmbiguousPart
from grader.reading.typed_units import conversion, typed_unit
from grader.units import TEMPERATURE, Unit

_POWER = re.compile(
    r"(?:[*xх] ?)?(?<![\d.])(?:10 ?(?:\^ ?([-+]?\d\d?)|\^\(([-+]?\d\d?)\)|(-\d\d?))|1[eE]([-+]?\d\d?))(?!\d)"
)
_NO_UNIT = re.compile(
    r"[-/1]?|units?|ед\.? ?изм\.?|единиц[аы]( измерения)?|размерность|đơn vị|đvt|单位", re.I
)
_IN = r"(?:in|в|bằng|unit:|đơn vị:?|单位:?)"


@dataclass(frozen=True)
class Measure:
    unit: str = ""  # as the header spells it
    power: int = 0
    # “θ·10³” may mean that the cells hold θ times 1000, where “θ, 10³ rad” can only mean thousands.
    power_is_on_symbol: bool = False

    def __bool__(self) -> bool:
        return bool(self.unit or self.power)

    def __str__(self) -> str:
        return f"10^{self.power} {self.unit}".strip() if self.power else self.unit

    @property
    def is_known(self) -> bool:
        return not self.unit or is_unit(self.unit)

    def factor(self, wanted: Unit) -> float:
        # The slash of “α, 10⁻⁶/°C” was taken for that of “l/m”, which only sets a unit apart.
        if self.unit and wanted.dimension == TEMPERATURE.power(-1):
            with suppress(Refusal):
                return conversion(f"1/{self.unit}", wanted) * 10.0**self.power
        return (conversion(self.unit, wanted) if self.unit else 1) * 10.0**self.power

    def is_known_for(self, wanted: Unit | None) -> bool:
        """Alone, t and K are as likely to be symbols, so they count only beside a mass or a temperature."""
        return self.is_known or (wanted is not None and self.fits(wanted))

    def fits(self, wanted: Unit) -> bool:
        """Also true of a unit that is of the right kind but unclear, which `factor` refuses."""
        try:
            self.factor(wanted)
        except Refusal as refusal:
            return isinstance(refusal, AmbiguousPart)
        return True

    def differs_from(self, wanted: Unit) -> bool:
        """Whether it is another unit of the same kind."""
        try:
            return not math.isclose(self.factor(wanted), 1)
        except Refusal as refusal:
            return isinstance(refusal, AmbiguousPart)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    try:
        typed_unit(text)
    except AmbiguousPart:
        return True
    except Refusal:
        return False
    return bool(text)


def _unwrapped(text: str) -> str:
    text = re.sub(rf"^{_IN} ?(?=\S)(?<=[ :位])", "", text.strip(" ,;:*"))
    wrapped = re.fullmatch(r"/? ?(?:\((.*)\)|\[(.*)\])|/(.+)", text)
    return _unwrapped(wrapped[1] or wrapped[2] or wrapped[3] or "") if wrapped else text


def read_measure(text: str, follows_symbol: bool = False) -> Measure:
    """From what follows a column's name, or from a cell of its own. The unit may be an unknown one."""
    text = re.sub(r"(?<=[*xх]) ?1(0{2,9})(?!\d)", lambda zeros: f"10^{len(zeros[1])}", normalised(text))
    power, is_on_symbol = 0, False
    if found := _POWER.search(text):
        power = int(found[found.lastindex or 0])
        before, after = text[: found.start()], text[found.end() :]
        is_on_symbol = follows_symbol and not before.strip() and not re.match(r" ?[^\W\d]", after)
        # So may “θ, rad ×10³”.
        is_on_symbol |= power > 0 and any(map(str.isalpha, before))
        text = re.sub(r"\( ?\)|\[ ?\]", "", before + after)
    unit = _unwrapped(text)
    if _NO_UNIT.fullmatch(unit):
        unit = ""
    elif not is_unit(unit):
        # A remark may stand beside the unit: “(see the figure), cm”.
        known = [part for part in map(_unwrapped, re.split(r"[,;]|(?=[(\[])", unit)) if is_unit(part)]
        unit = known[0] if len(known) == 1 and not re.search(r"\d{2}", unit) else unit
    return Measure(unit, power, is_on_symbol)


def only_measure(text: str, wanted: Unit | None = None) -> Measure | None:
    """If the cell holds nothing else, as in a row of units."""
    measure = read_measure(text) if len(text) < 40 else None
    is_described = re.match(r"[^(\[]*[^\W\d][^(\[]*, ?\S|.+ [(\[]", text) and not _POWER.search(
        normalised(text)
    )
    return measure if measure is not None and measure.is_known_for(wanted) and not is_described else None


def trailing_measure(text: str) -> Measure:
    """The measure at the end of any title: “Lengths, cm”."""
    text = normalised(text[:200])
    for cut in re.finditer(r"[,(\[/:]|[*xх]? ?10 ?[-^]| ", text):
        measure = read_measure(text[cut.start() :], follows_symbol=True)
        if cut.start() and measure and measure.is_known:
            return measure
    return only_measure(text) or Measure()


def mentioned_measures(note: str) -> list[Measure]:
    """The units in a sentence such as “All lengths are in cm”."""
    pattern = rf"(?:\b{_IN} |[-,:(为] ?)([^\s\d,;:()][^\s,;:()]*?)(?=[,;)]|\.?$| (?:and|и|và) |\. [A-ZА-Я])"
    return [Measure(unit) for unit in re.findall(pattern, normalised(note)) if is_unit(unit)]
