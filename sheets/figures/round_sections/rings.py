"""Concentric rings of material, and the dimensions of their diameters."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sheets.figures.drafting import arrowhead
from sheets.figures.scene import INK, Label, Path, Point, Scene, circle
from sheets.figures.settings import FigureSettings
from sheets.text import Text

ROW = 22.0


class Ring(NamedTuple):
    outer: float  # radii on the page
    inner: float = 0.0

    def outlines(self, x: float = 0) -> list[list[Point]]:
        return [circle((x, 0), radius) for radius in self if radius]


def size_of(settings: FigureSettings, key: str) -> float:
    """Zero for an optional length that was left out."""
    return abs(settings.number(key)) if settings.has(key) else 0.0


def scale_for(radius: float, diameters: Iterable[float]) -> float:
    """Turns a diameter into a radius on the page, so that the largest gets this one."""
    return radius / (max(diameters, default=0) or 1)


def rings_of(layers: Sequence[FigureSettings], scale: float) -> list[Ring]:
    rings = []
    for index, layer in enumerate(layers):
        d = size_of(layer, "d")
        if layer.has("bore"):
            hole = size_of(layer, "bore")
        elif layer.has("wall"):
            hole = d - 2 * size_of(layer, "wall")
        else:
            hole = size_of(layers[index + 1], "d") if index + 1 < len(layers) else 0
        rings.append(Ring(d * scale, min(max(hole, 0), d) * scale))
    return rings


def fill_ring(scene: Scene, ring: Ring, colour: str, x: float = 0) -> None:
    if ring.outer:
        scene.add(Path(ring.outlines(x), INK, 1.2, colour))


def dimension_diameters(
    scene: Scene, diameters: Sequence[tuple[float, Text]], top: float, x: float = 0, side: int = 1
) -> None:
    """Stacked under the section, the smallest first. A label too wide for its diameter goes to one side."""
    ordered = sorted(diameters, key=lambda each: each[0])
    for row, (radius, text) in enumerate(ordered):
        y, left, right = top + ROW * row, x - radius, x + radius
        label, reach = Label((x, y - 5), text), radius
        if label.box.right > right - 1:
            reach = ordered[-1][0] + 10
            label = Label((x + side * (reach + 4), y + 4), text, "start" if side > 0 else "end")
        scene.line((x - side * radius, y), (x + side * reach, y), width=0.6)
        for end, other in ((left, right), (right, left)):
            scene.extension((end, 4), (end, y + 3))
            arrowhead(scene, (other, y), (end, y), length=min(7, 0.7 * radius))
        scene.write(label)
