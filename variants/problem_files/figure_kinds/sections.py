"""Sections that are not round, fillets and surface elements."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, RowsRule

_LENGTH = MeasureRule("m")
_CANTILEVER = {"length": MeasureRule("m", optional=True), "torque": MeasureRule("N*m", optional=True)}
_BESIDE = " With `length`, the bar stands beside it, fixed at one end and twisted by `torque` at the other."

KINDS = {
    "rectangle-section": FigureKind(
        "A solid rectangle." + _BESIDE, {"width": _LENGTH, "height": _LENGTH, **_CANTILEVER}
    ),
    "rectangle-stresses": FigureKind(
        "The shear stress along the sides of a twisted rectangle, with its value at the middle of each.",
        {
            "long_side": _LENGTH,
            "short_side": _LENGTH,
            "tau_long": MeasureRule("Pa"),
            "tau_short": MeasureRule("Pa"),
        },
    ),
    "rectangle-table": FigureKind("The table of α, β and γ for a rectangle, by the ratio of its sides.", {}),
    "closed-section": FigureKind(
        "A thin-walled box, or with `bottom_width` a symmetric trapezoid. `t_bottom` is `t_top` unless given. "
        "With `flow`, arrows show the shear flow." + _BESIDE,
        {
            "measured_on": ("midline", "outside"),
            "width": _LENGTH,
            "bottom_width": MeasureRule("m", optional=True),
            "height": _LENGTH,
            "t_top": _LENGTH,
            "t_sides": _LENGTH,
            "t_bottom": MeasureRule("m", optional=True),
            "flow": MeasureRule("N/m", optional=True),
            **_CANTILEVER,
        },
    ),
    "open-section": FigureKind(
        "A thin-walled open section, divided into flanges and a web. `width` and `height` are overall."
        + _BESIDE,
        {
            "shape": ("I", "channel", "tee", "angle"),
            "width": _LENGTH,
            "height": _LENGTH,
            "t_flange": _LENGTH,
            "t_web": _LENGTH,
            **_CANTILEVER,
        },
    ),
    "slit-tube": FigureKind(
        "A thin tube slit along its length, next to a closed one. `radius` is that of the midline." + _BESIDE,
        {"radius": _LENGTH, "t": _LENGTH, **_CANTILEVER},
    ),
    "shoulder": FigureKind(
        "A twisted shaft that steps from the diameter `D` down to `d` through a fillet of radius `r`.",
        {"D": _LENGTH, "d": _LENGTH, "r": _LENGTH, "torque": MeasureRule("N*m", optional=True)},
    ),
    "shoulder-chart": FigureKind(
        "The chart of `shoulder_kt` against r/d up to 0.3, for D/d = 1.1, 1.2, 1.3, 1.5 and 2. "
        "Each of `readings` is marked on it: `at` is r/d, and `value` is the factor.",
        {"readings": RowsRule({"at": MeasureRule(""), "value": MeasureRule("")}, optional=True)},
    ),
    "gauged-shaft": FigureKind(
        "A twisted shaft with a strain gauge at 45°. The sign of `strain` gives the torques their sense. "
        "`plane` adds an inclined plane, by the angle from the axis to its normal, counterclockwise.",
        {
            "d": _LENGTH,
            "bore": MeasureRule("m", optional=True),
            "strain": MeasureRule(""),
            "torque": MeasureRule("N*m", optional=True),
            "plane": MeasureRule("rad", optional=True),
        },
    ),
    "pure-shear": FigureKind(
        "A surface element in pure shear, and the same element turned by 45°. "
        "`sigma_45` is the normal stress along the diagonal that rises to the right, positive in tension.",
        {"sigma_45": MeasureRule("Pa")},
    ),
}
