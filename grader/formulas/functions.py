"""The functions that formulas may call: a little mathematics, and the engine."""

import math
from collections.abc import Sequence

from grader.formulas.engine_functions import ENGINE_FUNCTIONS
from grader.formulas.signatures import Function, typed
from grader.formulas.sorts import RATIO, TRUTH, Sort, common_sort, expect, raised
from grader.formulas.tree import IF
from grader.mechanics import round_bars
from grader.mechanics.round_bars import HAIR


def _size_sort(sorts: Sequence[Sort]) -> Sort:
    size = common_sort(sorts[:1])
    expect(sorts[1], Sort("list", size.dimension))
    return size


def _position_sort(sorts: Sequence[Sort]) -> Sort:
    common_sort(sorts)
    return RATIO


def _positions_sort(sorts: Sequence[Sort]) -> Sort:
    return Sort("list", _position_sort(sorts).dimension)


def _branch_sort(sorts: Sequence[Sort]) -> Sort:
    expect(sorts[0], TRUTH)
    return common_sort(sorts[1:])


def _where_largest(*values: float) -> tuple[float, ...]:
    largest = max(map(abs, values)) * (1 - HAIR)
    return tuple(float(position) for position, value in enumerate(values, 1) if abs(value) >= largest)


def _size_below(required: float, sizes: Sequence[float]) -> float:
    return max(size for size in sizes if size <= required * (1 + HAIR))


FUNCTIONS: dict[str, Function] = {
    IF: Function(lambda holds, yes, no: yes if holds else no, _branch_sort, ("holds", "yes", "no")),
    "abs": Function(abs, common_sort, ("x",)),
    "max": Function(max, common_sort, None),
    "min": Function(min, common_sort, None),
    "sqrt": Function(math.sqrt, lambda sorts: raised(sorts[0], 1 / 2), ("x",), written="x^(1/2)"),
    "sin": typed(math.sin, {"x": "rad"}, ""),
    "cos": typed(math.cos, {"x": "rad"}, ""),
    "tan": typed(math.tan, {"x": "rad"}, ""),
    "atan": typed(math.atan, {"x": ""}, "rad"),
    "ln": typed(math.log, {"x": ""}, ""),
    "ramp": Function(lambda x: max(x, 0.0), common_sort, ("x",)),
    "jump": Function(lambda x: float(x >= 0), _position_sort, ("x",)),
    "largest": Function(lambda *values: max(values, key=abs), common_sort, None),
    "where_largest": Function(_where_largest, _positions_sort, None),
    "which_largest": Function(lambda *values: values.index(max(values)) + 1.0, _position_sort, None),
    "which_smallest": Function(lambda *values: values.index(min(values)) + 1.0, _position_sort, None),
    "round_up": Function(
        lambda x, step: math.ceil(x / step - HAIR) * step,
        common_sort,
        ("x", "step"),
        mistakes={"rounded-down": ("round_down(x, step)",)},
    ),
    "round_down": Function(lambda x, step: math.floor(x / step + HAIR) * step, common_sort, ("x", "step")),
    "next_size": Function(
        round_bars.next_size,
        _size_sort,
        ("x", "sizes"),
        mistakes={"rounded-down": ("size_below(x, sizes)",)},
    ),
    "size_below": Function(_size_below, _size_sort, ("x", "sizes")),
    **ENGINE_FUNCTIONS,
}
