"""The force method's equations for beams and frames, by multiplying diagrams. Only bending is counted."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from grader.messages import wording
from variants.structures.algebra import ONE, Expression, call, named, total
from variants.structures.writing import Writing

Ends = tuple[Expression, Expression]
Diagram = list[Ends]  # M at the ends of each span
# By the power of the metre: under the loads, and under a unit force or couple.
LOADED_UNITS = {0: "kN", 1: "kN*m", 2: "kN*m^2", 3: "kN*m^3"}
UNIT_LOAD_UNITS = {-1: "1/m", 0: "", 1: "m", 2: "m^2", 3: "m^3"}


class Redundant(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def is_moment(self) -> bool: ...


@dataclass(frozen=True)
class Span:
    """A segment of a beam, or a member of a frame."""

    length: Expression
    first: Expression  # the intensities of the load across it, at its ends
    last: Expression
    stiffness: Expression = ONE  # as a multiple of EI

    def product(self, one: Ends, other: Ends) -> Expression:
        """The integral of the product of two straight diagrams."""
        (a, b), (c, d) = one, other
        return self.length * (2 * a * c + 2 * b * d + a * d + (a * d if one == other else b * c)) / 6

    def bulge(self, unit: Ends) -> Expression:
        """What the curve between the ordinates adds. A downward load makes it sag."""
        (a, b), first, last = unit, self.first, self.last
        if first == last:
            return -first * self.length**3 * (a + b) / 24
        return -(self.length**3) * (first * (8 * a + 7 * b) + last * (7 * a + 8 * b)) / 360


def write_compatibility(
    writing: Writing,
    prefix: str,
    spans: Sequence[Span],
    redundants: Sequence[Redundant],
    loaded: Diagram,
    units: Sequence[Diagram],
) -> list[Expression]:
    """Writes the coefficients. Returns an equation for each redundant."""

    def summed(integrals: Iterable[Expression]) -> Expression:
        return total(each / span.stiffness for span, each in zip(spans, integrals, strict=True))

    writing.explain(
        wording("The displacements are Mohr's integrals. Multiply the diagrams, segment by segment.")
    )
    flexibility: dict[tuple[int, int], Expression] = {}
    equations = []
    for i, (each, unit) in enumerate(zip(redundants, units, strict=True), 1):
        for j, other in enumerate(redundants[i - 1 :], i):
            products = list(map(Span.product, spans, unit, units[j - 1]))
            flexibility[i, j] = flexibility[j, i] = writing.working(
                f"{prefix}_delta{i}_{j}",
                f"EI\u2009δ_{{{i}{j}}}",
                UNIT_LOAD_UNITS[3 - each.is_moment - other.is_moment],
                summed(products),
                mistakes={"stiffness-left-out": [total(products)]},
            )
        products, bulges = list(map(Span.product, spans, loaded, unit)), list(map(Span.bulge, spans, unit))
        free = writing.working(
            f"{prefix}_Delta{i}",
            f"EI\u2009Δ_{{{i}F}}",
            LOADED_UNITS[3 - each.is_moment],
            summed(products) + summed(bulges),
            mistakes={
                "parabola-left-out": [summed(products)],
                "stiffness-left-out": [total((*products, *bulges))],
            },
        )
        equations.append(total(flexibility[i, j] * named(x.id) for j, x in enumerate(redundants, 1)) + free)
    return equations


def first_of(equations: Sequence[Expression], unknowns: Sequence[str]) -> Expression:
    """The first unknown of as many linear equations."""
    if len(unknowns) == 1:
        return equations[0].solved_for(unknowns[0])
    rows = ((*map(each.coefficient, unknowns), each.without(*unknowns)) for each in equations)
    return call("first_unknown", *(number for row in rows for number in row))


def routes_to(id: str, equations: Iterable[Expression], later: Collection[str]) -> list[Expression]:
    """From each equation that has this unknown, and none that is found later."""
    return [
        each.solved_for(id) for each in equations if each.coefficient(id) and each.names.isdisjoint(later)
    ]
