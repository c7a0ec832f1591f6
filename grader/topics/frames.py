"""Plane frames. Their members bend as beams do, so they take that chapter's settings and mistakes too."""

from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import SignRule, Topic
from grader.topics.axial import NORMAL_FORCE
from grader.topics.bending import MOMENT_SIDE, SHEAR_FORCE
from grader.topics.sections import SECOND_MOMENT

TOPIC = Topic(
    sign_rules={
        "frame": SignRule(
            (MOMENT_SIDE, NORMAL_FORCE, SHEAR_FORCE, SECOND_MOMENT),
            Message(
                "Reactions are positive to the right, upward and counterclockwise. Tension is positive, and so is a "
                "shear force that turns a piece of a member clockwise. A bending moment is positive when it "
                "stretches the side of the member that is dashed in the figure."
            ),
            "frame",
        )
    },
    mistakes={
        "sine-for-cosine": Mistake(
            Message("Sine and cosine swapped"),
            Message(
                "A force is resolved with the cosine of the angle between it and the direction that you want."
            ),
        ),
        "stiffness-left-out": Mistake(
            Message("Different stiffnesses ignored"),
            Message("Divide each member's integral by its own stiffness, as a multiple of EI."),
        ),
        "from-the-other-end": Mistake(
            Message("Distance from the other end"),
            Message("The place is right, but it is measured from the member's other end."),
        ),
    },
)
