"""The columns that name a booklet's rows by digits of a student's id, or by letters of their name."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from grader.reading.characters import normalised
from variants.importing.labels import label_key

DIGIT_WORD = re.compile(r"цифр|digit|chữ số|số cuối|[学考]号.*位|[末尾]位|尾[数号]|倒数第|最后一位", re.I)
LETTER_WORD = re.compile(r"алфавит|букв|alphabet|letter|initial$|chữ cái|字母", re.I)
_BLOCK_LETTER = re.compile(
    r"(?:(?:блок|группа|цифра|block|group|digit|khối|nhóm|chữ số) )?[«\"(]?([a-jа-кс])[»\")]?(?: ?[组栏区])?",
    re.I,
)
_ORDINALS = (
    r"перв|first|đầu tiên|thứ nhất|第一",
    r"втор|second|thứ hai|第二",
    r"трет|third|thứ ba|第三",
    r"четв[её]рт|fourth|thứ (?:tư|bốn)|第四",
    r"пят[аоу]|fifth|thứ năm|第五",
    r"шест[аоу]|sixth|thứ sáu|第六",
)
_COUNTS = {2: "two|две|двум|двух|hai|两", 3: "three|три|тр[её][мх]|ba|三", 4: "four|четыр\\w+|bốn|四"}
_NUMBERED = r"(?<!\d){0}(?:-?(?:ая|ой|ей|ую|ья|я|й|ю)|st|nd|rd|th)\b|thứ {0}(?!\d)|第{0}(?!\d)"
_SEVERAL = re.compile(
    r"цифр(?:ам|ами|ах)?\b|последни[емх]|digits|сумм|\bsum\b|tổng|(?<!thứ )(?:hai|ba|\d) (?:chữ )?số"
    r"|(?<!第)[两二三23]位|之和"
)
_FROM_END = re.compile(r"с конца|от конца|справа|last|from the (?:end|right)|cuối|từ phải|倒数")
_NAMED_PLACES = (
    (3, r"пред-?предпоследн|antepenultimate|last (?:digit )?but two|hàng trăm"),
    (
        2,
        r"предпоследн|penultimate|(?:next.to|before).(?:the )?last|last (?:digit )?but one"
        r"|(?:áp|kế|gần|sát) (?:cuối|chót)|hàng chục",
    ),
)
_LAST = re.compile(r"последн|last|final|cuối|hàng đơn vị|最后|[末尾]|后.位")


@dataclass(frozen=True)
class DigitName:
    """One digit of the id, as a booklet calls it. Both count from 1."""

    from_end: int = 0
    from_start: int = 0  # of the digits that the booklet uses, however many those are
    letter: str = ""


def digit_in_words(text: str) -> DigitName | None:
    """“По предпоследней цифре шифра”. None where the text names no digit, or several."""
    text = normalised(text[:200]).casefold()
    if not DIGIT_WORD.search(text) or _SEVERAL.search(text):
        return None
    names = []
    for place, pattern in _NAMED_PLACES:
        text, count = re.subn(pattern, "", text)
        names += [DigitName(from_end=place)] * bool(count)
    ordinals = [
        number
        for number, words in enumerate(_ORDINALS, 1)
        if re.search(f"{words}|{_NUMBERED.format(number)}", text)
    ]
    if _FROM_END.search(text):
        names += [DigitName(from_end=number) for number in ordinals]
    else:
        names += [DigitName(from_start=number) for number in ordinals]
    if _LAST.search(text) and not (ordinals and _FROM_END.search(text)):
        names.append(DigitName(from_end=1))
    return names[0] if len(names) == 1 else None


def block_letter(text: str) -> DigitName | None:
    found = _BLOCK_LETTER.fullmatch(text)
    return DigitName(letter=found[1].lower()) if found else None


def are_digits(texts: Sequence[str]) -> bool:
    """Whether they count through the digits: 0 to 9, 1 to 10, or 1 to 9 and then 0."""
    keys = "".join("0" if key == "10" else key if len(key) == 1 else "?" for key in map(label_key, texts))
    return 1 < len(keys) <= 10 and any(
        run.startswith(keys) for run in ("0123456789", "1234567890", "9876543210")
    )


def may_be_digits(texts: Sequence[str]) -> bool:
    """Also with a row left out or mistyped, which is then named as a fault."""
    digits = {key for key in map(label_key, texts) if re.fullmatch("[0-9]|10", key)}
    return are_digits(texts) or (len(texts) <= 10 and len(digits) >= max(3, len(texts) - 1))


def names_last_digits(text: str, count: int) -> bool:
    """“The last three digits”."""
    words = _COUNTS.get(count, str(count))
    return bool(
        _LAST.search(text.casefold())
        and re.search(rf"\b(?:{count}|{words})\b|(?:{count}|{words})位", text, re.I)
    )


def listed_letters(text: str) -> list[str]:
    """Of “а, б, в”, “A–D” or “ГДЕ”, in lower case. Empty if the text is anything else."""
    text = unicodedata.normalize("NFC", normalised(text[:200]).lower())
    letters: list[str] = []
    for item in re.split(r"[,;/、() ]+", re.sub(r" ?(?:-|\.{2,3}|~|÷) ?", "-", text).strip(" .,;()")):
        if re.fullmatch(r"[^\W\d_]-[^\W\d_]", item) and 0 < ord(item[2]) - ord(item[0]) < 32:
            letters += map(chr, range(ord(item[0]), ord(item[2]) + 1))
        elif item.isalpha() and len(item) <= 6:
            letters += item
        else:
            return []
    return letters if len(set(letters)) == len(letters) else []


def are_letters(title: str, texts: Sequence[str]) -> bool:
    """Under another title, A, B and C are the names of variants, and only lists of letters are not."""
    listed = sum(bool(listed_letters(text)) for text in texts)
    if LETTER_WORD.search(title):
        return 2 * listed > len(texts)
    lists = sum(bool(re.fullmatch(r"[^\W\d_](?:(?: ?[-–—,;、] ?| )[^\W\d_])+", text)) for text in texts)
    return listed == len(texts) > 1 and 2 * lists > len(texts)
