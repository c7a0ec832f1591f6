"""Bars in tension and compression, seen from the side."""

from variants.problem_files.figure_kinds.beams import DISTRIBUTED, LOADS
from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, RowsRule, TextRule

WALLS = ("left", "right", "both")
GRAVITY = ("right", "left")
_MEASURES = {"area": "m^2", "factor": "", "E": "Pa", "alpha": "1/K", "unit_weight": "N/m^3", "heating": "K"}

KINDS = {
    "bar": FigureKind(
        "A stepped bar with its lengths to scale, and its areas in proportion. A `[bar]` writes this figure "
        "itself. `segments` are numbered and dimensioned; `parts` are the stretches of one section, with their "
        "measures written under them. `area_text` and `heating_text` replace a value, and `factor` multiplies "
        "an area that is not known. Forces are positive to the right, and `gravity` shows which way is down.",
        {
            "fixed": WALLS,
            "gap": MeasureRule("m", optional=True),
            "segments": RowsRule({"length": MeasureRule("m")}),
            "parts": RowsRule(
                {
                    "length": MeasureRule("m"),
                    **{key: MeasureRule(unit, optional=True) for key, unit in _MEASURES.items()},
                    **dict.fromkeys(("area_text", "heating_text", "text"), TextRule()),
                }
            ),
            "forces": LOADS["forces"],
            "distributed": DISTRIBUTED,
            "gravity": ("none", *GRAVITY),
        },
    ),
}
