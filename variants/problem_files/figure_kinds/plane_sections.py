"""Cross-sections made of simple shapes and rolled profiles."""

from grader.mechanics.plane_figures import PROFILE_SHAPES, SIMPLE_SHAPES
from variants.problem_files.figure_kinds.rules import (
    FigureKind,
    FlagRule,
    MeasureRule,
    RowsRule,
    Rule,
    TextRule,
)

_LENGTH, _OPTIONAL = MeasureRule("m"), MeasureRule("m", optional=True)
PLACING: dict[str, Rule] = {
    "x": _LENGTH,
    "y": _LENGTH,
    "turn": ("0", "90", "180", "270"),
    "mirror": FlagRule(),
    "hole": FlagRule(),
}
DIMENSION: dict[str, Rule] = {
    "along": ("x", "y"),
    "from": _LENGTH,
    "to": _LENGTH,
    "side": ("nearest", "below", "above", "left", "right"),
}
POINTS = RowsRule({"name": TextRule(), "x": _LENGTH, "y": _LENGTH}, optional=True)
_PARTS = RowsRule(
    {
        "shape": (*SIMPLE_SHAPES, *PROFILE_SHAPES),
        "width": _LENGTH,
        "height": _LENGTH,
        **dict.fromkeys(("s", "t", "z_0"), _OPTIONAL),
        **PLACING,
        "text": TextRule(),
    }
)

KINDS = {
    "plane-section": FigureKind(
        "A cross-section to scale, with its parts numbered and the axes x and y. A `[section]` writes this figure "
        "itself. `x` and `y` are a part's centroid; `s`, `t` and `z_0` are a profile's, as in its table. "
        "A dimension is labelled with its `length`. `middle_x` and `middle_y` are centre lines.",
        {
            "parts": _PARTS,
            "dimensions": RowsRule({**DIMENSION, "length": _LENGTH}, optional=True),
            "points": POINTS,
            **dict.fromkeys(("middle_x", "middle_y"), _OPTIONAL),
        },
    ),
    "principal-axes": FigureKind(
        "The same section with its centroid and principal axes. A `[section]` writes it for the solution.",
        {
            "parts": _PARTS,
            **dict.fromkeys(("x_C", "y_C"), _LENGTH),
            **dict.fromkeys(("I_x", "I_y", "I_xy", "I_max", "I_min"), MeasureRule("m^4")),
        },
    ),
}
