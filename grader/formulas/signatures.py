"""What the formula language knows of a function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from grader.formulas.sorts import Sort, expect, sort_in
from grader.formulas.tree import Value
from grader.units import parse_unit


@dataclass(frozen=True)
class Function:
    summary: str  # for the manual
    compute: Callable[..., Value]
    result: Callable[[Sequence[Sort]], Sort]
    parameters: tuple[str, ...] | None  # None: two or more
    shortcut: str | None = None  # the id of a topic's rounding. If set, `compute` takes `rounded=`
    written: str | None = None  # how a worked solution spells it out
    written_rounded: str | None = None
    # For a formula with a constant such as 9549, whose numbers go in with these units, not in SI.
    written_units: Mapping[str, str] = field(default_factory=dict)
    is_internal: bool = False  # only the formulas that a structure writes call it
    # What students compute in its place, by mistake: formulas in its parameters.
    mistakes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


def typed(
    summary: str, compute: Callable[..., Value], parameters: dict[str, str], unit: str, **details: Any
) -> Function:
    """A function whose parameters and result have the dimensions of these units."""

    def result(sorts: Sequence[Sort]) -> Sort:
        for sort, wanted in zip(sorts, parameters.values(), strict=True):
            expect(sort, sort_in(parse_unit(wanted)))
        return sort_in(parse_unit(unit))

    return Function(summary, compute, result, tuple(parameters), **details)
