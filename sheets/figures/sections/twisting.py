"""Torques on a bar whose answers are magnitudes, so that no sign rule bears on their sense."""

from grader.topics.torsion import TORQUE
from sheets.figures.drafting import arrow, centre_line, wall
from sheets.figures.scene import LOAD, METAL, Path, Scene, arc, rectangle
from sheets.figures.sections.dimensions import width_dimension
from sheets.figures.settings import FigureSettings
from sheets.symbols import usual_symbol
from sheets.text import Text, as_plain, symbol
from sheets.translation import _

LENGTH = 100.0
HALF_DEPTH = 13.0
RING = 31.0


def torque_text(settings: FigureSettings) -> Text:
    return settings.equation("torque") if settings.has("torque") else symbol(usual_symbol(TORQUE))


def torque_symbol(settings: FigureSettings) -> Text:
    return settings.measured("torque").symbol if settings.has("torque") else symbol(usual_symbol(TORQUE))


def torque_ring(scene: Scene, x: float, radius: float, *, down: bool) -> None:
    """Its far side goes behind all that is drawn, and its near side points down or up."""
    sign, rx = 1 if down else -1, min(12, 0.3 * radius)
    scene.add_behind(Path([arc((x, 0), rx, radius, -60 * sign, 90 * sign)], LOAD, 1.1))
    arrow(scene, arc((x, 0), rx, radius, 90 * sign, 243 * sign), LOAD, width=2.1, head=13)


def add_cantilever(scene: Scene, settings: FigureSettings) -> None:
    """The bar from the side, to the left of the section that is drawn already."""
    if not settings.has("length"):
        return
    right = scene.bounds().left - 20
    left, torque = right - LENGTH, torque_text(settings)
    scene.area(rectangle(left, -HALF_DEPTH, right, HALF_DEPTH), METAL)
    centre_line(scene, (left, 0), (right + 5, 0))
    wall(scene, left, RING - 4, -1)
    width_dimension(scene, left, right, HALF_DEPTH, RING + 12, settings.measured("length"))
    torque_ring(scene, right - 2, RING, down=True)
    scene.label((right + 12, -RING - 8), torque, "end", LOAD)
    bar = _(
        "A bar of length {length} is fixed at its left end, and carries the torque {torque} at its right end.",
        torque=as_plain(torque),
        **settings.spoken("length"),
    )
    scene.description = f"{bar} {scene.description}"
