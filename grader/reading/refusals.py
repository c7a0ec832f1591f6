"""Why a text is not read: the refusals that several parts of the reader share."""

from collections.abc import Sequence

from grader.messages import Message, Refusal, excerpt


class AmbiguousPart(Refusal):
    """A part of the normalised text that has several meanings, with a plain way to write each.

    Those of one kind list their choices in the same order, so one decision settles them all.
    """

    def __init__(self, kind: str, text: str, span: tuple[int, int], choices: Sequence[str]) -> None:
        super().__init__(in_doubt(text[span[0] : span[1]], choices))
        self.kind = kind
        self.span = span
        self.choices = choices

    def shifted(self, offset: int) -> "AmbiguousPart":
        self.span = (self.span[0] + offset, self.span[1] + offset)
        return self


def in_doubt(text: str, readings: Sequence[str]) -> Message:
    if len(readings) == 2:
        return Message(
            "“{text}” can be read in two ways. Write either {first} or {second}.",
            text=excerpt(text),
            first=readings[0],
            second=readings[1],
        )
    return Message(
        "“{text}” is not clear. Write it as one of these: {readings}",
        text=excerpt(text),
        readings="; ".join(readings),
    )


def not_a_number(text: str) -> Refusal:
    return Refusal("“{text}” cannot be read as one number.", text=excerpt(text))


def several_numbers(text: str) -> Refusal:
    return Refusal("“{text}” holds more than one number. Give only one.", text=excerpt(text))


def a_range(text: str) -> Refusal:
    return Refusal("“{text}” looks like a range. Give one number.", text=excerpt(text))
