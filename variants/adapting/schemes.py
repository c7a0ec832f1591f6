"""Reads a problem's shaft schemes from its file, and writes an instructor's own into it."""

import re
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache

from grader.messages import Message, Refusal, excerpt, located, require_whole, require_within
from grader.problem import SCHEME, Problem
from grader.quantities import Stated
from grader.solving import Variant
from grader.topics import TopicSettings
from grader.topics.torsion import POSITIVE_SENSE
from grader.units import parse_unit
from variants.adapting.written_out_shafts import restated
from variants.problem_files.loading import load_problem, trusted_problem
from variants.problem_files.rewriting import Contents, contents_of, rewritten, written_afresh

OWN_TITLE = Message("Own figure")
CHANGING_SIGNS = Message(
    "It can change until the assignment is issued. Schemes that you defined keep their arrows; "
    "in the others, arrows follow the positive sense."
)
MAX_NUMBER = 9999
MIN_SEGMENTS, MAX_SEGMENTS = 2, 6
MIN_FACTOR, MAX_FACTOR = 0.01, 100
_MULTIPLE = re.compile(r"([+-]?)(?:(\d+(?:\.\d+)?) \* )?([A-Za-z]\w*)")
_SPARE_LENGTHS = ("a", "b", "c", *(f"L{number}" for number in range(1, MAX_SEGMENTS + 1)))
_SPARE_TORQUES = tuple(f"M{number}" for number in range(1, MAX_SEGMENTS + 1))
_SERIES = ("T", "tau", "phi")  # the steps that each segment has


@dataclass(frozen=True)
class Multiple:
    """So many times a given. A torque's factor carries its sign."""

    given: str
    factor: float = 1

    @property
    def magnitude(self) -> str:
        return self.given if abs(self.factor) == 1 else f"{abs(self.factor):.10g} * {self.given}"

    @property
    def signed(self) -> str:
        return ("+" if self.factor > 0 else "-") + self.magnitude


@dataclass(frozen=True)
class Span:
    length: Multiple
    torque: Multiple | None  # at the end that is farther from the wall


@dataclass(frozen=True)
class ShaftScheme:
    fixed: str  # "left" or "right"
    spans: tuple[Span, ...]  # from the left

    @property
    def torques(self) -> dict[int, Multiple]:
        return {number: span.torque for number, span in enumerate(self.spans, 1) if span.torque}

    @property
    def givens(self) -> set[str]:
        return {each.given for span in self.spans for each in (span.length, span.torque) if each}

    @property
    def let(self) -> Contents:
        lengths = {f"l{number}": span.length.magnitude for number, span in enumerate(self.spans, 1)}
        return {f"m{number}": torque.signed for number, torque in self.torques.items()} | lengths

    def shaft(self, common: Contents) -> Contents:
        """Its segments are like the first in `common`, the file's own [shaft]."""
        lengths = [f"l{number}" for number in range(1, len(self.spans) + 1)]
        return {
            "fixed": self.fixed,
            "segments": [common["segments"][0] | {"length": each} for each in lengths],
            "torques": [
                {"at": " + ".join(lengths[: n - (self.fixed == "right")]) or "'0 m'", "value": f"m{n}"}
                for n in self.torques
            ],
        }


@dataclass(frozen=True)
class Schemes:
    by_number: Mapping[int, ShaftScheme]
    own: frozenset[int]  # those that an instructor defined
    lengths: tuple[str, ...]  # the givens to choose from. The file gains one when it is first used
    torques: tuple[str, ...]


@lru_cache(maxsize=32)
def _with_shaft(problem: Problem) -> Contents:
    contents = contents_of(problem.source)
    return contents if "shaft" in contents else restated(problem) or {}


