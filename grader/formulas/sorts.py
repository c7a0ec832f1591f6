"""What sort of value a formula has: a number or a list of some dimension, or yes/no."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from grader.messages import Refusal
from grader.units import DIMENSIONLESS, Dimension, Unit

Shape = Literal["number", "list", "yes/no"]


@dataclass(frozen=True)
class Sort:
    shape: Shape
    dimension: Dimension | None = DIMENSIONLESS  # None is the literal 0, which fits any dimension

    def __str__(self) -> str:
        if self.shape == "yes/no":
            return self.shape
        return f"[{self.dimension}, …]" if self.shape == "list" else str(self.dimension or 0)


RATIO = Sort("number")
ZERO = Sort("number", None)
TRUTH = Sort("yes/no")


def sort_in(unit: Unit, shape: Shape = "number") -> Sort:
    # T/(GJ) is in 1/m and θ in rad/m: inside formulas the radian is a plain ratio.
    return Sort(shape, unit.dimension.without_angle())


def expect(found: Sort, wanted: Sort) -> None:
    if found != wanted and not (found == ZERO and wanted.shape == "number"):
        raise Refusal(
            "The dimensions do not match: {found} stands where {wanted} is needed.",
            found=str(found),
            wanted=str(wanted),
        )


def common_sort(sorts: Sequence[Sort]) -> Sort:
    """The one sort of numbers that are added, compared or chosen among."""
    wanted = next((Sort("number", sort.dimension) for sort in sorts if sort != ZERO), ZERO)
    for sort in sorts:
        expect(sort, wanted)
    return wanted


def raised(sort: Sort, exponent: float) -> Sort:
    dimension = common_sort([sort]).dimension
    return ZERO if dimension is None else Sort("number", dimension.power(exponent))
