"""The encoding of a text file.

A class list is too short for a statistical detector. So each old encoding of Twistmark's languages is tried,
and the one whose words are spelt as words can be wins.
"""

import codecs
import re
import unicodedata
from collections.abc import Callable

from grader.messages import Message, Refusal, excerpt
from variants.tables.grid import row_place

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_LENGTH = 50_000
_CREDIBLE = 0.6
_SIGNS = "№·°×²³µ–—«»“”‘’…\xa0\u3000θτφγ（）［］，：；、。"
_TOKEN = re.compile(r"[^\W\d_²³µθτφγ]+|[^\x00-\x7f]")
_VIETNAMESE_SYLLABLE = re.compile(r"(ngh?|[cgknpt]h|tr|[bcdđghklmnpqrstvx])?[aeiouy]{1,4}(ch|ng|nh|[cmnpt])?")


def _is_cased_as_a_word(word: str) -> bool:
    return word.islower() or word.isupper() or word.istitle()


def _russian(word: str) -> float:
    if not re.fullmatch("[а-яё]+", word.lower()):
        return 0.3 if re.fullmatch("[а-яёіїєўa-z]+", word.lower()) else 0
    return 0.7 if not _is_cased_as_a_word(word) else 0.9 if len(word) == 1 else 1


def _chinese(word: str) -> float:
    def commonness(char: str) -> float:
        code = char.encode("gb2312", "ignore")
        return 0.2 if not code else 1 if 0xB0 <= code[0] <= 0xD7 else 0.6

    scores = [commonness(char) for char in word if not char.isascii()]
    # Two accented letters inside a Latin word also make one character.
    return sum(scores) / len(scores) * (0.5 if re.search("[a-z]{2}", word) else 1)


def _vietnamese(word: str) -> float:
    bare = re.sub("[\u0300-\u0303\u0306\u0309\u031b\u0323]", "", unicodedata.normalize("NFD", word.lower()))
    if not _VIETNAMESE_SYLLABLE.fullmatch(bare) or not _is_cased_as_a_word(word):
        return 0
    return 1 if re.search("[a-zđ]", word.lower()) else 0.5


def _western(word: str) -> float:
    if not re.fullmatch("[a-zß-ïñ-öø-üœšž]+", word.lower()) or not _is_cased_as_a_word(word[-3:]):
        return 0
    return 0.95 if 2 * sum(map(str.isascii, word)) >= len(word) else 0.4


# Each with how well a word fits it, and a weight that lets the usual encoding win a tie.
_LEGACY: dict[str, tuple[Callable[[str], float], float]] = {
    "windows-1252": (_western, 1),
    "windows-1251": (_russian, 1),
    "windows-1258": (_vietnamese, 1),
    "gb18030": (_chinese, 1),
    "cp866": (_russian, 0.9),
    "koi8-r": (_russian, 0.85),
    "mac-cyrillic": (_russian, 0.9),
}


def decode(content: bytes, encoding: str | None) -> tuple[str, str, tuple[Message, ...]]:
    """The text, its encoding, and a warning if that was inferred."""
    encoding = encoding or _unicode_encoding(content)
    if encoding:
        return _decoded(content, encoding), encoding, ()
    encoding = _legacy_encoding(content)
    text = _decoded(content, encoding)
    sample = re.findall(r"[^\t\r\n,;]+", text[:_SAMPLE_LENGTH])
    warning = Message(
        "The file is not in Unicode, and was read as {encoding}. Check that this is spelt right: “{sample}”.",
        encoding=encoding,
        sample=excerpt(max(sample, key=lambda cell: sum(not char.isascii() for char in cell), default="")),
    )
    return text, encoding, (warning,)


def _decoded(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        cause = Message(
            "This text is not in {encoding}. In your spreadsheet, save the file as “CSV UTF-8”.",
            encoding=encoding,
        )
        raise Refusal(cause.at(row_place(content.count(b"\n", 0, error.start) + 1))) from None
    except (LookupError, ValueError):
        raise Refusal(Message("“{encoding}” is not a known encoding.", encoding=excerpt(encoding))) from None
    return text.lstrip("\ufeff")


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 20, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > len(start) // 50:
        raise Refusal(Message("This kind of file cannot be read. Use CSV, TSV, XLSX, XLS, ODS or DOCX."))
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd") - content.count("\ufffd".encode())
    # Text that is mostly UTF-8 is damaged or mixed, and no other encoding would read it right.
    whole = len(text) - len(text.encode("ascii", "ignore")) - broken
    return "utf-8" if whole >= 2 * broken else None


def _legacy_encoding(content: bytes) -> str:
    readings: dict[str, tuple[float, str]] = {}
    for encoding, (fit, weight) in _LEGACY.items():
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        score = weight * _credibility(text, fit)
        if text not in readings or score > readings[text][0]:
            readings[text] = score, encoding
    (best, encoding), (second, _) = sorted([*readings.values(), (0, ""), (0, "")], reverse=True)[:2]
    if best < _CREDIBLE or best - second < 0.02:
        raise Refusal(
            Message(
                "The file's encoding is not clear. Name it, or save the file as “CSV UTF-8” in your spreadsheet."
            )
        )
    return encoding


def _credibility(text: str, fit: Callable[[str], float]) -> float:
    lines = "\n".join(line for line in text.split("\n") if not line.isascii())[:_SAMPLE_LENGTH]
    total = credible = 0.0
    for token in _TOKEN.findall(unicodedata.normalize("NFC", lines)):
        if count := sum(not char.isascii() for char in token):
            total += count
            credible += count * (1 if token in _SIGNS else fit(token) if token.isalpha() else 0)
    return credible / total if total else 0
