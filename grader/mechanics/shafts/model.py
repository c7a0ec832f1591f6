"""A shaft, its supports and its loads. z runs from the left end, and torques are positive about +z."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from grader.mechanics.limits import require_bounded, require_entries, require_size, require_smaller
from grader.mechanics.shafts.sections import Composite, Response, Section
from grader.messages import Refusal


class Supports(StrEnum):
    """The ends that are built in."""

    LEFT = "left"
    RIGHT = "right"
    BOTH = "both"
    NONE = "none"

    @property
    def holds_left(self) -> bool:
        return self in (Supports.LEFT, Supports.BOTH)

    @property
    def holds_right(self) -> bool:
        return self in (Supports.RIGHT, Supports.BOTH)


@dataclass(frozen=True)
class Segment:
    length: float
    section: Section
    G: float | None = None  # a composite section's layers have their own

    def __post_init__(self) -> None:
        require_size("length", self.length)
        self.response()

    def response(self) -> Response:
        if isinstance(self.section, Composite):
            if self.G is not None:
                raise Refusal("A composite segment has no G of its own: each layer has one.")
            return self.section.response()
        if self.G is None:
            raise Refusal("“{key}” is missing.", key="G")
        require_size("G", self.G)
        return self.section.response(self.G)


@dataclass(frozen=True)
class Torque:
    at: float
    value: float

    def __post_init__(self) -> None:
        require_bounded("value", self.value)


@dataclass(frozen=True)
class Distributed:
    """Torque per length, which varies linearly from `start` to `end`."""

    start: float
    end: float
    at_start: float
    at_end: float

    def __post_init__(self) -> None:
        require_smaller("start", self.start, "end", self.end)
        require_bounded("from", self.at_start)
        require_bounded("to", self.at_end)


@dataclass(frozen=True)
class Restraint:
    """A torsional spring between the shaft and the ground."""

    at: float
    stiffness: float

    def __post_init__(self) -> None:
        require_size("stiffness", self.stiffness)


@dataclass(frozen=True)
class Misfit:
    """A joint made with its right side turned by `angle` against its left.

    At an end of the shaft, the joint is the one with the wall or restraint there.
    """

    at: float
    angle: float

    def __post_init__(self) -> None:
        require_bounded("angle", self.angle)


@dataclass(frozen=True)
class Shaft:
    supports: Supports
    segments: tuple[Segment, ...]
    torques: tuple[Torque, ...] = ()
    distributed: tuple[Distributed, ...] = ()
    restraints: tuple[Restraint, ...] = ()
    misfits: tuple[Misfit, ...] = ()

    def __post_init__(self) -> None:
        require_entries("segments", self.segments)

    @cached_property
    def joints(self) -> tuple[float, ...]:
        """Where segments begin and end. Lengths add as the decimals they were written in: 0.1 + 0.2 is 0.3."""
        lengths = (Fraction(str(segment.length)) for segment in self.segments)
        return (0.0, *map(float, accumulate(lengths)))

    @property
    def length(self) -> float:
        return self.joints[-1]
