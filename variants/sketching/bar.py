"""Sketching a bar in tension and compression."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

from grader.messages import Message, Refusal
from variants.problem_files.rewriting import Contents
from variants.sketching.beam import DISTRIBUTED, LOADS
from variants.sketching.glyphs import LEFT, RIGHT, Force, Glyph, Point
from variants.sketching.line import SPREAD
from variants.sketching.sketcher import (
    FORCE,
    INTENSITY,
    Measure,
    Options,
    Row,
    RowForm,
    Sketch,
    ranged,
    rest_of,
    reverse,
    with_rest,
)
from variants.sketching.walled import OTHER_SIDE, WalledSketcher

SIDEWAYS = {"+": Message("to the right"), "-": Message("to the left")}
_AREA = Measure(Message("Area"), ranged("cm^2", 8, 16, 1), ("A",))
_MODULUS = Measure(Message("Young's modulus"), {"unit": "GPa", "above": 0, "default": 200}, ("E",))
_HEATING = Measure(Message("Heating, if any"), ranged("K", 20, 50, 5, True), is_optional=True)
_EXPANSION = Measure(
    Message("Coefficient of expansion"), {"unit": "1/K", "above": 0, "default": 12e-6}, is_optional=True
)
_GAP = Measure(Message("Gap at the right wall, if any"), ranged("mm", 0.1, 0.5, 0.05, True), is_optional=True)


class BarSketcher(WalledSketcher):
    name, title, thickness = "bar", Message("A bar"), "area"
    lists: ClassVar[Mapping[str, int]] = {"segments": 1, "ends": 1, "forces": 0, SPREAD: 0}
    loads: ClassVar[Mapping[str, tuple[Message, Measure]]] = {
        "forces": (LOADS["forces"][0], replace(FORCE, given=ranged("kN", 40, 160, 5, True)))
    }
    sections: ClassVar[Mapping[str, Measure]] = {
        "area": _AREA,
        "E": _MODULUS,
        "heating": _HEATING,
        "alpha": _EXPANSION,
    }
    spread = (DISTRIBUTED, replace(INTENSITY, given=ranged("kN/m", 10, 40, 1, True)))

    def senses(self, key: str) -> Options:
        return SIDEWAYS

    def new_segment(self) -> Row:
        return super().new_segment() | {"area": "A", "E": "E"}

    def first(self, like: Sketch | None) -> Sketch:
        sketch = super().first(like)
        sketch["ends"][0].setdefault("gap", "")
        return sketch

    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        form = super().form(sketch, key, index)
        if "alpha" in form.fields and sketch[key][index].get("heating"):
            return replace(form, fields={**form.fields, "alpha": replace(_EXPANSION, is_optional=False)})
        return replace(form, fields={**form.fields, "gap": _GAP}) if key == "ends" else form

    def read(self, table: Contents) -> Sketch:
        sketch = super().read(table)
        sketch["ends"][0] |= {"gap": str(table.get("gap", ""))} | rest_of(table, table.keys() - {"gravity"})
        return sketch

    def written(self, sketch: Sketch) -> Contents:
        ends = sketch["ends"][0]
        return with_rest(ends, super().written(sketch) | {"gap": ends["gap"] or None})

    def lack(self, sketch: Sketch) -> Message | None:
        is_loaded = self._has_weight(sketch) or any(
            "heating" in each for each in self.written_segments(sketch)
        )
        return None if is_loaded else super().lack(sketch)

    def _has_weight(self, sketch: Sketch) -> bool:
        return any("unit_weight" in each for each in (self.setup.table, *self.written_segments(sketch)))

    def mirror(self, sketch: Sketch) -> None:
        ends = sketch["ends"][0]
        if ends["gap"]:
            raise Refusal("A gap is always at the right, so this cannot be mirrored.")
        super().mirror(sketch)
        if self._has_weight(sketch):
            ends |= rest_of({"gravity": OTHER_SIDE[with_rest(ends, {}).get("gravity", "right")]}, ())
        for row in (*sketch["forces"], *sketch[SPREAD]):
            reverse(row)

    def spread_direction(self, is_positive: bool) -> Point:
        return RIGHT if is_positive else LEFT

    def point_glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        yield from super().point_glyphs(sketch)
        for row in sketch["forces"]:
            yield Force(
                self.at(sketch, row), self.spread_direction(self.is_positive(row)), row["value"], True
            )
