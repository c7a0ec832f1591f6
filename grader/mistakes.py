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
JUMP_MISSED, JUMP_REVERSED, STRAY_JUMP = "jump-missed", "jump-reversed", "stray-jump"
WRONG_SHAPE, EXTREMUM_UNMARKED = "wrong-shape", "extremum-not-marked"
PARABOLA_AS_LINE = "parabola-as-line"  # a topic words it
NOT_CLOSED, WRONG_SIDE, INCOMPLETE = "diagram-not-closed", "wrong-side", "diagram-incomplete"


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
    JUMP_MISSED: Mistake(
        Message("Jump missed"),
        Message(
            "The diagram should jump here. Look for a load, a support or a change of section that you passed."
        ),
    ),
    JUMP_REVERSED: Mistake(
        Message("Jump reversed"),
        Message(
            "The jump has the right size, but goes the other way. Check that load against the sign rule."
        ),
    ),
    STRAY_JUMP: Mistake(
        Message("Jump without a cause"),
        Message(
            "Your diagram jumps where nothing makes it jump. Check the place of each cut, and the values beside it."
        ),
    ),
    WRONG_SHAPE: Mistake(
        Message("Wrong shape"),
        Message(
            "Check the course of the diagram between the ends: whether it is straight, and which way it curves."
        ),
    ),
    EXTREMUM_UNMARKED: Mistake(
        Message("Extremum not marked"),
        Message("The curve turns back inside the stretch. Find the place and the value, and mark them."),
    ),
    NOT_CLOSED: Mistake(
        Message("Diagram does not close"),
        Message(
            "It should come to zero at this end. If it does not, a reaction or an earlier ordinate is wrong."
        ),
    ),
    WRONG_SIDE: Mistake(
        Message("Wrong side of the axis"),
        Message(
            "The whole diagram is turned over. The statement says what is positive, and on which side it is drawn."
        ),
    ),
    INCOMPLETE: Mistake(
        Message("Diagram incomplete"), Message("It must run from one end to the other, with no gap.")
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
