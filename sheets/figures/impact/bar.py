"""An upright bar under a falling load: a hanging rod with a flange, or a standing post."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from sheets.figures.drafting import centre_line, draw_number
from sheets.figures.impact.fall import CUSHION, DROP, LOAD_HEIGHT, describe_fall, draw_fall
from sheets.figures.scene import METAL, Scene, rectangle
from sheets.figures.sections.dimensions import fitted, height_dimension
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.springs.bars import draw_spring
from sheets.figures.springs.parts import ground, listed, stated
from sheets.text import plain
from sheets.translation import _, join_sentences

_PLATE = 4.0
_DIMENSIONS = -74.0


@draws("struck-bar")
def draw_struck_bar(settings: FigureSettings) -> Scene:
    scene, parts = Scene(description=join_sentences(_sentences(settings))), settings.rows("parts")
    hangs, cushion = settings.word("stance") == "hanging", CUSHION if settings.has("cushion") else 0
    lengths = [part.measured("length") for part in parts]
    heights = fitted(*lengths, size=max(60, 170 / len(parts)), least=36)
    if hangs:
        heights[-1] = max(heights[-1], cushion + DROP + LOAD_HEIGHT + 34)
    levels = [0.0, *accumulate(each if hangs else -each for each in heights)]
    widths = [_width(part) for part in parts]
    halves = [max(3, (9 if hangs else 15) * each / (max(widths) or 1)) for each in widths]

    ground(scene, -38, 38, 0, -1 if hangs else 1)
    for index, (start, end) in enumerate(pairwise(levels)):
        half, (top, bottom) = halves[index], sorted((start, end))
        scene.area(rectangle(-half, top, half, bottom), METAL)
        height_dimension(scene, (-half, top), (-half, bottom), _DIMENSIONS, lengths[index])
        # The collar takes the lower end of a hanging bar's last part.
        y = top + 18 if hangs and end == levels[-1] else (top + bottom) / 2
        if len(parts) > 1:
            draw_number(scene, (-29, y), index + 1, radius=7.5)
        for size in stated(parts[index], "d", "area")[:1]:
            scene.extension((half, y), (28, y))
            scene.label((32, y + 4), size, "start")
    centre_line(scene, (0, 0), (0, levels[-1]))

    end, bore = levels[-1], halves[-1] + 2 if hangs else 0
    reach = bore + 18
    if hangs:
        scene.area(rectangle(-reach, end, reach, end + 7), METAL)
    if cushion:
        draw_spring(scene, 0, end - cushion + _PLATE, end, bore + 10)
        scene.area(rectangle(-reach, end - cushion, reach, end - cushion + _PLATE), METAL)
        scene.label((reach + 6, end - 9), settings.text("spring"), "start")
    scene.label((-reach - 4, end - cushion - 4), plain("C"), "end")
    draw_fall(scene, settings, (0, end - cushion), bore=bore)
    return scene


def _width(part: FigureSettings) -> float:
    if part.has("d"):
        return abs(part.number("d"))
    return math.sqrt(abs(part.number("area"))) if part.has("area") else 0


def _sentences(settings: FigureSettings) -> Iterator[str]:
    parts = "; ".join(f"({listed(stated(part, 'length', 'd', 'area'))})" for part in settings.rows("parts"))
    if settings.word("stance") == "hanging":
        yield _("A hanging bar ends in a flange. Its parts, from the top: {parts}.", parts=parts)
    else:
        yield _("A bar stands on the ground. Its parts, from the bottom: {parts}.", parts=parts)
    yield from describe_fall(settings)
