"""Reads a problem's shaft schemes from its file, and writes an instructor's own into it."""

import re
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache

from grader.messages import Message, Refusal, excerpt, located, require_whole, require_within
from grader.problem import SCHEME, Problem, Stated
from grader.solving import Variant
from grader.topics import TopicSettings
from grader.topics.torsion import POSITIVE_SENSE
from grader.units import parse_unit
from variants.adapting.shaft_scheme import (
    FURTHER_LABELS,
    MAX_SEGMENTS,
    MIN_SEGMENTS,
    SERIES,
    Multiple,
    ShaftScheme,
    Span,
    diagrams_of,
    figures_of,
    names_of,
    steps_of,
)
from variants.problem_files.loading import load_problem, trusted_problem
from variants.problem_files.rewriting import Contents, contents_of, rewritten, written_afresh

OWN_TITLE = Message("Own figure")
CHANGING_SIGNS = Message(
    "It can change until the assignment is issued. Schemes that you defined keep their arrows; "
    "in the others, arrows follow the positive sense."
)
MAX_NUMBER = 9999
MIN_FACTOR, MAX_FACTOR = 0.01, 100
_MULTIPLE = re.compile(r"([+-]?)(?:(\d+(?:\.\d+)?) \* )?([A-Za-z]\w*)")
_SPARE_LENGTHS = ("a", "b", "c", *(f"L{number}" for number in range(1, MAX_SEGMENTS + 1)))
_SPARE_TORQUES = tuple(f"M{number}" for number in range(1, MAX_SEGMENTS + 1))
_SECTIONS = {"steps": steps_of, "figures": figures_of, "diagrams": diagrams_of}


@dataclass(frozen=True)
class Schemes:
    by_number: Mapping[int, ShaftScheme]
    own: frozenset[int]  # those that an instructor defined
    lengths: tuple[str, ...]  # the givens to choose from. The file gains one when it is first used
    torques: tuple[str, ...]


@lru_cache(maxsize=32)
def schemes_of(problem: Problem) -> Schemes | None:
    """None unless every scheme has just the figure and the formulas that would be written for it."""
    contents = contents_of(problem.source)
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
        taken = {*problem.givens, *contents["steps"], *contents.get("let", {})}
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
    def effective(section: str, id: str) -> Contents:
        return {**contents[section][id], **own.get(section, {}).get(id, {})}

    def multiple(name: str) -> Multiple:
        match = _MULTIPLE.fullmatch(own["let"][name])
        if not match or match[3] not in contents["givens"]:
            raise ValueError(name)
        return Multiple(match[3], float(match[1] + (match[2] or "1")))

    shaft = effective("figures", "shaft")
    spans = tuple(
        Span(multiple(f"l{number}"), multiple(f"m{number}") if f"m{number}" in own["let"] else None)
        for number in range(1, len(shaft["segments"]) + 1)
    )
    scheme = ShaftScheme(shaft.get("fixed", "left"), spans)
    if not (
        scheme.fixed in ("left", "right")
        and MIN_SEGMENTS <= len(spans) <= MAX_SEGMENTS
        and scheme.torques
        and own["let"].keys() == names_of(scheme).keys()
        and not shaft.keys() & {"distributed", "pulleys", "sections", "bearings"}
        and {"J", "W"} <= contents["steps"].keys()
        and all(
            effective(section, id)[key] == value
            for section, written in _SECTIONS.items()
            for id, keys in written(scheme).items()
            for key, value in keys.items()
            if section != "steps" or key == "formula"
        )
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
    return with_schemes(problem, {each: schemes.by_number[each].reversed_signs() for each in schemes.own})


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
    contents = contents_of(problem.source)
    tables = contents["schemes"]
    for number, scheme in changes.items():
        if scheme:
            _check(number, scheme, known)
            _add_givens(contents, scheme, known)
            _add_steps(contents, scheme)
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


def _add_steps(contents: Contents, scheme: ShaftScheme) -> None:
    written = steps_of(ShaftScheme("left", scheme.spans))
    for number in scheme.numbers:
        for stem in SERIES:
            id, last = f"{stem}{number}", f"{stem}{number - 1}"
            if id not in contents["steps"]:
                model = contents["steps"][last]
                entry = {"label": FURTHER_LABELS[id].key if id in FURTHER_LABELS else id}
                entry |= {key: model[key] for key in ("unit", "points", "tolerance") if key in model}
                entry |= {key: value for key, value in written[id].items() if value}
                contents["steps"] = _inserted(contents["steps"], last, id, entry)
                if last in contents.get("distinct", ()):
                    contents["distinct"].append(id)


def _inserted(entries: Contents, after: str, id: str, entry: Contents) -> Contents:
    pairs = list(entries.items())
    pairs.insert(list(entries).index(after) + 1, (id, deepcopy(entry)))
    return dict(pairs)


def _table(contents: Contents, scheme: ShaftScheme, former: Contents) -> Contents:
    """Only what differs from the rest of the file."""
    table = {"title": OWN_TITLE.key, "let": names_of(scheme)}
    table |= {key: former[key] for key in ("statement", "questions", "conditions", "checks") if key in former}
    for section, written in _SECTIONS.items():
        for id, keys in written(scheme).items():
            base = contents[section][id]
            if own := {
                key: value for key, value in keys.items() if (value or None) != (base.get(key) or None)
            }:
                table.setdefault(section, {})[id] = own  # type: ignore[index]
    return table


def _confine(contents: Contents, known: Schemes, schemes: Mapping[int, ShaftScheme]) -> None:
    """Lists under each length, torque and segment's step the schemes that have it."""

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
        for id in (f"{stem}{position}" for stem in SERIES):
            if id in contents["steps"]:
                confine(contents["steps"][id], [n for n, each in schemes.items() if position in each.numbers])
