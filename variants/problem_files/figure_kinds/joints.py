"""Pins, bolts, keys and punches."""

from variants.problem_files.figure_kinds.rules import FigureKind, MeasureRule, RowsRule, TextRule

_LENGTH, _OPTIONAL_LENGTH = MeasureRule("m"), MeasureRule("m", optional=True)
_FORCE, _OPTIONAL_FORCE = MeasureRule("N"), MeasureRule("N", optional=True)

KINDS = {
    "flange-coupling": FigureKind(
        "Two shafts of diameter `d`, keyed to flanges that are bolted together. `bolts` is their number, and "
        "`bolt_circle` a diameter. A `bolt_diameter` or `key_length` that is left out is marked as sought. "
        "Without `key_width` and `key_height` there is no key, and each flange is one piece with its shaft.",
        {
            "d": _LENGTH,
            "bolts": MeasureRule(""),
            "bolt_circle": _LENGTH,
            "bolt_diameter": _OPTIONAL_LENGTH,
            "key_width": _OPTIONAL_LENGTH,
            "key_height": _OPTIONAL_LENGTH,
            "key_length": _OPTIONAL_LENGTH,
        },
    ),
    "clevis": FigureKind(
        "A rod whose forked end is pinned to a gusset. `rod` and `pin` are diameters; `gusset` and `cheek` "
        "are thicknesses. With the diameter of a `second_rod`, that rod's eye takes the place of the gusset.",
        {
            "force": _FORCE,
            "rod": _LENGTH,
            "pin": _LENGTH,
            "gusset": _LENGTH,
            "cheek": _LENGTH,
            "second_rod": _OPTIONAL_LENGTH,
        },
    ),
    "sheared-pins": FigureKind(
        "Pinned joints side by side, each in section through its pin of diameter `d`. `planes` is 1 for single "
        "shear and 2 for double shear.",
        {"pins": RowsRule({"name": TextRule(), "d": _LENGTH, "planes": MeasureRule("")})},
    ),
    "pinned-crank": FigureKind(
        "A crank held on a shaft by a cross pin. `shaft` and `pin` are diameters, `hub` is the thickness of "
        "the hub's wall, and `arm` runs from the shaft's axis to the force.",
        {"force": _FORCE, "arm": _LENGTH, "shaft": _LENGTH, "pin": _LENGTH, "hub": _LENGTH},
    ),
    "riveted-joint": FigureKind(
        "Plates joined by one row of rivets of diameter `d`. `t1` and `t2` are the thicknesses of two lapped "
        "plates, or of the butted plates and of each of their two covers. `rivets` is the number that "
        "carries the force; left out, it is marked as sought.",
        {
            "joint": ("lap", "butt"),
            "force": _FORCE,
            "d": _LENGTH,
            "t1": _LENGTH,
            "t2": _LENGTH,
            "width": _LENGTH,
            "rivets": MeasureRule("", optional=True),
        },
    ),
    "pinned-bracket": FigureKind(
        "A beam pinned to a wall at A and held at B by a tie at `angle` to it. `left` and `right` are the "
        "lengths of its two parts, and `tie` says whether B is between them or at the end; the other point "
        "is C. `force` acts down at C, and `distributed` along the whole beam. `tie_width` adds the tie's "
        "section, on which a `tie_thickness` that is left out is marked as sought. With `tie_force` the beam "
        "is drawn as a free body, with `reaction_x` positive to the right and `reaction_y` upward.",
        {
            "tie": ("between", "end"),
            "left": _LENGTH,
            "right": _LENGTH,
            "angle": MeasureRule("rad"),
            "force": _OPTIONAL_FORCE,
            "distributed": MeasureRule("N/m", optional=True),
            "tie_width": _OPTIONAL_LENGTH,
            "tie_thickness": _OPTIONAL_LENGTH,
            "tie_force": _OPTIONAL_FORCE,
            "reaction_x": _OPTIONAL_FORCE,
            "reaction_y": _OPTIONAL_FORCE,
        },
    ),
    "punch": FigureKind(
        "A punch of diameter `d` over a plate of thickness `t` on a die. With `length` it cuts a slot of that "
        "overall length and of width `d`, with round ends.",
        {"force": _FORCE, "d": _LENGTH, "t": _LENGTH, "length": _OPTIONAL_LENGTH},
    ),
    "bearing-plate": FigureKind(
        "A plate under a round post of diameter `d`, or, with the diameter of a `head`, under the head of a "
        "rod that passes through it. `size` is the plate's side or diameter. A `size` or thickness `t` that "
        "is left out is marked as sought.",
        {
            "shape": ("square", "round"),
            "force": _FORCE,
            "d": _LENGTH,
            "head": _OPTIONAL_LENGTH,
            "size": _OPTIONAL_LENGTH,
            "t": _OPTIONAL_LENGTH,
        },
    ),
    "beam-on-pads": FigureKind(
        "A beam on a square pad at each end, A and B, whose sides are marked as sought. `force` acts down, "
        "`left` from A and `right` from B. `slab` is the thickness of what the pads lie on.",
        {"force": _FORCE, "left": _LENGTH, "right": _LENGTH, "slab": _OPTIONAL_LENGTH},
    ),
}
