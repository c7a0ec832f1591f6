"""Structures that write their own steps. Each is a folder here, named as its section in a problem file."""

from collections.abc import Collection
from importlib import import_module
from pkgutil import iter_modules

from variants.structures.structure import Structure

STRUCTURES = tuple(each.name for each in iter_modules(__path__) if each.ispkg)


def structure_kinds(among: Collection[str] = STRUCTURES) -> dict[str, type[Structure]]:
    """Only those are imported. Members come last, so that a beam can read the steps of its section."""
    kinds = [import_module(f"{__name__}.{name}").STRUCTURE for name in STRUCTURES if name in among]
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: kind.is_member)}
