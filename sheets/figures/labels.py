"""Room for a label beside a point."""

from collections.abc import Iterator

from sheets.figures.scene import INK, Label, Point, Scene
from sheets.figures.sections.dimensions import polar
from sheets.text import Text


def labels_around(target: Point, text: Text, colour: str = INK, heading: float = 90) -> Iterator[Label]:
    """Ever further from the target, and at each distance first in the preferred heading."""
    half = Label((0, 0), text).box.right
    for gap in range(4, 90, 4):
        for turn in (0, 45, -45, 90, -90, 135, -135, 180):
            dx, dy = polar((0, 0), 1, heading + turn)
            x, y = target[0] + dx * gap + round(dx) * half, target[1] + dy * gap + round(dy) * 7
            yield Label((x, y + 3.5), text, colour=colour)


def label_near(scene: Scene, point: Point, direction: float, text: Text, colour: str) -> None:
    """For a short name, by its middle. It stays close, even if it must then cover a line."""
    turns = (0, 45, -45, 90, -90, 180)
    places = (polar(point, reach, direction + turn) for reach in (15, 22, 32, 46) for turn in turns)
    scene.place(Label((x, y + 4), text, colour=colour) for x, y in places)
