"""The functions that formulas may call: a little mathematics, and the engine."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.conventions import Shortcut
from grader.formulas.sorts import RATIO, Sort, common_sort, expect, raised, sort_in
from grader.formulas.tree import Value
from grader.mechanics import round_bars
from grader.units import parse_unit


@dataclass(frozen=True)
class Function:
    compute: Callable[..., Value]
    result: Callable[[Sequence[Sort]], Sort]
    parameters: tuple[str, ...] | None  # None: two or more
    shortcut: Shortcut | None = None  # if set, `compute` takes `rounded=`
    written: str | None = None  # how a worked solution spells it out
    written_rounded: str | None = None


def _typed(
    compute: Callable[..., Value],
    parameters: dict[str, str],
    unit: str,
    shortcut: Shortcut | None = None,
    written: str | None = None,
    written_rounded: str | None = None,
) -> Function:
    def result(sorts: Sequence[Sort]) -> Sort:
        for sort, wanted in zip(sorts, parameters.values(), strict=True):
            expect(sort, sort_in(parse_unit(wanted)))
        return sort_in(parse_unit(unit))

    return Function(compute, result, tuple(parameters), shortcut, written, written_rounded)


def _size_sort(sorts: Sequence[Sort]) -> Sort:
    metre = parse_unit("m")
    expect(sorts[0], sort_in(metre))
    expect(sorts[1], sort_in(metre, "list"))
    return sort_in(metre)


def _positions_sort(sorts: Sequence[Sort]) -> Sort:
    common_sort(sorts)
    return Sort("list", RATIO.dimension)


def _where_largest(*values: float) -> tuple[float, ...]:
    largest = max(map(abs, values)) * (1 - round_bars.HAIR)
    return tuple(float(position) for position, value in enumerate(values, 1) if abs(value) >= largest)


FUNCTIONS: dict[str, Function] = {
    "abs": Function(abs, common_sort, ("x",)),
    "max": Function(max, common_sort, None),
    "min": Function(min, common_sort, None),
    "sqrt": Function(math.sqrt, lambda sorts: raised(sorts[0], 1 / 2), ("x",), written="x^(1/2)"),
    "sin": _typed(math.sin, {"x": "rad"}, ""),
    "cos": _typed(math.cos, {"x": "rad"}, ""),
    "tan": _typed(math.tan, {"x": "rad"}, ""),
    "largest": Function(lambda *values: max(values, key=abs), common_sort, None),
    "where_largest": Function(_where_largest, _positions_sort, None),
    "next_size": Function(round_bars.next_size, _size_sort, ("required", "sizes")),
    "polar_moment": _typed(
        round_bars.polar_moment, {"d": "m"}, "m^4", Shortcut.MOMENT, "pi*d^4/32", "0.1*d^4"
    ),
    "polar_modulus": _typed(
        round_bars.polar_modulus, {"d": "m"}, "m^3", Shortcut.MODULUS, "pi*d^3/16", "0.2*d^3"
    ),
    "diameter_for_strength": _typed(
        round_bars.diameter_for_strength,
        {"T": "N*m", "tau": "Pa"},
        "m",
        Shortcut.MODULUS,
        "(16*T/(pi*tau))^(1/3)",
        "(T/(0.2*tau))^(1/3)",
    ),
    "diameter_for_stiffness": _typed(
        round_bars.diameter_for_stiffness,
        {"T": "N*m", "G": "Pa", "theta": "rad/m"},
        "m",
        Shortcut.MOMENT,
        "(32*T/(pi*G*theta))^(1/4)",
        "(T/(0.1*G*theta))^(1/4)",
    ),
}
