"""What sort of value a formula has: a number or a list of some dimension, or yes/no."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from grader.messages import Message, Refusal
from grader.units import BASE_SYMBOLS, DIMENSIONLESS, MASS, Dimension, Unit, parse_unit

Shape = Literal["number", "list", "yes/no"]


@dataclass(frozen=True)
class Sort:
    shape: Shape
    dimension: Dimension | None = DIMENSIONLESS  # None is the literal 0, which fits any dimension

    @property
    def described(self) -> Message:
        if self.shape == "yes/no":
            return Message("a condition (yes or no)")
        is_plain = self.dimension is None or self.dimension == DIMENSIONLESS
        each = (
            Message("a number without a unit")
            if is_plain
            else Message("a value in {unit}", unit=_unit_of(self))
        )
        return Message("a list (each entry {each})", each=each) if self.shape == "list" else each


def _unit_of(sort: Sort) -> Unit:
    """In newtons and metres, so that two can be compared at a glance: N/m², not Pa."""
    dimension = sort.dimension or DIMENSIONLESS
    if dimension == MASS:
        return parse_unit("kg")
    name = ""
    for symbol, n in sorted(zip(BASE_SYMBOLS, dimension, strict=True), key=lambda pair: pair[1] < 0):
        power = "" if abs(n) == 1 else f"^{abs(n):g}" if abs(n) in range(10) else f"^({abs(n):.3g})"
        name += ("*" if n > 0 else "/") + symbol + power if n else ""
    return Unit(name[1:] if name[0] == "*" else "1" + name, 1, dimension)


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
            found=found.described,
            wanted=wanted.described,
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
