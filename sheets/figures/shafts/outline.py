"""Where the parts of a shaft lie on the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from sheets.figures.settings import Settings

LENGTH = 380.0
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
class Outline:
    stretches: Sequence[Stretch]
    length: float  # of the real shaft
    is_plain: bool  # no diameter is given

    @property
    def largest_radius(self) -> float:
        return max(max(stretch.start, stretch.end) for stretch in self.stretches)

    def x(self, z: float) -> float:
        return min(max(z * (LENGTH / self.length), 0), LENGTH)

    def radius(self, x: float) -> float:
        """At a shoulder, the larger."""
        here = (each.radius(x) for each in self.stretches if each.left - 0.01 <= x <= each.right + 0.01)
        return max(here, default=PLAIN_RADIUS)


def stations_of(settings: Settings) -> list[float]:
    """Where the segments begin and end on the page."""
    lengths = _lengths(settings)
    return [LENGTH * z / (sum(lengths) or 1) for z in accumulate(lengths, initial=0.0)]


def outline_of(settings: Settings) -> Outline:
    segments = settings.rows("segments")
    widest = max(
        (abs(row.number(key)) for row in segments for key in ("d", "d_end") if row.has(key)), default=0
    )

    def radius(segment: Settings, key: str, otherwise: float) -> float:
        if not (widest and segment.has(key)):
            return otherwise
        return max(LARGEST_RADIUS * abs(segment.number(key)) / widest, SMALLEST_RADIUS)

    stretches = []
    for segment, (left, right) in zip(segments, pairwise(stations_of(settings)), strict=True):
        start = radius(segment, "d", PLAIN_RADIUS)
        end = radius(segment, "d_end", start)
        bore = min(radius(segment, "bore", start / 2), min(start, end) - THINNEST_WALL)
        stretches.append(Stretch(left, right, start, end, bore if is_hollow(segment) else 0))
    is_plain = not widest and not any(stretch.bore for stretch in stretches)
    return Outline(stretches, sum(_lengths(settings)) or 1, is_plain)


def is_hollow(segment: Settings) -> bool:
    return segment.has("bore") and segment.number("bore") > 0


def _lengths(settings: Settings) -> list[float]:
    return [abs(segment.number("length")) for segment in settings.rows("segments")]
