"""The typical mistakes that belong to no topic. Topics and problem files add their own."""

from dataclasses import dataclass

from grader.messages import Message

SIGN = "sign"
POWER_OF_TEN = "power-of-ten"
DEGREES = "degrees-for-radians"
CRITICAL_SEGMENT = "wrong-critical-segment"
OTHER_CONVENTION = "other-convention"
SLIPPED_VALUE = "slipped-value"
MISREAD_GIVEN = "misread-given"
WRONG_OPTION = "wrong-option"


@dataclass(frozen=True)
class Mistake:
    title: Message  # for lists and reports
    hint: Message  # the sentence that teaches


GENERAL_MISTAKES = {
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
    "rounded-down": Mistake(
        Message("Rounded down"),
        Message(
            "What you found is the least that will do, so round it up, even when the value below is nearer."
        ),
    ),
    CRITICAL_SEGMENT: Mistake(
        Message("Wrong critical segment"),
        Message(
            "Another segment is worse off. Compare magnitudes, whatever their signs, and take the largest."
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
    WRONG_OPTION: Mistake(
        Message("Concept question missed"),
        Message("What you ticked is right, but it is not all that is right."),
    ),
    OTHER_CONVENTION: Mistake(
        Message("Formula not accepted here"),
        Message(
            "Exact and rounded formulas differ by about 2%. The statement says which this assignment takes."
        ),
    ),
}
