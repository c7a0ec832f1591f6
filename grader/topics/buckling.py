"""The stability of compressed bars."""

from collections.abc import Callable, Sequence

from grader.formulas.signatures import Function, typed
from grader.formulas.sorts import Sort, expect, sort_in
from grader.mechanics import columns
from grader.messages import Message
from grader.mistakes import Mistake
from grader.topic import Topic
from grader.units import parse_unit

_PI_SQUARED = "pi-squared"


def _sizing(
    summary: str, compute: Callable[..., float], numbers: dict[str, str], lists: dict[str, str], unit: str
) -> Function:
    """It takes the area that strength alone requires and the effective length, then these, then the table of φ."""
    numbers, lists = {"area": "m^2", "length": "m", **numbers}, {**lists, "lambdas": "", "phis": ""}

    def result(sorts: Sequence[Sort]) -> Sort:
        for sort, (name, wanted) in zip(sorts, (numbers | lists).items(), strict=True):
            expect(sort, sort_in(parse_unit(wanted), "list" if name in lists else "number"))
        return sort_in(parse_unit(unit))

    return Function(summary, compute, result, (*numbers, *lists))


_FUNCTIONS = {
    "euler_stress": typed(
        "Euler's critical stress",
        columns.euler_stress,
        {"E": "Pa", "slenderness": ""},
        "Pa",
        shortcut=_PI_SQUARED,
        written="pi^2*E/slenderness^2",
        written_rounded="10*E/slenderness^2",
    ),
    "euler_force": typed(
        "Euler's critical force, for an effective length",
        columns.euler_force,
        {"E": "Pa", "I": "m^4", "length": "m"},
        "N",
        shortcut=_PI_SQUARED,
        written="pi^2*E*I/length^2",
        written_rounded="10*E*I/length^2",
    ),
    "column_size": _sizing(
        "The size d at which a column's φA equals `area`, where A = k_A·d² and i = k_i·d",
        columns.least_size,
        {"k_A": "", "k_i": ""},
        {},
        "m",
    ),
    "column_row": _sizing(
        "The lightest profile whose φA, as a column, is at least `area`",
        columns.lightest_row,
        {},
        {"areas": "m^2", "radii": "m"},
        "",
    ),
}

_MISTAKES = {
    "larger-moment-in-buckling": Mistake(
        Message("The larger second moment, or the stiffer plane"),
        Message(
            "A column buckles in the plane where it is most slender. If it is held alike in all planes, "
            "it bends about the axis of the least second moment."
        ),
    ),
    "polar-moment-in-buckling": Mistake(
        Message("Polar moment in buckling"),
        Message(
            "A column buckles by bending. Take the second moment about a diameter, which is half the polar one."
        ),
    ),
    "length-factor-left-out": Mistake(
        Message("Length factor left out"),
        Message("Slenderness takes the effective length μl, and μ depends on the supports."),
    ),
    "wrong-length-factor": Mistake(
        Message("Length factor of other supports"),
        Message(
            "Check the supports in this plane. μ is 2 for a fixed and a free end, 1 for two pins, 0.7 for a fixed "
            "end and a pin, and 0.5 for two fixed ends or for two pins and a brace at mid-height."
        ),
    ),
    "euler-below-limit": Mistake(
        Message("Euler's formula below its limit"),
        Message(
            "Below the limiting slenderness the material is no longer elastic when the column buckles, "
            "and Euler's formula gives too much."
        ),
    ),
    "yasinsky-out-of-range": Mistake(
        Message("Yasinsky's formula outside its range"),
        Message(
            "The straight line holds only for middling slenderness. A slender column follows Euler's formula, "
            "and a short one fails by its strength."
        ),
    ),
    "phi-left-out": Mistake(
        Message("Coefficient φ left out"),
        Message(
            "A column may carry only φ[σ], and φ must be that of its own slenderness, not a first guess."
        ),
    ),
    "phi-not-interpolated": Mistake(
        Message("Coefficient φ not interpolated"),
        Message(
            "This is the value of a neighbouring row. Interpolate between the two rows on a straight line."
        ),
    ),
}

TOPIC = Topic(functions=_FUNCTIONS, roundings={_PI_SQUARED: Message("$π$² = 10")}, mistakes=_MISTAKES)