@lru_cache(maxsize=32)
def schemes_of(problem: Problem) -> Schemes | None:
    """None unless every scheme has just the shaft that would be written for it."""
    contents = _with_shaft(problem)
    try:
        found = {int(number): _recognised(contents, own) for number, own in contents["schemes"].items()}
    except (KeyError, ValueError):
        return None
    if not found:
        return None
    titles = {int(number): own.get("title") for number, own in contents["schemes"].items()}

    def choices(unit: str, spare: tuple[str, ...]) -> tuple[str, ...]:
        like = parse_unit(unit).dimension
        held = [
            id for id, given in problem.givens.items() if given.unit.dimension == like and not given.is_list
        ]
        taken = {
            *problem.givens,
            *problem.layouts[0].steps,
            *contents.get("steps", {}),
            *contents.get("let", {}),
        }
        return (*held, *(id for id in spare if id not in taken))

    own = frozenset(number for number, title in titles.items() if title == OWN_TITLE.key)
    return Schemes(
        dict(sorted(found.items())), own, choices("m", _SPARE_LENGTHS), choices("N*m", _SPARE_TORQUES)
    )


def built_in_schemes(variants: Iterable[Variant]) -> list[int]:
    """The numbers in use that do not yet mean a figure of the instructor's."""
    return sorted(
        {each.scheme for each in variants if each.scheme and each.layout.scheme_title != OWN_TITLE.key}
    )


def _recognised(contents: Contents, own: Contents) -> ShaftScheme:
    def multiple(name: str) -> Multiple:
        match = _MULTIPLE.fullmatch(own["let"][name])
        if not match or match[3] not in contents["givens"]:
            raise ValueError(name)
        return Multiple(match[3], float(match[1] + (match[2] or "1")))

    shaft = {"fixed": "left"} | contents["shaft"] | own.get("shaft", {})
    spans = tuple(
        Span(multiple(f"l{number}"), multiple(f"m{number}") if f"m{number}" in own["let"] else None)
        for number in range(1, len(shaft["segments"]) + 1)
    )
    scheme = ShaftScheme(shaft["fixed"], spans)
    if not (
        scheme.fixed in ("left", "right")
        and MIN_SEGMENTS <= len(spans) <= MAX_SEGMENTS
        and scheme.torques
        and own["let"].keys() == scheme.let.keys()
        and own.get("shaft", {}).keys() <= {"fixed", "segments", "torques"}
        and {key: shaft[key] for key in shaft.keys() - {"ask"}} == scheme.shaft(contents["shaft"])
    ):
        raise ValueError("another kind of shaft")
    return scheme


def with_schemes(problem: Problem, changes: Mapping[int, ShaftScheme | None]) -> Problem:
    """Each is added or replaced, or with None removed."""
    return load_problem(rewritten(problem.source, _changed(problem, changes)), problem.id)


def turns_arrows(old: TopicSettings, new: TopicSettings) -> bool:
    """Whether this change of settings calls for `with_arrows_kept`."""
    return old[POSITIVE_SENSE.name] != new[POSITIVE_SENSE.name]


def with_arrows_kept(problem: Problem) -> Problem:
    """For a change of the positive sense: an instructor's figures stay, so their torques change sign."""
    schemes = schemes_of(problem)
    if not schemes or not schemes.own:
        return problem
    contents = contents_of(problem.source)
    for number in schemes.own:
        for position, torque in schemes.by_number[number].torques.items():
            contents["schemes"][str(number)]["let"][f"m{position}"] = Multiple(
                torque.given, -torque.factor
            ).signed
    return load_problem(rewritten(problem.source, contents), problem.id)


def sketch(problem: Problem, scheme: ShaftScheme, signs: TopicSettings) -> Variant:
    """A variant with middling givens, only to draw the scheme. Nothing about it is vetted."""
    alone = trusted_problem(written_afresh(_changed(problem, dict.fromkeys(problem.schemes) | {1: scheme})))
    return middling(alone, 1, signs)


