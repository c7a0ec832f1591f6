"""One part of a section: its sizes, and the handbook's formulas for its area and its own moments."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.mechanics.plane_figures import PROFILE_SHAPES, PlaneFigure, Pose
from grader.messages import Refusal
from grader.tables import Table
from grader.units import parse_unit
from variants.structures.algebra import ZERO, Expression, call, named
from variants.structures.structure import Row

PI = named("pi")
SIZE_KEYS = {
    **dict.fromkeys(("rectangle", "triangle", "isosceles"), ("width", "height")),
    **dict.fromkeys(("circle", "half-circle"), ("d",)),
    "profile": ("profile",),
}
_COLUMNS = {**dict.fromkeys("hbst", "m"), "A": "m^2", "I_x": "m^4", "I_y": "m^4"}
_MORE_COLUMNS = {"i-beam": {}, "channel": {"z_0": "m"}, "angle": {"z_0": "m", "I_xy": "m^4"}}
# The axes along which an upright part is the same on both sides of its centroid.
_EVEN_ALONG = {"triangle": (), "angle": (), "isosceles": (0,), "half-circle": (0,), "channel": (1,)}

Mistakes = dict[str, list[Expression]]


@dataclass(frozen=True)
class Part:
    number: int
    shape: str
    row: Row
    width: Expression  # this and the height are before it is turned
    height: Expression
    profile: str = ""  # the given or step that holds its row

    @cached_property
    def pose(self) -> Pose:
        return Pose(int(self.row["turn"]) // 90, self.row["mirror"])

    @property
    def sign(self) -> int:
        return -1 if self.row["hole"] else 1

    @cached_property
    def measures(self) -> dict[str, Expression]:
        """As the figure takes them."""
        columns = ("s", "t", "z_0")[: 2 if self.shape == "i-beam" else 3] if self.profile else ()
        sizes = {"width": self.width, "height": self.height, **{name: self.cell(name) for name in columns}}
        return {**sizes, "x": self.row["x"], "y": self.row["y"]}

    def cell(self, column: str) -> Expression:
        return named(f"{self.profile}.{column}")

    def figure(self, number: Callable[[Expression], float]) -> PlaneFigure:
        sizes = {key: number(each) for key, each in self.measures.items()}
        return PlaneFigure(
            self.shape,
            sizes["width"],
            sizes["height"],
            (sizes["x"], sizes["y"]),
            self.pose,
            self.row["hole"],
            *(sizes.get(key, 0) for key in ("s", "t", "z_0")),
        )

    def centroid(self, axis: int) -> Expression:
        coordinate: Expression = self.row["xy"[axis]]
        return coordinate

    def is_even_along(self, axis: int) -> bool:
        return self.pose.source_of(axis)[0] in _EVEN_ALONG.get(self.shape, (0, 1))

    def edges(self, axis: int) -> tuple[Expression, Expression]:
        """Its least and greatest coordinate."""
        source, sense = self.pose.source_of(axis)
        size = (self.width, self.height)[source]
        if self.is_even_along(axis):
            near = size / 2
        elif self.profile:
            near = self.cell("z_0")
        else:
            near = self.width * 2 / (PI * 3) if self.shape == "half-circle" else size / 3
        base = self.centroid(axis) - near * sense
        return (base, base + size) if sense > 0 else (base - size, base)

    def mistaken_centroid(self, axis: int) -> Mistakes:
        if self.shape not in ("triangle", "isosceles") or self.is_even_along(axis):
            return {}
        source, sense = self.pose.source_of(axis)
        size = (self.width, self.height)[source] * sense
        return {"triangle-centroid": [self.centroid(axis) + size / share for share in (3, 6)]}

    @cached_property
    def area(self) -> Expression:
        if self.profile:
            return self.cell("A")
        if "d" in self.row:
            return PI * self.width**2 / (4 if self.shape == "circle" else 8)
        return self.width * self.height / (1 if self.shape == "rectangle" else 2)

    def moment(self, axis: int) -> Expression:
        """About its own centroidal axis that is parallel to x (0) or y (1)."""
        return self._upright_moments[self.pose.source_of(axis)[0]]

    def mistaken_moment(self, axis: int) -> Mistakes:
        source = self.pose.source_of(axis)[0]
        other = self._upright_moments[1 - source]
        if self.profile:
            return {"profile-not-turned": [other]} if source != axis else {}
        mistakes = {} if "d" in self.row else {"width-and-height-swapped": [other]}
        if not self.is_even_along(1 - axis):
            mistakes["moment-about-base"] = [other if "d" in self.row else self.moment(axis) * 3]
        return mistakes

    @cached_property
    def _upright_moments(self) -> tuple[Expression, Expression]:
        b, h = self.width, self.height
        if self.profile:
            is_equal = self.shape == "angle"
            return self.cell("I_x"), self.cell("I_x" if is_equal else "I_y")
        if self.shape == "circle":
            return call("round_moment", b), call("round_moment", b)
        if self.shape == "half-circle":
            return named("(pi / 128 - 1 / (18 * pi))") * b**4, call("half_round_moment", b)
        about_x, about_y = {"rectangle": (12, 12), "triangle": (36, 36), "isosceles": (36, 48)}[self.shape]
        return b * h**3 / about_x, h * b**3 / about_y

    @cached_property
    def product(self) -> Expression:
        if self.shape not in ("triangle", "angle"):
            return ZERO
        size = self.cell("I_xy") if self.profile else self.width**2 * self.height**2 / 72
        return -size * self.pose.source_of(0)[1] * self.pose.source_of(1)[1]


def middle_of(parts: Sequence[Part], axis: int) -> Expression | None:
    """The coordinate of a line that the section is plainly symmetric about."""
    middle = next((part.centroid(axis) for part in parts if part.is_even_along(axis)), ZERO)

    def outlines(sense: int) -> set[object]:
        return {
            (
                (part.shape, part.sign, part.edges(1 - axis), part.centroid(1 - axis)),
                frozenset((each - middle) * sense for each in part.edges(axis)),
                (part.centroid(axis) - middle) * sense,
            )
            for part in parts
        }

    return middle if outlines(1) == outlines(-1) else None


def read_part(number: int, row: Row, tables: Mapping[str, Table]) -> Part:
    shape, wanted = row["shape"], SIZE_KEYS[row["shape"]]
    for key in ("width", "height", "d", "profile"):
        if key in row and key not in wanted:
            raise Refusal("The shape “{shape}” takes {keys}.", shape=shape, keys=", ".join(wanted)).at(key)
    if missing := [key for key in wanted if key not in row]:
        raise Refusal("“{key}” is missing.", key=missing[0])
    if "d" in row:
        return Part(number, shape, row, row["d"], row["d"] / (1 if shape == "circle" else 2))
    if shape != "profile":
        return Part(number, shape, row, row["width"], row["height"])
    if row["hole"]:
        raise Refusal("A rolled profile cannot be a hole.")
    holder = str(row["profile"])
    shape, width = _shape_in(tables.get(holder)), named(f"{holder}.b")
    return Part(number, shape, row, width, width if shape == "angle" else named(f"{holder}.h"), holder)


def _shape_in(table: Table | None) -> str:
    if table is None or table.shape not in PROFILE_SHAPES:
        raise Refusal("Name a given or a step that holds a row of a table with a “shape”.").at("profile")
    for name, unit in (_COLUMNS | _MORE_COLUMNS[table.shape]).items():
        column = table.columns.get(name)
        if not column or column.unit.dimension != parse_unit(unit).dimension or min(column.values) <= 0:
            raise Refusal(
                "The table needs a column “{name}” of positive values, in a unit such as {unit}.",
                name=name,
                unit=parse_unit(f"c{unit}"),
            ).at("profile")
    if table.shape == "angle" and table.columns["h"].values != table.columns["b"].values:
        raise Refusal("Only angles with equal legs can be parts of a section.").at("profile")
    return table.shape
