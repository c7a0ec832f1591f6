"""Springs and rods."""

from variants.problem_files.figure_kinds.rules import FigureKind, FlagRule, MeasureRule, RowsRule

_COIL = {
    "D": MeasureRule("m", optional=True),
    "d": MeasureRule("m", optional=True),
    "coils": MeasureRule("", optional=True),
}
_STIFFNESS = MeasureRule("N/m", optional=True)

KINDS = {
    "helical-spring": FigureKind(
        "A spring in section, under an axial `force`. `D` is the coil's mean diameter and `d` the wire's; "
        "one that is left out is marked by its letter alone. Only a few coils are drawn.",
        {"loading": ("compression", "tension"), "force": MeasureRule("N"), **_COIL},
    ),
    "cut-spring": FigureKind(
        "The end of a spring, cut free, with the shear force and the `torque` on the cut wire.",
        {"loading": ("compression", "tension"), "force": MeasureRule("N"), "torque": MeasureRule("N*m")},
    ),
    "nested-springs": FigureKind(
        "Springs in section, one inside another, under a rigid plate. List them from the outside in. "
        "The innermost is shorter than the others by `gap`.",
        {
            "force": MeasureRule("N"),
            "springs": RowsRule({**_COIL, "stiffness": _STIFFNESS}),
            "gap": MeasureRule("m", optional=True),
        },
    ),
    "bar-on-springs": FigureKind(
        "A rigid bar that stands on springs or hangs from them, with a downward `force` `at` a distance from "
        "its left end. A spring's `spacing` is from the one before it, or from the left end, where a `hinged` "
        "bar has its hinge.",
        {
            "hinged": FlagRule(),
            "hanging": FlagRule(),
            "springs": RowsRule(
                {
                    "spacing": MeasureRule("m"),
                    "stiffness": _STIFFNESS,
                    "coils": MeasureRule("", optional=True),
                }
            ),
            "force": MeasureRule("N"),
            "at": MeasureRule("m"),
        },
    ),
    "displaced-bar": FigureKind(
        "A rigid bar before and after loading, with the `drop` of each point exaggerated. "
        "`at` is measured from the left end.",
        {"hinged": FlagRule(), "points": RowsRule({"at": MeasureRule("m"), "drop": MeasureRule("m")})},
    ),
    "pulley-with-rods": FigureKind(
        "A pulley on a shaft's end, seen from the right, and two rods tangent to it. The sign of `torque` "
        "says which way the pulley tends to turn, and the rods are laid so that this stretches them. "
        "`length`, and `d` or `area`, are each rod's. With `force`, the rods are cut and their pull is shown.",
        {
            "radius": MeasureRule("m"),
            "length": MeasureRule("m"),
            "d": MeasureRule("m", optional=True),
            "area": MeasureRule("m^2", optional=True),
            "torque": MeasureRule("N*m"),
            "force": MeasureRule("N", optional=True),
        },
    ),
}
