"""Stress and strain at a point."""

from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import CourseSetting, SettingOption, SignRule, Topic

SHEAR_SENSE = CourseSetting(
    "shear_stress_sense",
    Message("A positive shear stress turns the element"),
    {
        "counterclockwise": SettingOption(
            Message("counterclockwise (upward on the right face)"),
            Message(
                "A shear stress is positive when it turns the element counterclockwise, "
                "so a positive $τ_xy$ points up on the right face."
            ),
        ),
        "clockwise": SettingOption(
            Message("clockwise (downward on the right face)"),
            Message(
                "A shear stress is positive when it turns the element clockwise, "
                "so a positive $τ_xy$ points down on the right face."
            ),
            sign=-1,
        ),
    },
    variable="shear_stress_sign",
)

_MISTAKES = {
    "other-principal-direction": Mistake(
        Message("The other principal direction"),
        Message(
            "This is the direction of the smaller principal value. That of the greater is 90° away from it."
        ),
    ),
    "double-angle": Mistake(
        Message("Angle and double angle"),
        Message("The formulas and Mohr's circle work with twice the angle that is on the element."),
    ),
    "other-shear-sign": Mistake(
        Message("The other sign rule for shear"),
        Message(
            "The shear term enters with the wrong sign. Books differ on it, so check your formula "
            "against the stated sign rule."
        ),
    ),
    "difference-not-halved": Mistake(
        Message("Half left out"),
        Message("Mohr's circle is built on half the sum and half the difference of the two normal values."),
    ),
    "zero-principal-stress": Mistake(
        Message("Zero principal stress left out"),
        Message(
            "The free surface carries one more principal stress, which is zero. "
            "Put all three in order before you take the greatest and the least."
        ),
    ),
    "poisson-left-out": Mistake(
        Message("Poisson's effect left out"),
        Message("σ = Eε holds only in simple tension. Here each normal strain depends on both stresses."),
    ),
    "other-strength-theory": Mistake(
        Message("Another theory of strength"),
        Message("This follows from another theory of strength than the one that is asked for."),
    ),
}

TOPIC = Topic(
    sign_rules={
        "stress": SignRule(
            (SHEAR_SENSE,),
            Message(
                "Tension and lengthening are positive. Angles are positive counterclockwise from $x$. "
                "Directions that differ by 180° are the same."
            ),
            "stress",
        )
    },
    mistakes=_MISTAKES,
)
