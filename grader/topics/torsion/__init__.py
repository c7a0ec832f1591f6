"""Torsion of shafts and bars."""

from dataclasses import replace

from grader.messages import Message
from grader.mistakes import PARABOLA_AS_LINE, Mistake
from grader.topic import CourseSetting, SettingOption, SignRule, TextbookSymbol, Topic
from grader.topics.torsion.functions import FUNCTIONS, ROUNDINGS

# It changes arrows, not numbers.
POSITIVE_SENSE = CourseSetting(
    "positive_sense",
    Message("Seen from the right end, a positive torque turns"),
    {
        "counterclockwise": SettingOption(
            Message("counterclockwise (the right-hand rule)"),
            Message(
                "A torque is positive when it turns counterclockwise, seen from the right end (the right-hand rule)."
            ),
        ),
        "clockwise": SettingOption(
            Message("clockwise"),
            Message("A torque is positive when it turns clockwise, seen from the right end."),
            sign=-1,
        ),
    },
)
CUT_SIDE = CourseSetting(
    "cut_side",
    Message("The internal torque is the sum of the torques"),
    {
        "right": SettingOption(
            Message("to the right of the cut"),
            Message("The internal torque $T$ is the sum of the torques to the right of the cut."),
        ),
        "left": SettingOption(
            Message("to the left of the cut"),
            Message("The internal torque $T$ is the sum of the torques to the left of the cut."),
            sign=-1,
        ),
    },
    variable="cut_sign",
)

TORQUE = TextbookSymbol("symbol of the internal torque", "T", "N*m")
_MOMENT = TextbookSymbol("symbol of a round section's polar moment", "J", "m^4")
_MODULUS = TextbookSymbol("symbol of a round section's polar modulus", "W", "m^3")
_SYMBOLS = (
    TORQUE,
    replace(TORQUE, within=r"\[T\].*"),
    replace(TORQUE, within=r"T\(z\)", unit=None),  # an equation has no unit to tell it by
    replace(_MOMENT, within="GJ(·.*)?", unit=None),  # a round shaft's rigidity, alone or as a factor
    replace(_MOMENT, subscript=""),
    replace(_MOMENT, functions=("polar_moment", "tube_moment")),
    replace(_MODULUS, subscript=""),
    replace(_MODULUS, functions=("polar_modulus", "tube_modulus")),
    TextbookSymbol("symbol of any other section's torsion constant", "J", "m^4", implied="t"),
    TextbookSymbol("symbol of any other section's torsion modulus", "W", "m^3", subscript="t", implied="t"),
)

_MISTAKES = {
    "bending-modulus": Mistake(
        Message("Bending formula"),
        Message(
            "πd³/32 and πd⁴/64 are for bending. Torsion takes the polar values, which are twice as large."
        ),
    ),
    "stiffness-ignored": Mistake(
        Message("Stiffness ignored"),
        Message("This meets the strength condition but twists too much. Both conditions must hold."),
    ),
    "twist-not-accumulated": Mistake(
        Message("Twist not summed"),
        Message(
            "This is one segment's own twist. A section turns by the sum of the twists of all segments up to it."
        ),
    ),
    "applied-for-internal": Mistake(
        Message("Applied torque for internal"),
        Message(
            "This takes one applied torque. The internal torque is the sum of all those on one side of the cut."
        ),
    ),
    "directions-ignored": Mistake(
        Message("Directions ignored"),
        Message(
            "The torques were added as if all turned the same way. Give each its sign from the figure first."
        ),
    ),
    "bore-ignored": Mistake(
        Message("Bore ignored"),
        Message("A tube was taken as solid. Its J and W both carry the factor 1 − (d/D)⁴."),
    ),
    "moduli-subtracted": Mistake(
        Message("Section moduli subtracted"),
        Message(
            "Polar moments may be subtracted, but section moduli may not. A tube's W is its J over the "
            "outer radius."
        ),
    ),
    "shared-equally": Mistake(
        Message("Load shared equally"),
        Message(
            "The walls take equal shares only by symmetry. Find the shares from the condition that the "
            "freed end does not turn."
        ),
    ),
    "far-wall": Mistake(
        Message("Shares of the walls exchanged"),
        Message(
            "This is the other wall's share. A wall takes more of a torque the stiffer the shaft between "
            "them is."
        ),
    ),
    "rigidity-ignored": Mistake(
        Message("Difference in rigidity ignored"),
        Message("GJ cancels only if it is the same all along. Here each segment enters with its own l/(GJ)."),
    ),
    "triangle-as-rectangle": Mistake(
        Message("Linear load taken as uniform"),
        Message(
            "The resultant is the area under the graph of the intensity, and a triangle has half the area "
            "of its rectangle."
        ),
    ),
    PARABOLA_AS_LINE: Mistake(
        Message("Parabola taken for a straight line"),
        Message(
            "Under a linear load the torque diagram is a parabola, so the mean of its ends gives neither "
            "its middle nor its area."
        ),
    ),
    "torque-taken-constant": Mistake(
        Message("Changing torque taken as constant"),
        Message(
            "Tl/(GJ) holds only for a constant torque. Where it changes, divide the area of its diagram by "
            "GJ."
        ),
    ),
    "intensity-for-torque": Mistake(
        Message("Distributed torque without its length"),
        Message("A distributed torque is a torque per metre. Multiply it by the length that it acts on."),
    ),
    "wall-for-bore": Mistake(
        Message("Wall thickness for bore"),
        Message("The wall thickness stands in for the bore. The bore is the outer diameter less two walls."),
    ),
    "rpm-for-rad-per-s": Mistake(
        Message("rpm for rad/s"),
        Message("In P = Tω the speed is in radians per second: ω = πn/30 for n in revolutions per minute."),
    ),
    "polar-moment-for-noncircular": Mistake(
        Message("Polar moment for a non-circular section"),
        Message(
            "The polar moment holds only for round sections. Others warp, and have formulas of their own."
        ),
    ),
}

TOPIC = Topic(
    functions=FUNCTIONS,
    roundings=ROUNDINGS,
    sign_rules={
        "torsion": SignRule(
            (POSITIVE_SENSE, CUT_SIDE),
            Message("The stress $τ$ and a segment's twist take the sign of $T$."),
            "torques",
        )
    },
    mistakes=_MISTAKES,
    symbols=_SYMBOLS,
)
