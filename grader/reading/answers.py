"""Reads a sheet of typed answers. It never sees the key, so it cannot favour a reading that matches."""

from collections.abc import Mapping
from unicodedata import normalize

from grader.messages import Message, Refusal, excerpt
from grader.problem import Kind, Layout, Step
from grader.reading.numbers import normalised, read_number

# By step: a value in SI, None for a blank, or why the text is unreadable.
Sheet = Mapping[str, float | bool | Message | None]

_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "да", "có", "是"), True),
    **dict.fromkeys(("no", "n", "false", "нет", "không", "否"), False),
}


def read_sheet(layout: Layout, typed: Mapping[str, str], language: str) -> Sheet:
    return {step.id: _read_answer(step, typed.get(step.id, ""), language) for step in layout.asked}


def unreadable(sheet: Sheet) -> dict[str, Message]:
    return {id: answer for id, answer in sheet.items() if isinstance(answer, Message)}


def _read_answer(step: Step, text: str, language: str) -> float | bool | Message | None:
    word = normalised(text[:1000])
    if not word and not text[1000:].strip():
        return None
    if step.kind is Kind.YES_NO:
        return _YES_NO.get(
            normalize("NFC", word).casefold().removesuffix("."),
            Message("“{text}” is neither yes nor no.", text=excerpt(word)),
        )
    try:
        return step.unit.to_si(read_number(text, step.unit, language))
    except Refusal as refusal:
        return refusal.messages[0]
