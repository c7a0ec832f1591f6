"""A web and its flanges, as rectangles stacked on the page."""

from collections.abc import Sequence
from dataclasses import dataclass

from sheets.figures.drafting import centre_line, hatch
from sheets.figures.scene import METAL, Point, Scene
from sheets.figures.settings import FigureSettings, Measured

_THINNEST = 4.0


@dataclass(frozen=True)
class Plate:
    width: Measured
    height: Measured
    half: float  # this and the rest are on the page, where the section's top is at y = 0
    top: float
    bottom: float


def plates_of(settings: FigureSettings, width: float, height: float) -> dict[str, Plate]:
    """Those of "top", "web" and "bottom" that there are, to the one scale that fits this room."""
    keys = {
        "top": ("top_width", "top_thickness"),
        "web": ("web_thickness", "web_height"),
        "bottom": ("bottom_width", "bottom_thickness"),
    }
    sizes = {
        name: (settings.measured(across), settings.measured(up))
        for name, (across, up) in keys.items()
        if all(settings.has(key) and settings.number(key) > 0 for key in (across, up))
    }
    if "web" not in sizes:
        raise ValueError("a section needs a web")
    scale = min(
        width / max(across.value for across, _ in sizes.values()),
        height / sum(up.value for _, up in sizes.values()),
    )
    plates, top = {}, 0.0
    for name, (across, up) in sizes.items():
        bottom = top + max(up.value * scale, _THINNEST)
        plates[name] = Plate(across, up, max(across.value * scale, _THINNEST) / 2, top, bottom)
        top = bottom
    return plates


def draw_outline(scene: Scene, plates: Sequence[Plate]) -> None:
    right: list[Point] = [(plate.half, y) for plate in plates for y in (plate.top, plate.bottom)]
    outline = [*right, *((-x, y) for x, y in reversed(right))]
    scene.area(outline, METAL)
    hatch(scene, [outline], gap=7)
    centre_line(scene, (0, -6), (0, plates[-1].bottom + 6))
