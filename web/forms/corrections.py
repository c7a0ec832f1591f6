"""The part of a preview's form that corrects how a file is read."""

from collections.abc import Collection, Mapping

from flask import request

from grader.messages import Message, Refusal, excerpt
from sheets.translation import _
from variants.tables.corrections import Asked, Corrections
from web.forms import field, uploaded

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


def file_or_pasted(name: str) -> tuple[bytes, str]:
    """The content and its name."""
    file, pasted = request.files.get(name), field("pasted")
    if file and file.filename:
        if pasted.strip():
            raise Refusal(Message("Choose a file or paste the text, but not both."))
        return uploaded(name)
    if not pasted.strip():
        raise Refusal(Message("Choose a file, or paste the text."))
    return pasted.encode(errors="replace"), _("Pasted text")


def submitted_choices(before: Mapping[str, str], names: Collection[str]) -> dict[str, str]:
    """Another sheet or encoding has other columns, and another problem other givens, so those start afresh."""
    choices = {
        name: text.strip()
        for name, text in request.form.items()
        if name in (*names, "sheet", "encoding") or name.startswith(_COLUMN_FIELDS)
    }
    if any(choices.get(name, "") != before.get(name, "") for name in ("sheet", "encoding", "problem")):
        return {name: text for name, text in choices.items() if not name.startswith(_COLUMN_FIELDS)}
    return choices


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
            raise Refusal(Message("Two columns are set to hold {name}. Change one.", name=excerpt(id)))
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


def reads_alike(first: Mapping[str, str], second: Mapping[str, str], names: Collection[str]) -> bool:
    """Whether what would be saved is what the preview showed."""

    def said(choices: Mapping[str, str]) -> dict[str, str]:
        return {
            name: text
            for name, text in choices.items()
            if name in (*names, "sheet", "encoding") or name.startswith(_COLUMN_FIELDS)
            if text and not (name.startswith("column-") and text.startswith(AS_READ))
        }

    return said(first) == said(second)
