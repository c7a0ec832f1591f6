"""Sketching a plane frame. Each node is placed from an earlier one, so that a length is named in one place."""

import math
from collections.abc import Iterator, Mapping
from typing import ClassVar

from grader.messages import Message, Refusal
from variants.problem_files.rewriting import Contents
from variants.sketching import glyphs
from variants.sketching.bar import SIDEWAYS
from variants.sketching.beam import DISTRIBUTED, HINGE, KIND, LOADS, SUPPORT, SUPPORTS
from variants.sketching.glyphs import DOWN, LEFT, RIGHT, UP, Glyph, Point
from variants.sketching.sketcher import (
    COUPLE,
    DIRECTION,
    ERASE,
    ERASER,
    FORCE,
    INTENSITY,
    TURNS,
    Choice,
    Flag,
    Measure,
    Name,
    Options,
    Row,
    RowForm,
    Setting,
    Sketch,
    Sketcher,
    drop,
    expression,
    free_letter,
    ranged,
    rest_of,
    reverse,
    signed,
    with_rest,
    with_sense,
)
from variants.structures.algebra import ZERO, Expression

Place = tuple[Expression, Expression]

_STEPS = (
    Measure(Message("To the right by"), ranged("m", 2, 5, 0.1), ("l", "a", "b", "l4")),
    Measure(Message("Up by"), ranged("m", 2, 4, 0.1), ("h",)),
)
_FACTOR = Measure(Message("Stiffness, in EI"), {"above": 0, "choices": [1.5, 2, 3]}, is_optional=True)
_SUPPORTS = SUPPORTS | {"side-roller": Message("Roller at the side")}
# Each by its axis and its sense, in the order that pressing again goes through.
_WAYS = {"y-": Message("downward"), "x+": SIDEWAYS["+"], "y+": Message("upward"), "x-": SIDEWAYS["-"]}
_ON_PAGE = {"y-": DOWN, "x+": RIGHT, "y+": UP, "x-": LEFT}
_ARROWS = {"y+": "↑", "x+": "→", "y-": "↓", "x-": "←"}
_NODE_KEYS = ("node", "from", "to")
_SIZE, _LEAST_MEMBER = 220, 76


