"""Sections under combined loading, and the wheels of a shaft."""

from variants.problem_files.figure_kinds import plane_sections
from variants.problem_files.figure_kinds.rules import (
    FigureKind,
    FlagRule,
    MeasureRule,
    RowsRule,
    Rule,
    TextRule,
)

_SECTION = plane_sections.KINDS["plane-section"].settings
_CENTROID: dict[str, Rule] = dict.fromkeys(("x_C", "y_C"), MeasureRule("m", optional=True))
_ANGLE = MeasureRule("rad", optional=True)

KINDS = {
    "loaded-section": FigureKind(
        "A `plane-section` with the directions of the `loads` that bend it, through the origin. A slanted load needs "
        "its `angle` to the vertical. With `plane_only` it is a line with no arrow, as for a couple.",
        {
            **{key: _SECTION[key] for key in ("parts", "dimensions", "points")},
            "loads": RowsRule(
                {
                    "text": TextRule(),
                    "toward": (
                        "down",
                        "up",
                        "left",
                        "right",
                        "up-left",
                        "up-right",
                        "down-left",
                        "down-right",
                    ),
                    "angle": _ANGLE,
                    "plane_only": FlagRule(),
                }
            ),
        },
    ),
    "neutral-axis": FigureKind(
        "The problem's `plane-section` or `loaded-section`, with its neutral axis and the diagram of the normal "
        "stress across that. The stress is `sigma_C` at the centroid, and grows by `slope_x` and `slope_y` along the "
        "axes. `sigma_max` and `sigma_min` label the diagram's ends. What is left out is zero.",
        {
            **_CENTROID,
            "sigma_C": MeasureRule("Pa", optional=True),
            **dict.fromkeys(("slope_x", "slope_y"), MeasureRule("Pa/m")),
            **dict.fromkeys(("sigma_max", "sigma_min"), MeasureRule("Pa")),
            "points": plane_sections.POINTS,
        },
    ),
    "section-core": FigureKind(
        "The same section with its core, which is worked out from its outline, its area and its centroidal moments.",
        {
            **_CENTROID,
            "A": MeasureRule("m^2"),
            **dict.fromkeys(("I_x", "I_y"), MeasureRule("m^4")),
            "I_xy": MeasureRule("m^4", optional=True),
            "points": plane_sections.POINTS,
        },
    ),
    "wheels": FigureKind(
        "A shaft's pulleys and gears, seen from its right end. `angle` runs counterclockwise from x to the direction "
        "of a belt, or to a gear's point of mesh. `turning` is the way in which the belt or the other gear turns the "
        "wheel. With a `pull`, a pulley shows that one force in place of its belt's two sides.",
        {
            "wheels": RowsRule(
                {
                    "text": TextRule(),
                    "type": ("pulley", "gear"),
                    "d": MeasureRule("m", optional=True),
                    "angle": MeasureRule("rad"),
                    "turning": ("counterclockwise", "clockwise"),
                    "pull": MeasureRule("N", optional=True),
                }
            )
        },
    ),
}
