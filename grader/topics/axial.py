"""Tension and compression of bars."""

from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import CourseSetting, SettingOption, SignRule, Topic

NORMAL_FORCE = CourseSetting(
    "normal_force_symbol",
    Message("Symbol of the normal force"),
    {
        "N": SettingOption("N", letter="N"),
        "FN": SettingOption(Message("F with the subscript N"), letter="F_N"),
    },
    unit="N",
)

_MISTAKES = {
    "axial-load-reversed": Mistake(
        Message("Direction of a load misread"),
        Message("One load enters with the wrong sign. Check which way each arrow points along the bar."),
    ),
    "applied-for-normal-force": Mistake(
        Message("Applied force for the normal force"),
        Message(
            "This takes one applied force. The normal force is the sum of all those on one side of the cut."
        ),
    ),
    "area-of-another-segment": Mistake(
        Message("Area of another segment"),
        Message("The stress in a segment is its own normal force over its own area."),
    ),
    "weight-left-out": Mistake(
        Message("Own weight left out"),
        Message(
            "Each segment weighs its unit weight times its area times its length, and that is a load too."
        ),
    ),
    "half-left-out-of-weight": Mistake(
        Message("Varying force taken as constant"),
        Message(
            "Where the normal force varies, its mean value gives the elongation. "
            "So a segment's own weight, or a uniform load on it, counts by half."
        ),
    ),
    "displacement-not-summed": Mistake(
        Message("Displacements not summed"),
        Message(
            "This is one segment's own elongation. A section moves by the sum of those between it and the wall."
        ),
    ),
    "heating-left-out": Mistake(
        Message("Change of temperature left out"),
        Message("A change of temperature changes the length too. Add αΔt·l to what the forces do."),
    ),
    "gap-left-out": Mistake(
        Message("Gap left out"),
        Message(
            "The bar lengthens by the gap before the wall resists. Its elongation is then the gap, not zero."
        ),
    ),
    "gap-taken-as-closed": Mistake(
        Message("Gap taken as closed"),
        Message(
            "A wall beyond a gap can only push. First see whether the free elongation is more than the gap."
        ),
    ),
    "rigidities-ignored": Mistake(
        Message("Different rigidities ignored"),
        Message("EA cancels only if it is the same all along. Here each segment enters with its own l/(EA)."),
    ),
}

TOPIC = Topic(
    sign_rules={
        "axial": SignRule((NORMAL_FORCE,), Message("Tension and lengthening are positive.")),
        "bar": SignRule(note=Message("Reactions and displacements are positive to the right.")),
    },
    mistakes=_MISTAKES,
)
