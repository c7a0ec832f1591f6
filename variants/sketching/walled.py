"""What bars and shafts share: walls at the ends, and segments of several sections."""

from collections.abc import Iterator
from typing import ClassVar

from grader.messages import Message, Refusal
from variants.problem_files.rewriting import Contents
from variants.sketching.beam import SUPPORTS
from variants.sketching.glyphs import LEFT, RIGHT, Glyph, Support
from variants.sketching.line import LINE_TOOLS, SPREAD, LineSketcher
from variants.sketching.sketcher import ERASER, Choice, Options, Row, RowForm, Sketch

WALLS = {"left": Message("left"), "right": Message("right"), "both": Message("both")}
OTHER_SIDE = {"left": "right", "right": "left"}
_SIDES = {"left": {"left"}, "right": {"right"}, "both": {"left", "right"}, "none": set()}


class WalledSketcher(LineSketcher):
    walls: ClassVar[Options] = WALLS
    thickness: ClassVar[str]  # the measure of a segment that it is drawn as thick as

    @property
    def tools(self) -> Options:
        loads = {key: title for key, (title, _) in self.loads.items()} | {SPREAD: self.spread[0]}
        return loads | {"fixed": SUPPORTS["fixed"]} | LINE_TOOLS | ERASER

    def first(self, like: Sketch | None) -> Sketch:
        return super().first(like) | {"ends": [dict(like["ends"][0]) if like else {"fixed": "left"}]}

    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        if key == "ends":
            return RowForm(Message("Ends"), {"fixed": Choice(Message("Fixed end"), self.walls)}, False)
        return super().form(sketch, key, index)

    def read(self, table: Contents) -> Sketch:
        sketch = self.empty()
        sketch |= {"segments": self.read_segments(table), "ends": [{"fixed": table.get("fixed", "left")}]}
        self.read_loads(sketch, table)
        return sketch

    def written(self, sketch: Sketch) -> Contents:
        fixed = sketch["ends"][0]["fixed"]
        return {"fixed": fixed, "segments": self.written_segments(sketch), **self.written_loads(sketch)}

    def use_at_point(self, sketch: Sketch, tool: str, point: str) -> None:
        """A wall is put up, or taken away. Where one is needed, the only one moves to the other end."""
        side, ends = {"0": "left", str(len(sketch["segments"])): "right"}.get(point), sketch["ends"][0]
        if side is None:
            raise Refusal("A wall can stand only at an end.")
        sides = _SIDES[ends["fixed"]] ^ {side}
        ends["fixed"] = next((word for word in self.walls if _SIDES[word] == sides), OTHER_SIDE[side])

    def mirror(self, sketch: Sketch) -> None:
        super().mirror(sketch)
        ends = sketch["ends"][0]
        ends["fixed"] = OTHER_SIDE.get(ends["fixed"], ends["fixed"])

    def depth(self, sketch: Sketch, row: Row) -> float:
        sizes = [abs(self.size(each.get(self.thickness, ""))) for each in sketch["segments"]]
        return 8 + 14 * abs(self.size(row.get(self.thickness, ""))) / max(sizes) if max(sizes) else 14

    def point_glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        sides = _SIDES[sketch["ends"][0]["fixed"]]
        for side, point, ground in (("left", 0, LEFT), ("right", len(sketch["segments"]), RIGHT)):
            if side in sides:
                yield Support((self.x_of(sketch, str(point)), 0), "fixed", ground)
