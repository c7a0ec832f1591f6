"""Bending of straight beams."""

import math

from grader.formulas.signatures import Function, typed
from grader.formulas.sorts import ZERO
from grader.mechanics import beams, equations
from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import CourseSetting, SettingOption, SignRule, Topic
from grader.topics.sections import SECOND_MOMENT

MOMENT_SIDE = CourseSetting(
    "moment_side",
    Message("The diagram of the bending moment is drawn on the side of the"),
    {
        "compressed": SettingOption(
            Message("compressed fibres (sagging is above the axis)"),
            Message("The moment diagram is drawn on the side of the compressed fibres."),
        ),
        "tensioned": SettingOption(
            Message("tensioned fibres (sagging is below the axis)"),
            Message("The moment diagram is drawn on the side of the tensioned fibres."),
            sign=-1,
        ),
    },
    variable="moment_side_sign",
)
SHEAR_FORCE = CourseSetting(
    "shear_force_symbol",
    Message("Symbol of the shear force"),
    {
        **{letter: SettingOption(letter, letter=letter) for letter in "QV"},
        "FS": SettingOption(Message("F with the subscript S"), letter="F_S"),
    },
    unit="N",
)
_DEFLECTION_SENSE = CourseSetting(
    "deflection_sense",
    Message("A positive deflection is"),
    {
        "up": SettingOption(
            Message("upward, with slopes counterclockwise"),
            Message("Deflections are positive upward, and slopes counterclockwise."),
        ),
        "down": SettingOption(
            Message("downward, with slopes clockwise"),
            Message("Deflections are positive downward, and slopes clockwise."),
            sign=-1,
        ),
    },
    variable="deflection_sign",
)
_DEFLECTION = CourseSetting(
    "deflection_symbol",
    Message("Symbol of the deflection"),
    {letter: SettingOption(letter, letter=letter) for letter in "vyw"},
    unit="m",
    within="(?<=^E.\u2009)v",
)

_MODULUS, _MOMENT, _POLAR = "bending-modulus", "bending-moment", "polar-modulus-in-bending"
_RADIUS = "radius-for-diameter"


def _round_modulus(d: float, rounded: bool = False) -> float:
    return (0.1 if rounded else math.pi / 32) * d**3


def _round_moment(d: float, rounded: bool = False) -> float:
    return (0.05 if rounded else math.pi / 64) * d**4


def _diameter(modulus: float, rounded: bool = False) -> float:
    return math.pow(modulus / _round_modulus(1, rounded), 1 / 3)


_FUNCTIONS = {
    "round_modulus": typed(
        "W of a solid round section in bending",
        _round_modulus,
        {"d": "m"},
        "m^3",
        shortcut=_MODULUS,
        written="pi*d^3/32",
        written_rounded="0.1*d^3",
        mistakes={_POLAR: ("round_modulus(d)*2",), _RADIUS: ("round_modulus(d)/8", "round_modulus(d)*8")},
    ),
    "round_moment": typed(
        "I of a solid round section, about a diameter",
        _round_moment,
        {"d": "m"},
        "m^4",
        shortcut=_MOMENT,
        written="pi*d^4/64",
        written_rounded="0.05*d^4",
        mistakes={_POLAR: ("round_moment(d)*2",), _RADIUS: ("round_moment(d)/16", "round_moment(d)*16")},
    ),
    "diameter_for_modulus": typed(
        "The diameter of the round section that has this W in bending",
        _diameter,
        {"W": "m^3"},
        "m",
        shortcut=_MODULUS,
        written="(32*W/pi)^(1/3)",
        written_rounded="(W/0.1)^(1/3)",
        mistakes={_POLAR: ("diameter_for_modulus(W/2)",), _RADIUS: ("diameter_for_modulus(W)/2",)},
    ),
    **{
        compute.__name__: Function("", compute, lambda sorts: ZERO, None, is_internal=True)
        for compute in (beams.count_extrema, beams.inner_moment, equations.first_unknown)
    },
}

_MISTAKES = {
    "resultant-at-end": Mistake(
        Message("Resultant at the end of the load"),
        Message("A uniform load's resultant acts at the middle of the loaded length, not at its end."),
    ),
    "load-without-length": Mistake(
        Message("Distributed load without its length"),
        Message("A distributed load is a force per metre. Multiply it by the length that it acts on."),
    ),
    "triangle-at-middle": Mistake(
        Message("Triangle's resultant at its middle"),
        Message("A triangular load's resultant acts a third of its length from its high end."),
    ),
    "couple-times-arm": Mistake(
        Message("Couple multiplied by an arm"),
        Message("A couple is a moment already, the same about every point. It takes no arm."),
    ),
    "couple-left-out": Mistake(
        Message("Couple left out"),
        Message("A couple enters every sum of moments for the part that it acts on, wherever it stands."),
    ),
    "couple-in-shear": Mistake(
        Message("Couple among the forces"),
        Message("A couple has no resultant force. It makes the moment jump, but not the shear force."),
    ),
    "load-reversed": Mistake(
        Message("Direction of a load misread"),
        Message("One load enters with the wrong sign. Check each arrow, and which way it turns the beam."),
    ),
    "overhang-left-out": Mistake(
        Message("Overhang left out"),
        Message("The loads beyond a support are carried by the supports too. Include them in the sums."),
    ),
    "extremum-missed": Mistake(
        Message("Extremum missed"),
        Message("The largest value is inside a segment, where the slope of the diagram passes through zero."),
    ),
    "other-origin": Mistake(
        Message("Distance from another point"),
        Message(
            "The place is right, but it is measured from an end of the segment or from the right. "
            "Give its distance from the beam's left end."
        ),
    ),
    "parabola-left-out": Mistake(
        Message("Curved diagram taken as straight"),
        Message(
            "Under a distributed load the moment diagram is curved. Add the area between it and its chord."
        ),
    ),
    "load-not-ended": Mistake(
        Message("Distributed load not ended"),
        Message(
            "In the equation of the elastic line a load runs on to the section. "
            "Where it ends earlier, add an opposite load from there."
        ),
    ),
    "initial-slope-left-out": Mistake(
        Message("Initial parameters left out"),
        Message(
            "The slope and the deflection at the origin are zero only at a wall. Find them from the supports."
        ),
    ),
    _POLAR: Mistake(
        Message("Torsion formula"),
        Message(
            "πd³/16 and πd⁴/32 are for torsion. Bending takes the values about a diameter, half as large."
        ),
    ),
    "width-and-height-swapped": Mistake(
        Message("Width and height swapped"),
        Message("The side that is raised to a power is the one at right angles to the axis."),
    ),
}

TOPIC = Topic(
    functions=_FUNCTIONS,
    roundings={_MODULUS: Message("$W$ = 0.1$d$³"), _MOMENT: Message("$I$ = 0.05$d$⁴")},
    sign_rules={
        "bending": SignRule(
            (MOMENT_SIDE, SHEAR_FORCE, SECOND_MOMENT),
            Message(
                "Reactions are positive upward and counterclockwise. A bending moment is positive when it sags "
                "the beam, and a shear force when it turns a piece of the beam clockwise."
            ),
            "bending",
        ),
        "deflection": SignRule((_DEFLECTION_SENSE, _DEFLECTION)),
    },
    mistakes=_MISTAKES,
)
