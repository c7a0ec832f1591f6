"""Words, numbers and dates in the reader's language."""

import gettext
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from zoneinfo import ZoneInfo

from grader.messages import FILLED_PART, Message, Multilingual
from grader.quantities import Quantity
from grader.units import Unit

CATALOGUES = Path(__file__).parent / "locale"
LANGUAGE_NAMES = {"en": "English", "ru": "Русский", "vi": "Tiếng Việt", "zh": "中文"}
UNIT, SUBSCRIPT = "unit", "subscript"  # contexts of translation
UNIT_SYMBOL = re.compile("[A-Za-zµε]+")
_DECIMAL_COMMA = ("ru", "vi")
_DATE_PATTERNS = {"vi": "dd/MM/y"}  # as documents write it, where Babel gives "25 thg 12, 2026"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

_language = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


def set_language(language: str) -> None:
    _language.set(language)


@contextmanager
def use_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def catalogue(language: str) -> gettext.NullTranslations:
    """Compiled on first use, so that a corrected .po file needs no build step."""
    translations = gettext.NullTranslations()
    for path in sorted((CATALOGUES / language).glob("*.po")):
        from babel.messages import mofile, pofile

        compiled = io.BytesIO()
        with path.open("rb") as source:
            mofile.write_mo(compiled, pofile.read_po(source))
        compiled.seek(0)
        translations.add_fallback(gettext.GNUTranslations(compiled))
    return translations


def translated(text: str) -> str:
    """For a problem file's texts, whose braces are not ours to fill."""
    if isinstance(text, Multilingual) and (own := text.translations.get(current_language())):
        return own
    if parts := FILLED_PART.findall(text):
        places = itertools.count()
        text = translated(FILLED_PART.sub(lambda _part: f"{{{next(places)}}}", text))
        for place, part in enumerate(parts):
            text = text.replace(f"{{{place}}}", part)
        return text
    return catalogue(current_language()).gettext(text) if text else ""


def _(key: str, /, **values: object) -> str:
    return _filled(translated(key), values)


def pgettext(context: str, text: str) -> str:
    return catalogue(current_language()).pgettext(context, text)


def translated_unit(printed: str) -> str:
    """Symbol by symbol, so that kN·m/m needs no entry of its own."""
    return _translated_unit(printed, current_language())


@lru_cache(maxsize=1024)
def _translated_unit(printed: str, _language: str) -> str:
    return UNIT_SYMBOL.sub(lambda symbol: pgettext(UNIT, symbol[0]), printed)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    return _filled(
        catalogue(current_language()).ngettext(singular, plural, count), {"count": count, **values}
    )


def translate(message: Message) -> str:
    return _filled(translated(message.key), message.values)


def _filled(template: str, values: dict[str, object]) -> str:
    def spoken(value: object) -> object:
        if isinstance(value, Message):
            return translate(value)
        if isinstance(value, Quantity):
            return translated(value.label).replace("$", "") or value.id
        if isinstance(value, datetime):
            return format_time(value, str(value.tzinfo), seconds=False)
        if isinstance(value, Unit):
            return translated_unit(value.printed)
        return format_number(value, digits=10) if isinstance(value, float) else value

    return template.format(**{name: spoken(value) for name, value in values.items()})


def format_number(value: float, digits: int = 4) -> str:
    """At most so many significant digits. Never grouped, so it can be typed back as it stands."""
    text, power = f"{value + 0.0:.{digits}g}", ""
    if "e" in text or not abs(value) < 1e8:
        rounded = Decimal(text)
        if not -5 <= rounded.adjusted() < 9:
            power = "·10" + str(rounded.adjusted()).translate(_SUPERSCRIPTS)
            rounded = rounded.scaleb(-rounded.adjusted())
        text = f"{rounded.normalize():f}"
    text = text.replace("-", "−")
    return (text.replace(".", ",") if current_language() in _DECIMAL_COMMA else text) + power


def percent(share: float) -> float:
    """To one decimal. Short of full marks is never 100."""
    return 100.0 if share == 1 else min(round(share * 100, 1), 99.9)


def format_percent(share: float) -> str:
    return format_number(percent(share)) + "%"


def list_separator() -> str:
    return "; " if current_language() in _DECIMAL_COMMA else ", "


def sentence_gap() -> str:
    """Chinese stops are a full character wide, and take no space after them."""
    return "" if current_language() == "zh" else " "


def join_sentences(sentences: Iterable[str]) -> str:
    return sentence_gap().join(sentences)


def format_time(moment: datetime, time_zone: str, seconds: bool = True) -> str:
    local = moment.astimezone(ZoneInfo(time_zone))
    clock = f"{local:%H:%M:%S}" if seconds else f"{local:%H:%M}"
    return f"{format_day(local.date())}, {clock} ({time_zone})"


def format_day(day: date, pattern: str = "") -> str:
    """`pattern` is one of Babel's."""
    return _day(day, current_language(), pattern)


@lru_cache(maxsize=1024)
def _day(day: date, language: str, pattern: str) -> str:
    from babel.dates import format_date

    return format_date(day, pattern or _DATE_PATTERNS.get(language, "medium"), locale=language)
