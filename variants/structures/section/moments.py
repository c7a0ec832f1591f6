"""The steps from the parts' own values to the section's centroid and its centroidal moments."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.messages import wording
from variants.structures.algebra import ZERO, Expression, call, named, total
from variants.structures.section.parts import Mistakes, Part, middle_of
from variants.structures.writing import Question, Writing

_PARTS = wording("The parts")
_CENTROID = wording("Area and centroid")
_MOMENTS = wording("Moments about the centroidal axes")
_SHAPES = {
    "rectangle": wording("Part {0} is a rectangle."),
    "circle": wording("Part {0} is a circle."),
    "triangle": wording(
        "Part {0} is a right triangle. Its centroid is a third of each leg from the right angle."
    ),
    "isosceles": wording(
        "Part {0} is an isosceles triangle. Its centroid is a third of its height from the base."
    ),
    "half-circle": wording(
        "Part {0} is a half-circle. Its centroid is 0.2122 of its diameter from the flat side."
    ),
}
# As a step's scale. A thin plate's smaller moment is tiny beside its greater one, and still as exact.
NEVER_NEAR_ZERO = ZERO
_CELL = re.compile(r"\b([A-Za-z]\w*)\.(h|b|s|t|z_0)\b")


def moment_questions(reads: Sequence[Expression]) -> Iterator[Question]:
    yield Question("A", _CENTROID, wording("Area of the section"), "A", "cm^2", reads=reads)
    for axis in "xy":
        label = wording("Coordinate {0} of the centroid", f"${axis}$")
        yield Question(f"{axis}_C", _CENTROID, label, f"{axis}_C", "cm")
    for axis in "xy":
        label = wording("Second moment about the centroidal axis parallel to {0}", f"${axis}$")
        yield Question(f"I_{axis}", _MOMENTS, label, f"I_{axis}", "cm^4")
    yield Question(
        "I_xy", _MOMENTS, wording("Product of inertia about the centroidal axes"), "I_{xy}", "cm^4"
    )


@dataclass(frozen=True)
class _Written:
    """A part's working steps. Pairs are for x and y."""

    number: int
    sign: int
    area: Expression
    centroid: tuple[Expression, ...]
    moments: tuple[Expression, ...]
    product: Expression


