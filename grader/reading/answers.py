"""Reads a sheet of typed answers. It never sees the key, so it cannot favour a reading that matches."""

from collections.abc import Mapping

from grader.messages import Message, Refusal, excerpt
from grader.problem import Kind, ResolvedProblem, Step
from grader.reading.characters import normalised
from grader.reading.numbers import read_number
from grader.reading.words import read_yes_no

# By step: a value in SI, None for a blank, or why the text is unreadable.
Sheet = Mapping[str, float | bool | Message | None]
_LONGEST_BLANK = 1000


def read_sheet(layout: ResolvedProblem, typed: Mapping[str, str], language: str) -> Sheet:
    return {step.id: _entry(step, typed, language) for step in layout.asked}


def reads_as(sheet: Sheet, layout: ResolvedProblem, typed: Mapping[str, str], language: str) -> bool:
    """Whether `read_sheet` would give that sheet. It stops at the first difference."""
    return all(_entry(step, typed, language) == sheet[step.id] for step in layout.asked)


def _entry(step: Step, typed: Mapping[str, str], language: str) -> float | bool | Message | None:
    try:
        return read_answer(step, typed.get(step.id, ""), language)
    except Refusal as refusal:
        return refusal.messages[0]


def unreadable(sheet: Sheet) -> dict[str, Message]:
    return {id: answer for id, answer in sheet.items() if isinstance(answer, Message)}


def read_answer(step: Step, text: str, language: str) -> float | bool | None:
    text = text.strip()
    if not text or (not text.isascii() and len(text) < _LONGEST_BLANK and not normalised(text)):
        return None
    if step.kind is Kind.YES_NO:
        return read_yes_no(text)
    if step.kind is Kind.CHOICE:
        return _read_choice(step, text)
    return step.unit.to_si(read_number(text, step.unit, language))


def _read_choice(step: Step, text: str) -> float:
    """By the option's id, by its text, or by the number that it has on the handout."""

    def bare(words: str) -> str:
        return normalised(words[:_LONGEST_BLANK]).casefold().rstrip(".)")

    for spellings in (step.options, step.options.values(), map(str, range(1, len(step.options) + 1))):
        for position, spelling in enumerate(spellings, 1):
            if bare(spelling) == bare(text):
                return float(position)
    raise Refusal(
        Message("“{text}” is none of these: {options}.", text=excerpt(text), options=", ".join(step.options))
    )
