"""Reads TOML, and explains its faults to someone who has not met it before."""

import re
import tomllib
from typing import Any

from grader.messages import Message, Refusal, excerpt

MAX_DEPTH = 12
_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
# The parser's time and memory grow with the square of a key's parts.
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+{_PART}[ \t]*+){{{MAX_DEPTH}}}")
_KEY = re.compile(r"\b(?=\w*[^\W\x00-\x7f])\w++(?= *[=.\]])")
_CURLY = re.compile(r"[=\[,{]\s*+[“”„«‘’]|[“”»’][\s,\]}]{0,9}$")


def parse_toml(source: str) -> dict[str, Any]:
    too_deep = Message("Brackets are nested deeper than the limit of {limit}.", limit=MAX_DEPTH)
    if match := _LONG_KEY.search(source):
        cause = Message("A key may have at most {limit} parts.", limit=MAX_DEPTH)
        raise Refusal(cause.at(Message("line {line}", line=source.count("\n", 0, match.start()) + 1)))
    if "\x00" in source:
        raise Refusal("The text is not in Unicode. Save the file as UTF-8.")
    try:
        table = tomllib.loads(source)
    except ValueError as error:
        raise Refusal(_explained(source, str(error))) from None
    except RecursionError:
        raise Refusal(too_deep) from None
    level: list[Any] = [table]
    for _ in range(MAX_DEPTH):
        if any(isinstance(each, str) and re.search("[\x00-\x08\x0b-\x1f]", each) for each in level):
            raise Refusal("A backslash in a text must be doubled. Write symbols as $τ_max$, not in TeX.")
        level = [
            inner
            for each in level
            if isinstance(each, dict | list)
            for inner in (each.values() if isinstance(each, dict) else each)
        ]
    if level:
        raise Refusal(too_deep)
    return table


def _explained(source: str, error: str) -> Message:
    place = re.search(r" \(at line (\d+), column (\d+)\)$", error)
    if not place:
        return Message("This is not valid TOML: {error}", error=excerpt(error, 200))
    number, column = int(place[1]), int(place[2])
    line = source.split("\n")[number - 1]
    if _CURLY.search(line):
        cause = Message('Curly quotes cannot open or close a text. Type straight ones: ".')
    elif line[column - 1 : column] in ("\u00a0", "\u202f", "\u3000", "\u200b", "\ufeff"):
        cause = Message("An invisible character stands here. Delete it, and type a plain space.")
    elif re.search(r"\d,\d", line[max(column - 2, 0) : column + 1]):
        cause = Message("Write decimals with a point here, as in 1.5.")
    elif (key := _KEY.search(line[:1000])) and key.start() < column <= key.end() and not key[0].isascii():
        cause = Message(
            "“{name}” must be Latin letters, digits and _, starting with a letter.", name=excerpt(key[0])
        )
    else:
        cause = Message("This is not valid TOML: {error}", error=excerpt(error[: place.start()], 200))
    return cause.at(Message("line {line}, column {column}", line=number, column=column))
