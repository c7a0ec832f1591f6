"""The functions that formulas may call: a little mathematics, and what the topics add."""

import math
from collections.abc import Sequence

from grader.formulas.signatures import Function, typed
from grader.formulas.sorts import RATIO, TRUTH, Sort, common_sort, expect, raised
from grader.formulas.tree import CELL, IF, INTERPOLATE
from grader.messages import Refusal
from grader.tables import index_of, interpolate
from grader.topics import ENGINE_FUNCTIONS
from grader.units import EPSILON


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
    largest = max(map(abs, values)) * (1 - EPSILON)
    return tuple(float(position) for position, value in enumerate(values, 1) if abs(value) >= largest)


def next_size(required: float, sizes: Sequence[float]) -> float:
    """The smallest standard size that is enough. An exact hit stays."""
    enough = [size for size in sizes if size >= required * (1 - EPSILON)]
    if not enough:
        raise Refusal(
            "{required} mm is needed, but the largest standard size is {largest} mm.",
            required=float(f"{required * 1000:.4g}"),
            largest=float(f"{max(sizes) * 1000:.4g}"),
        )
    return min(enough)


def _size_below(required: float, sizes: Sequence[float]) -> float:
    return max(size for size in sizes if size <= required * (1 + EPSILON))


def _row_sort(sorts: Sequence[Sort]) -> Sort:
    _size_sort(sorts)
    return RATIO


def _cell_sort(sorts: Sequence[Sort]) -> Sort:
    expect(sorts[0], Sort("list", sorts[0].dimension))
    expect(sorts[1], RATIO)
    return Sort("number", sorts[0].dimension)


def _interpolated_sort(sorts: Sequence[Sort]) -> Sort:
    _size_sort(sorts)
    return _cell_sort([sorts[2], RATIO])


def _next_row(required: float, column: Sequence[float]) -> float:
    if required * (1 - EPSILON) > max(column):
        raise Refusal("No row of the table is large enough.")
    return column.index(next_size(required, column)) + 1.0


FUNCTIONS: dict[str, Function] = {
    IF: Function(
        "One of two cases", lambda holds, yes, no: yes if holds else no, _branch_sort, ("holds", "yes", "no")
    ),
    "abs": Function("The magnitude", abs, common_sort, ("x",)),
    "max": Function("The greatest", max, common_sort, None),
    "min": Function("The least", min, common_sort, None),
    "sqrt": Function(
        "The square root", math.sqrt, lambda sorts: raised(sorts[0], 1 / 2), ("x",), written="x^(1/2)"
    ),
    "sin": typed("The sine", math.sin, {"x": "rad"}, ""),
    "cos": typed("The cosine", math.cos, {"x": "rad"}, ""),
    "tan": typed("The tangent", math.tan, {"x": "rad"}, ""),
    "atan": typed("The arctangent", math.atan, {"x": ""}, "rad"),
    "ln": typed("The natural logarithm", math.log, {"x": ""}, ""),
    "ramp": Function(
        "⟨x⟩: x where it is positive, and otherwise 0", lambda x: max(x, 0.0), common_sort, ("x",)
    ),
    "jump": Function(
        "⟨x⟩⁰: 1 from x = 0 on, and otherwise 0", lambda x: float(x >= 0), _position_sort, ("x",)
    ),
    "largest": Function(
        "The one of the largest magnitude, with its sign",
        lambda *values: max(values, key=abs),
        common_sort,
        None,
    ),
    "where_largest": Function(
        "For a note: the positions of those of the largest magnitude", _where_largest, _positions_sort, None
    ),
    "which_largest": Function(
        "For a choice: the position of the greatest, from 1",
        lambda *values: values.index(max(values)) + 1.0,
        _position_sort,
        None,
    ),
    "which_smallest": Function(
        "For a choice: the position of the least, from 1",
        lambda *values: values.index(min(values)) + 1.0,
        _position_sort,
        None,
    ),
    "round_up": Function(
        "The next multiple of the step. An exact hit stays",
        lambda x, step: math.ceil(x / step - EPSILON) * step,
        common_sort,
        ("x", "step"),
        mistakes={"rounded-down": ("round_down(x, step)",)},
    ),
    "round_down": Function(
        "The multiple of the step at or below x",
        lambda x, step: math.floor(x / step + EPSILON) * step,
        common_sort,
        ("x", "step"),
    ),
    "next_size": Function(
        "The smallest of the sizes that is at least x",
        next_size,
        _size_sort,
        ("x", "sizes"),
        mistakes={"rounded-down": ("size_below(x, sizes)",)},
    ),
    "size_below": Function(
        "The largest of the sizes that is at most x", _size_below, _size_sort, ("x", "sizes")
    ),
    "next_row": Function(
        "The row of a table whose value in that column is the smallest that is at least x",
        _next_row,
        _row_sort,
        ("x", "column"),
        mistakes={"rounded-down": ("row_below(x, column)",)},
    ),
    "row_below": Function(
        "The row whose value is the largest that is at most x",
        lambda x, column: column.index(_size_below(x, column)) + 1.0,
        _row_sort,
        ("x", "column"),
    ),
    CELL: Function(
        "A table's value in that row. `profile.W_x` is short for `cell(beams.W_x, profile)`",
        lambda column, row: column[index_of(row, len(column))],
        _cell_sort,
        ("column", "row"),
    ),
    INTERPOLATE: Function(
        "A table's value at x, on the straight line between two rows. The column `xs` must ascend",
        interpolate,
        _interpolated_sort,
        ("x", "xs", "ys"),
    ),
    **ENGINE_FUNCTIONS,
}
