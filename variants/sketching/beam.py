"""Sketching a beam."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import ClassVar

from grader.messages import Message
from variants.problem_files.rewriting import Contents
from variants.sketching.glyphs import DOWN, LEFT, RIGHT, UP, Couple, Force, Glyph, Note, Point, Support
from variants.sketching.line import LINE_TOOLS, SPREAD, LineSketcher
from variants.sketching.sketcher import (
    COUPLE,
    ERASER,
    FORCE,
    INTENSITY,
    TURNS,
    Choice,
    Measure,
    Name,
    Options,
    RowForm,
    Sketch,
    drop,
    expression,
    free_letter,
    reverse,
)
from variants.structures.algebra import ZERO, Expression

SUPPORTS = {"pin": Message("Pin"), "roller": Message("Roller"), "fixed": Message("Wall")}
SUPPORT, KIND, HINGE = Message("Support"), Message("Kind"), Message("Hinge")
LOADS = {"forces": (Message("Point force"), FORCE), "couples": (Message("Couple"), COUPLE)}
DISTRIBUTED = Message("Distributed load")
_POINT = Message("Point for a deflection")
_NAMED = ("supports", "points")


class BeamSketcher(LineSketcher):
    name, title = "beam", Message("A beam")
    lists: ClassVar[Mapping[str, int]] = {
        "segments": 1,
        **dict.fromkeys(("supports", "hinges", *LOADS, SPREAD, "points"), 0),
    }
    loads: ClassVar[Mapping[str, tuple[Message, Measure]]] = LOADS
    spread, usual_sense = (DISTRIBUTED, INTENSITY), "-"

    @property
    def tools(self) -> Options:
        points = {"points": _POINT} if "stiffness" in self.setup.table else {}
        loads = {key: title for key, (title, _) in LOADS.items()} | {SPREAD: DISTRIBUTED}
        return SUPPORTS | {"hinges": HINGE} | loads | points | LINE_TOOLS | ERASER

    def senses(self, key: str) -> Options:
        return TURNS if key == "couples" else {"-": Message("downward"), "+": Message("upward")}

    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        place = {"at": self.place(sketch, sketch[key][index], "at")}
        forms = {
            "supports": RowForm(SUPPORT, {"name": Name(), "kind": Choice(KIND, SUPPORTS), **place}),
            "hinges": RowForm(HINGE, place),
            "points": RowForm(_POINT, {"name": Name(), **place}),
        }
        return forms.get(key) or super().form(sketch, key, index)

    def read(self, table: Contents) -> Sketch:
        """A file has only positions. Each of them becomes a point, in the order that a sample variant has."""
        table = table | {"hinges": [{"at": each} for each in table.get("hinges", ())]}
        entries = (entry for key in self.lists for entry in table.get(key, ()))
        places = (expression(x[key]) for x in entries for key in ("at", "start", "end") if key in x)
        whole = expression(table["length"])
        inner = sorted((x for x in dict.fromkeys(places) if x and x != whole), key=self.size)
        sketch = self.empty()
        lengths = (b - a for a, b in pairwise([ZERO, *inner, whole]))
        sketch["segments"] = [{"length": str(part)} for length in lengths for part in _parts(length)]
        for key, shown in (("supports", ("name", "kind")), ("hinges", ()), ("points", ("name",))):
            usual = {"kind": "pin"} if "kind" in shown else {}
            sketch[key] = [self.read_places(sketch, usual | entry, shown) for entry in table.get(key, ())]
        self.read_loads(sketch, table)
        return sketch

    def written(self, sketch: Sketch) -> Contents:
        supports = sorted(sketch["supports"], key=lambda row: self.x_of(sketch, row["at"]))
        return {
            "length": str(self.points(sketch)[-1]),
            "supports": [self.written_row(sketch, x, name=x["name"], kind=x["kind"]) for x in supports],
            "hinges": [str(self.position(sketch, row["at"])) for row in sketch["hinges"]],
            **self.written_loads(sketch),
            "points": [self.written_row(sketch, row, name=row["name"]) for row in sketch["points"]],
        }

    def lengths(self, sketch: Sketch) -> list[Expression]:
        return [expression(row["length"]) for row in sketch["segments"]]

    def lack(self, sketch: Sketch) -> Message | None:
        return super().lack(sketch) if sketch["supports"] else Message("Add a support.")

    def use_at_point(self, sketch: Sketch, tool: str, point: str) -> None:
        rows = sketch.get(tool, sketch["supports"])
        present = next((row for row in rows if row["at"] == point), None)
        name = free_letter(row["name"] for key in _NAMED for row in sketch[key])
        if tool in SUPPORTS and present:
            present["kind"] = tool
        elif tool in SUPPORTS:
            rows.append({"name": name, "kind": tool, "at": point})
        elif present:
            drop(rows, lambda row: row is present)
        else:
            rows.append({"at": point} | ({"name": name} if tool == "points" else {}))

    def mirror(self, sketch: Sketch) -> None:
        """The supports' names still read from left to right."""
        supports = sketch["supports"]
        supports.sort(key=lambda row: self.x_of(sketch, row["at"]))
        names = [row["name"] for row in supports]
        super().mirror(sketch)
        supports.reverse()
        for row, name in zip(supports, names, strict=True):
            row["name"] = name
        for row in sketch["couples"]:
            reverse(row)

    def spread_direction(self, is_positive: bool) -> Point:
        return UP if is_positive else DOWN

    def point_glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        walls = {"0": LEFT, str(len(sketch["segments"])): RIGHT}
        for row in sketch["supports"]:
            ground = walls.get(row["at"], DOWN) if row["kind"] == "fixed" else DOWN
            yield Support(self.at(sketch, row), row["kind"], ground)
        for row in (*sketch["supports"], *sketch["points"]):
            yield Note((self.x_of(sketch, row["at"]) + 22, 32), row["name"])
        yield from (Support(self.at(sketch, row), "hinge") for row in sketch["hinges"])
        for row in sketch["forces"]:
            yield Force(self.at(sketch, row), UP if self.is_positive(row) else DOWN, row["value"])
        for row in sketch["couples"]:
            yield Couple(self.at(sketch, row), self.is_positive(row), row["value"])


def _parts(length: Expression) -> list[Expression]:
    """a + b was drawn as two segments, with nothing between them."""
    is_sum = (-length).is_negative
    return [Expression({factors: n}) for factors, n in length.terms.items()] if is_sum else [length]
