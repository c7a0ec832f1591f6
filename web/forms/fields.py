"""The kinds of field in staff's forms. `data` is the text in a field, and `value` what it is read as."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import Any, Generic, TypeVar

import wtforms
from flask import request
from wtforms import validators, widgets

from gradebook.clock import read_local_time
from grader.messages import Message, Refusal, excerpt
from grader.reading.numbers import read_number
from grader.units import parse_unit
from sheets.translation import _, current_language, format_number, list_separator, translate
from web.forms import uploaded

Words = Message | str  # a message is translated when a request builds the form
Value = TypeVar("Value")
Options = Mapping[Any, Words]


def _said(words: Words) -> str:
    return translate(words) if isinstance(words, Message) else words


class Field(wtforms.Field, Generic[Value]):
    value: Value  # once the form is validated
    attributes: Mapping[str, object] = {}
    has_boxes = False

    def __init__(self, label: Words = "", hint: Words = "", *, required: bool = False, **more: Any) -> None:
        needed: Any = Message("Fill this in.")
        super().__init__(
            _said(label),
            validators=[validators.InputRequired(needed)] if required else [],
            description=_said(hint),
            render_kw={**self.attributes, **more.pop("render_kw", {})},
            **more,
        )

    def pre_validate(self, form: wtforms.form.BaseForm) -> None:
        try:
            self.value = self.read(self.raw_data or [""])
        except Refusal as refusal:
            cause: Any = refusal.messages[0]
            raise validators.StopValidation(cause) from None

    def read(self, texts: Sequence[Any]) -> Value:
        raise NotImplementedError

    def in_words(self, text: str) -> str:
        """For telling what has changed."""
        return text


class TextLine(Field[str], wtforms.StringField):
    attributes: Mapping[str, object] = {"maxlength": 200}

    def read(self, texts: Sequence[str]) -> str:
        return texts[0]


class Email(TextLine):
    """Not the browser's own kind of field, which refuses letters that are not Latin."""

    attributes: Mapping[str, object] = {
        "maxlength": 200,
        "inputmode": "email",
        "autocomplete": "email",
        "autocapitalize": "none",
    }


class Text(Field[str], wtforms.TextAreaField):
    def read(self, texts: Sequence[str]) -> str:
        return texts[0].replace("\r\n", "\n")


class Password(Field[str], wtforms.PasswordField):
    def read(self, texts: Sequence[str]) -> str:
        return texts[0]


class Whole(Field[int], wtforms.StringField):
    """A blank is 0."""

    widget = widgets.NumberInput()

    def __init__(self, *words: Words, low: int, high: int, **more: Any) -> None:
        super().__init__(*words, render_kw={"min": low, "max": high}, **more)
        self._low, self._high = low, high

    def read(self, texts: Sequence[str]) -> int:
        text = texts[0].strip()
        if text and not (text.isdecimal() and len(text) < 10 and self._low <= int(text) <= self._high):
            raise Refusal("Enter a whole number from {low} to {high}.", low=self._low, high=self._high)
        return int(text or 0)


class DecimalNumber(Field[float], wtforms.StringField):
    attributes: Mapping[str, object] = {"inputmode": "decimal", "autocomplete": "off"}

    def __init__(self, *words: Words, blank: float | None = None, **more: Any) -> None:
        """`blank` is what an empty field stands for. Without it, a number is required."""
        super().__init__(*words, required=blank is None, **more)
        self._blank = blank

    @staticmethod
    def text(value: float) -> str:
        return format_number(value, 10)

    def read(self, texts: Sequence[str]) -> float:
        if texts[0].strip():
            return read_number(texts[0], parse_unit(""), current_language())
        if self._blank is None:
            raise Refusal("Fill this in.")
        return self._blank


class OptionalNumber(Field[float | None], wtforms.StringField):
    attributes = DecimalNumber.attributes

    @staticmethod
    def text(value: float | None) -> str:
        return "" if value is None else DecimalNumber.text(value)

    def read(self, texts: Sequence[str]) -> float | None:
        if "%" in texts[0]:
            raise Refusal("Enter a number without “%”.")
        return read_number(texts[0], parse_unit(""), current_language()) if texts[0].strip() else None


