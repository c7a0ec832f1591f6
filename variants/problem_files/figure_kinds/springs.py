"""Springs and rods."""

from variants.problem_files.figure_kinds.rules import FigureKind, Flag, Measure, Rows

_COIL = {
    "D": Measure("m", optional=True),
    "d": Measure("m", optional=True),
    "coils": Measure("", optional=True),
}
_STIFFNESS = Measure("N/m", optional=True)

KINDS = {
    "helical-spring": FigureKind(
        "A spring in section, under an axial `force`. `D` is the coil's mean diameter and `d` the wire's; "
        "one that is left out is marked by its letter alone. Only a few coils are drawn.",
        {"loading": ("compression", "tension"), "force": Measure("N"), **_COIL},
    ),
    "cut-spring": FigureKind(
        "The end of a spring, cut free, with the shear force and the `torque` on the cut wire.",
        {"loading": ("compression", "tension"), "force": Measure("N"), "torque": Measure("N*m")},
    ),
    "nested-springs": FigureKind(
        "Springs in section, one inside another, under a rigid plate. List them from the outside in. "
        "The innermost is shorter than the others by `gap`.",
        {
            "force": Measure("N"),
            "springs": Rows({**_COIL, "stiffness": _STIFFNESS}),
            "gap": Measure("m", optional=True),
        },
    ),
    "bar-on-springs": FigureKind(
        "A rigid bar that stands on springs or hangs from them, with a downward `force` `at` a distance from "
        "its left end. A spring's `spacing` is from the one before it, or from the left end, where a `hinged` "
        "bar has its hinge.",
        {
            "hinged": Flag(),
            "hanging": Flag(),
            "springs": Rows(
                {"spacing": Measure("m"), "stiffness": _STIFFNESS, "coils": Measure("", optional=True)}
            ),
            "force": Measure("N"),
            "at": Measure("m"),
        },
    ),
    "displaced-bar": FigureKind(
        "A rigid bar before and after loading, with the `drop` of each point exaggerated. "
        "`at` is measured from the left end.",
        {"hinged": Flag(), "points": Rows({"at": Measure("m"), "drop": Measure("m")})},
    ),
    "pulley-with-rods": FigureKind(
        "A pulley on a shaft's end, seen from the right, and two rods tangent to it. The sign of `torque` "
        "says which way the pulley tends to turn, and the rods are laid so that this stretches them. "
        "`length` and `d` are each rod's. With `force`, the rods are cut and their pull is shown.",
        {
            "radius": Measure("m"),
            "length": Measure("m"),
            "d": Measure("m", optional=True),
            "torque": Measure("N*m"),
            "force": Measure("N", optional=True),
        },
    ),
}
