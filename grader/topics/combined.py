"""Combined loading: bending in two planes, with a normal force or with torsion."""

import math

from grader.formulas.signatures import typed
from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import Topic

_OTHER_THEORY, _ADDED, _NO_TORQUE = "other-equivalent-moment", "added-arithmetically", "torque-left-out"
_MOMENTS = {"M": "N*m", "T": "N*m"}
_SLIPS = {_ADDED: ("abs(M) + abs(T)",), _NO_TORQUE: ("abs(M)",)}

_FUNCTIONS = {
    "third_theory_moment": typed(
        "A round shaft's equivalent moment, by the theory of the largest shear stress",
        math.hypot,
        _MOMENTS,
        "N*m",
        written="sqrt(M^2 + T^2)",
        mistakes={_OTHER_THEORY: ("fourth_theory_moment(M, T)",), **_SLIPS},
    ),
    "fourth_theory_moment": typed(
        "The same by the theory of the distortion energy",
        lambda bending, torque: math.hypot(bending, math.sqrt(0.75) * torque),
        _MOMENTS,
        "N*m",
        written="sqrt(M^2 + 0.75*T^2)",
        mistakes={_OTHER_THEORY: ("third_theory_moment(M, T)",), **_SLIPS},
    ),
}

_MISTAKES = {
    _OTHER_THEORY: Mistake(
        Message("The other strength theory"),
        Message("The third theory takes the whole square of the torque, and the fourth takes 0.75 of it."),
    ),
    _ADDED: Mistake(
        Message("Components added as numbers"),
        Message("These do not act along one line. Add their squares, and take the root."),
    ),
    _NO_TORQUE: Mistake(
        Message("Torque left out"),
        Message("The section is twisted as well as bent, so the torque enters the equivalent moment."),
    ),
    "components-swapped": Mistake(
        Message("Sine and cosine swapped"),
        Message(
            "Check from which axis the figure measures the angle. The component along that axis takes the cosine."
        ),
    ),
    "axes-swapped": Mistake(
        Message("The other axis taken"),
        Message(
            "Bending in the vertical plane turns the section about x, and bending in the horizontal plane about y. "
            "Take the section's value for that axis."
        ),
    ),
    "one-plane-only": Mistake(
        Message("One plane of bending left out"),
        Message("The member bends in both planes at once, and both count."),
    ),
}

TOPIC = Topic(functions=_FUNCTIONS, mistakes=_MISTAKES)
