"""The figures that a problem file may ask for, and the settings of each. Each module here has its `KINDS`."""

from importlib import import_module
from pkgutil import iter_modules

from variants.problem_files.figure_kinds.rules import FigureKind, FlagRule, TextRule

_MODULES = [
    import_module(f"{__name__}.{each.name}") for each in iter_modules(__path__) if each.name != "rules"
]
FIGURE_KINDS: dict[str, FigureKind] = {
    **{name: kind for module in _MODULES for name, kind in module.KINDS.items()},
    "image": FigureKind(
        "A PNG or JPEG picture, the same in every variant. `data` is its file in Base64, and `description` "
        "tells what it shows to those who cannot see it. Both are required. With `alone = true`, the statement "
        "shows no drawn figure beside it, unless students draw or pick on one.",
        {"description": TextRule(), "data": TextRule(), "alone": FlagRule()},
    ),
}
