"""Beams seen from the side."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, PlacesRule, RowsRule, TextRule

_PLACE = MeasureRule("m", is_place=True)
SUPPORT_KINDS = ("pin", "roller", "fixed")
LOADS = {
    key: RowsRule({"at": _PLACE, "value": MeasureRule(unit), "text": TextRule()}, optional=True)
    for key, unit in (("forces", "N"), ("couples", "N*m"))
}
DISTRIBUTED = RowsRule(
    {
        "start": _PLACE,
        "end": _PLACE,
        "from": MeasureRule("N/m"),
        "to": MeasureRule("N/m", optional=True),
        "text": TextRule(),
    },
    optional=True,
)

KINDS = {
    "beam": FigureKind(
        "A straight beam with its lengths to scale. A `[beam]` writes this figure itself. Forces are positive upward "
        "and couples counterclockwise. A named support shows its reactions in their positive sense. `dimensions` "
        "are the lengths to write under it, if they are not those of the `segments`.",
        {
            "segments": RowsRule({"length": MeasureRule("m")}),
            "dimensions": RowsRule({"length": MeasureRule("m")}, optional=True),
            "supports": RowsRule({"name": TextRule(), "at": _PLACE, "kind": SUPPORT_KINDS}, optional=True),
            "hinges": PlacesRule(),
            **LOADS,
            "distributed": DISTRIBUTED,
            "points": RowsRule({"name": TextRule(), "at": _PLACE}, optional=True),
        },
    ),
}
