from grader.answers import Kind
from grader.formulas.sorts import TRUTH, Sort
from grader.formulas.tree import Value
from grader.messages import Refusal, excerpt
from grader.quantities import Step
from grader.reading.characters import normalised
from grader.units import Unit

_MAX_LENGTH = 100
# Left out as unsafe: x (a tick on some forms, a cross on others), a dash (often "no answer"), 1 and 0,
# and the unaccented "dung" and "d" (đúng, but also dừng and the letter of a choice).
_YES = (
    "yes, y, true, ok, okay, yeah, yep, ✓, ✔, ☑, ✅, √, "
    "да, д, верно, истина, выполняется, выполнено, обеспечена, "
    "có, co, đúng, đ, vâng, phải, đạt, thỏa, thoả, thỏa mãn, thoả mãn, thoa man, đảm bảo, "
    "是, 是的, 对, 對, 对的, 正确, 真, 满足, 滿足, 能, 可以, 合格"
)
_NO = (
    "no, n, false, not ok, nope, ✗, ✘, ❌, "
    "нет, н, неверно, не верно, ложь, не выполняется, не выполнено, не обеспечена, "
    "không, khong, ko, sai, không đúng, không phải, không đạt, khong dat, không thỏa, không thoả, "
    "không thỏa mãn, không thoả mãn, khong thoa man, không đảm bảo, "
    "否, 不, 不是, 不对, 不對, 错, 錯, 错误, 不正确, 假, 不满足, 不滿足, 不能, 不可以, 不合格"
)
_MEANINGS = {**dict.fromkeys(_YES.split(", "), True), **dict.fromkeys(_NO.split(", "), False)}
# Latin letters that pass for Russian ones.
_AS_CYRILLIC = str.maketrans("aehtop", "аентор")


class YesNoKind(Kind):
    """Yes or no, in any of the four languages. The formula is a condition."""

    is_conclusion = takes_words = True

    @classmethod
    def sort(cls, unit: Unit) -> Sort:
        return TRUTH

    def read(self, step: Step, text: str, language: str) -> bool:
        return read_yes_no(text)

    def from_number(self, number: float) -> bool:
        return bool(number)

    def typed(self, step: Step, value: Value) -> str:
        return "yes" if value else "no"


def read_yes_no(text: str) -> bool:
    if len(text) <= _MAX_LENGTH:
        word = normalised(text).casefold().strip(" \"'«»").rstrip(" .!")
        for spelling in (word, word.translate(_AS_CYRILLIC) if len(word) > 1 else word):
            if spelling in _MEANINGS:
                return _MEANINGS[spelling]
    raise Refusal("“{text}” is neither yes nor no.", text=excerpt(text.strip()))
