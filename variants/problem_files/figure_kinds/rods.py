"""Hinged rods that hold a rigid beam or a joint."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, RowsRule, Rule, TextRule

_LENGTH = MeasureRule("m")
_ANGLE = MeasureRule("rad", optional=True)
_SLANTED = ("up-left", "up-right", "down-left", "down-right")
_ROD: dict[str, Rule] = {"at": _LENGTH, "toward": ("up", "down", *_SLANTED), "angle": _ANGLE}
_DIRECTION: dict[str, Rule] = {"toward": ("down", "up", "left", "right", *_SLANTED), "angle": _ANGLE}

KINDS = {
    "beam-on-rods": FigureKind(
        "A rigid beam held by numbered rods, and by a `hinge` O if it has one. Places are measured from the left "
        "end, and loads are positive upward. A rod runs from the beam `toward` its anchor; a slanted one needs its "
        "`angle` to the horizontal. `misfit` is how much too long it was made, and `heating` how much it is warmed.",
        {
            "spans": RowsRule({"length": _LENGTH}),
            "hinge": MeasureRule("m", optional=True),
            "rods": RowsRule(
                {
                    **_ROD,
                    "length": _LENGTH,
                    "area": MeasureRule("m^2", optional=True),
                    "d": MeasureRule("m", optional=True),
                    "misfit": MeasureRule("m", optional=True),
                    "heating": MeasureRule("K", optional=True),
                }
            ),
            "forces": RowsRule({"at": _LENGTH, "value": MeasureRule("N")}, optional=True),
            "distributed": RowsRule(
                {"start": _LENGTH, "end": _LENGTH, "value": MeasureRule("N/m")}, optional=True
            ),
            "points": RowsRule({"name": TextRule(), "at": _LENGTH}, optional=True),
        },
    ),
    "displaced-beam-on-rods": FigureKind(
        "The beam of `beam-on-rods` before and after it moves. A rod's `stretch` is how far its end moves away from "
        "its anchor, and `text` replaces that label. The first two rods fix the beam's new position.",
        {
            "length": _LENGTH,
            "hinge": MeasureRule("m", optional=True),
            "rods": RowsRule({**_ROD, "stretch": _LENGTH, "text": TextRule()}),
            "points": RowsRule({"text": TextRule(), "at": _LENGTH}, optional=True),
        },
    ),
    "bars-at-joint": FigureKind(
        "Numbered bars that run from a joint C `toward` one `support`, which is a `distance` away. The joint carries "
        "`forces`, or a hanging `mass`. A slanted bar or force needs its `angle` to the horizontal.",
        {
            "support": ("ceiling", "floor", "left-wall", "right-wall"),
            "distance": _LENGTH,
            "bars": RowsRule(_DIRECTION),
            "forces": RowsRule({"value": MeasureRule("N"), **_DIRECTION}, optional=True),
            "mass": MeasureRule("kg", optional=True),
        },
    ),
    "displaced-joint": FigureKind(
        "Where the joint of `bars-at-joint` moves to: each of two bars' `stretch` is laid off along it, and the "
        "perpendiculars meet in the new position.",
        {"bars": RowsRule({**_DIRECTION, "stretch": _LENGTH})},
    ),
}
