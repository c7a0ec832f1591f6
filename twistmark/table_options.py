"""Options that correct how a file is understood: --table-sheet, --answers-column and the like."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import click

from grader.messages import Message, Refusal, excerpt
from variants.tables.corrections import Corrections

_Command = Callable[..., None]


def correction_options(file: str) -> Callable[[_Command], _Command]:
    """For the file of the option `--{file}`. The command gets them as `{file}_corrections`."""
    options = (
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
    )

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def corrected(**values: Any) -> None:
            columns = _pairs(values.pop(f"{file}_column"))
            values[f"{file}_corrections"] = Corrections(
                sheet=values.pop(f"{file}_sheet"),
                encoding=values.pop(f"{file}_encoding"),
                columns={name: _column_number(text) for name, text in columns.items()},
                units=_pairs(values.pop(f"{file}_unit")),
            )
            command(**values)

        for option in reversed(options):
            option(corrected)
        return corrected

    return decorate


def _pairs(texts: Sequence[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise Refusal(Message("“{text}” is not of the form NAME=VALUE.", text=excerpt(text)))
        if name in pairs:
            raise Refusal(Message("The name “{name}” is defined twice.", name=excerpt(name)))
        pairs[name] = value
    return pairs


def _column_number(text: str) -> int | None:
    if text and not (text.isdecimal() and len(text) < 5):
        raise Refusal(Message("“{text}” is not a column's number. Column C is 3.", text=excerpt(text)))
    return int(text) if text else None
