"""Columns and their sections."""

from variants.problem_files.figure_kinds.rules import FigureKind, FlagRule, MeasureRule

KINDS = {
    "column": FigureKind(
        "An upright column under an axial force, in both planes, or once if it is held alike in them. `mu_x` is "
        "the length factor for bending about x, and chooses the supports: 2 (fixed and free), 1 (two pins), 0.7 "
        "(fixed and pinned) or 0.5 (both fixed). With `braced`, a `mu_y` of 0.5 is two pins and a brace at "
        "mid-height. `buckled` adds the buckled shapes and their factors.",
        {
            "length": MeasureRule("m"),
            "force": MeasureRule("N"),
            **dict.fromkeys(("mu_x", "mu_y"), MeasureRule("")),
            **dict.fromkeys(("braced", "buckled"), FlagRule()),
        },
    ),
    "column-section": FigureKind(
        "A column's section, with the axes x and y. A `circle` has the diameter `width`; a `rectangle` without a "
        "`height` is a square. Either may have a round `bore` or a `wall`. Without `width` that size is the "
        "unknown d, and the others are multiples of it: `height_ratio`, `bore_ratio` and `wall_ratio`. Profiles are "
        "not to scale. Two channels stand back to back, or toe to toe as a `channel-box`; `spacing` is between "
        "their backs, or between the axes of two I-beams.",
        {
            "shape": (
                *("rectangle", "circle", "i-beam", "channel", "angle"),
                *("two-i-beams", "two-channels", "channel-box"),
            ),
            **dict.fromkeys(("width", "height", "bore", "wall", "spacing"), MeasureRule("m", optional=True)),
            **dict.fromkeys(("height_ratio", "bore_ratio", "wall_ratio"), MeasureRule("", optional=True)),
        },
    ),
}
