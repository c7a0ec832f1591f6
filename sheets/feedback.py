"""A marked sheet as rows, for the page and for paper."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.marking import Marks, Remark, Verdict
from grader.messages import Message
from grader.problem import Step
from grader.reading.answers import read_sheet
from grader.solving import Solution, Variant
from sheets.text import GIVEN_DIGITS, amount, unit_text, value_text
from sheets.translation import _, format_percent, say

VERDICT_SIGNS = {
    Verdict.CORRECT: "✓",
    Verdict.FOLLOW_THROUGH: "↳",
    Verdict.WRONG: "✗",
    Verdict.BLANK: "–",
    Verdict.UNREADABLE: "?",
}


@dataclass(frozen=True)
class AnswerRow:
    step: Step
    typed: str
    read_as: str  # empty where it would only repeat what was typed
    verdict: Verdict | None  # None until marked
    points: float
    remark: str
    key: str


def verdict_name(verdict: Verdict) -> str:
    names = {
        Verdict.CORRECT: _("Correct"),
        Verdict.FOLLOW_THROUGH: _("Follows on"),
        Verdict.WRONG: _("Wrong"),
        Verdict.BLANK: _("Blank"),
        Verdict.UNREADABLE: _("Unreadable"),
    }
    return f"{VERDICT_SIGNS[verdict]}\u00a0{names[verdict]}"


def score_text(marks: Marks) -> str:
    return _(
        "{points} of {max_points} points ({percent})",
        points=float(marks.points),
        max_points=float(marks.max_points),
        percent=format_percent(marks.score),
    )


def answer_rows(
    variant: Variant, typed: Mapping[str, str], language: str, marks: Marks | None, key: Solution | None
) -> list[AnswerRow]:
    sheet = read_sheet(variant.layout, typed, language)
    rows = []
    for step in variant.layout.asked:
        answer, text = sheet[step.id], typed.get(step.id, "").strip()
        step_mark = marks.steps[step.id] if marks else None
        read_as = remark = ""
        if step.kind.is_conclusion and isinstance(answer, float | bool):
            text = amount(step, answer)
        elif isinstance(answer, float):
            value = value_text(step.from_si(answer), GIVEN_DIGITS)
            if _is_same_number(text, value):
                text = f"{text}\u00a0{unit_text(step.unit)}".strip()
            else:
                read_as = _("read as {value}", value=f"{value}\u00a0{unit_text(step.unit)}".strip())
        elif isinstance(answer, Message):
            remark = say(answer)
        if step_mark and step_mark.remark is Remark.UNSUPPORTED:
            remark = _("A yes or no counts only when the number behind it is right.")
        rows.append(
            AnswerRow(
                step,
                text,
                read_as,
                step_mark.verdict if step_mark else None,
                step_mark.points if step_mark else 0,
                remark,
                amount(step, key.values[step.id]) if key else "",
            )
        )
    return rows


def _is_same_number(typed: str, printed: str) -> bool:
    def bare(text: str) -> str:
        digits = text.replace("−", "-").replace(",", ".").removeprefix("+")
        return digits.rstrip("0").removesuffix(".") if "." in digits else digits

    return bare(typed) == bare(printed)
