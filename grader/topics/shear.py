"""Direct shear: pins, rivets, bolts and keys."""

from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import Topic

TOPIC = Topic(
    mistakes={
        "single-for-double-shear": Mistake(
            Message("Shear planes miscounted"),
            Message(
                "Count the planes on which the parts slide past each other: the force is shared among all of them."
            ),
        ),
    }
)
