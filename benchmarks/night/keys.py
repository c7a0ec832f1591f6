"""When the answer form's scripts call the server while a student types. Times are in milliseconds.

It follows answers.js and drafts.js, and tests/e2e/test_night_traffic.py fails when it no longer does.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

READ_PAUSE, DRAW_PAUSE, AFTER_LEAVING = 700, 2500, 350
DRAFT_PAUSE, LONGEST_UNSAVED = 2000, 10_000
LOOKING_OVER = 3000  # from the last key to the next button
_PLAIN = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")


class Key(NamedTuple):
    """The field's text after a key. With no text the student only taps the field, and with no field beside it."""

    at: int
    field: str | None
    text: str | None = None


class Call(NamedTuple):
    at: int
    typed: Mapping[str, str]
    diagrams: Sequence[str] = ()


def keys_for(sheet: Mapping[str, str], choices: Sequence[str], milliseconds: int) -> list[Key]:
    """A tap on each field, a look at the working, and then the keys in quick succession."""
    keys, each = [], milliseconds // len(sheet)
    for place, (field, answer) in enumerate(sheet.items()):
        texts = [answer] if field in choices else [answer[: end + 1] for end in range(len(answer))]
        first, gap = place * each + each // 3, min(150, each // 2 // len(texts))
        keys.append(Key(place * each, field))
        keys += [Key(first + count * gap, field, text) for count, text in enumerate(texts)]
    return [*keys, Key(keys[-1].at + 500, None)]


def _until_next(keys: Sequence[Key]) -> Iterator[tuple[Key, int]]:
    return zip(keys, [*(key.at for key in keys[1:]), keys[-1].at + LOOKING_OVER], strict=True)


def drafts(keys: Sequence[Key]) -> Iterator[Call]:
    typed: dict[str, str] = {}
    first_unsaved = None
    for key, following in _until_next([key for key in keys if key.text]):
        typed[str(key.field)] = str(key.text)
        first_unsaved = key.at if first_unsaved is None else first_unsaved
        if (due := min(key.at + DRAFT_PAUSE, first_unsaved + LONGEST_UNSAVED)) <= following:
            yield Call(due, dict(typed))
            first_unsaved = None


def previews(
    keys: Sequence[Key], choices: Sequence[str], ordinates: Mapping[str, list[str]]
) -> Iterator[Call]:
    typed: dict[str, str] = {}
    unread: set[str] = set()
    stale: set[str] = set()
    known_units = {""}
    for key, following in _until_next(keys):
        if key.field and key.text:
            typed[key.field] = key.text
            unread.discard(key.field)
            number, _, unit = key.text.partition(" ")
            if key.field not in choices and not (_PLAIN.fullmatch(number) and unit in known_units):
                unread.add(key.field)
            stale |= {id for id, fields in ordinates.items() if key.field in fields}
        due = key.at + (AFTER_LEAVING if not key.text else READ_PAUSE if unread else DRAW_PAUSE)
        has_paused = bool(key.text and not unread)
        while due <= following and (unread or stale):
            drawn = sorted(id for id in stale if has_paused or key.field not in ordinates[id])
            if drawn or unread:
                yield Call(due, dict(typed), drawn)
                known_units |= {text.partition(" ")[2] for text in typed.values()}
            unread, stale, due, has_paused = set(), stale - set(drawn), due + DRAW_PAUSE, True
