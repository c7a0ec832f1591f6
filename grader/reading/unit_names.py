"""What each unit is called in four languages, and which units a misspelt name may stand for."""

import unicodedata
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product

from grader.units import FORCE, LENGTH, SYMBOLS

# By prefix and by unit: the Russian symbol, then the English, Russian, Vietnamese and Chinese words.
_PREFIXES = {
    "": ("", "", "", "", ""),
    "G": ("Г", "giga", "гига", "giga", "吉"),
    "M": ("М", "mega", "мега", "mêga", "兆"),
    "k": ("к", "kilo", "кило", "kilô", "千"),
    "da": ("да", "deca", "дека", "đềca", "十"),
    "d": ("д", "deci", "деци", "đềxi", "分"),
    "c": ("с", "centi", "санти", "xenti", "厘"),
    "m": ("м", "milli", "милли", "mili", "毫"),
    "µ": ("мк", "micro", "микро", "micrô", "微"),
    "n": ("н", "nano", "нано", "nanô", "纳"),
}
_PREFIXED = {
    "m": ("м", "metre metres meter meters", "метр метра метров", "mét", "米"),
    "N": ("Н", "newton newtons", "ньютон ньютона ньютонов", "niutơn", "牛 牛顿 牛頓"),
    "Pa": ("Па", "pascal pascals", "паскаль паскаля паскалей", "pascan", "帕 帕斯卡"),
    "J": ("Дж", "joule joules", "джоуль джоуля джоулей", "jun", "焦 焦耳"),
    "W": ("Вт", "watt watts", "ватт ватта", "oát", "瓦 瓦特"),
    "rad": ("рад", "rads radian radians", "радиан радиана радианов", "rađian", "弧度"),
    "s": ("с", "sec second seconds", "сек секунда секунды секунд", "giây", "秒"),
}
_OTHER_NAMES = {
    "cm": "公分",
    "µm": "um micron microns микрон",
    "µrad": "urad",
    "in": 'inch inches " дюйм дюйма дюймов 英寸',
    "ft": "foot feet ' фут фута футов 英尺",
    "kgf": "kG kp кгс кГ кГс 千克力 公斤力",
    "tf": "тс 吨力",
    "lbf": "lb lbs pound pounds фунт 磅 磅力",
    "kip": "kips klb klbf",
    "bar": "бар 巴",
    "ksi": "kpsi",
    "Msi": "Mpsi",
    "PS": "CV лс mãlực 马力",
    "hp": "horsepower",
    "deg": "° degs degree degrees град градус градуса градусов độ 度",
    "arcmin": "' 分 角分",
    "arcsec": '" 角秒',
    "rev": "revs revolution revolutions turn turns об оборот оборота оборотов vòng 转 轉",
    "min": "minute minutes мин минута минуту минуты минут phút ph 分 分钟",
    "h": "hour ч giờ 小时",
    "K": "kelvin kelvins кельвин кельвина кельвинов 开 开尔文",
    "degC": "celsius 摄氏度",
    "Hz": "hertz Гц герц héc 赫 赫兹",
    "%": "percent процент процента процентов phầntrăm",
    "µε": "µ ue uε µe microstrain microstrains µstrain 微应变",
}
# Alone these are masses or stray letters. In kg/cm², T·m and r/min they have only one meaning.
_ONLY_IN_COMPOUNDS = {
    "kgf": "kg Kg кг Кг 千克 公斤",
    "tf": "t T т Т tấn 吨",
    "rev": "r v vg",
    "min": "p",
    "K": "K",
}
MASSES = frozenset(f"{_ONLY_IN_COMPOUNDS['kgf']} {_ONLY_IN_COMPOUNDS['tf']}".split())
# Where a mass is wanted, and in base units such as kg·m²/s², they are masses after all.
_BASE_MASSES = {
    "kg": "kg Kg KG kgs kilogram kilograms кг Кг КГ килограмм килограмма килограммов kilôgam kilogam 千克 公斤",
    "g": "g gram grams г грамм грамма граммов gam 克",
    "t": "t T tonne tonnes т Т тонна тонны тонн tấn tan 吨",
}

_AS_LATIN = str.maketrans("АВЕКМНОРСТХаекморстхΜΝΡΚκμ", "ABEKMHOPCTXaekmopctxMNPKkµ")

# The symbols of one unit, or of a force and a length written as one word.
Meaning = tuple[str, ...]


def _same_look(name: str) -> str:
    return name.translate(_AS_LATIN)


def _any_case(name: str) -> str:
    """Also without Vietnamese accents. Capitals, because it is Н and В that look like H and B."""
    letters = unicodedata.normalize(
        "NFD", name.replace("μ", "µ").replace("µ", "\0").upper().replace("Đ", "D")
    )
    return _same_look("".join(char for char in letters if not unicodedata.combining(char)))


def _exact(name: str) -> str:
    return name.replace("μ", "µ")


def _names(in_compound: bool) -> Iterator[tuple[str, str]]:
    yield from ((symbol, symbol) for symbol in SYMBOLS if symbol not in (*_BASE_MASSES, "K"))
    for (prefix, starts), (base, ends) in product(_PREFIXES.items(), _PREFIXED.items()):
        if prefix + base in SYMBOLS:
            for start, words in zip(starts, ends, strict=True):
                yield from ((start + word, prefix + base) for word in words.split())
    for table in (_OTHER_NAMES, _ONLY_IN_COMPOUNDS) if in_compound else (_OTHER_NAMES,):
        yield from ((name, symbol) for symbol, names in table.items() for name in names.split())


@cache
def _index(spelling: Callable[[str], str], in_compound: bool) -> dict[str, set[str]]:
    index: dict[str, set[str]] = {}
    for name, symbol in _names(in_compound):
        index.setdefault(spelling(name), set()).add(symbol)
    return index


def meanings(word: str, *, in_compound: bool) -> list[Meaning]:
    """A slip is considered only where the word means nothing as it stands: nm is never N·m."""
    for spelling in (_exact, _same_look, _any_case):
        key = spelling(word)
        found: set[Meaning] = {(symbol,) for symbol in _index(spelling, in_compound).get(key, ())}
        if not found or spelling is _any_case:
            found.update(_moments(key, _index(spelling, True)))
        if found:
            return sorted(found)
    return []


def mass_meanings(word: str) -> list[Meaning]:
    """A mass, or a mass and a length written as one word."""
    lengths = _index(_same_look, False)
    found: list[Meaning] = []
    for symbol, names in _BASE_MASSES.items():
        for rest in (word.removeprefix(name) for name in names.split() if word.startswith(name)):
            others = lengths.get(_same_look(rest), ())
            found += [(symbol, one) for one in others if SYMBOLS[one][1] == LENGTH] if rest else [(symbol,)]
    return found


def _moments(word: str, index: dict[str, set[str]]) -> Iterator[Meaning]:
    """kNm and ftlb. Only US units put the length first, so mN is no torque."""
    for cut in range(1, len(word)):
        for first, second in product(index.get(word[:cut], ()), index.get(word[cut:], ())):
            kinds = (SYMBOLS[first][1], SYMBOLS[second][1])
            if kinds == (FORCE, LENGTH) or (first in ("in", "ft") and second in ("lbf", "kip")):
                yield first, second
