"""A section of rectangles stacked on one upright axis, such as a tee or an I, under a shear force."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise


@dataclass(frozen=True)
class StackedSection:
    """Every level is a depth below the top edge."""

    plates: tuple[tuple[float, float], ...]  # the width and height of each, from the top

    @cached_property
    def levels(self) -> tuple[float, ...]:
        return tuple(accumulate((height for _, height in self.plates), initial=0.0))

    @cached_property
    def centroid(self) -> float:
        moment = sum(b * h * (top + h / 2) for (b, h), top in zip(self.plates, self.levels, strict=False))
        return moment / sum(b * h for b, h in self.plates)

    def shear_share(self, plate: int, level: float) -> float:
        """The shear stress at a level within that plate, as a share of the section's largest."""
        return self._static_moment(level) / self.plates[plate][0] / self._peak

    @cached_property
    def _peak(self) -> float:
        """Within a plate, the stress is largest at the level nearest to the centroid."""
        return max(
            self._static_moment(min(max(self.centroid, top), bottom)) / width
            for (width, _), (top, bottom) in zip(self.plates, pairwise(self.levels), strict=True)
        )

    def _static_moment(self, level: float) -> float:
        """Of the area above the level, about the centroid."""
        heights = (
            (b, top, min(h, max(level - top, 0)))
            for (b, h), top in zip(self.plates, self.levels, strict=False)
        )
        return sum(b * h * (self.centroid - top - h / 2) for b, top, h in heights)
