"""What the drawings of springs share: coils in section, level supports and axial forces."""

import math
from collections.abc import Sequence

from sheets.figures.drafting import arrow, hatch
from sheets.figures.scene import LOAD, METAL, PAPER, Point, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings
from sheets.text import Text, as_plain

FORCE_LENGTH = 42.0


def stated(settings: FigureSettings, *keys: str) -> list[Text]:
    """The equations of those settings that were given."""
    return [settings.equation(key) for key in keys if settings.has(key)]


def listed(texts: Sequence[Text]) -> str:
    return "; ".join(map(as_plain, texts))


def proportion(settings: FigureSettings, part: str, whole: float, usual: float) -> float:
    """A setting as a share of `whole`, or the usual share where either is not known."""
    return abs(settings.number(part) / whole) if settings.has(part) and whole else usual


def ground(scene: Scene, left: float, right: float, y: float, side: int = 1) -> None:
    """A level support whose body lies above (−1) or below (+1) y."""
    hatch(scene, [rectangle(left, y, right, y + side * 8)])
    scene.line((left, y), (right, y), width=1.6)


def vertical_force(scene: Scene, x: float, tail: float, tip: float, text: Text) -> None:
    arrow(scene, [(x, tail), (x, tip)], LOAD, width=2.1, head=13)
    scene.keep_clear((x, tail), (x, tip))
    scene.label((x + 9, (tail + tip) / 2 + 3), text, "start", LOAD)


def wire(scene: Scene, start: Point, end: Point, radius: float, fill: str = METAL) -> None:
    """A straight length with rounded ends."""
    heading = math.degrees(math.atan2(start[1] - end[1], end[0] - start[0]))
    ends = (
        *arc(end, radius, radius, heading - 90, heading + 90),
        *arc(start, radius, radius, heading + 90, heading + 270),
    )
    scene.area(ends, fill, width=0.8)


def cut_wire(scene: Scene, centre: Point, radius: float, hatch_angle: float = 45) -> None:
    outline = circle(centre, radius)
    scene.area(outline, PAPER)
    hatch(scene, [outline], hatch_angle, gap=3)


def coils_in_section(
    scene: Scene,
    half_width: float,
    radius: float,
    span: tuple[float, float],
    pitch: float,
    hand: int = 1,
    fill: str = METAL,
) -> list[Point]:
    """The far half of a spring on the axis x = 0. Gives the centres of the cut wire, from the top."""
    top, bottom = span[0] + radius, span[1] - radius
    halves = 2 * max(1, round((bottom - top) / pitch - 0.5)) + 1
    centres = [
        (hand * half_width * (1 if index % 2 else -1), top + (bottom - top) * index / halves)
        for index in range(halves + 1)
    ]
    for start, end in zip(centres[::2], centres[1::2], strict=True):
        wire(scene, start, end, radius, fill)
    for centre in centres:
        cut_wire(scene, centre, radius, 45 * hand)
    return centres
