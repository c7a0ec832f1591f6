"""What beams, bars and shafts share: segments in one line, and things that stand at the points between them."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import ClassVar

from grader.messages import Message, Refusal
from variants.problem_files.rewriting import Contents
from variants.sketching.glyphs import Glyph, Member, Note, Point, Spot, Spread
from variants.sketching.sketcher import (
    DIRECTION,
    ERASE,
    PLACE,
    Choice,
    Measure,
    Options,
    Row,
    RowForm,
    Sketch,
    Sketcher,
    drop,
    expression,
    ranged,
    rest_of,
    reverse,
    signed,
    with_rest,
    with_sense,
)
from variants.structures.algebra import ZERO, Expression

LENGTH = Measure(Message("Length"), ranged("m", 1, 3, 0.1), ("a", "b", "c", "l4"))
SEGMENT, SPREAD = "segment", "distributed"
LINE_TOOLS = {SEGMENT: Message("New segment")}
OFF_POINT = "="  # leads the formula of a place that is none of the points
_PLACES = ("at", "start", "end")
_WIDTH, _LEAST_PITCH = 300, 76


class LineSketcher(Sketcher):
    hint = Message(
        "Choose a tool, then press a point or a segment. Press a load's place again to reverse it. "
        "Name each measure as your table's column is named: l1, 2a, qa."
    )
    loads: ClassVar[Mapping[str, tuple[Message, Measure]]]  # that stand at a point, by their list
    spread: ClassVar[tuple[Message, Measure]]
    sections: ClassVar[Mapping[str, Measure]] = {}  # what a segment has besides its length
    direction: ClassVar[Message] = DIRECTION
    usual_sense: ClassVar[str] = "+"

    @abstractmethod
    def senses(self, key: str) -> Options: ...

    @abstractmethod
    def point_glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        """All that stands at the points."""

    @abstractmethod
    def spread_direction(self, is_positive: bool) -> Point: ...

    def segment_fields(self) -> Mapping[str, Measure]:
        return {"length": LENGTH, **({} if self.setup.holds_sections else self.sections)}

    def first(self, like: Sketch | None) -> Sketch:
        sketch = self.empty()
        sketch["segments"] = [dict(row) for row in like["segments"]] if like else []
        while len(sketch["segments"]) < (1 if like else 3):
            self._insert_segment(sketch, len(sketch["segments"]))
        return sketch

    def lack(self, sketch: Sketch) -> Message | None:
        return None if any(sketch[key] for key in (*self.loads, SPREAD)) else Message("Add a load.")

    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        row = sketch[key][index]
        if key == "segments":
            title = Message("Segment {number}", number=index + 1)
            return RowForm(title, self.segment_fields(), len(sketch[key]) > 1)
        sense = Choice(self.direction, self.senses(key))
        if key != SPREAD:
            title, measure = self.loads[key]
            return RowForm(title, {"value": measure, "sense": sense, "at": self.place(sketch, row, "at")})
        title, measure = self.spread
        return RowForm(
            title,
            {
                "from": measure,
                "to": replace(measure, label=Message("At its end, if it changes"), is_optional=True),
                "sense": sense,
                "start": self.place(sketch, row, "start", Message("From")),
                "end": self.place(sketch, row, "end", Message("To")),
            },
        )

    def place(self, sketch: Sketch, row: Row, key: str, label: Message = PLACE) -> Choice:
        options: dict[str, Message | str] = {
            str(n): Message("point {number}", number=n) for n in range(len(sketch["segments"]) + 1)
        }
        if row.get(key, "").startswith(OFF_POINT):
            options[row[key]] = row[key].removeprefix(OFF_POINT)
        return Choice(label, options)

    def points(self, sketch: Sketch) -> list[Expression]:
        return list(accumulate((expression(row["length"]) for row in sketch["segments"]), initial=ZERO))

    def read_segments(self, table: Contents) -> list[Row]:
        keys = self.segment_fields()
        return [{key: str(x.get(key, "")) for key in keys} | rest_of(x, keys) for x in table["segments"]]

    def read_places(self, sketch: Sketch, entry: Contents, shown: Sequence[str] = ()) -> Row:
        points = self.points(sketch)
        places = {key: expression(entry[key]) for key in _PLACES if key in entry}
        row = {key: str(points.index(x)) if x in points else f"{OFF_POINT}{x}" for key, x in places.items()}
        return (
            row
            | {key: entry[key] for key in shown}
            | rest_of(entry, (*_PLACES, *shown, "value", "from", "to"))
        )

    def read_loads(self, sketch: Sketch, table: Contents) -> None:
        for key in self.loads:
            sketch[key] = [self.read_places(sketch, x) | signed(x["value"]) for x in table.get(key, ())]
        for entry in table.get(SPREAD, ()):
            first, last = expression(entry["from"]), expression(entry.get("to", ""))
            sign = -1 if (first or last).is_negative else 1
            ends = {"from": str(first * sign), "to": str(last * sign) if "to" in entry else ""}
            sketch[SPREAD].append(self.read_places(sketch, entry) | ends | {"sense": "+-"[sign < 0]})

    def position(self, sketch: Sketch, place: str) -> Expression:
        return self.points(sketch)[int(place)] if place.isdecimal() else expression(place[1:])

    def written_row(self, sketch: Sketch, row: Row, **entry: str) -> Contents:
        places = {key: str(self.position(sketch, row[key])) for key in _PLACES if key in row}
        return with_rest(row, places | entry)

    def written_segments(self, sketch: Sketch) -> list[Contents]:
        keys = self.segment_fields()
        return [with_rest(row, {key: row[key] for key in keys if row[key]}) for row in sketch["segments"]]

    def written_loads(self, sketch: Sketch) -> Contents:
        table = {
            key: [self.written_row(sketch, row, value=str(with_sense(row))) for row in sketch[key]]
            for key in self.loads
        }
        if any(row["start"] == row["end"] for row in sketch[SPREAD]):
            raise Refusal("A distributed load needs two different points.")
        table[SPREAD] = [
            self.written_row(sketch, row, **{x: str(with_sense(row, x)) for x in ("from", "to") if row[x]})
            for row in sketch[SPREAD]
        ]
        return table

    def use(self, sketch: Sketch, tool: str, spot: str) -> None:
        kind, _, number = spot.partition("-")
        if kind == "end" or tool == SEGMENT:
            self._insert_segment(sketch, int(number) + (kind == SEGMENT))
        elif kind == SEGMENT and tool in (SPREAD, ERASE):
            self._use_on_segment(sketch, tool, int(number))
        elif kind == SEGMENT:
            raise Refusal("This goes at a point. To have a point here, add a segment.")
        elif tool == SPREAD:
            raise Refusal("Press a segment to put this on it.")
        elif tool == ERASE:
            for rows in sketch.values():
                drop(rows, lambda row: row.get("at") == number)
        elif tool not in self.loads:
            self.use_at_point(sketch, tool, number)
        elif present := next((row for row in sketch[tool] if row["at"] == number), None):
            reverse(present)
        else:
            name = self.fresh(sketch, self.loads[tool][1])
            sketch[tool].append({"at": number, "value": name, "sense": self.usual_sense})

    @abstractmethod
    def use_at_point(self, sketch: Sketch, tool: str, point: str) -> None:
        """A tool that is no load."""

    def _use_on_segment(self, sketch: Sketch, tool: str, index: int) -> None:
        spreads, left, right = sketch[SPREAD], str(index), str(index + 1)
        spans = [(row, sorted(self.x_of(sketch, row[key]) for key in ("start", "end"))) for row in spreads]
        middle = (self.x_of(sketch, left) + self.x_of(sketch, right)) / 2
        covering = [row for row, (first, last) in spans if first < middle < last]
        beside = [row for row in spreads if not row["to"] and (row["end"] == left or row["start"] == right)]
        if tool == ERASE and covering:
            spreads.remove(covering[-1])
        elif tool == ERASE and len(sketch["segments"]) > 1:
            self.remove(sketch, "segments", index)
        elif covering:
            reverse(covering[-1])
        elif tool == SPREAD and beside:
            beside[0].update({"end": right} if beside[0]["end"] == left else {"start": left})
        elif tool == SPREAD:
            name = self.usual(self.spread[1])
            spreads.append({"start": left, "end": right, "from": name, "to": "", "sense": self.usual_sense})

    def new_segment(self) -> Row:
        """All but its length, where it has no neighbour to take after."""
        return dict.fromkeys(self.segment_fields(), "")

    def _insert_segment(self, sketch: Sketch, point: int) -> None:
        """To the right of that point, but to the left of the first."""
        segments = sketch["segments"]
        like = segments[max(point - 1, 0)] if segments else self.new_segment()
        segments.insert(point, like | {"length": self.fresh(sketch, LENGTH)})
        self._move_points(sketch, point + 1 if point else 0, 1)

    def remove(self, sketch: Sketch, key: str, index: int) -> None:
        super().remove(sketch, key, index)
        if key == "segments":
            self._move_points(sketch, index + 1, -1)
            drop(sketch[SPREAD], lambda row: row["start"] == row["end"])

    def _placed(self, sketch: Sketch) -> Iterator[tuple[Row, str]]:
        return ((row, key) for rows in sketch.values() for row in rows for key in _PLACES if key in row)

    def _move_points(self, sketch: Sketch, first: int, shift: int) -> None:
        for row, key in self._placed(sketch):
            if row[key].isdecimal() and int(row[key]) >= first:
                row[key] = str(int(row[key]) + shift)

    def mirror(self, sketch: Sketch) -> None:
        last, whole = len(sketch["segments"]), self.points(sketch)[-1]
        for row, key in self._placed(sketch):
            place = row[key]
            row[key] = str(last - int(place)) if place.isdecimal() else f"={whole - expression(place[1:])}"
        sketch["segments"].reverse()
        for row in sketch[SPREAD]:
            row["start"], row["end"] = row["end"], row["start"]
            if row["to"]:
                row["from"], row["to"] = row["to"], row["from"]

    def x_of(self, sketch: Sketch, place: str) -> float:
        """Segments are drawn equally long, so that each is easy to press."""
        count = len(sketch["segments"])
        pitch = max(_WIDTH / count, _LEAST_PITCH)
        if place.isdecimal():
            return int(place) * pitch
        z, points = self.size(place[1:]), [self.size(each) for each in self.points(sketch)]
        return pitch * sum(min(max((z - a) / (b - a), 0), 1) for a, b in pairwise(points) if b > a)

    def at(self, sketch: Sketch, row: Row, key: str = "at") -> Point:
        return self.x_of(sketch, row[key]), 0

    def is_positive(self, row: Row, key: str = "value") -> bool:
        return self.size(with_sense(row, key)) >= 0

    def depth(self, sketch: Sketch, row: Row) -> float:
        return 4

    def glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        count = len(sketch["segments"])
        xs = [self.x_of(sketch, str(n)) for n in range(count + 1)]
        for row in sketch[SPREAD]:
            first, last = (self.size(with_sense(row, key if row[key] else "from")) for key in ("from", "to"))
            peak = max(first, last, key=abs) or 1
            text = " … ".join(row[key] for key in ("from", "to") if row[key])
            ends = (self.at(sketch, row, "start"), self.at(sketch, row, "end"))
            yield Spread(*ends, self.spread_direction(peak > 0), text, (first / peak, last / peak))
        for row, (left, right) in zip(sketch["segments"], pairwise(xs), strict=True):
            yield Member((left, 0), (right, 0), self.depth(sketch, row))
            yield Note(((left + right) / 2, 52), row["length"])
        yield from self.point_glyphs(sketch)
        yield Spot((-46, 0), "end-0", Message("Add a segment at the left"), "+")
        for n, x in enumerate(xs):
            yield Note((x, 52), f"({n})")
            yield Spot((x, 0), f"point-{n}", Message("point {number}", number=n))
            if n < count:
                yield Spot(
                    ((x + xs[n + 1]) / 2, 0), f"{SEGMENT}-{n}", Message("Segment {number}", number=n + 1)
                )
        yield Spot((xs[-1] + 46, 0), f"end-{count}", Message("Add a segment at the right"), "+")
