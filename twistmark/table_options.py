"""Options that correct how a file is understood: --table-sheet, --answers-column and the like."""

import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

import click

from grader.messages import Message, Refusal, excerpt
from variants.importing.corrections import Asked, Corrections, Question, TableRefusal

_Command = Callable[..., None]
_BOOKLET_OPTIONS = (
    click.option("--table-value", multiple=True, metavar="NAME=VALUE", help="A given that has no column."),
    click.option(
        "--table-material", multiple=True, metavar="MATERIAL:NAME=VALUE", help="A given for one material."
    ),
    click.option(
        "--table-note", multiple=True, metavar="KEY", help="The note with this key changes nothing."
    ),
    click.option(
        "--table-pick",
        multiple=True,
        metavar="NAMES=PICK",
        help="What picks the row for these columns: digit:N from the id's end, or letter N of a name, "
        "as family:N, given:N or middle:N.",
    ),
    click.option(
        "--table-names", metavar="ORDER", help="How names are written, such as family-given-middle."
    ),
    click.option(
        "--table-schemes", metavar="WHICH", help="Of the schemes that a cell lists: in-order, or the Nth."
    ),
)


def correction_options(file: str) -> Callable[[_Command], _Command]:
    """For the file of the option `--{file}`. The command gets them as `{file}_corrections`."""
    options = [
        click.option(
            f"--{file}-sheet", metavar="NAME", help="The sheet's name or number, or a Word table's."
        ),
        click.option(f"--{file}-encoding", metavar="NAME", help="A text file's encoding, such as cp1250."),
        click.option(
            f"--{file}-column",
            multiple=True,
            metavar="NAME=N",
            help="Which column holds NAME, counting from 1. With N left out, none does.",
        ),
        click.option(f"--{file}-unit", multiple=True, metavar="NAME=UNIT", help="The unit of NAME's column."),
        click.option(f"--{file}-ignore", multiple=True, type=int, metavar="N", help="Column N is not used."),
        click.option(
            f"--{file}-cell", multiple=True, metavar="CELL=TEXT", help="What a cell, such as J1, says."
        ),
        *(_BOOKLET_OPTIONS if file == "table" else ()),
    ]

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def corrected(**values: Any) -> None:
            columns = _pairs(values.pop(f"{file}_column"))
            corrections = Corrections(
                sheet=values.pop(f"{file}_sheet"),
                encoding=values.pop(f"{file}_encoding"),
                columns={name: _column_number(text) for name, text in columns.items()},
                units=_pairs(values.pop(f"{file}_unit")),
                ignored=values.pop(f"{file}_ignore"),
                cells=_pairs(values.pop(f"{file}_cell")),
            )
            values[f"{file}_corrections"] = (
                _for_booklet(corrections, values) if file == "table" else corrections
            )
            try:
                command(**values)
            except TableRefusal as refusal:
                if refusal.understood.file_name != str(values.get(file)):
                    raise
                raise Refusal(*_with_options(refusal, file)) from None

        for option in reversed(options):
            option(corrected)
        return corrected

    return decorate


def _for_booklet(corrections: Corrections, values: dict[str, Any]) -> Corrections:
    picks = _pairs(values.pop("table_pick"))
    return replace(
        corrections,
        values=_pairs(values.pop("table_value")),
        materials=_pairs(values.pop("table_material")),
        notes=values.pop("table_note"),
        picks=_pairs([f"{id.strip()}={pick}" for ids, pick in picks.items() for id in ids.split(",")]),
        name_order=values.pop("table_names"),
        listed_schemes=values.pop("table_schemes"),
    )


def _with_options(refusal: TableRefusal, file: str) -> Iterator[Message]:
    """After each question, the options that answer it."""
    questions = [each for each in refusal.understood.questions if each.is_open]
    for message in refusal.messages:
        yield message
        if asked := [each for each in questions if str(message).endswith(str(each.cause))]:
            yield Message("Answer with: {options}", options=_options(asked, file))


def _options(asked: Sequence[Question], file: str) -> str:
    """For questions with one cause, which are all of one kind."""
    first, option = asked[0], f"--{file}-{asked[0].kind}"
    match first.kind:
        case Asked.COLUMN if first.name:
            return f"{option} NAME={first.name} | --{file}-ignore {first.name}"
        case Asked.COLUMN:
            return f"{option} NAME=N" + (" | --table-value NAME=VALUE" if file == "table" else "")
        case Asked.NOTE:
            return f"[--table-value NAME=VALUE] {option} {first.name}"
        case Asked.PICK:
            forms = dict.fromkeys(
                pick.partition(":")[0] + (":N" if ":" in pick else "") for pick in first.options
            )
            return f"{option} NAMES={'|'.join(forms)} (NAMES: {','.join(each.name for each in asked)})"
        case Asked.NAME_ORDER | Asked.SCHEMES:
            return f"{option} {'|'.join(first.options)}"
    word = {Asked.UNIT: "UNIT", Asked.CELL: "TEXT"}.get(first.kind, "VALUE")
    return " ".join(f"{option} {shlex.quote(f'{each.name}={word}')}" for each in asked)


def _pairs(texts: Sequence[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise Refusal("“{text}” is not of the form NAME=VALUE.", text=excerpt(text))
        if name in pairs:
            raise Refusal("The name “{name}” is defined twice.", name=excerpt(name))
        pairs[name] = value
    return pairs


def _column_number(text: str) -> int | None:
    if text and not (text.isdecimal() and len(text) < 5):
        raise Refusal("“{text}” is not a column's number. Column C is 3.", text=excerpt(text))
    return int(text) if text else None
