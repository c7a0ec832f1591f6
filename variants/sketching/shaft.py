"""Sketching a shaft in torsion."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

from grader.messages import Message, Refusal
from grader.topics.torsion import POSITIVE_SENSE
from variants.problem_files.rewriting import Contents
from variants.sketching.glyphs import DOWN, UP, Couple, Glyph, Point
from variants.sketching.line import SPREAD
from variants.sketching.sketcher import (
    COUPLE,
    INTENSITY,
    TURNS,
    Measure,
    Options,
    Row,
    Sketch,
    ranged,
    with_rest,
)
from variants.sketching.walled import WALLS, WalledSketcher

_SIZES = {
    "d": (Message("Diameter, if given"), ranged("mm", 60, 100, 5)),
    "bore": (Message("Bore, if hollow"), ranged("mm", 20, 40, 2)),
    "G": (Message("Shear modulus"), {"unit": "GPa", "above": 0, "default": 80}),
}
_TORQUE = replace(COUPLE, given=ranged("kN*m", 0.5, 4, 0.1, True), names=("M1",))
_INTENSITY = replace(INTENSITY, given=ranged("kN*m/m", 0.4, 1.6, 0.1, True), names=("m",))


class ShaftSketcher(WalledSketcher):
    name, title, thickness = "shaft", Message("A shaft"), "d"
    lists: ClassVar[Mapping[str, int]] = {"segments": 1, "ends": 1, "torques": 0, SPREAD: 0}
    loads: ClassVar[Mapping[str, tuple[Message, Measure]]] = {"torques": (Message("Applied torque"), _TORQUE)}
    sections: ClassVar[Mapping[str, Measure]] = {
        x: Measure(*each, is_optional=True) for x, each in _SIZES.items()
    }
    spread = (Message("Distributed torque"), _INTENSITY)
    direction = Message("Seen from the right")
    walls: ClassVar[Options] = WALLS | {"none": Message("none")}

    @property
    def _sign(self) -> int:
        return self.setup.signs.option(POSITIVE_SENSE).sign

    def senses(self, key: str) -> Options:
        return dict(zip("+-", list(TURNS.values())[:: self._sign], strict=True))

    def read(self, table: Contents) -> Sketch:
        if any(table.get(key) for key in ("pulleys", "sections", "bearings")):
            raise Refusal(
                "A shaft with pulleys, bearings or named sections is changed in the text of the file."
            )
        return super().read(table)

    def mirror(self, sketch: Sketch) -> None:
        """A torque keeps its sense about the axis."""
        if any("d_end" in with_rest(row, {}) for row in sketch["segments"]):
            raise Refusal("A shaft that tapers cannot be mirrored.")
        super().mirror(sketch)

    def spread_direction(self, is_positive: bool) -> Point:
        """As the near side moves."""
        return DOWN if is_positive == (self._sign > 0) else UP

    def _is_counterclockwise(self, row: Row) -> bool:
        return self.is_positive(row) == (self._sign > 0)

    def point_glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        yield from super().point_glyphs(sketch)
        for row in sketch["torques"]:
            yield Couple(self.at(sketch, row), self._is_counterclockwise(row), row["value"], is_torque=True)
