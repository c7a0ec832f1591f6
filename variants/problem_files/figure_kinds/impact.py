"""Bars and beams under a falling load."""

from variants.problem_files.figure_kinds.beams import SUPPORT_KINDS
from variants.problem_files.figure_kinds.rules import (
    FigureKind,
    FlagRule,
    MeasureRule,
    RowsRule,
    Rule,
    TextRule,
)

_LENGTH = MeasureRule("m")
_FALL: dict[str, Rule] = {"height": _LENGTH, "load": TextRule(), "cushion": FlagRule(), "spring": TextRule()}

KINDS = {
    "struck-bar": FigureKind(
        "An upright bar, and a load that falls through `height`: onto the flange of a hanging bar, or the top of "
        "a standing one. `parts` run from the support. With `cushion` the load lands on a spring. `load` and "
        "`spring` are their labels, such as `{m}`. The struck point is C.",
        {
            "stance": ("hanging", "standing"),
            "parts": RowsRule(
                {
                    "length": _LENGTH,
                    "d": MeasureRule("m", optional=True),
                    "area": MeasureRule("m^2", optional=True),
                }
            ),
            **_FALL,
        },
    ),
    "struck-beam": FigureKind(
        "A beam, and a load that falls onto it `at` a distance from its left end. A support with `is_spring` is "
        "drawn as a spring. The other settings are those of `beam` and `struck-bar`.",
        {
            "segments": RowsRule({"length": _LENGTH}),
            "supports": RowsRule(
                {"name": TextRule(), "at": _LENGTH, "kind": SUPPORT_KINDS, "is_spring": FlagRule()}
            ),
            "points": RowsRule({"name": TextRule(), "at": _LENGTH}, optional=True),
            "at": _LENGTH,
            **_FALL,
        },
    ),
    "impact-energy": FigureKind(
        "The force against the displacement of a struck point, up to its `peak`. The work of the `weight` and the "
        "strain energy are equal areas. `static` is the displacement under the weight at rest.",
        {"weight": MeasureRule("N"), "height": _LENGTH, "static": _LENGTH, "peak": _LENGTH},
    ),
}
