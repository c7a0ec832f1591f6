"""Finds what a file has written for one figure only. Another figure under such formulas would have a wrong key."""

import re
from collections.abc import Iterator

from variants.adapting.used_givens import entries_of, names_read, through_lets
from variants.problem_files.rewriting import Contents

_SECTION_KEYS = ("d", "d_end", "bore", "G", "E", "area", "alpha", "unit_weight")
_LIMITS = {"sigma_allow", "tau_allow", "theta_allow"}
_KEY_FORMULAS = ("formula", "routes", "backwards", "accepts", "only_if", "over")
# A written step of one segment, support or point, unlike M_max or I_x.
_OF_A_PLACE = re.compile(r".*\d.*|(R|H|M|v|theta)_(?!max$).*")


def structure_of(contents: Contents, kind: str, number: int) -> Contents:
    table: Contents = contents.get(kind, {}) | contents["schemes"][str(number)].get(kind, {})
    return table


def is_tied(contents: Contents, kind: str, number: int) -> bool:
    segments = structure_of(contents, kind, number).get("segments", ())
    is_stepped = len({str([each.get(key) for key in _SECTION_KEYS]) for each in segments}) > 1
    return any(_tied(contents, kind, number, _formulas(contents, number))) or (
        is_stepped and holds_sections(contents, kind, number)
    )


def tying_names(contents: Contents, kind: str, number: int) -> list[str]:
    return sorted(_tied(contents, kind, number, _formulas(contents, number)))


def tied_checks(contents: Contents, kind: str, number: int) -> list[str]:
    """They keep random variants of the former figure interesting, and may leave the new one none."""
    checks = entries_of(contents, "checks", number).items()
    return [id for id, each in checks if any(_tied(contents, kind, number, set(names_read(each))))]


def holds_sections(contents: Contents, kind: str, number: int) -> bool:
    segments = structure_of(contents, kind, number).get("segments", ())
    sizes = [each[key] for each in segments for key in _SECTION_KEYS if key in each]
    own = {id for id, each in entries_of(contents, "steps", number).items() if "formula" in each}
    if not _LIMITS.isdisjoint(structure_of(contents, kind, number)):
        own = set()  # the structure itself finds the size that its segments need
    read = through_lets(_formulas(contents, number), contents, number)
    return not through_lets(set(names_read(sizes)), contents, number).isdisjoint(own | read)


def _formulas(contents: Contents, number: int) -> set[str]:
    """The names that the key, the file's own figures and its refusals rest on."""
    steps, figures, diagrams, checks = (
        entries_of(contents, section, number).values()
        for section in ("steps", "figures", "diagrams", "checks")
    )
    parts = [each[key] for each in steps for key in _KEY_FORMULAS if key in each]
    parts += (each for each in figures if each.get("kind", "image") != "image")
    parts += (each for each in diagrams if "pieces" in each)
    parts += (each for each in checks if each.get("refuse"))
    return set(names_read(parts))


def _tied(contents: Contents, kind: str, number: int, names: set[str]) -> Iterator[str]:
    table, scheme = structure_of(contents, kind, number), contents["schemes"][str(number)]
    drawn = {
        key: each for key, each in table.items() if not isinstance(each, str) or key in ("length", "gap")
    }
    drawn["segments"] = [each["length"] for each in table.get("segments", ())]
    measures = through_lets(set(names_read(drawn)), contents, number)
    defined = {*contents.get("givens", {}), *contents.get("let", {}), *scheme.get("let", {})}
    defined |= {id for id, each in entries_of(contents, "steps", number).items() if "formula" in each}
    for name in through_lets(names, contents, number):
        if name in measures or (name not in defined and _OF_A_PLACE.fullmatch(name)):
            yield name
