"""Reads the JSON model of a shaft, which docs/shaft.md describes."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TypeVar

from grader.mechanics.limits import entry_place
from grader.mechanics.shafts import sections
from grader.mechanics.shafts.design import Allowable
from grader.mechanics.shafts.model import Distributed, Misfit, Restraint, Segment, Shaft, Supports, Torque
from grader.messages import Message, Refusal, excerpt, located
from variants.importing.formats.decoding import unicode_text
from variants.problem_files.fields import Fields

MAX_BYTES = 1_000_000
MAX_ENTRIES = 2000
MAX_DEPTH = 10

_KEYS = ("supports", "segments", "torques", "distributed", "restraints", "misfits", "allowable")
_SHAPE_KEYS = {
    "circle": ("d",),
    "tube": ("d_outer", "d_inner"),
    "taper": ("d_start", "d_end"),
    "rectangle": ("a", "b"),
    "thin_closed": ("area", "walls"),
    "thin_open": ("strips", "eta"),
    "composite": ("layers",),
}
_PLAIN_SHAPES: dict[str, Callable[..., sections.Section]] = {
    "circle": sections.Circle,
    "tube": sections.Tube,
    "taper": sections.Taper,
    "rectangle": sections.Rectangle,
}

T = TypeVar("T")


@dataclass(frozen=True)
class ShaftModel:
    shaft: Shaft
    allowable: Allowable | None


class _Object(dict[str, object]):
    """Remembers a key that came twice, until the reader can say where."""

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        super().__init__()
        self.repeated: str | None = None
        for key, value in pairs:
            if key in self:
                self.repeated = key
            self[key] = value


def read_shaft_model(content: bytes) -> ShaftModel:
    model = _fields(_parse(content), _KEYS)
    shaft = Shaft(
        Supports(model.word("supports", [supports.value for supports in Supports])),
        _each(model, "segments", _segment, required=True),
        _each(model, "torques", _of_numbers(Torque, "at", "value")),
        _each(model, "distributed", _of_numbers(Distributed, "start", "end", "from", "to")),
        _each(model, "restraints", _of_numbers(Restraint, "at", "stiffness")),
        _each(model, "misfits", _of_numbers(Misfit, "at", "angle")),
    )
    if "allowable" not in model.raw:
        return ShaftModel(shaft, None)
    with located("allowable"):
        keys = ("tau", "theta", "phi")
        limits = _fields(model.raw["allowable"], keys)
        return ShaftModel(shaft, Allowable(*map(limits.optional_number, keys)))


def _parse(content: bytes) -> object:
    if len(content) > MAX_BYTES:
        raise Refusal("The file is larger than the limit of {limit} MB.", limit=MAX_BYTES // 10**6)
    text = _decode(content)
    if not text.strip():
        raise Refusal("The file is empty.")
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        if depth > MAX_DEPTH:
            cause = Message("Brackets are nested deeper than the limit of {limit}.", limit=MAX_DEPTH)
            raise Refusal(cause.at(_place(text, token.start())))
    try:
        # As a float, a whole number of a million digits is quickly read, and then refused.
        return json.loads(text, object_pairs_hook=_Object, parse_int=float)
    except json.JSONDecodeError as error:
        cause = Message("This is not valid JSON: {error}", error=error.msg.removesuffix(" at"))
        raise Refusal(cause.at(_place(text, error.pos))) from None


def _decode(content: bytes) -> str:
    # DOS's end-of-file mark and pasted no-break spaces are invisible.
    text = unicode_text(content).removesuffix("\x1a").replace("\u00a0", " ")
    return re.sub(r"\r\n?", "\n", text)


def _place(text: str, offset: int) -> Message:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return Message("line {line}, column {column}", line=line, column=column)


def _fields(value: object, allowed: Collection[str] | None) -> Fields:
    if not isinstance(value, _Object):
        raise Refusal("Keys and values in curly brackets are needed here.")
    if value.repeated is not None:
        raise Refusal("“{key}” is given twice.", key=excerpt(value.repeated))
    return Fields(value, allowed)


def _each(parent: Fields, key: str, read: Callable[[object], T], required: bool = False) -> tuple[T, ...]:
    if required:
        parent.value(key)
    items = [] if parent.raw.get(key) is None else parent.items(key, limit=MAX_ENTRIES)
    entries = []
    for number, item in enumerate(items, 1):
        with located(entry_place(key, number)):
            entries.append(read(item))
    return tuple(entries)


def _of_numbers(build: Callable[..., T], *keys: str) -> Callable[[object], T]:
    return lambda value: build(*map(_fields(value, keys).number, keys))


def _segment(value: object) -> Segment:
    segment = _fields(value, ("length", "G", "section"))
    described = segment.value("section")
    with located("section"):
        section = _section(described)
    return Segment(segment.number("length"), section, segment.optional_number("G"))


def _section(value: object) -> sections.Section:
    shape = _fields(value, None).word("shape", _SHAPE_KEYS)
    section = _fields(value, ("shape", *_SHAPE_KEYS[shape]))
    wall = _of_numbers(sections.Wall, "length", "t")
    if shape == "thin_closed":
        return sections.ThinClosed(section.number("area"), _each(section, "walls", wall, required=True))
    if shape == "thin_open":
        return sections.ThinOpen(_each(section, "strips", wall, required=True), section.number("eta", 1.0))
    if shape == "composite":
        return sections.Composite(_each(section, "layers", _layer, required=True))
    return _PLAIN_SHAPES[shape](*map(section.number, _SHAPE_KEYS[shape]))


def _layer(value: object) -> sections.Layer:
    layer = _fields(value, ("G", "d_outer", "d_inner"))
    return sections.Layer(
        layer.number("G"), sections.Tube(layer.number("d_outer"), layer.number("d_inner", 0.0))
    )
