"""The geometry of cross-sections."""

import math

from grader.formulas.signatures import typed
from grader.mechanics.plane_figures import principal_angle
from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import CourseSetting, SettingOption, SignRule, Topic

SECOND_MOMENT = CourseSetting(
    "second_moment_symbol",
    Message("Symbol of the second moment of area"),
    {letter: SettingOption(Message.verbatim(letter), letter=letter) for letter in "IJ"},
    unit="m^4",
    within="(?<=^E)I",
)

_MISTAKES = {
    "parallel-axis-left-out": Mistake(
        Message("Parallel-axis term left out"),
        Message(
            "A part's own moment is about its own centroid. Add its area times the square of the distance between "
            "the axes, or for the product of inertia, times both distances."
        ),
    ),
    "parallel-axis-sign": Mistake(
        Message("Sign of a parallel-axis product"),
        Message(
            "In the product of inertia both distances keep their signs. "
            "Measure each from the section's centroid to the part's."
        ),
    ),
    "hole-added": Mistake(
        Message("Hole added"),
        Message("A hole is subtracted everywhere: its area, its static moments and its second moments."),
    ),
    "profile-not-turned": Mistake(
        Message("Profile's axes not turned"),
        Message(
            "The table is for an upright profile. When it lies on its side, its two moments change places."
        ),
    ),
    "triangle-centroid": Mistake(
        Message("Triangle's centroid"),
        Message("A triangle's centroid is a third of its height from the base, and two thirds from the tip."),
    ),
    "moment-about-base": Mistake(
        Message("Moment about the base"),
        Message("A part's own moment is about the axis through its centroid, not about its straight side."),
    ),
    "own-product": Mistake(
        Message("A part's own product of inertia"),
        Message(
            "A right triangle or an angle has a product of inertia of its own. It is negative when the corner is "
            "at the lower left or the upper right, and otherwise positive."
        ),
    ),
    "nearer-fibre": Mistake(
        Message("Nearer edge taken"),
        Message("The section modulus takes the distance from the centroidal axis to the farthest point."),
    ),
}

TOPIC = Topic(
    functions={
        "principal_angle": typed(
            "The angle from x to a principal axis, counterclockwise: above −45° and up to 45°",
            principal_angle,
            dict.fromkeys(("I_x", "I_y", "I_xy"), "m^4"),
            "rad",
            written="1/2*atan(2*I_xy/(I_y - I_x))",
            written_units=dict.fromkeys(("I_x", "I_y", "I_xy"), "cm^4"),
        ),
        "half_round_moment": typed(
            "I of a half-circle, about its axis of symmetry",
            lambda d, rounded=False: (0.025 if rounded else math.pi / 128) * d**4,
            {"d": "m"},
            "m^4",
            shortcut="bending-moment",
            written="pi*d^4/128",
            written_rounded="0.025*d^4",
            written_units={"d": "cm"},
        ),
    },
    mistakes=_MISTAKES,
    sign_rules={
        "section": SignRule(
            (SECOND_MOMENT,),
            Message("The $x$ axis points right and the $y$ axis up. Angles are positive counterclockwise."),
        )
    },
)
