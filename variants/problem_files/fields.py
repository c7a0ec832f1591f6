"""Typed access to one table of a TOML file, refusing what is missing, mistyped or unknown."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeGuard, TypeVar

from grader.messages import Refusal, excerpt, located
from grader.units import Unit, parse_unit

MAX_TEXT = 600
MAX_ITEMS = 500
MAX_ENTRIES = 100

T = TypeVar("T")


def is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def check_slug(slug: str) -> None:
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]{0,59}", slug):
        raise Refusal("Small Latin letters, digits and hyphens are needed here.")


class Fields:
    def __init__(self, table: object, allowed: Collection[str] | None = None) -> None:
        if not isinstance(table, Mapping):
            raise Refusal("A table of keys and values is needed here.")
        self.raw: Mapping[str, Any] = table
        for key in table:
            if allowed is not None and key not in allowed:
                raise Refusal(
                    "“{key}” is not a known key. Known here: {allowed}.",
                    key=excerpt(key),
                    allowed=", ".join(allowed),
                )

    def value(self, key: str, default: object = None) -> Any:
        value = self.raw.get(key, default)
        if value is None:
            raise Refusal("“{key}” is missing.", key=key)
        return value

    def text(self, key: str, default: str | None = None, limit: int = MAX_TEXT) -> str:
        value = self.value(key, default)
        if not isinstance(value, str):
            raise Refusal("Text in quotes is needed here.").at(key)
        if len(value) > limit:
            raise Refusal("This is too long: the limit is {limit} characters.", limit=limit).at(key)
        return value.strip()

    def required_text(self, key: str) -> str:
        if text := self.text(key):
            return text
        raise Refusal("“{key}” is missing.", key=key)

    def word(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.text(key, default)
        if value not in choices:
            raise Refusal("One of these is needed here: {choices}.", choices=", ".join(choices)).at(key)
        return value

    def number(self, key: str, default: float | None = None, at_least: float = -math.inf) -> float:
        value = self.value(key, default)
        if not is_number(value):
            raise Refusal("A number is needed here.").at(key)
        if value < at_least:
            raise Refusal("{value} must be at least {limit}.", value=value, limit=at_least).at(key)
        return float(value)

    def optional_number(self, key: str) -> float | None:
        return self.number(key) if key in self.raw else None

    def flag(self, key: str) -> bool:
        value = self.value(key, False)
        if not isinstance(value, bool):
            raise Refusal("One of these is needed here: {choices}.", choices="true, false").at(key)
        return value

    def unit(self) -> Unit:
        name = self.text("unit", "")
        with located("unit"):
            return parse_unit(name)

    def items(self, key: str, required: bool = False, limit: int = MAX_ITEMS) -> list[Any]:
        value = self.value(key, None if required else [])
        if not isinstance(value, list) or (required and not value):
            raise Refusal("A list in square brackets is needed here.").at(key)
        if len(value) > limit:
            raise Refusal("At most {limit} entries are allowed here.", limit=limit).at(key)
        return value

    def texts(self, key: str) -> tuple[str, ...]:
        return tuple(Fields({key: item}).text(key) for item in self.items(key))

    def texts_by_id(self, key: str) -> dict[str, str]:
        listed = Fields(self.table(key))
        with located(key):
            for id in listed.raw:
                check_slug(id)
            return {id: listed.text(id) for id in listed.raw}

    def numbers(self, key: str) -> tuple[float, ...]:
        return tuple(Fields({key: item}).number(key) for item in self.items(key))

    def table(self, key: str) -> Mapping[str, Any]:
        with located(key):
            return Fields(self.value(key, {})).raw


def read_each(
    document: Fields, section: str, read: Callable[[str, object], T], limit: int = MAX_ENTRIES
) -> dict[str, T]:
    tables = document.table(section)
    if len(tables) > limit:
        raise Refusal("At most {limit} entries are allowed here.", limit=limit).at(section)
    entries = {}
    for id, table in tables.items():
        with located(f"{section}.{excerpt(id)}"):
            entries[id] = read(id, table)
    return entries
