"""The loads on a shaft: torques, distributed torques and pulleys."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.topics import TopicSettings
from grader.topics.torsion import POSITIVE_SENSE
from sheets.figures.drafting import arrow
from sheets.figures.scene import FAINT, LOAD, LOAD_TINT, METAL, Label, Path, Point, Scene, arc, rectangle
from sheets.figures.settings import FigureSettings, Measured
from sheets.figures.shafts.body import FORESHORTENING
from sheets.figures.shafts.outline import ShaftOutline
from sheets.text import Text, plain
from sheets.translation import _

# How far the largest distributed torque stands off the shaft.
SPREAD_HEIGHT = 22.0
SPREAD_PITCH = 22.0
POWER_ARROW = 24.0
# Beside a label, so that two amounts in a row do not read as one.
LABEL_GAP = 5.0


def turns_counterclockwise(torque: float, signs: TopicSettings) -> bool:
    """As seen from the right end."""
    return (torque > 0) == (signs.option(POSITIVE_SENSE).sign > 0)


@dataclass(frozen=True)
class TorqueRing:
    """A torque. Its far side passes behind the bar, and its near side carries the arrowhead."""

    x: float
    radius: float
    counterclockwise: bool
    is_light: bool = False
    colour: str = LOAD

    def draw_far_side(self, scene: Scene) -> None:
        scene.line(
            *self._arc(0 if self.is_light else -50, 90),
            stroke=self.colour,
            width=0.6 if self.is_light else 1.1,
        )

    def draw_near_side(self, scene: Scene) -> None:
        if self.is_light:
            arrow(scene, self._arc(90, 205), self.colour, width=1.1, head=9)
        else:
            weight = min(self.radius, 36)
            arrow(scene, self._arc(90, 243), self.colour, width=weight / 16, head=weight / 2.6)

    def _arc(self, start: float, end: float) -> list[Point]:
        sign = 1 if self.counterclockwise else -1
        narrowing = 0.2 if self.is_light else FORESHORTENING
        return arc((self.x, 0), self.radius * narrowing, self.radius, start * sign, end * sign)


@dataclass(frozen=True)
class Spread:
    """A distributed torque: a row of light rings under the graph of its intensity."""

    row: FigureSettings
    left: float
    right: float
    ends: tuple[Measured, Measured]
    base: float
    scale: float

    def intensity(self, x: float) -> float:
        first, last = (end.value for end in self.ends)
        return first + (last - first) * (x - self.left) / ((self.right - self.left) or 1)

    def top(self, x: float) -> Point:
        return x, -self.base - abs(self.intensity(x)) * self.scale

    def rings(self, torques: Sequence[TorqueRing]) -> list[TorqueRing]:
        width, signs = self.right - self.left, self.row.variant.signs
        count = max(1, round(abs(width) / SPREAD_PITCH))
        places = [
            x for index in range(count) if self.intensity(x := self.left + width * (index + 0.5) / count)
        ]
        clear = [x for x in places if all(abs(x - torque.x) > 17 for torque in torques)]
        return [
            TorqueRing(x, -self.top(x)[1], turns_counterclockwise(self.intensity(x), signs), is_light=True)
            for x in clear or places
        ]

    def draw_graph(self, scene: Scene) -> None:
        first, last = (end.value for end in self.ends)
        zeros = [self.left + (self.right - self.left) * first / (first - last)] if first * last < 0 else []
        graph = [(self.left, 0), *map(self.top, (self.left, *zeros, self.right)), (self.right, 0)]
        scene.area(graph, LOAD_TINT, LOAD, 0.6)
        scene.keep_clear(*graph)

    def label(self, scene: Scene, lowest: float) -> None:
        first, last = self.ends
        middle = (self.left + self.right) / 2
        if first.value == last.value:
            marks = [(middle, first)]
        else:
            marks = [(x, end) for x, end in ((self.left, first), (self.right, last)) if end.value]
        for x, intensity in marks[:1] if self.row.has("text") else marks:
            # A little inside the load, away from a wall or a torque at its end.
            shifts = [(middle - x) * min(1, shift / (abs(middle - x) or 1)) for shift in (34, 48, 62, 76)]
            target = self.top(x)
            places = [x + shift for shift in shifts]
            place = label_above(scene, places, lowest, lines_for(self.row, intensity), gap=LABEL_GAP)
            scene.add_behind(Path([[(place, lowest + 5), target]], FAINT, 0.6))


def intensities(row: FigureSettings) -> tuple[Measured, Measured]:
    return row.measured("from"), row.measured("to" if row.has("to") else "from")


def spreads_of(settings: FigureSettings, outline: ShaftOutline) -> list[Spread]:
    rows = settings.rows("distributed")
    largest = max((abs(end.value) for row in rows for end in intensities(row)), default=0)
    return [
        Spread(
            row,
            outline.x(row.number("start")),
            outline.x(row.number("end")),
            intensities(row),
            outline.largest_radius,
            SPREAD_HEIGHT / largest,
        )
        for row in rows
        if any(end.value for end in intensities(row))
    ]


def draw_pulley(scene: Scene, row: FigureSettings, x: float, radius: float) -> None:
    """Its arrow points at it where power enters, and away where power leaves. An idle one has none."""
    scene.area(rectangle(x - 6, -radius, x + 6, radius), METAL)
    for rim in (-radius + 4, radius - 4):
        scene.line((x - 6, rim), (x + 6, rim), width=0.6)
    if not row.has("power"):
        label_above(scene, [x], -radius - 7, [row.text("text")] if row.has("text") else [])
        return
    power = row.measured("power")
    near, far = (x, -radius - 2), (x, -radius - 2 - POWER_ARROW)
    if power.value:
        arrow(scene, [far, near] if power.value > 0 else [near, far], LOAD, width=2, head=10)
    flow = [plain(_("input") if power.value > 0 else _("output"))] if power.value else []
    label_above(scene, [x], far[1] - 6, [*flow, *lines_for(row, power)])


def lines_for(row: FigureSettings, load: Measured) -> list[Text]:
    """The symbol over the amount, unless the row has a text of its own."""
    return [row.text("text")] if row.has("text") else [load.symbol, load.under_symbol]


def label_above(
    scene: Scene,
    places: Sequence[float],
    lowest: float,
    lines: Sequence[Text],
    gap: float = 0,
    colour: str = LOAD,
) -> float:
    """Where neighbours are close, the label climbs and gets a leader. Returns the place that it took."""
    rise = 15 * len(lines) + 2
    for x, y in ((x, lowest - rise * tier) for tier in range(20) for x in places):
        labels = [Label((x, y - 15 * row), line, colour=colour) for row, line in enumerate(reversed(lines))]
        if all(scene.is_free(label.box.widened(gap)) for label in labels):
            break
    if y != lowest:
        scene.add_behind(Path([[(x, y + 4), (x, lowest + 5)]], FAINT, 0.6))
    for label in labels:
        scene.place([label])
    return x
