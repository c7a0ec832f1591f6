"""What a sketch shows, in the page's coordinates: x runs right and y down."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.messages import Message

Point = tuple[float, float]
UP, DOWN, LEFT, RIGHT = (0, -1), (0, 1), (-1, 0), (1, 0)


class Member(NamedTuple):
    start: Point
    end: Point
    depth: float = 4


class Outline(NamedTuple):
    points: Sequence[Point]
    is_hole: bool


class Support(NamedTuple):
    at: Point
    kind: str  # "pin", "roller", "fixed" or "hinge"
    ground: Point = DOWN  # the way from the member to the ground


class Force(NamedTuple):
    at: Point
    direction: Point
    text: str
    is_along: bool = False  # it begins at its point, and does not end there


class Couple(NamedTuple):
    at: Point
    is_counterclockwise: bool
    text: str
    is_torque: bool = False  # then as seen from the right


class Spread(NamedTuple):
    start: Point
    end: Point
    direction: Point
    text: str
    shares: tuple[float, float] = (1, 1)  # of the full height, at its ends


class Note(NamedTuple):
    at: Point
    text: str


class Spot(NamedTuple):
    """A place to press with a tool."""

    at: Point
    id: str
    label: Message
    text: str = ""


Glyph = Member | Outline | Support | Force | Couple | Spread | Note | Spot
