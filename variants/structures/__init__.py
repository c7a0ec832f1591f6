"""Structures that write their own steps. Each is a module or folder here, named as its section in a problem file."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from variants.structures.structure import Structure


@cache
def structure_kinds() -> Mapping[str, type[Structure]]:
    """Members come last, so that a beam can read the steps of its section."""
    modules = (import_module(f"{__name__}.{each.name}") for each in iter_modules(__path__))
    kinds = [module.STRUCTURE for module in modules if hasattr(module, "STRUCTURE")]
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: kind.is_member)}
