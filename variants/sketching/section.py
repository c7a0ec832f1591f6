"""Sketching a cross-section. A part is set against an earlier one, and its centroid is worked out from that."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import ClassVar

from grader.mechanics.plane_figures import PlaneFigure, Pose
from grader.messages import Message, Refusal
from variants.problem_files.rewriting import Contents
from variants.sketching.glyphs import Glyph, Outline, Spot
from variants.sketching.sketcher import (
    ERASE,
    ERASER,
    PLACE,
    Choice,
    Flag,
    Measure,
    Options,
    Row,
    RowForm,
    Setting,
    Sketch,
    Sketcher,
    expression,
    ranged,
)
from variants.structures.algebra import ZERO, Expression, named

Pair = tuple[Expression, Expression]

_SHAPES = {
    "rectangle": Message("Rectangle"),
    "circle": Message("Circle"),
    "triangle": Message("Right triangle"),
    "isosceles": Message("Isosceles triangle"),
    "half-circle": Message("Half-circle"),
    "i-beam": Message("I-beam"),
    "channel": Message("Channel"),
    "angle": Message("Equal angle"),
}
_WIDTH = Measure(Message("Width"), ranged("cm", 12, 24, 1), ("b",))
_HEIGHT = Measure(Message("Height"), ranged("cm", 8, 16, 1), ("h",))
_DIAMETER = Measure(Message("Diameter"), ranged("cm", 8, 12, 0.5), ("d",))
_OF_A_HOLE = ranged("cm", 3, 6, 0.5)
_PROFILES = {
    shape: Measure(Message("Profile"), {"label": _SHAPES[shape].key, "symbol": "", "table": table}, (name,))
    for shape, table, name in (
        ("i-beam", "gost-8239", "beam"),
        ("channel", "gost-8240", "channel"),
        ("angle", "gost-8509", "angle"),
    )
}
# Each with the axis that it lies along from the other part, and the sense.
_SIDES = {"above": (1, 1), "right": (0, 1), "below": (1, -1), "left": (0, -1), "inside": (1, 0)}
_SIDE_NAMES = {
    "above": Message("above"),
    "right": Message("to the right of"),
    "below": Message("below"),
    "left": Message("to the left of"),
    "inside": Message("inside"),
}
_CORNER, _FREE = "corner", "free"
_PLACINGS = {_CORNER: Message("at the axes' corner"), _FREE: Message("by its centroid")}
_ALIGNED = {
    "middle": Message("centred"),
    "low": Message("flush left or below"),
    "high": Message("flush right or above"),
}
_CENTROID = {x: Measure(Message("Centroid's {axis}", axis=x), _OF_A_HOLE) for x in "xy"}
_SIZE, _OFF_EDGE, _APART, _UNKNOWN = 200, 20, 34, 0.1


class SectionSketcher(Sketcher):
    name, title, offers_own_names = "section", Message("A cross-section"), False
    hint = Message(
        "Choose a shape, then press the side of a part to set it there, or the middle to cut it out. "
        "Name each measure as your table's column is named: l1, 2a, qa."
    )
    lists: ClassVar[Mapping[str, int]] = {"parts": 0}

    @property
    def tools(self) -> Options:
        return _SHAPES | ERASER

    def first(self, like: Sketch | None) -> Sketch:
        return self.empty()

    def lack(self, sketch: Sketch) -> Message | None:
        return None if sketch["parts"] else Message("Add a part.")

    def _sizes(self, row: Row) -> dict[str, Measure]:
        if row.get("shape") in _PROFILES:
            return {"profile": _PROFILES[row["shape"]]}
        sizes = {"d": _DIAMETER} if "circle" in row.get("shape", "") else {"width": _WIDTH, "height": _HEIGHT}
        return {key: replace(x, given=_OF_A_HOLE) if row.get("hole") else x for key, x in sizes.items()}

    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        row = sketch[key][index]
        sides = (_SIDE_NAMES if index else {}) | _PLACINGS
        fields: dict[str, Setting] = {
            "shape": Choice(Message("Shape"), _SHAPES, redraws=True),
            **self._sizes(row),
        }
        fields["side"] = Choice(PLACE, sides, redraws=True)
        if row.get("side") == _FREE:
            fields |= _CENTROID
        elif row.get("side") != _CORNER and index:
            parts = {str(at): Message("Part {number}", number=at + 1) for at in range(index)}
            fields |= {
                "of": Choice(Message("Which part"), parts),
                "align": Choice(Message("In line"), _ALIGNED),
            }
        fields["turn"] = Choice(Message("Turned"), {str(turn): f"↺ {turn}°" for turn in range(0, 360, 90)})
        fields |= {"mirror": Flag(Message("Mirrored")), "hole": Flag(Message("Cut out"))}
        return RowForm(Message("Part {number}", number=index + 1), fields)

    def _box(self, row: Row) -> tuple[Expression, Expression, Expression]:
        """Its width and height before it is turned, and how far a profile's centroid is from its back."""
        if name := row.get("profile") if row["shape"] in _PROFILES else "":
            return named(f"{name}.b"), named(f"{name}.h"), named(f"{name}.z_0")
        if "circle" in row["shape"]:
            d = expression(row.get("d", ""))
            return d, d if row["shape"] == "circle" else d / 2, ZERO
        return expression(row.get("width", "")), expression(row.get("height", "")), ZERO

    def _reach(self, row: Row) -> list[Pair]:
        """Along x and along y: from its centroid back to its low edge, and on to its high one."""
        b, h, back = self._box(row)
        lows = {
            "triangle": (b / 3, h / 3),
            "isosceles": (b / 2, h / 3),
            "half-circle": (b / 2, b * 2 / (named("pi") * 3)),
            "channel": (back, h / 2),
            "angle": (back, back),
        }.get(row["shape"], (b / 2, h / 2))
        upright = [(low, whole - low) for low, whole in zip(lows, (b, h), strict=True)]
        sources = (_pose(row).source_of(axis) for axis in (0, 1))
        return [
            upright[axis] if sense > 0 else (upright[axis][1], upright[axis][0]) for axis, sense in sources
        ]

    def _centroid(self, row: Row, earlier: Sequence[tuple[Row, Pair]]) -> Pair:
        own = self._reach(row)
        if row["side"] not in _SIDES:
            return (
                (own[0][0], own[1][0])
                if row["side"] == _CORNER
                else (expression(row["x"]), expression(row["y"]))
            )
        (other, centre), (along, sense) = earlier[int(row["of"])], _SIDES[row["side"]]
        found = []
        for axis, (back, on) in enumerate(self._reach(other)):
            low, high, (own_back, own_on) = centre[axis] - back, centre[axis] + on, own[axis]
            if axis == along and sense:
                found.append(high + own_back if sense > 0 else low - own_on)
            else:
                middle = (low + high + own_back - own_on) / 2
                found.append({"middle": middle, "low": low + own_back, "high": high - own_on}[row["align"]])
        return found[0], found[1]

    def _placed(self, sketch: Sketch) -> list[tuple[Row, Pair]]:
        placed: list[tuple[Row, Pair]] = []
        for row in sketch["parts"]:
            placed.append((row, self._centroid(row, placed)))
        return placed

    def _related(self, parts: Sequence[tuple[Row, Pair]]) -> list[Row]:
        """Each part by its neighbour, where that puts it just where it is."""
        placed: list[tuple[Row, Pair]] = []
        for index, (row, centre) in enumerate(parts):
            ways = product(map(str, range(index)), _SIDES, _ALIGNED)
            tried = ({"side": _CORNER}, *({"of": of, "side": side, "align": x} for of, side, x in ways))
            free = {"side": _FREE, "x": str(centre[0]), "y": str(centre[1])}
            placed.append(
                (row | next((x for x in tried if self._centroid(row | x, placed) == centre), free), centre)
            )
        return [row for row, _ in placed]

    def read(self, table: Contents) -> Sketch:
        if table.get("points"):
            raise Refusal("A section with named points is changed in the text of the file.")
        parts = []
        for entry in table["parts"]:
            row = {key: str(entry[key]) for key in ("width", "height", "d", "profile") if key in entry}
            row |= {key: "yes" if entry.get(key) else "" for key in ("mirror", "hole")}
            row |= {"shape": entry.get("shape", "rectangle"), "turn": str(entry.get("turn", 0))}
            if row["shape"] == "profile":
                given = self.setup.givens.get(row["profile"])
                if not (given and given.table):
                    raise Refusal(
                        "A section with a profile that students choose is changed in the text of the file."
                    )
                row["shape"] = given.table.shape
            parts.append((row, (expression(entry["x"]), expression(entry["y"]))))
        return {"parts": self._related(parts)}

    def written(self, sketch: Sketch) -> Contents:
        parts = []
        for row, (x, y) in self._placed(sketch):
            part: Contents = {"shape": "profile" if row["shape"] in _PROFILES else row["shape"]}
            part |= {key: row[key] for key in self._sizes(row)} | {"x": str(x), "y": str(y)}
            part |= {"turn": row["turn"]} if row["turn"] != "0" else {}
            parts.append(part | {key: True for key in ("mirror", "hole") if row[key]})
        return {"parts": parts, "dimensions": []}

    def use(self, sketch: Sketch, tool: str, spot: str) -> None:
        side, _, index = spot.partition("-")
        if tool == ERASE:
            if index:
                self.remove(sketch, "parts", int(index))
            return
        is_hole = side == "inside" and tool not in _PROFILES
        row = {"shape": tool, "side": side, "of": index, "align": "middle", "turn": "0", "mirror": ""}
        row["hole"] = "yes" if is_hole else ""
        sketch["parts"].append(row | {key: self.fresh(sketch, x) for key, x in self._sizes(row).items()})

    def remove(self, sketch: Sketch, key: str, index: int) -> None:
        """What stood against it now stands against the part that it stood against."""
        parts = sketch[key]
        gone = parts.pop(index)
        for at, row in enumerate(parts):
            if row["side"] in _SIDES and int(row["of"]) == index and (gone["side"] not in _SIDES or not at):
                row |= {"of": "0"} if at else {"side": _CORNER}
            elif row["side"] in _SIDES:
                row["of"] = (
                    gone["of"] if int(row["of"]) == index else str(int(row["of"]) - (int(row["of"]) > index))
                )

    def mirror(self, sketch: Sketch) -> None:
        """About the middle of the first part, which so stays by the axes."""
        if placed := self._placed(sketch):
            (back, on), centre = self._reach(placed[0][0])[0], placed[0][1][0]
            twice = centre * 2 + on - back
            sketch["parts"] = self._related([(_mirrored(row), (twice - x, y)) for row, (x, y) in placed])

    def glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        figures = [self._figure(row, centre) for row, centre in self._placed(sketch)]
        if not figures:
            yield Spot((0, 0), _CORNER, Message("Add a part."), "+")
            return
        corners = [point for each in figures for point in each.outline]
        scale = _SIZE / (max(max(each) - min(each) for each in zip(*corners, strict=True)) or 1)
        outlines = [[(x * scale, -y * scale) for x, y in each.outline] for each in figures]
        yield from (Outline(points, each.is_hole) for points, each in zip(outlines, figures, strict=True))
        spots: list[Spot] = []
        for side, (index, points) in product(reversed(_SIDES), reversed(list(enumerate(outlines)))):
            (left, right), (top, bottom) = ((min(each), max(each)) for each in zip(*points, strict=True))
            axis, sense = _SIDES[side]
            at = [(left + right) / 2, (top + bottom) / 2]
            at[axis] += sense * (
                -((bottom - top) / 2 + _OFF_EDGE) if axis else (right - left) / 2 + _OFF_EDGE
            )
            own = sketch["parts"][index]
            is_taken = sense and any(x["side"] == side and x["of"] == str(index) for x in sketch["parts"])
            is_taken = is_taken or (sense and _SIDES.get(own["side"]) == (axis, -sense))
            if not (is_taken or (sense and figures[index].is_hole)) and all(
                math.dist(at, x.at) > _APART for x in spots
            ):
                label = Message("Part {number}", number=index + 1)
                label = Message("{place} ({detail})", place=label, detail=_SIDE_NAMES[side])
                spots.append(Spot((at[0], at[1]), f"{side}-{index}", label, "+" if sense else str(index + 1)))
        yield from sorted(spots, key=lambda spot: spot.id.partition("-")[2])

    def _figure(self, row: Row, centre: Pair) -> PlaneFigure:
        b, h, back, x, y = (self.size(each, _UNKNOWN) for each in (*self._box(row), *centre))
        web, flange = (self.size(f"{row.get('profile')}.{x}", 0.01) for x in "st")
        return PlaneFigure(row["shape"], b, h, (x, y), _pose(row), bool(row["hole"]), web, flange, back)


def _pose(row: Row) -> Pose:
    return Pose(int(row["turn"]) // 90, bool(row["mirror"]))


def _mirrored(row: Row) -> Row:
    is_lopsided = row["shape"] in ("triangle", "channel", "angle")
    mirror = ("" if row["mirror"] else "yes") if is_lopsided else row["mirror"]
    return row | {"mirror": mirror, "turn": str(-int(row["turn"]) % 360)}
