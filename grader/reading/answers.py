"""Reads a sheet of typed answers. It never sees the key, so it cannot favour a reading that matches."""

from collections.abc import Iterable, Mapping

from grader.answers import Answer
from grader.messages import Message, Refusal
from grader.problem import ResolvedProblem
from grader.quantities import Step
from grader.reading.characters import normalised

# By step: what its kind has read, None for a blank, or a `Message` of why the text is unreadable.
ParsedAnswers = Mapping[str, Answer]
_LONGEST_BLANK = 1000


def typed_in(form: Mapping[str, str], steps: Iterable[Step]) -> dict[str, str]:
    """The text of each answer. No step's name has a hyphen, so the names of its parts cannot be another's."""

    def text_of(step: Step) -> str:
        return (
            form[step.id]
            if step.id in form
            else step.kind.from_parts(lambda part: form.get(f"{step.id}-{part}", ""))
        )

    return {step.id: text_of(step) for step in steps}


def read_sheet(layout: ResolvedProblem, typed: Mapping[str, str], language: str) -> ParsedAnswers:
    return {step.id: _entry(step, typed, language) for step in layout.asked}


def reads_as(sheet: ParsedAnswers, layout: ResolvedProblem, typed: Mapping[str, str], language: str) -> bool:
    """Whether `read_sheet` would give that sheet. It stops at the first difference."""
    return all(_entry(step, typed, language) == sheet[step.id] for step in layout.asked)


def _entry(step: Step, typed: Mapping[str, str], language: str) -> Answer:
    try:
        return read_answer(step, typed.get(step.id, ""), language)
    except Refusal as refusal:
        return refusal.messages[0]


def unreadable(sheet: ParsedAnswers) -> dict[str, Message]:
    return {id: answer for id, answer in sheet.items() if isinstance(answer, Message)}


def read_answer(step: Step, text: str, language: str) -> Answer:
    text = text.strip()
    if not text or (not text.isascii() and len(text) < _LONGEST_BLANK and not normalised(text)):
        return None
    return step.kind.read(step, text, language)
