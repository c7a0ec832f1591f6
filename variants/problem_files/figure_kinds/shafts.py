"""Shafts seen from the side."""

from variants.problem_files.figure_kinds.rules import FigureKind, Flag, Measure, Rows, Words

_PLACE, _DIAMETER, _INTENSITY = Measure("m"), Measure("m", optional=True), Measure("N*m/m")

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
            "segments": Rows(
                {
                    "length": Measure("m"),
                    "d": _DIAMETER,
                    "d_end": _DIAMETER,
                    "bore": _DIAMETER,
                    "unknown_size": Flag(),
                    "text": Words(),
                }
            ),
            "sections": Rows({"at": _PLACE, "name": Words()}, optional=True),
            "torques": Rows({"at": _PLACE, "value": Measure("N*m"), "text": Words()}, optional=True),
            "distributed": Rows(
                {
                    "start": _PLACE,
                    "end": _PLACE,
                    "from": _INTENSITY,
                    "to": Measure("N*m/m", optional=True),
                    "text": Words(),
                },
                optional=True,
            ),
            "pulleys": Rows(
                {"at": _PLACE, "power": Measure("W", optional=True), "text": Words()}, optional=True
            ),
            "bearings": Rows({"at": _PLACE}, optional=True),
        },
    ),
}
