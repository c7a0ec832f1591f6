"""A cross-section, as a problem file describes it."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property, partial
from typing import ClassVar

from grader.mechanics.plane_figures import SIMPLE_SHAPES
from grader.messages import Refusal, located, wording
from grader.problem import Setting
from grader.units import EPSILON
from variants.problem_files.figure_kinds.plane_sections import DIMENSION, PLACING, POINTS
from variants.problem_files.figure_kinds.rules import MeasureRule, RowsRule, Rule, WordsRule
from variants.structures.algebra import Expression, call
from variants.structures.places import ABSENT, entry_name
from variants.structures.section.dimensions import spans_along
from variants.structures.section.fitting import outermost, require_fitting
from variants.structures.section.moments import Moments, moment_questions
from variants.structures.section.parts import SIZE_KEYS, Part, middle_of, read_part
from variants.structures.section.principal import Axes, principal_questions, write_moduli, write_principal
from variants.structures.structure import Scratch, Structure, Surroundings
from variants.structures.writing import Entry, Question, Writing

MAX_PARTS = 10
_SIDES = ((0, -1), (0, 1), (1, -1), (1, 1))
_RESULTS = ("x_C", "y_C", "I_x", "I_y", "I_xy", "I_max", "I_min")

# How the principal axes lie. If moduli are asked, then for each side, which of the parts' edges bounds the material.
Shape = tuple[int, ...]


class Section(Structure):
    """A cross-section made of simple shapes, holes and rolled profiles, each placed by its own centroid."""

    name = "section"
    is_member = False
    title = wording("A cross-section")
    statement = wording(
        "A cross-section is made of the parts that are drawn. Find the values that are asked. "
        "Measure its centroid from the axes $x$ and $y$."
    )
    rules: ClassVar[Mapping[str, Rule]] = {
        "parts": RowsRule(
            {
                "shape": (*SIMPLE_SHAPES, "profile"),
                **dict.fromkeys(("width", "height", "d"), MeasureRule("m", optional=True)),
                "profile": MeasureRule("", optional=True),
                **PLACING,
            }
        ),
        "dimensions": RowsRule(DIMENSION, optional=True),
        "points": POINTS,
        "ask": WordsRule(("angle", "radii", "moduli")),
    }
    on_request: ClassVar[Mapping[str, str]] = {
        "alpha_0": "angle",
        **dict.fromkeys(("i_max", "i_min"), "radii"),
        **dict.fromkeys(("W_x", "W_y"), "moduli"),
    }

    def __init__(self, settings: Mapping[str, Setting], surroundings: Surroundings) -> None:
        super().__init__(settings, surroundings)
        if len(self.settings["parts"]) > MAX_PARTS:
            raise Refusal("At most {limit} entries are allowed here.", limit=MAX_PARTS).at("parts")
        self.parts: list[Part] = []
        for number, row in enumerate(self.settings["parts"], 1):
            with located(entry_name("parts", number)):
                self.parts.append(read_part(number, row, surroundings.tables))
        for number, row in enumerate(self.settings["dimensions"], 1):
            if row["side"] in {"x": ("left", "right"), "y": ("below", "above")}[row["along"]]:
                raise Refusal(
                    "A dimension along x stands below or above, and one along y to the left or the right."
                ).at(entry_name("dimensions", number))
        self.asked = self.settings["ask"].split()
        self.measures = [each for part in self.parts for each in part.measures.values()]

    @property
    def sign_rules(self) -> tuple[str, ...]:
        return ("section",)

    def questions(self) -> Iterator[Question]:
        yield from moment_questions([each for each in self.measures if not self.is_given(each)])
        yield from principal_questions(self.asked)

    def shape(self, values: Scratch) -> Shape:
        number = cache(partial(self.number, values=values))
        sides = _SIDES if "moduli" in self.asked else ()
        try:
            figures = [part.figure(number) for part in self.parts]
        except Refusal:
            if self.is_given(*self.measures):
                raise
            # A size waits for the member's steps, as when a profile is chosen by its largest moment.
            return Axes.INCLINED.value, *(ABSENT for _ in sides)
        for part, key in self._sizes:
            if number(part.row[key]) <= 0:
                raise Refusal(_not_positive(part, key))
        require_fitting(figures)
        bounds = (outermost(figures, [*map(number, self._edges[axis])], axis, sense) for axis, sense in sides)
        return self._axes(number).value, *bounds

    @cached_property
    def _sizes(self) -> list[tuple[Part, str]]:
        return [(part, key) for part in self.parts if not part.profile for key in SIZE_KEYS[part.shape]]

    @cached_property
    def _edges(self) -> list[list[Expression]]:
        return [list(dict.fromkeys(x for part in self.parts for x in part.edges(axis))) for axis in (0, 1)]

    def _axes(self, number: Callable[[Expression], float]) -> Axes:
        areas = [part.sign * number(part.area) for part in self.parts]
        arms = []
        for axis in (0, 1):
            places = [number(part.centroid(axis)) for part in self.parts]
            centroid = sum(area * place for area, place in zip(areas, places, strict=True)) / sum(areas)
            arms.append([place - centroid for place in places])
        about_x = about_y = product = 0.0
        for part, area, x, y in zip(self.parts, areas, *arms, strict=True):
            about_x += part.sign * number(part.moment(0)) + area * y * y
            about_y += part.sign * number(part.moment(1)) + area * x * x
            product += part.sign * number(part.product) + area * x * y
        are_equal = math.isclose(about_x, about_y, rel_tol=EPSILON)
        if abs(product) <= EPSILON * min(about_x, about_y):
            return Axes.ANY if are_equal else Axes.UPRIGHT
        return Axes.DIAGONAL if are_equal else Axes.INCLINED

    def write(self, shape: Shape, writing: Writing) -> None:
        axes, *edges = shape
        moments = Moments(writing, self.parts)
        moments.write()
        write_principal(writing, Axes(axes))
        if edges:
            bounds = [moments.in_steps(self._bound(x, *side)) for x, side in zip(edges, _SIDES, strict=True)]
            lows = (bounds[2 * axis] if middle_of(self.parts, axis) is None else None for axis in (0, 1))
            write_moduli(writing, list(zip(lows, bounds[1::2], strict=True)))
        for part, key in self._sizes:
            if not self.is_given(size := part.row[key]):
                check = {"holds": f"{size} > 0", "message": _not_positive(part, key), "refuse": True}
                writing.checks[f"{key}{part.number}"] = check
        self._draw(writing)

    def _bound(self, edge: int, axis: int, sense: int) -> Expression:
        if edge != ABSENT:
            return self._edges[axis][edge]
        edges = list(dict.fromkeys(part.edges(axis)[sense > 0] for part in self.parts if part.sign > 0))
        return call("max" if sense > 0 else "min", *edges) if len(edges) > 1 else edges[0]

    def _draw(self, writing: Writing) -> None:
        parts = list(map(_drawn, self.parts))
        spans = self.settings["dimensions"] or [
            {"along": letter, "from": start, "to": end}
            for axis, letter in enumerate("xy")
            for start, end in spans_along(self.parts, axis)
        ]
        ends = [row[key] for row in spans for key in ("from", "to")]
        ends += [row[key] for row in self.settings["points"] for key in "xy"]
        writing.figures["section"] = {
            "kind": "plane-section",
            # Drawn to scale, it would give away a size that the student must find.
            "solution_only": not self.is_given(*self.measures, *ends),
            "parts": parts,
            "dimensions": [{**row, "length": (row["to"] - row["from"]).magnitude} for row in spans],
            "points": self.settings["points"],
            **{f"middle_{letter}": middle_of(self.parts, axis) for axis, letter in enumerate("xy")},
        }
        writing.figures["principal_axes"] = {
            "kind": "principal-axes",
            "solution_only": True,
            "caption": wording(
                "The centroid $C$ and the principal axes. The dots are the centroids of the parts."
            ),
            "parts": parts,
            **{id: id for id in _RESULTS},
        }


def _drawn(part: Part) -> Entry:
    name = f"{{{part.profile}.value}}" if part.profile else ""
    placing = {key: part.row[key] for key in ("turn", "mirror", "hole")}
    return {"shape": part.shape, **part.measures, **placing, "text": name}


def _not_positive(part: Part, key: str) -> str:
    return wording("In part {0}, “{1}” must be greater than zero.", part.number, key)