class FrameSketcher(Sketcher):
    name, title, offers_own_names = "frame", Message("A frame"), False
    hint = Message(
        "Choose a tool, then press a node or a member. Press a load's place again to turn it. "
        "Name each measure as your table's column is named: l1, 2a, qa."
    )
    lists: ClassVar[Mapping[str, int]] = {
        "nodes": 1,
        **dict.fromkeys(("members", "supports", "hinges", *LOADS, "distributed"), 0),
    }

    @property
    def tools(self) -> Options:
        members = {way: Message("Member {arrow}", arrow=arrow) for way, arrow in _ARROWS.items()}
        loads = {key: title for key, (title, _) in LOADS.items()} | {"distributed": DISTRIBUTED}
        joining = {"members": Message("Member between two nodes")}
        return members | joining | _SUPPORTS | {"hinges": HINGE} | loads | ERASER

    def first(self, like: Sketch | None) -> Sketch:
        return self.empty() | {"nodes": [{"name": "A"}]}

    def lack(self, sketch: Sketch) -> Message | None:
        if not sketch["members"]:
            return Message("Add a member.")
        if not sketch["supports"]:
            return Message("Add a support.")
        return None if any(sketch[key] for key in (*LOADS, "distributed")) else Message("Add a load.")

    def form(self, sketch: Sketch, key: str, index: int) -> RowForm:
        nodes = {str(at): row.get("name", "") for at, row in enumerate(sketch["nodes"])}
        node, way = Choice(Message("Node"), nodes), Choice(DIRECTION, _WAYS)
        ends = {"from": Choice(Message("From"), nodes), "to": Choice(Message("To"), nodes)}
        if key == "nodes":
            start = Choice(Message("From"), dict(list(nodes.items())[:index]))
            placing: dict[str, Setting] = {"from": start, "x": _STEPS[0], "y": _STEPS[1]} if index else {}
            return RowForm(Message("Node"), {"name": Name(), **placing}, len(nodes) > 1)
        released = Choice(Message("Only the member to"), {"": Message("every member"), **nodes})
        projected = Flag(Message("For each metre of its projection"))
        return {
            "members": RowForm(Message("Member {number}", number=index + 1), {**ends, "factor": _FACTOR}),
            "supports": RowForm(SUPPORT, {"node": node, "kind": Choice(KIND, _SUPPORTS)}),
            "hinges": RowForm(HINGE, {"node": node, "to": released}),
            "forces": RowForm(LOADS["forces"][0], {"value": FORCE, "way": way, "node": node}),
            "couples": RowForm(
                LOADS["couples"][0], {"value": COUPLE, "sense": Choice(DIRECTION, TURNS), "node": node}
            ),
            "distributed": RowForm(
                DISTRIBUTED, {"value": INTENSITY, "way": way, **ends, "projected": projected}
            ),
        }[key]

    def _places(self, sketch: Sketch) -> list[Place]:
        places = [(ZERO, ZERO)]
        for row in sketch["nodes"][1:]:
            x, y = places[int(row["from"])]
            places.append((x + expression(row["x"]), y + expression(row["y"])))
        return places

    def _place_nodes(self, sketch: Sketch, places: list[Place]) -> None:
        """Each from the first earlier node that a member joins it to."""
        for at, row in enumerate(sketch["nodes"]):
            start = next((each for each in self._neighbours(sketch, at) if each < at), 0)
            x, y = (here - there for here, there in zip(places[at], places[start], strict=True))
            sketch["nodes"][at] = {"name": row["name"]} | (
                {"from": str(start), "x": str(x), "y": str(y)} if at else {}
            )

    def _neighbours(self, sketch: Sketch, node: int) -> list[int]:
        pairs = [(int(row["from"]), int(row["to"])) for row in sketch["members"]]
        return [a + b - node for a, b in pairs if node in (a, b)]

    def read(self, table: Contents) -> Sketch:
        sketch, at = self.empty(), {name: str(index) for index, name in enumerate(table["nodes"])}

        def ends(names: list[str]) -> Row:
            return {"from": at[names[0]], "to": at[names[1]]}

        def components(entry: Contents) -> Iterator[Row]:
            for axis in (each for each in "xy" if expression(entry.get(each, ""))):
                load = signed(entry[axis])
                shown = ("x", "y", "node", "member", "projected")
                yield {"value": load["value"], "way": axis + load["sense"], **rest_of(entry, shown)}

        factors = {frozenset(each["member"]): str(each["factor"]) for each in table.get("stiffness", ())}
        sketch["nodes"] = [{"name": name} for name in at]
        sketch["members"] = [ends(x) | {"factor": factors.get(frozenset(x), "")} for x in table["members"]]
        self._place_nodes(sketch, [(expression(x), expression(y)) for x, y in table["nodes"].values()])
        sketch["supports"] = [
            {"node": at[x["node"]], "kind": x.get("kind", "pin")} for x in table["supports"]
        ]
        for names in ([each] if isinstance(each, str) else each for each in table.get("hinges", ())):
            sketch["hinges"].append({"node": at[names[0]], "to": at[names[1]] if names[1:] else ""})
        for entry in table.get("forces", ()):
            sketch["forces"] += (row | {"node": at[entry["node"]]} for row in components(entry))
        for entry in table.get("couples", ()):
            rest = rest_of(entry, ("node", "value"))
            sketch["couples"].append({"node": at[entry["node"]], **signed(entry["value"]), **rest})
        for entry in table.get("distributed", ()):
            placing = ends(entry["member"]) | {"projected": "yes" if entry.get("projected") else ""}
            sketch["distributed"] += (row | placing for row in components(entry))
        return sketch

    def written(self, sketch: Sketch) -> Contents:
        names = [row["name"] for row in sketch["nodes"]]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise Refusal("The name “{name}” is defined twice.", name=twice)

        def named(row: Row, *keys: str) -> list[str]:
            return [names[int(row[key])] for key in keys if row[key]]

        def load(row: Row, **placing: object) -> Contents:
            return with_rest(row, placing | {row["way"][0]: str(with_sense(row | {"sense": row["way"][1]}))})

        places = zip(names, self._places(sketch), strict=True)
        return {
            "nodes": {name: [str(x), str(y)] for name, (x, y) in places},
            "members": [named(row, "from", "to") for row in sketch["members"]],
            "supports": [{"node": named(x, "node")[0], "kind": x["kind"]} for x in sketch["supports"]],
            "hinges": [named(x, "node", "to") if x["to"] else named(x, "node")[0] for x in sketch["hinges"]],
            "forces": [load(row, node=named(row, "node")[0]) for row in sketch["forces"]],
            "couples": [
                with_rest(row, {"node": named(row, "node")[0], "value": str(with_sense(row))})
                for row in sketch["couples"]
            ],
            "distributed": [
                load(row, member=named(row, "from", "to")) | ({"projected": True} if row["projected"] else {})
                for row in sketch["distributed"]
            ],
            "stiffness": [
                {"member": named(x, "from", "to"), "factor": x["factor"]}
                for x in sketch["members"]
                if x["factor"]
            ],
        }

    def use(self, sketch: Sketch, tool: str, spot: str) -> None:
        key, _, index = spot.partition("-")
        if key == "members":
            self._use_on_member(sketch, tool, int(index))
        elif tool == "distributed":
            raise Refusal("Press a member to put this on it.")
        elif tool in _ARROWS:
            self._extend(sketch, int(index), tool)
        elif tool == "members":
            self._join(sketch, int(index))
        elif tool == ERASE and any(row.get("node") == index for rows in sketch.values() for row in rows):
            for rows in sketch.values():
                drop(rows, lambda row: row.get("node") == index)
        elif tool == ERASE and len(sketch["nodes"]) > 1:
            self.remove(sketch, "nodes", int(index))
        elif tool != ERASE:
            self._use_on_node(sketch, tool, index)

    def _use_on_node(self, sketch: Sketch, tool: str, node: str) -> None:
        rows = sketch.get(tool, sketch["supports"])
        present = next((row for row in rows if row["node"] == node), None)
        if tool in _SUPPORTS:
            drop(rows, lambda row: row is present)
            rows.append({"node": node, "kind": tool})
        elif present and tool == "hinges":
            rows.remove(present)
        elif present:
            _turn(present)
        elif tool == "hinges":
            rows.append({"node": node, "to": ""})
        else:
            sense = {"way": "y-"} if tool == "forces" else {"sense": "-"}
            rows.append({"node": node, "value": self.fresh(sketch, LOADS[tool][1]), **sense})

    def _use_on_member(self, sketch: Sketch, tool: str, index: int) -> None:
        ends = {key: sketch["members"][index][key] for key in ("from", "to")}
        present = next((row for row in sketch["distributed"] if _ends(row) == _ends(ends)), None)
        if tool not in (ERASE, "distributed"):
            raise Refusal("This goes at a node.")
        if tool == ERASE and present:
            sketch["distributed"].remove(present)
        elif tool == ERASE:
            self.remove(sketch, "members", index)
        elif present:
            _turn(present)
        else:
            first, last = (self._places(sketch)[int(each)] for each in ends.values())
            way = "x+" if first[0] == last[0] else "y-"
            sketch["distributed"].append(
                {"value": self.usual(INTENSITY), "way": way, "projected": "", **ends}
            )

    def _extend(self, sketch: Sketch, start: int, way: str) -> None:
        """As far as the next level that has a node, if there is one."""
        axis, sign, places = "xy".index(way[0]), int(f"{way[1]}1"), self._places(sketch)
        ahead = [(each[axis] - places[start][axis]) * sign for each in places]
        nearest = min((each for each in ahead if self.size(each) > 1e-9), key=self.size, default=None)
        step = (nearest or expression(self.fresh(sketch, _STEPS[axis]))) * sign
        x, y = (ZERO, step) if axis else (step, ZERO)
        target = (places[start][0] + x, places[start][1] + y)
        if target not in places:
            name = free_letter(row["name"] for row in sketch["nodes"])
            sketch["nodes"].append({"name": name, "from": str(start), "x": str(x), "y": str(y)})
        self._add_member(sketch, start, [*places, target].index(target))

    def _join(self, sketch: Sketch, start: int) -> None:
        """To the nearest node that it has no member to. The row then offers the others."""
        points, joined = self._points(sketch), {start, *self._neighbours(sketch, start)}
        others = [at for at in range(len(points)) if at not in joined]
        if not others:
            raise Refusal("This node is joined to every other.")
        self._add_member(sketch, start, min(others, key=lambda at: math.dist(points[at], points[start])))

    def _add_member(self, sketch: Sketch, start: int, end: int) -> None:
        if end in self._neighbours(sketch, start):
            raise Refusal("A member is there already.")
        sketch["members"].append({"from": str(start), "to": str(end), "factor": ""})

    def remove(self, sketch: Sketch, key: str, index: int) -> None:
        places, gone = self._places(sketch), sketch[key].pop(index)
        if key == "members":
            drop(sketch["distributed"], lambda row: _ends(row) == _ends(gone))
            drop(sketch["hinges"], lambda row: {row["node"], row["to"]} == _ends(gone))
        elif key == "nodes":
            for rows in (rows for name, rows in sketch.items() if name != "nodes"):
                drop(rows, lambda row: str(index) in (row.get(each) for each in _NODE_KEYS))
                for row in rows:
                    row |= {x: str(int(row[x]) - (int(row[x]) > index)) for x in _NODE_KEYS if row.get(x)}
            self._place_nodes(sketch, places[:index] + places[index + 1 :])

    def mirror(self, sketch: Sketch) -> None:
        """Members are listed the other way round, so that the dashed side is mirrored too."""
        for row in sketch["nodes"][1:]:
            row["x"] = str(-expression(row["x"]))
        sketch["members"] = [row | {"from": row["to"], "to": row["from"]} for row in sketch["members"][::-1]]
        for row in (*sketch["forces"], *sketch["distributed"]):
            row["way"] = {"x+": "x-", "x-": "x+"}.get(row["way"], row["way"])
        for row in sketch["couples"]:
            reverse(row)

    def _points(self, sketch: Sketch) -> list[Point]:
        points = [(self.size(x, 3), -self.size(y, 3)) for x, y in self._places(sketch)]
        extent = max(max(each) - min(each) for each in zip(*points, strict=True)) or 1
        lengths = (math.dist(*(points[int(row[x])] for x in ("from", "to"))) for row in sketch["members"])
        shortest = max(min(filter(None, lengths), default=extent), extent / 8)
        scale = max(_SIZE / extent, _LEAST_MEMBER / shortest) if sketch["members"][1:] else _SIZE / 2 / extent
        return [(x * scale, y * scale) for x, y in points]

    def _direction(self, row: Row) -> Point:
        x, y = _ON_PAGE[row["way"]]
        return (x, y) if self.size(row["value"]) >= 0 else (-x, -y)

    def glyphs(self, sketch: Sketch) -> Iterator[Glyph]:
        points = self._points(sketch)

        def at(row: Row, key: str = "node") -> Point:
            return points[int(row[key])]

        for row in sketch["distributed"]:
            yield glyphs.Spread(at(row, "from"), at(row, "to"), self._direction(row), row["value"])
        yield from (glyphs.Member(at(row, "from"), at(row, "to")) for row in sketch["members"])
        for row in sketch["supports"]:
            (x, y), others = at(row), self._neighbours(sketch, int(row["node"]))
            dx, dy = (x - points[others[0]][0], y - points[others[0]][1]) if others else DOWN
            is_level = row["kind"] == "side-roller" or (row["kind"] == "fixed" and abs(dx) > abs(dy))
            ground = (RIGHT if dx > 0 else LEFT) if is_level else UP if dy < -abs(dx) else DOWN
            yield glyphs.Support((x, y), row["kind"].removeprefix("side-"), ground)
        yield from (glyphs.Support(at(row), "hinge") for row in sketch["hinges"])
        yield from (glyphs.Force(at(row), self._direction(row), row["value"]) for row in sketch["forces"])
        for row in sketch["couples"]:
            yield glyphs.Couple(at(row), self.size(with_sense(row)) >= 0, row["value"])
        for index, ((x, y), row) in enumerate(zip(points, sketch["nodes"], strict=True)):
            yield glyphs.Note((x + 24, y + 28), row["name"])
            yield glyphs.Spot((x, y), f"nodes-{index}", Message("Node {name}", name=row["name"]))
        for index, row in enumerate(sketch["members"]):
            (x, y), (other_x, other_y) = at(row, "from"), at(row, "to")
            label = Message("Member {number}", number=index + 1)
            yield glyphs.Spot(
                ((x + other_x) / 2, (y + other_y) / 2), f"members-{index}", label, str(index + 1)
            )


def _ends(row: Row) -> set[str]:
    return {row["from"], row["to"]}


def _turn(load: Row) -> None:
    if "way" in load:
        ways = list(_WAYS)
        load["way"] = ways[(ways.index(load["way"]) + 1) % len(ways)]
    else:
        reverse(load)
