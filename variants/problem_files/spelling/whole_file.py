"""Rewrites the names, units and formulas of a typed file in the file's own syntax, and leaves the rest as it is."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from functools import cache, partial

from grader.asking.pruning import PLACEHOLDER
from grader.formulas.parsing import TYPOGRAPHIC
from grader.messages import Refusal, excerpt, located
from grader.problem import Z
from grader.reading.numbers import Ambiguous
from grader.topics import DEFAULT_SETTINGS
from variants.problem_files.fields import Fields, read_each
from variants.problem_files.figure_kinds import FIGURE_KINDS
from variants.problem_files.figure_kinds.rules import (
    MeasureRule,
    NameListsRule,
    NameRule,
    NamesRule,
    NodesRule,
    PlacesRule,
    RowsRule,
    Rule,
    TextRule,
)
from variants.problem_files.layouts import names_defined
from variants.problem_files.rewriting import Contents, rewritten
from variants.problem_files.schemes import as_scheme_makes_it, read_scheme
from variants.problem_files.spelling.names import is_name, known_names, latin_name
from variants.problem_files.syntax import parse_toml
from variants.problem_files.tables import MAX_TABLES, read_table
from variants.problem_files.translations import Original, originals_in
from variants.problem_files.typed import as_formula, as_unit
from variants.structures import structure_kinds

# A file does not say what language it is in. So 1.500 is a decimal, as in its other numbers, and 1,500 is in doubt.
_LANGUAGE = "en"
_MOST_CHARACTERS = 50_000  # of different formulas. Any beyond are left as they are
_DEEPEST = 3  # as in a list of pieces, each a table with lists of routes
_TEXT_OR_KEY = re.compile(
    r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|\'\'\'.*?(?:'{3,5}|\Z)|"(?:\\.|[^"\\\n])*+"?|'[^'\n]*+'?|#[^\n]*+'''
    r"|(?P<key>\w++)(?=[ \t]*[=.\]])|\w++",
    re.DOTALL,
)
_FORMULA, _NAME, _NODE, _PROSE, _UNIT = "formula", "name", "node", "prose", "unit"
_OF_A_STEP = (
    "formula",
    "routes",
    "backwards",
    "mistakes.*",
    "balance",
    "scale",
    "only_if",
    "accepts",
    "over",
)
# Each may hold a text, or lists and tables of texts.
_KEYS = {
    _UNIT: ("givens.*.unit", "steps.*.unit", "diagrams.*.unit", "tables.*.columns"),
    _NAME: ("distinct", "columns", "letters", "draw", "write", "critical", "steps.*.symbols"),
    _PROSE: ("translations",),
    _FORMULA: (
        *("let", "checks.*.holds", *(f"steps.*.{key}" for key in _OF_A_STEP)),
        *(f"diagrams.*.{key}" for key in ("pieces", "extrema", "lengths", "upward")),
    ),
}
_Place = tuple[Original, str, str]  # with what it holds, and the unit if that is a measure


def respelled(source: str) -> str:
    """Refuses only what is in doubt. Any other fault is left for the loader to name."""
    source = _TEXT_OR_KEY.sub(_with_latin_key, source)
    contents = parse_toml(source)
    # What a structure writes is known only once its measures can be read, and formulas may use it.
    draft = deepcopy(contents)
    _respell(draft, _own_names(contents), is_draft=True)
    _respell(contents, _own_names(contents) | _all_names(draft), is_draft=False)
    return rewritten(source, contents)


def _with_latin_key(match: re.Match[str]) -> str:
    is_read = match["key"] and not match[0].isascii() and is_name(latin_name(match[0]))
    return latin_name(match[0]) if is_read else match[0]


def _entries(table: object, key: str) -> Contents:
    """The file has not been checked yet."""
    entries = table.get(key) if isinstance(table, dict) else None
    return entries if isinstance(entries, dict) else {}


def _own_names(contents: Contents) -> frozenset[str]:
    """Those of every scheme, so that a name which one scheme lacks is not read there as a product."""
    tables = (contents, *_entries(contents, "schemes").values())
    own = (name for table in tables for key in ("givens", "steps", "let") for name in _entries(table, key))
    return frozenset((*own, *dict(DEFAULT_SETTINGS.variables), Z))


def _all_names(contents: Contents) -> set[str]:
    document = Fields(contents)
    names: set[str] = set()
    with suppress(Refusal):
        tables = read_each(document, "tables", read_table, MAX_TABLES)
        schemes = {int(number): each for number, each in read_each(document, "schemes", read_scheme).items()}
        for number in schemes or (None,):
            scheme = schemes[number] if number else Fields({})
            with suppress(Refusal):
                names |= names_defined(as_scheme_makes_it(document, scheme, number, schemes), scheme, tables)
    return names


def _respell(contents: Contents, names: frozenset[str], *, is_draft: bool) -> None:
    known, characters = known_names(names), 0

    def name(text: str) -> str:
        meant = known.meant_by(text)
        return meant[0] if len(meant) == 1 else text

    def prose(text: str) -> str:
        return PLACEHOLDER.sub(lambda found: f"{{{name(found[1])}{found[2] or ''}}}", text)

    @cache
    def formula(text: str, unit: str) -> str:
        nonlocal characters
        characters += len(text)
        return _formula(text, names, unit) if characters <= _MOST_CHARACTERS else text

    readers: dict[str, Callable[[str], str]] = {_UNIT: as_unit, _NAME: name, _NODE: latin_name, _PROSE: prose}
    for place, role, unit in list(_places(contents)):
        read = readers.get(role) or partial(formula, unit=unit)
        with suppress(Refusal) if is_draft else located(excerpt(place.place, 80)):
            if (text := read(place.text)) != place.text:
                place.holder[place.key] = text


def _formula(text: str, names: frozenset[str], unit: str) -> str:
    plain = text.translate(TYPOGRAPHIC)
    try:
        # Nothing in a file shows in which unit a bare number would be, so it gets none.
        return as_formula(text, names, _LANGUAGE, unit if re.search(r"[^\W\d_eE]", text) else "")
    except Refusal as refusal:
        with suppress(Refusal):
            if as_formula(plain, names, _LANGUAGE) == plain:
                return text
        if isinstance(refusal, Ambiguous) or not plain.isascii():
            raise
        return text


def _places(contents: Contents) -> Iterator[_Place]:
    yield from ((each, _PROSE, "") for each in originals_in(contents))
    schemes = _entries(contents, "schemes")
    for prefix, table in (("", contents), *((f"schemes.{n}.", each) for n, each in schemes.items())):
        if not isinstance(table, dict):
            continue
        keys = [(key, role, "") for role, listed in _KEYS.items() for key in listed]
        for name, kind in structure_kinds(table).items():
            keys += _settings(name, kind.rules)
        for id, figure in _entries(table, "figures").items():
            drawn = _entries(_entries(contents, "figures"), id) | (figure if isinstance(figure, dict) else {})
            if figure_kind := FIGURE_KINDS.get(str(drawn.get("kind"))):
                keys += _settings(f"figures.{id}", figure_kind.settings)
        for key, role, unit in keys:
            for depth in range(_DEEPEST + 1) if key.partition(".")[0] in table else ():
                yield from ((x, role, unit) for x in originals_in(contents, [prefix + key + ".*" * depth]))


def _settings(table: str, rules: Mapping[str, Rule]) -> Iterator[tuple[str, str, str]]:
    for name, rule in rules.items():
        key = f"{table}.{name}"
        match rule:
            case MeasureRule(unit):
                yield key, _FORMULA, unit
            case PlacesRule() | NodesRule():
                yield key, _FORMULA, "m"
            case NameRule() | NamesRule() | NameListsRule():
                yield key, _NODE, ""
            case TextRule():
                yield key, _PROSE, ""
            case RowsRule(columns):
                yield from _settings(f"{key}.*", columns)
