"""The typical mistakes that every problem knows. A problem file may add its own."""

from dataclasses import dataclass

from grader.messages import Message

SIGN = "sign"
POWER_OF_TEN = "power-of-ten"
DEGREES = "degrees-for-radians"
CRITICAL_SEGMENT = "wrong-critical-segment"
OTHER_CONVENTION = "other-convention"
SLIPPED_VALUE = "slipped-value"
MISREAD_GIVEN = "misread-given"


@dataclass(frozen=True)
class Mistake:
    title: Message  # for lists and reports
    hint: Message  # the sentence that teaches


COMMON_MISTAKES = {
    SIGN: Mistake(
        Message("Sign reversed"),
        Message("The size is right but the sign is not. Check each direction against the stated sign rule."),
    ),
    POWER_OF_TEN: Mistake(
        Message("Power of ten"),
        Message(
            "The digits are right but the scale is not. Work in N, m and Pa, then convert to the unit asked."
        ),
    ),
    DEGREES: Mistake(
        Message("Degrees and radians"),
        Message(
            "Degrees and radians are mixed up. The formulas work in radians, and 1 rad is 180°/π = 57.3°."
        ),
    ),
    "radius-for-diameter": Mistake(
        Message("Radius and diameter"),
        Message(
            "A radius stands where a diameter belongs, or the reverse. Check which one the formula takes."
        ),
    ),
    "bending-modulus": Mistake(
        Message("Bending formula"),
        Message(
            "πd³/32 and πd⁴/64 are for bending. Torsion takes the polar values, which are twice as large."
        ),
    ),
    "rounded-down": Mistake(
        Message("Rounded down"),
        Message(
            "What you found is the least that will do, so round it up, even when the value below is nearer."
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
    CRITICAL_SEGMENT: Mistake(
        Message("Wrong critical segment"),
        Message(
            "Another segment is worse off. Compare magnitudes, whatever their signs, and take the largest."
        ),
    ),
    "applied-for-internal": Mistake(
        Message("Applied torque for internal"),
        Message(
            "This takes one applied torque. The internal torque is the sum of all those on one side of the cut."
        ),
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
    "single-for-double-shear": Mistake(
        Message("Shear planes miscounted"),
        Message(
            "Count the planes on which the parts slide past each other: the force is shared among all of them."
        ),
    ),
    SLIPPED_VALUE: Mistake(
        Message("Slip in a value that is not asked"),
        Message("One wrong value in your working explains this answer and others."),
    ),
    MISREAD_GIVEN: Mistake(
        Message("Given misread"),
        Message(
            "Another value or direction of one given explains this answer and others. "
            "Check how you read it, and what you first turned it into."
        ),
    ),
    OTHER_CONVENTION: Mistake(
        Message("Formula not accepted here"),
        Message(
            "Exact and rounded formulas differ by about 2%. The statement says which this assignment takes."
        ),
    ),
}
