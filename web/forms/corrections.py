"""The part of a preview's form that corrects how a file is read."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, ClassVar

from flask import request

from grader.messages import Message, Refusal, excerpt
from sheets.translation import _
from variants.importing.corrections import Asked, Corrections, Understanding
from web.forms.base import StaffForm, Subject
from web.forms.fields import Choice, Flag, TextLine

# A column's choice is an id, or one of these before the id that the reader gave it.
AS_READ, NOT_USED = "=", "-"
# The answer to a question is in the field “kind:name”.
_COLUMN_FIELDS = ("column-", "unit-", *(f"{kind}:" for kind in Asked))


def encoding_names() -> dict[str, str]:
    return {
        "": _("Automatic"),
        "utf-8": "UTF-8",
        "utf-16": "UTF-16",
        "windows-1251": _("Cyrillic, Windows-1251"),
        "cp866": _("Cyrillic, DOS"),
        "koi8-r": _("Cyrillic, KOI8-R"),
        "mac-cyrillic": _("Cyrillic, Mac"),
        "windows-1258": _("Vietnamese, Windows-1258"),
        "gb18030": _("Chinese, GBK"),
        "big5": _("Chinese, Big5"),
        "windows-1252": _("Western European, Windows-1252"),
        "windows-1250": _("Central European, Windows-1250"),
    }


class _Column(TextLine):
    def in_words(self, text: str) -> str:
        return _("Not used") if text.startswith(NOT_USED) else text.removeprefix(AS_READ)


class ReadingForm(StaffForm[Subject]):
    """Its choices are the texts that say how a file is read, by field."""

    # Another sheet or encoding has other columns, so with a change of these the columns start afresh.
    basic: ClassVar[Sequence[str]] = ("sheet", "encoding")
    further: ClassVar[Sequence[str]] = ()

    sheet = TextLine(Message("Sheet or table"))
    encoding = Choice(Message("Encoding"), options=encoding_names)

    def former_choices(self) -> Mapping[str, str]:
        """Those that the preview was made with."""
        raise NotImplementedError

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        """The reader's questions differ from file to file, so these are whichever were answered."""
        for name in dict.fromkeys([*self.former_choices(), *request.form]):
            column, question = Message("Column {number}", number=name.partition("-")[2]), name.partition(":")
            if name.startswith("column-"):
                yield name, _Column(column)
            elif name.startswith("unit-"):
                yield name, TextLine(Message("Unit").at(column))
            elif name.startswith(f"{Asked.NOTE}:"):
                yield name, Flag(Message("It changes nothing else"))
            elif name.startswith(_COLUMN_FIELDS):
                yield name, TextLine(excerpt(question[2]) or Message("Your answer"))

    @property
    def typed_choices(self) -> dict[str, str]:
        return {
            field.name: field.raw_data[0].strip()
            for field in self
            if field.raw_data and self._is_choice(field.name)
        }

    @property
    def choices(self) -> dict[str, str]:
        typed, former = self.typed_choices, self.former_choices()
        if any(typed.get(name, "") != former.get(name, "") for name in self.basic):
            return {name: text for name, text in typed.items() if not name.startswith(_COLUMN_FIELDS)}
        return typed

    def reads_as_shown(self, apart_from: str = "") -> bool:
        def said(choices: Mapping[str, str]) -> dict[str, str]:
            return {
                name: text
                for name, text in choices.items()
                if text and name != apart_from and self._is_choice(name)
                if not (name.startswith("column-") and text.startswith(AS_READ))
            }

        return said(self.choices) == said(self.former_choices())

    def _is_choice(self, name: str) -> bool:
        return name in (*self.basic, *self.further) or name.startswith(_COLUMN_FIELDS)


def with_columns_as_read(choices: Mapping[str, str], understood: Understanding) -> dict[str, str]:
    """What a preview's page holds in its fields."""
    as_read = {f"column-{each.number}": AS_READ + (each.holds or "") for each in understood.columns}
    return as_read | {
        name: text for name, text in choices.items() if not (name in as_read and text[:1] == AS_READ)
    }


def corrections_from(choices: Mapping[str, str], with_units: Collection[str] = ()) -> Corrections:
    chosen = {
        int(digits): choice
        for name, choice in choices.items()
        if name.startswith("column-")
        and (digits := name.removeprefix("column-")).isdecimal()
        and len(digits) < 5
    }
    columns: dict[str, int | None] = {}
    for number, id in chosen.items():
        if id and id[0] not in (AS_READ, NOT_USED) and columns.setdefault(id, number) != number:
            raise Refusal("Two columns are set to hold {name}. Change one.", name=excerpt(id))
    units = {}
    for number, choice in chosen.items():
        id = choice.lstrip(AS_READ + NOT_USED)
        if id and choice[0] == NOT_USED:
            columns.setdefault(id, None)
        if (unit := choices.get(f"unit-{number}")) and id in with_units and columns.get(id, number) == number:
            units[id] = unit[:40]

    def answers(kind: Asked) -> dict[str, str]:
        return {
            name.partition(":")[2]: text[:500]
            for name, text in choices.items()
            if text and name.startswith(f"{kind}:")
        }

    letters = choices.get("letter_count", "")
    return Corrections(
        choices.get("sheet") or None,
        choices.get("encoding") or None,
        columns,
        units,
        int(letters) if letters.isdecimal() and len(letters) < 3 else None,
        ignored=[number for number, choice in chosen.items() if choice.startswith(NOT_USED)],
        cells=answers(Asked.CELL),
        values=answers(Asked.VALUE),
        materials=answers(Asked.MATERIAL),
        notes=answers(Asked.NOTE),
        picks=answers(Asked.PICK),
        name_order=answers(Asked.NAME_ORDER).get(""),
        listed_schemes=answers(Asked.SCHEMES).get(""),
    )
