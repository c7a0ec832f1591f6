"""Options for a course's sign rules and symbols: --setting and --cut-side."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import click

from grader.messages import Refusal, excerpt
from grader.topics import SETTINGS, TopicSettings
from grader.topics.torsion import CUT_SIDE

_Command = Callable[..., None]
_LISTED = ", ".join(f"{name}={'|'.join(each.options)}" for name, each in SETTINGS.items())


def sign_options(command: _Command) -> _Command:
    """The command gets them as `signs`."""

    @click.option(
        "--setting",
        "settings",
        multiple=True,
        metavar="NAME=VALUE",
        help=f"A sign rule or a symbol of the course. The first value is the default: {_LISTED}.",
    )
    @click.option(
        "--cut-side",
        type=click.Choice(list(CUT_SIDE.options)),
        help="The side of a cut whose torques are summed. Short for --setting cut_side=VALUE.",
    )
    @wraps(command)
    def signed(settings: Sequence[str], cut_side: str | None, **values: Any) -> None:
        command(signs=_read([*settings, *([f"{CUT_SIDE.name}={cut_side}"] if cut_side else [])]), **values)

    return signed


def _read(pairs: Sequence[str]) -> TopicSettings:
    chosen: dict[str, str] = {}
    for pair in pairs:
        name, _, value = (each.strip() for each in pair.partition("="))
        name, place = name.replace("-", "_"), f"--setting {excerpt(pair)}"
        if name not in SETTINGS:
            raise Refusal("The settings are: {names}.", names=", ".join(SETTINGS)).at(place)
        if value not in SETTINGS[name].options:
            raise Refusal("Its values are: {names}.", names=", ".join(SETTINGS[name].options)).at(place)
        if chosen.setdefault(name, value) != value:
            raise Refusal("This setting is given twice, with different values.").at(place)
    return TopicSettings(**chosen)
