"""Round cross-sections, and assemblies of round parts."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, RowsRule, TextRule

_LENGTH, _OPTIONAL_LENGTH = MeasureRule("m"), MeasureRule("m", optional=True)
_STRESSED_LAYER = {
    "d": _LENGTH,
    "bore": _OPTIONAL_LENGTH,
    "tau": MeasureRule("Pa"),
    "tau_bore": MeasureRule("Pa", optional=True),
}
_FLANGED_SHAFT = {"length": _LENGTH, "d": _LENGTH, "bore": _OPTIONAL_LENGTH, "d_fixed": _OPTIONAL_LENGTH}

KINDS = {
    "round-section": FigureKind(
        "A solid, hollow or composite round section, to scale. `layers` run from the outside in. A layer's "
        "hole is set by its `bore` or its `wall`, or else by the next layer. A label replaces the value on "
        "its dimension, as for a size still to be found. `solid_beside` is the diameter of a bar to compare.",
        {
            "layers": RowsRule(
                {
                    "name": TextRule(),
                    "d": _LENGTH,
                    "d_label": TextRule(),
                    "bore": _OPTIONAL_LENGTH,
                    "bore_label": TextRule(),
                    "wall": _OPTIONAL_LENGTH,
                    "wall_label": TextRule(),
                }
            ),
            "solid_beside": _OPTIONAL_LENGTH,
        },
    ),
    "stress-section": FigureKind(
        "The diagram τ(ρ) on a round section. The sign of `torque` gives the arrows their sense. `tau_bore` "
        "labels the stress at the inner surface. `inner_layers` are further materials, from the outside in; "
        "a layer with no `bore` reaches to the next.",
        {
            **_STRESSED_LAYER,
            "torque": MeasureRule("N*m"),
            "inner_layers": RowsRule(_STRESSED_LAYER, optional=True),
        },
    ),
    "tube-and-core": FigureKind(
        "A core inside a tube, cut lengthwise and fixed at the left. `torque` acts at the tube's right end. "
        "With a `tube_bore` wider than the core, a rigid plate joins them there. The core may stand out by "
        "`overhang`, and carry `overhang_torque` at its end.",
        {
            "length": _LENGTH,
            "tube_d": _LENGTH,
            "tube_bore": _OPTIONAL_LENGTH,
            "core_d": _LENGTH,
            "core_bore": _OPTIONAL_LENGTH,
            "torque": MeasureRule("N*m"),
            "overhang": _OPTIONAL_LENGTH,
            "overhang_torque": MeasureRule("N*m", optional=True),
        },
    ),
    "flange-misfit": FigureKind(
        "Two shafts, fixed at their far ends, whose flanges' bolt holes miss each other by `angle`. A shaft "
        "tapers if its diameter at the fixed end, `d_fixed`, is given.",
        {
            **{f"{side}_{key}": rule for side in ("left", "right") for key, rule in _FLANGED_SHAFT.items()},
            "angle": MeasureRule("rad"),
        },
    ),
}
