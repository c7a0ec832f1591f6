"""Shafts seen from the side."""

from variants.problem_files.figure_kinds.rules import FigureKind, FlagRule, MeasureRule, RowsRule, TextRule

_PLACE, _DIAMETER, _INTENSITY = MeasureRule("m"), MeasureRule("m", optional=True), MeasureRule("N*m/m")

KINDS = {
    "shaft": FigureKind(
        "A straight shaft with its lengths to scale, and its diameters in proportion to each other. "
        "`at`, `start` and `end` are measured from the left end. A segment with `d_end` tapers, and one with "
        "a `bore` is drawn cut open. Its `text`, such as a material, stands under it; with `unknown_size` its "
        "diameters set the proportions but are not written. A distributed torque changes linearly `from` one "
        "intensity `to` another, or is uniform without `to`. A pulley's `power` is positive where it enters "
        "the shaft; without one the pulley is idle. The `text` of a torque, a distributed torque or a pulley "
        "replaces its value.",
        {
            "fixed": ("left", "right", "both", "none"),
            "segments": RowsRule(
                {
                    "length": MeasureRule("m"),
                    "d": _DIAMETER,
                    "d_end": _DIAMETER,
                    "bore": _DIAMETER,
                    "unknown_size": FlagRule(),
                    "text": TextRule(),
                }
            ),
            "sections": RowsRule({"at": _PLACE, "name": TextRule()}, optional=True),
            "torques": RowsRule(
                {"at": _PLACE, "value": MeasureRule("N*m"), "text": TextRule()}, optional=True
            ),
            "distributed": RowsRule(
                {
                    "start": _PLACE,
                    "end": _PLACE,
                    "from": _INTENSITY,
                    "to": MeasureRule("N*m/m", optional=True),
                    "text": TextRule(),
                },
                optional=True,
            ),
            "pulleys": RowsRule(
                {"at": _PLACE, "power": MeasureRule("W", optional=True), "text": TextRule()}, optional=True
            ),
            "bearings": RowsRule({"at": _PLACE}, optional=True),
        },
    ),
}
