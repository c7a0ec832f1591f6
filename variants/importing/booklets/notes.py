"""What a title or a note says about the givens: “Take [τ] = 40 MPa for all variants”."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from grader.reading.characters import normalised
from variants.importing.booklets.materials import Mention, mentions
from variants.importing.headers.measures import Measure, is_unit
from variants.importing.headers.titles import Schema

_CHINESE = "\u3400-\u9fff"
_NUMBER = re.compile(
    rf"(?<![^\W{_CHINESE}])(?<![\^_])(?<!\d[.,])-?(?:10\^-?\d\d?|\d+(?: \d{{3}}(?!\d))*(?:[.,]\d+)?"
    r"(?:[eE][-+]?\d\d?| ?[*xх.] ?10\^-?\d\d?)?)"
)
_JOINING = re.compile(
    r"(?: ?(?:[=:,≈-]|\b(?:is|of|as|equals|равн[оаы]м?|равен|принять|составляет|bằng|là|lấy)\b|[均取]?为|取))* ?$",
    re.I,
)
_NAME_START = re.compile(rf"^|(?<=[ ,;:(、{_CHINESE}])|(?=[{_CHINESE}])")
_NAME_END = re.compile(rf"$|(?=[ ,;:.)=<>≤≥、{_CHINESE}])")
_REFERENCE = re.compile(
    r"(?:табл\w*|рис\w*|задач\w*|задани\w*|работ\w*|ргр|гост|примечани\w*|table|fig\w*|problem|task|homework|assignment"
    r"|exercise|note|bảng|hình|bài(?: tập)?(?: lớn)?(?: số)?|[表图题注])\.? ?(?:no\.? ?)?\d[\d.-]*|^\d[.)]|(?<=[:;] )\d\)",
    re.I,
)
_CONDITION = re.compile(
    r"\d|\b(?:even|odd|except|if|unless|otherwise|only|others?|remaining|or|not|first|last|group|example|кроме|если|иначе"
    r"|left|right|segments?|участ\w*|đoạn"
    r"|только|или|не|пример|остальн\w*|групп\w*|перв\w*|последн\w*|(?:не)?ч[её]тн\w*|chẵn|lẻ|nếu|trừ|hoặc|riêng|không"
    r"|còn lại|ví dụ)\b|(?:variants?|schemes?|вариант\w*|схем\w*|đề|sơ đồ) (?-i:[A-ZА-Я]+)\b|[奇偶若或除例段]|如果|其[余他]",
    re.I,
)
_WHOM = re.compile(
    r"variant|scheme|group|example|вариант|схем|групп|пример|đề|sơ đồ|nhóm|ví dụ|[组例]|题号", re.I
)
_CHANGE = re.compile(
    r"\b(?:multipl(?:y|ied)|doubled?|halved?|increased?|reduced?|decreased?|divided? .*by|умнож\w*"
    r"|увелич(?:ить|ива|ены)\w*|уменьш(?:ить|а|ены)\w*|удво\w*|разделить на|nhân (?:với|thêm|đôi)|gấp đôi|tăng|giảm)\b"
    r"|乘以|除以|加倍|×\s?10(?![\d^⁰¹²³⁴-⁹⁻])|[增放]大|减[小半]",
    re.I,
)
_CONSTANT = re.compile(r"allow|permiss|modulus|допуска|допустим|модул|cho phép|mô.?đun|许用|模量", re.I)
_LONGEST_NAME, _LONGEST_IN_CHINESE = 70, 12


@dataclass(frozen=True)
class StatedValue:
    id: str
    text: str  # the number, with its unit if it has one
    material: str = ""  # that it holds for
    is_sure: bool = True  # with no condition, such as “in even variants”


@dataclass
class Note:
    text: str
    statements: list[StatedValue] = field(default_factory=list)
    named: set[str] = field(default_factory=set)  # givens that it names with no value that can be read
    equated: set[str] = field(default_factory=set)  # those of them that stand before an equals sign
    units: list[Measure] = field(default_factory=list)  # of numbers that belong to no given
    materials: list[Mention] = field(default_factory=list)
    is_conditional: bool = False  # it speaks of some variants only
    is_unclear: bool = False  # it sets or changes something that is no given


def read_note(text: str, schema: Schema, materials: Collection[str] = ()) -> Note:
    note = Note(text, is_unclear=bool(_CHANGE.search(text)))
    for sentence in re.split(
        r"(?<=[^\W\d]{2}|\d\d|.[)\]])\. (?=[A-ZА-ЯĐ\[])|(?<=\S)\.(?=[\u3400-\u9fff])", normalised(text)
    ):
        named = mentions(sentence, materials)
        found = list(_statements(sentence, schema, note, named))
        rest = sentence
        for start, end in [*(span for span, _ in found), *((each.start, each.end) for each in named)]:
            rest = rest[:start] + " " * (end - start) + rest[end:]
        _take_names(rest, schema, note)
        statements = _scoped(found, named, note.materials) if materials else [each for _, each in found]
        words = _REFERENCE.sub("", _without_names(rest, schema))
        # “The allowable stress is 40.”
        note.is_unclear |= not (found or note.units or note.named) and bool(
            _CONSTANT.search(words) and _NUMBER.search(words)
        )
        if _CONDITION.search(words):
            statements = [replace(each, is_sure=False) for each in statements]
            # It may be a sentence of its own: “Variants 1 to 10. G = 70 GPa”.
            note.is_conditional |= bool(_WHOM.search(words))
        note.statements += statements
        note.materials += named
    if note.is_conditional or note.is_unclear:
        note.statements = [replace(each, is_sure=False) for each in note.statements]
    return note


_Found = tuple[tuple[int, int], StatedValue]


def _statements(sentence: str, schema: Schema, note: Note, named: Sequence[Mention]) -> Iterator[_Found]:
    # The number in “steel 45” is part of a name.
    for each in named:
        sentence = (
            sentence[: each.start]
            + re.sub(r"\d", "#", sentence[each.start : each.end])
            + sentence[each.end :]
        )
    for number in _NUMBER.finditer(sentence):
        unit, length = _unit_at(sentence[number.end() :])
        end = number.end() + length
        before = sentence[: number.start()]
        joining = _JOINING.search(before, max(0, len(before) - 30))
        assert joining
        name = _name_before(before[: joining.start()], schema, "=" in joining[0])
        is_whole = not re.match(r" ?(?:[*/+^±÷~]|\.\.|- ?\d)", sentence[end:])
        if name and is_whole and (unit or name[2] or "=" in joining[0]) and not (unit and name[2]):
            yield (name[0], end), StatedValue(name[1], f"{number[0]} {unit or name[2]}".strip())
        elif unit:
            note.units.append(Measure(unit))


def _unit_at(text: str) -> tuple[str, int]:
    """The longest unit that the text starts with, and where it ends."""
    ends = [end.start() for end in re.finditer(rf"$|[ ,;.)、{_CHINESE}]", text[:25]) if end.start()]
    for end in reversed(ends):
        unit = text[:end].strip(" ,")
        unit = unit[1:-1] if re.fullmatch(r"\([^()]*\)", unit) else unit
        if unit and not unit.endswith(".") and unit != "in" and is_unit(unit):
            return unit, end
    return "", 0


def _name_before(text: str, schema: Schema, is_equated: bool) -> tuple[int, str, str] | None:
    """Where the name that ends the text starts, its given, and the unit that it carries: “G, GPa”."""
    longest = (
        _LONGEST_IN_CHINESE if re.search(f"[{_CHINESE}]", text[-_LONGEST_IN_CHINESE:]) else _LONGEST_NAME
    )
    for cut in _NAME_START.finditer(text, max(0, len(text) - longest)):
        name = text[cut.start() :]
        if (
            not name
            or name[0] == " "
            or re.search(r"[*/+=] ?$|(?<![\w.])\d+([.,]\d+)? $", text[: cut.start()][-12:])
        ):
            continue
        bare, comma, unit = name.rpartition(", ")
        for title, carried in ((name, ""), *([(bare, unit)] if comma and is_unit(unit) else ())):
            ids = _givens_named(title, schema)
            if len(ids) == 1 and (is_equated or len(title) > 1 or title.isupper()):
                return cut.start(), ids[0], carried
    return None


def _givens_named(name: str, schema: Schema) -> tuple[str, ...]:
    """In running text, letter case and spaces count: g is not G, and “M 1” may be anything."""
    match = schema.named(name)
    if not match or (
        len(name) < 5 and not re.match(f"[{_CHINESE}]", name) and (match.rank > 5 or " " in name)
    ):
        return ()
    return tuple(id for id in match.ids if schema.wanted[id].unit)


def _take_names(rest: str, schema: Schema, note: Note) -> None:
    ends = [end.start() for end in _NAME_END.finditer(rest)]
    for start in (cut.start() for cut in _NAME_START.finditer(rest) if rest[cut.start() :][:1].strip()):
        first = bisect_right(ends, start)
        for end in (end for end in ends[first : first + 10] if end <= start + _LONGEST_NAME):
            ids = _givens_named(name := rest[start:end], schema) if rest[end - 1] != " " else ()
            if ids and re.match(" ?=", rest[end:]):
                note.equated.update(ids)
            # A single small letter is as often a word.
            if ids and not re.fullmatch("[a-zа-яА-Я]", name):
                note.named.update(ids)
    note.named |= note.equated
    for left in re.findall(r"(\S*) ?=(?= ?[-\d\[(]| ?[^\W\d]\d?\b| {2})", rest):
        note.is_unclear |= left not in ("π", "pi") and not _givens_named(left, schema)


def _without_names(rest: str, schema: Schema) -> str:
    """The digit in M1 is no condition."""
    return re.sub(r"[^\W\d]_?\d", lambda name: "" if schema.named(name[0]) else name[0], rest)


def _scoped(
    found: Sequence[_Found], named: Sequence[Mention], earlier: Sequence[Mention]
) -> list[StatedValue]:
    """A sentence names each material before its values, or each after them."""
    if not (found and named):
        return [replace(each, is_sure=not earlier) for _, each in found]
    leads, trails = named[0].start < found[0][0][0], named[-1].start > found[-1][0][0]
    scoped = []
    for (start, _end), statement in found:
        others = [span[0] for span, _ in found]
        side = [each for each in named if (each.start < start) == leads]
        side = side[::-1] if leads else side
        # “For copper and brass, …”: all that stand together.
        together = [
            each
            for each in side
            if not any(min(each.start, side[0].start) < at < max(each.start, side[0].start) for at in others)
        ]
        if leads == trails:
            scoped.append(replace(statement, is_sure=False))
        else:
            scoped += [replace(statement, material=each.name) for each in together]
    return scoped