class Moments:
    def __init__(self, writing: Writing, parts: Sequence[Part]) -> None:
        self._writing, self._parts = writing, parts
        self._middles = [middle_of(parts, axis) for axis in (0, 1)]
        self._cells: dict[str, str] = {}  # the steps that hold the tables' sizes
        self._earlier: dict[Expression, Expression] = {}  # the step that first had each formula

    def write(self) -> None:
        self._writing.heading = _PARTS
        for part in self._parts:
            self._write_sizes(part)
        parts = [self._write_part(part) for part in self._parts]
        self._write_centroid(parts)
        self._write_moments(parts)

    def in_steps(self, formula: Expression) -> Expression:
        """A size from a table is read once, so that misreading it is one slip."""

        def renamed(text: str) -> str:
            return _CELL.sub(lambda cell: self._cells.get(cell[0], cell[0]), text)

        return Expression(
            {tuple((renamed(x), n) for x, n in key): each for key, each in formula.terms.items()}
        )

    def _write_sizes(self, part: Part) -> None:
        n = part.number
        labels = {
            "h": wording("Height of part {0}, from the table", n),
            "b": wording("Width of part {0}, from the table", n),
            "s": wording("Thickness of the web of part {0}, from the table", n),
            "t": wording("Thickness of the flange of part {0}, from the table", n),
            "z_0": wording("From the back of part {0} to its centroid, from the table", n),
        }
        for column, label in labels.items():
            if (cell := part.cell(column)) in part.measures.values() and str(cell) not in self._cells:
                symbol = f"z_{{0,{n}}}" if column == "z_0" else f"{column}_{n}"
                step = self._writing.working(f"section_{column[0]}{n}", symbol, "cm", cell, label=label)
                self._cells[str(cell)] = str(step)

    def _write_part(self, part: Part) -> _Written:
        n = part.number
        self._writing.explain(_explanation(part))
        area = self._own(f"A{n}", f"A_{n}", "cm^2", part.area, wording("Area of part {0}", n), {})
        centroid, moments = [], []
        for axis, letter in enumerate("xy"):
            formula = self.in_steps(part.centroid(axis))
            step = self._writing.shown(
                f"section_{letter}{n}",
                f"{letter}_{n}",
                "cm",
                formula,
                label=wording("Coordinate {0} of the centroid of part {1}", f"${letter}$", n),
                mistakes=part.mistaken_centroid(axis),
            )
            centroid.append(step if formula else ZERO)
        for axis, letter in enumerate("xy"):
            label = wording("Own moment of part {0}, about its axis parallel to {1}", n, f"${letter}$")
            keys = (part.moment(axis), label, part.mistaken_moment(axis))
            moments.append(self._own(f"I_{letter}{n}", f"I_{{{letter}{n}}}", "cm^4", *keys))
        label, mistakes = (
            wording("Own product of inertia of part {0}", n),
            {"own-product": [-part.product, ZERO]},
        )
        product = self._own(f"I_xy{n}", f"I_{{xy{n}}}", "cm^4", part.product, label, mistakes)
        return _Written(n, part.sign, area, tuple(centroid), tuple(moments), product)

    def _own(
        self, id: str, symbol: str, unit: str, formula: Expression, label: str, mistakes: Mistakes
    ) -> Expression:
        """Nobody works out or looks up the same value twice."""
        if not formula:
            return ZERO
        written = self._earlier.get(formula, formula)
        step = self._writing.shown(f"section_{id}", symbol, unit, written, label=label, mistakes=mistakes)
        self._earlier.setdefault(formula, step)
        self._earlier.setdefault(-formula, -step)
        return step

    def _write_centroid(self, parts: Sequence[_Written]) -> None:
        writing = self._writing
        writing.heading = _CENTROID
        if any(part.sign < 0 for part in parts):
            writing.explain(wording("Holes are subtracted, here and in every sum that follows."))
        areas, mistakes = _summed(parts, [part.area for part in parts])
        area = writing.answer("A", areas, mistakes=mistakes)
        for axis, (letter, other) in enumerate((("x", "y"), ("y", "x"))):
            # The band of a coordinate near zero goes by the section's own size.
            keys = {"scale": call("sqrt", named(f"I_{other}") / area) * 2, "may_be_zero": True}
            moment, mistakes = _summed(parts, [part.area * part.centroid[axis] for part in parts])
            if (middle := self._middles[axis]) is not None:
                writing.explain(wording("The centroid lies on the axis of symmetry."))
                writing.answer(f"{letter}_C", self.in_steps(middle), routes=[moment / area], **keys)
                continue
            label = wording("Static moment about the {0} axis", f"${other}$")
            static = writing.shown(
                f"section_S_{other}", f"S_{other}", "cm^3", moment, label=label, mistakes=mistakes
            )
            writing.answer(f"{letter}_C", static / area, **keys)

    def _write_moments(self, parts: Sequence[_Written]) -> None:
        writing = self._writing
        writing.heading = _MOMENTS
        writing.explain(wording("Each part's centroid is measured from the section's."))
        arms = {part.number: [self._arm(part, axis) for axis in (0, 1)] for part in parts}
        writing.explain(wording("By the parallel-axis theorem, each part adds a term to its own moment."))
        for axis, letter in enumerate("xy"):
            own = {part.number: part.moments[axis] for part in parts}
            self._write_moment(f"I_{letter}", parts, own, arms, (1 - axis, 1 - axis), scale=NEVER_NEAR_ZERO)
        own = {part.number: part.product for part in parts}
        scale = call("sqrt", named("I_x") * named("I_y"))
        self._write_moment("I_xy", parts, own, arms, (0, 1), scale=scale, may_be_zero=True)

    def _arm(self, part: _Written, axis: int) -> Expression:
        if self._parts[part.number - 1].centroid(axis) == self._middles[axis]:
            return ZERO
        letter, n = "xy"[axis], part.number
        label = wording("Offset of part {0} along {1}", n, f"${letter}$")
        arm = part.centroid[axis] - named(f"{letter}_C")
        return self._writing.shown(f"section_d{letter}{n}", f"Δ{letter}_{n}", "cm", arm, label=label)

    def _write_moment(
        self,
        id: str,
        parts: Sequence[_Written],
        own: Mapping[int, Expression],
        arms: Mapping[int, Sequence[Expression]],
        axes: tuple[int, int],
        **keys: object,
    ) -> None:
        """`axes` are those along which the two distances of a parallel-axis term run."""

        def term(area: Expression, distances: Sequence[Expression]) -> Expression:
            return area * distances[axes[0]] * distances[axes[1]]

        formula, mistakes = _summed(
            parts, [own[part.number] + term(part.area, arms[part.number]) for part in parts]
        )
        terms = [term(part.area, arms[part.number]) * part.sign for part in parts]
        ways = [total(terms), *terms]
        mistakes["parallel-axis-left-out"] = [formula - each for each in ways]
        if axes[0] != axes[1]:
            mistakes["parallel-axis-sign"] = [formula - each * 2 for each in ways]
        about_origin, _ = _summed(
            parts, [own[part.number] + term(part.area, part.centroid) for part in parts]
        )
        moved_back = about_origin - term(named("A"), (named("x_C"), named("y_C")))
        routes = [formula, moved_back]
        if axes[0] != axes[1] and self._middles != [None, None]:
            self._writing.explain(wording("With an axis of symmetry, the product of inertia is zero."))
            formula, mistakes = ZERO, {}
        self._writing.answer(id, formula, routes=routes, mistakes=mistakes, **keys)


def _summed(parts: Sequence[_Written], terms: Sequence[Expression]) -> tuple[Expression, Mistakes]:
    signed = (term * part.sign for part, term in zip(parts, terms, strict=True))
    return total(signed), {"hole-added": [total(terms)]}


def _explanation(part: Part) -> str:
    n = part.number
    if part.profile:
        if part.pose.turns % 2 and part.shape != "angle":
            return wording(
                "Part {0} is a rolled profile on its side, so the table's two moments change places.", n
            )
        return wording("Part {0} is a rolled profile. Its values are from the table.", n)
    return wording(_SHAPES[part.shape], n)
