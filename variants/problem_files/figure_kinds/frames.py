"""Plane frames."""

from variants.problem_files.figure_kinds.rules import (
    FigureKind,
    FlagRule,
    MeasureRule,
    NameListsRule,
    NameRule,
    NamesRule,
    NodesRule,
    RowsRule,
    TextRule,
)

MEMBER = NamesRule()
SUPPORTS = RowsRule({"node": NameRule(), "kind": ("pin", "roller", "side-roller", "fixed")})
HINGES = NameListsRule(NamesRule(may_be_one=True), optional=True)
_FORCE, _INTENSITY = MeasureRule("N", optional=True), MeasureRule("N/m", optional=True)
LOADS = {
    "forces": RowsRule({"node": NameRule(), "x": _FORCE, "y": _FORCE, "text": TextRule()}, optional=True),
    "couples": RowsRule({"node": NameRule(), "value": MeasureRule("N*m"), "text": TextRule()}, optional=True),
    "distributed": RowsRule(
        {"member": MEMBER, "x": _INTENSITY, "y": _INTENSITY, "projected": FlagRule(), "text": TextRule()},
        optional=True,
    ),
}
_LENGTHS = RowsRule({"length": MeasureRule("m")}, optional=True)

KINDS = {
    "frame": FigureKind(
        "A plane frame to scale, with its reactions in their positive sense. A `[frame]` writes this figure itself, "
        "and its diagrams are drawn on the members, which are its `segments`. `widths` and `heights` are the lengths "
        "to write under it and beside it.",
        {
            "nodes": NodesRule(),
            "segments": RowsRule(
                {"member": MEMBER, "length": MeasureRule("m"), "stiffness": MeasureRule("", optional=True)}
            ),
            "supports": SUPPORTS,
            "hinges": HINGES,
            **LOADS,
            "widths": _LENGTHS,
            "heights": _LENGTHS,
        },
    ),
    "frame-diagram": FigureKind(
        "A diagram of plain numbers on a frame. A `[frame]` writes these for the force method. `sag` is how far the "
        "middle of a parabola stands off its chord, and `upward` is −1 to draw positive values on the dashed side.",
        {
            "nodes": NodesRule(),
            "hinges": HINGES,
            "members": RowsRule({"member": MEMBER, **dict.fromkeys(("from", "to", "sag"), MeasureRule(""))}),
            "title": TextRule(),
            "upward": MeasureRule(""),
        },
    ),
}
