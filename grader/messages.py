"""What the lower layers have to say, kept apart from the language it is said in."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager


class Multilingual(str):
    """A problem's text that carries its author's translations. It equals its original, so cache nothing by it."""

    translations: Mapping[str, str] = {}  # by language

    def strip(self, chars: str | None = None, /) -> str:
        stripped = super().strip(chars)
        return self if stripped == self else stripped


class Message:
    """A translation key (its English template) and the values that fill it."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    @classmethod
    def verbatim(cls, text: str) -> "Message":
        """A problem file's own sentence, whose braces are not places to fill."""
        doubled = {ord("{"): "{{", ord("}"): "}}"}
        if not isinstance(text, Multilingual):
            return cls(text.translate(doubled))
        key = Multilingual(text.translate(doubled))
        key.translations = {language: each.translate(doubled) for language, each in text.translations.items()}
        return cls(key)

    def at(self, place: object) -> "Message":
        return Message("{place}: {cause}", place=place, cause=self)

    @property
    def places(self) -> list[object]:
        """Those that `at` has added, the outermost first."""
        inner = self._inner
        return [self.values["place"], *inner.places] if inner else []

    @property
    def cause(self) -> "Message":
        """Without its places."""
        return self._inner.cause if self._inner else self

    @property
    def _inner(self) -> "Message | None":
        inner = self.values.get("cause")
        return inner if isinstance(inner, Message) and self.values.keys() == {"place", "cause"} else None

    def __str__(self) -> str:
        return self.key.format(**self.values)


class Refusal(Exception):
    """Input that cannot be used, with every reason why. A single reason may be given as a `Message` is."""

    def __init__(self, *reasons: Message | str, **values: object) -> None:
        messages = tuple(Message(each, **values) if isinstance(each, str) else each for each in reasons)
        super().__init__(*messages)
        self.messages = messages

    def at(self, place: object) -> "Refusal":
        return Refusal(*(message.at(place) for message in self.messages))

    def __str__(self) -> str:
        return "\n".join(map(str, self.messages))


@contextmanager
def located(place: object) -> Iterator[None]:
    """Names the place in any refusal raised inside."""
    try:
        yield
    except Refusal as refusal:
        raise refusal.at(place) from None


def excerpt(text: str, limit: int = 40) -> str:
    """A user's text, short enough to quote in a message."""
    return text if len(text) <= limit else text[: limit - 1] + "…"


def require_within(value: float, low: float, high: float, place: object) -> None:
    if not low <= value <= high:
        raise Refusal("Enter a number from {low} to {high}.", low=low, high=high).at(place)


def require_whole(value: int, low: int, high: int, place: object) -> None:
    if not low <= value <= high:
        raise Refusal("Enter a whole number from {low} to {high}.", low=low, high=high).at(place)


# Unicode's isolates, which are invisible, set off the parts of a text that are not to be translated.
FILLED_PART = re.compile("\u2068([^\u2069]*)\u2069")


def wording(template: str, *parts: object) -> str:
    """A text for a problem, such as a step's label, that is translated as its template. It has {0}, {1}… in order."""
    return template.format(*(f"\u2068{part}\u2069" for part in parts)) if parts else template
