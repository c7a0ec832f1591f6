import pytest

from grader.answers.yes_no import read_yes_no
from grader.messages import Refusal


@pytest.mark.parametrize(
    "text",
    [
        "yes",
        " Yes. ",
        "Y",
        "TRUE",
        "ＹＥＳ",
        "Да!",
        "дa",
        "Có",
        "co\u0301",
        "Đạt",
        "thỏa mãn",
        "是",
        "满足。",
        "✔️",
    ],
)
def test_yes(text):
    assert read_yes_no(text) is True


@pytest.mark.parametrize(
    "text",
    [
        "no",
        "N",
        "False",
        "НЕТ",
        "HET",
        "не выполняется",
        "Không",
        "khong",
        "không  đạt",
        "否",
        "不是",
        "不满足",
    ],
)
def test_no(text):
    assert read_yes_no(text) is False


@pytest.mark.parametrize(
    "text", ["", "maybe", "yes no", "да нет", "yes?", "x", "-", "1", "h", "是否", "y" * 200]
)
def test_neither(text):
    with pytest.raises(Refusal, match="neither yes nor no"):
        read_yes_no(text)
