"""Tees and I-sections in bending."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule

_SIZES = {
    "top_width": MeasureRule("m", optional=True),
    "top_thickness": MeasureRule("m", optional=True),
    "web_height": MeasureRule("m"),
    "web_thickness": MeasureRule("m"),
    "bottom_width": MeasureRule("m", optional=True),
    "bottom_thickness": MeasureRule("m", optional=True),
}

KINDS = {
    "flanged-section": FigureKind(
        "A tee or an I made of rectangles, with its dimensions. `web_height` is the clear height between the "
        "flanges. A flange is left out if its sizes are, or if one of them is zero.",
        _SIZES,
    ),
    "flanged-stresses": FigureKind(
        "A `flanged-section` with its neutral axis, and beside it the diagram of the normal stress in bending, in "
        "MPa. Tension is positive. `tau_max` adds the diagram of the shear stress, by Zhuravsky's formula.",
        {
            **_SIZES,
            "sigma_top": MeasureRule("Pa"),
            "sigma_bottom": MeasureRule("Pa"),
            "tau_max": MeasureRule("Pa", optional=True),
        },
    ),
}