def middling(problem: Problem, scheme: int, signs: TopicSettings) -> Variant:
    givens: dict[str, Stated] = {
        id: given.pool[len(given.pool) // 2] if given.pool else given.default or 1.0
        for id, given in problem.givens.items()
    }
    return Variant(problem, "", {**givens, SCHEME: scheme}, signs)


def _changed(problem: Problem, changes: Mapping[int, ShaftScheme | None]) -> Contents:
    known = schemes_of(problem)
    if known is None:
        raise Refusal("This problem's schemes can be changed only in its file.")
    schemes = {number: each for number, each in sorted({**known.by_number, **changes}.items()) if each}
    if not schemes:
        raise Refusal("At least one scheme must remain.")
    contents = deepcopy(_with_shaft(problem))
    tables = contents["schemes"]
    for number, scheme in changes.items():
        if scheme:
            _check(number, scheme, known)
            _add_givens(contents, scheme, known)
            tables[str(number)] = _table(contents, scheme, tables.get(str(number), {}))
    contents["schemes"] = {str(number): tables[str(number)] for number in schemes}
    _confine(contents, known, schemes)
    return contents


def _check(number: int, scheme: ShaftScheme, known: Schemes) -> None:
    require_whole(number, 1, MAX_NUMBER, Message("Scheme number"))
    require_whole(len(scheme.spans), MIN_SEGMENTS, MAX_SEGMENTS, Message("Number of segments"))
    if not scheme.torques:
        raise Refusal("The shaft needs at least one torque.")
    for position, span in enumerate(scheme.spans, 1):
        with located(place := Message("Segment {number}", number=position)):
            for each, choices in ((span.length, known.lengths), (span.torque, known.torques)):
                if each and each.given not in choices:
                    raise Refusal("“{name}” is not defined here.", name=excerpt(each.given))
        for factor in (span.length.factor, abs(span.torque.factor) if span.torque else 1):
            require_within(factor, MIN_FACTOR, MAX_FACTOR, place)


def _add_givens(contents: Contents, scheme: ShaftScheme, known: Schemes) -> None:
    """A new length or torque takes the unit and the range of the last one."""
    for family in (known.lengths, known.torques):
        for id in family:
            if id in scheme.givens and id not in contents["givens"]:
                last = [each for each in contents["givens"] if each in family][-1]
                model = contents["givens"][last]
                entry = {key: model[key] for key in model if key not in ("label", "symbol", "names")}
                if id.startswith("L"):
                    entry |= {"symbol": f"l_{id[1:]}", "names": [id.lower()]}
                contents["givens"] = _inserted(contents["givens"], last, id, entry)


def _inserted(entries: Contents, after: str, id: str, entry: Contents) -> Contents:
    pairs = list(entries.items())
    pairs.insert(list(entries).index(after) + 1, (id, deepcopy(entry)))
    return dict(pairs)


def _table(contents: Contents, scheme: ShaftScheme, former: Contents) -> Contents:
    """Only what differs from the rest of the file."""
    common = {"fixed": "left"} | contents["shaft"]
    shaft = {key: value for key, value in scheme.shaft(common).items() if value != common.get(key)}
    kept: Contents = {
        key: former[key] for key in ("statement", "questions", "conditions", "checks") if key in former
    }
    return {"title": OWN_TITLE.key, "let": scheme.let, **kept, **({"shaft": shaft} if shaft else {})}


def _confine(contents: Contents, known: Schemes, schemes: Mapping[int, ShaftScheme]) -> None:
    """Lists under each length, torque and change to a segment's step the schemes that have it."""

    def confine(entry: Contents, numbers: list[int]) -> None:
        entry.pop("schemes", None)
        if len(numbers) < len(schemes):
            entry["schemes"] = numbers

    for section in ("givens", "steps", "figures", "diagrams", "checks"):
        for entry in contents.get(section, {}).values():
            if "schemes" in entry:
                entry["schemes"] = [number for number in entry["schemes"] if number in schemes]
    placed = {id for each in (*known.by_number.values(), *schemes.values()) for id in each.givens}
    for id in placed:
        if users := [number for number, scheme in schemes.items() if id in scheme.givens]:
            confine(contents["givens"][id], users)
        else:
            del contents["givens"][id]  # so that no table is asked for it
    for position in range(1, MAX_SEGMENTS + 1):
        having = [number for number, each in schemes.items() if position <= len(each.spans)]
        for id in contents.get("steps", {}).keys() & {f"{stem}{position}" for stem in _SERIES}:
            confine(contents["steps"][id], having)
