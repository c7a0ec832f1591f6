"""Shafts seen from the side."""

from variants.problem_files.figure_kinds.rules import FigureKind, Measure, Rows

KINDS = {
    "shaft": FigureKind(
        "A straight shaft with its lengths to scale. `at` is measured from the left end.",
        {
            "fixed": ("left", "right", "both", "none"),
            "segments": Rows({"length": Measure("m")}),
            "torques": Rows({"at": Measure("m"), "value": Measure("N*m")}),
        },
    ),
}