class Percentage(DecimalNumber):
    """Its value is a share of 1."""

    @staticmethod
    def text(value: float) -> str:
        return DecimalNumber.text(value * 100)

    def read(self, texts: Sequence[str]) -> float:
        return round(super().read([texts[0].strip().removesuffix("%")]) / 100, 12)


class LocalTime(Field[datetime | None], wtforms.StringField):
    """In its form's `time_zone`."""

    widget = widgets.DateTimeLocalInput()

    def pre_validate(self, form: Any) -> None:
        self._time_zone: str = form.time_zone
        super().pre_validate(form)

    def read(self, texts: Sequence[str]) -> datetime | None:
        return read_local_time(texts[0], self._time_zone)

    def in_words(self, text: str) -> str:
        return text.replace("T", " ")


class Day(Field[date | None], wtforms.StringField):
    widget = widgets.DateInput()

    def read(self, texts: Sequence[str]) -> date | None:
        if not texts[0].strip():
            return None
        with suppress(ValueError):
            if 2000 <= (day := date.fromisoformat(texts[0].strip())).year < 2100:
                return day
        raise Refusal("“{text}” is not a date, such as 2030-03-21.", text=excerpt(texts[0]))


class Flag(Field[bool], wtforms.BooleanField):
    # Or a box that starts clear would send its empty text when it is ticked.
    attributes: Mapping[str, object] = {"value": "y"}

    @staticmethod
    def text(value: bool) -> str:
        return "y" if value else ""

    def read(self, texts: Sequence[str]) -> bool:
        return bool(texts[0])

    def in_words(self, text: str) -> str:
        return _("yes") if text else _("no")


class Choice(Field[Any], wtforms.SelectField):
    """Its value is one of the options' keys, or None where it may be left out."""

    def __init__(
        self, *words: Words, options: Options | Callable[[], Options] | None = None, **more: Any
    ) -> None:
        super().__init__(*words, **more)
        self.offer(options() if callable(options) else options or {})

    def offer(self, options: Options) -> None:
        self._keys = {str(key): key for key in options}
        self._names = {str(key): _said(name) for key, name in options.items()}
        self.choices = list(self._names.items())

    def read(self, texts: Sequence[str]) -> Any:
        if texts[0] and texts[0] not in self._keys:
            raise Refusal("Choose one from the list.")
        return self._keys.get(texts[0])

    def in_words(self, text: str) -> str:
        return self._names.get(text, text)


class Radio(Choice, wtforms.RadioField):
    has_boxes = True


class Ticks(Choice, wtforms.SelectMultipleField):
    """Checkboxes. Its value is the list of the ticked options' keys."""

    has_boxes = True
    option_widget = widgets.CheckboxInput()

    def read(self, texts: Sequence[str]) -> list[Any]:
        return [self._keys[text] for text in texts if text in self._keys]

    def in_words(self, text: str) -> str:
        return list_separator().join(self._names.get(each, each) for each in text.splitlines())


class File(Field[None], wtforms.FileField):
    def read(self, texts: Sequence[str]) -> None:
        """Whether one is needed depends on the rest of the form."""

    @property
    def is_chosen(self) -> bool:
        return bool(request.files.get(self.name))

    def uploaded(self) -> tuple[bytes, str]:
        return uploaded(self.name)

    def or_pasted(self, pasted: str) -> tuple[bytes, str]:
        """The content and its name."""
        if self.is_chosen and pasted.strip():
            raise Refusal("Choose a file or paste the text, but not both.")
        if not (self.is_chosen or pasted.strip()):
            raise Refusal("Choose a file, or paste the text.")
        return self.uploaded() if self.is_chosen else (pasted.encode(errors="replace"), _("Pasted text"))


class Button(Field[bool], wtforms.StringField):
    """Its value is whether the form was sent by it."""

    def read(self, texts: Sequence[str]) -> bool:
        return bool(self.raw_data)
