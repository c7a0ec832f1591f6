"""Stress and strain at a point: elements, Mohr's circles, rosettes and vessels."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, RowsRule

_STRESS, _STRAIN, _LENGTH = MeasureRule("Pa"), MeasureRule(""), MeasureRule("m")
_ANGLE, _SIZE = MeasureRule("rad", optional=True), MeasureRule("m", optional=True)
_STATE = {"sigma_x": _STRESS, "sigma_y": _STRESS, "tau_xy": MeasureRule("Pa", optional=True)}

KINDS = {
    "stressed-element": FigureKind(
        "An element in plane stress, with arrows in their true directions. `tau_xy` follows the course's sign rule. "
        "`plane` adds an inclined plane, by the angle from x to its normal. `turned` turns the whole element, and "
        "the stresses are then those along its own axes. Both angles are counterclockwise.",
        {**_STATE, "plane": _ANGLE, "turned": _ANGLE},
    ),
    "stressed-plate": FigureKind(
        "A rectangular plate of thickness `t` under normal stresses on its edges, with a circle of diameter `d`.",
        {
            "sigma_x": _STRESS,
            "sigma_y": _STRESS,
            "width": _LENGTH,
            "height": _LENGTH,
            "t": _LENGTH,
            "d": _LENGTH,
        },
    ),
    "stress-circle": FigureKind(
        "Mohr's circle of a `stressed-element`, with the points X and Y of its faces, and N of its inclined `plane`.",
        {**_STATE, "plane": _ANGLE},
    ),
    "strain-circle": FigureKind(
        "Mohr's circle of strain. `gamma_xy` has the sign of the shear stress. Each of the `gauges` is a point on "
        "it, lettered from a.",
        {
            "eps_x": _STRAIN,
            "eps_y": _STRAIN,
            "gamma_xy": _STRAIN,
            "gauges": RowsRule({"angle": MeasureRule("rad")}, optional=True),
        },
    ),
    "rosette": FigureKind(
        "Strain gauges around a point, each with its reading, at an `angle` counterclockwise from x.",
        {"gauges": RowsRule({"angle": MeasureRule("rad"), "strain": _STRAIN})},
    ),
    "welded-vessel": FigureKind(
        "A closed cylinder with a helical weld, and its cross-section. The weld has a `pitch`, or else an `angle` "
        "that is measured from the `axis` or from a `cross-section`. A `t` or `pressure` that is left out is marked "
        "as sought. `force` pulls the ends apart, and `hoop_strain` is the reading of a gauge.",
        {
            "D": _LENGTH,
            "t": _SIZE,
            "pressure": MeasureRule("Pa", optional=True),
            "angle": _ANGLE,
            "measured_from": ("axis", "cross-section"),
            "pitch": _SIZE,
            "force": MeasureRule("N", optional=True),
            "hoop_strain": MeasureRule("", optional=True),
        },
    ),
}
