"""Where the parts of a shaft lie on the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sheets.figures.plots import LENGTH, stations_of
from sheets.figures.settings import FigureSettings

PLAIN_RADIUS = 13.0
LARGEST_RADIUS = 22.0
SMALLEST_RADIUS = 3.0
THINNEST_WALL = 1.5


@dataclass(frozen=True)
class Stretch:
    """One segment. Its measures are radii."""

    left: float
    right: float
    start: float
    end: float
    bore: float = 0

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def radius(self, x: float) -> float:
        return self.start + (self.end - self.start) * (x - self.left) / ((self.right - self.left) or 1)


@dataclass(frozen=True)
class ShaftOutline:
    stretches: Sequence[Stretch]
    length: float  # of the real shaft
    is_plain: bool  # no diameter is given

    @property
    def largest_radius(self) -> float:
        return max(max(stretch.start, stretch.end) for stretch in self.stretches)

    @property
    def stations(self) -> list[float]:
        return [self.stretches[0].left, *(stretch.right for stretch in self.stretches)]

    def x(self, z: float) -> float:
        return min(max(z * (LENGTH / self.length), 0), LENGTH)

    def radius(self, x: float) -> float:
        """At a shoulder, the larger."""
        here = (each.radius(x) for each in self.stretches if each.left - 0.01 <= x <= each.right + 0.01)
        return max(here, default=PLAIN_RADIUS)


class SegmentSizes(NamedTuple):
    """Of the real segment."""

    length: float
    d: float | None = None
    d_end: float | None = None
    bore: float = 0


def outline_of(segments: Sequence[SegmentSizes]) -> ShaftOutline:
    widest = max(abs(d or 0) for segment in segments for d in (segment.d, segment.d_end))

    def radius(d: float | None, otherwise: float) -> float:
        return (
            max(LARGEST_RADIUS * abs(d) / widest, SMALLEST_RADIUS) if widest and d is not None else otherwise
        )

    stretches, lengths = [], [abs(segment.length) for segment in segments]
    for segment, (left, right) in zip(segments, pairwise(stations_of(lengths)), strict=True):
        start = radius(segment.d, PLAIN_RADIUS)
        end = radius(segment.d_end, start)
        bore = min(radius(segment.bore, start / 2), min(start, end) - THINNEST_WALL)
        stretches.append(Stretch(left, right, start, end, bore if segment.bore > 0 else 0))
    is_plain = not widest and not any(stretch.bore for stretch in stretches)
    return ShaftOutline(stretches, sum(lengths) or 1, is_plain)


def sizes_of(segment: FigureSettings) -> SegmentSizes:
    return SegmentSizes(**{key: segment.number(key) for key in SegmentSizes._fields if segment.has(key)})
