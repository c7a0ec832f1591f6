"""A beam's section with the directions of the loads that bend it."""

import math

from sheets.figures.drafting import arrow, centre_line
from sheets.figures.labels import label_near
from sheets.figures.plane_sections.body import AXIS_REACH, Body, parts_in
from sheets.figures.plane_sections.description import describe, name_of
from sheets.figures.plane_sections.dimension_lines import draw_dimensions
from sheets.figures.plane_sections.points import describe_points, direction_in_words, mark_points
from sheets.figures.scene import INK, LOAD, Scene, arc
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, plain
from sheets.translation import _, join_sentences

_SIZE = 150
_ARROW = 52
# Where a load comes from, in degrees, and which way its angle to the vertical turns that.
_SOURCES = {
    "down": (90, 0),
    "up": (270, 0),
    "left": (0, 0),
    "right": (180, 0),
    "down-left": (90, -1),
    "down-right": (90, 1),
    "up-left": (270, 1),
    "up-right": (270, -1),
}


@draws("loaded-section")
def draw_loaded_section(settings: FigureSettings) -> Scene:
    parts, rows = parts_in(settings), settings.rows("parts")
    body = Body(parts, _SIZE)
    scene = body.scene
    body.draw_axes()
    draw_dimensions(body, settings.rows("dimensions"))
    scene.add(body.outline)
    loads = [_draw_load(body, row) for row in settings.rows("loads")]
    mark_points(body, settings.rows("points"), INK)
    for part, row in zip(parts, rows, strict=True):
        if row.has("text"):
            scene.label((0, scene.bounds().bottom + 14), plain(name_of(part, row)), size=12)
    scene.description = join_sentences(
        [describe(parts, rows), *describe_points(settings.rows("points")), *loads]
    )
    return scene


def _draw_load(body: Body, row: FigureSettings) -> str:
    """Returns it in words."""
    scene, (upright, sense) = body.scene, _SOURCES[row.word("toward")]
    angle = row.measured("angle") if sense and row.has("angle") else None
    source = upright + (sense * math.degrees(angle.value) if angle else 0)
    radius = max(-body.box.top, body.box.bottom) + AXIS_REACH + 16
    tail = polar((0, 0), radius + 16 if sense else _ARROW, source)
    if row.has("plane_only"):
        scene.line(tail, polar((0, 0), -_ARROW, source), stroke=LOAD, width=1.6, dashes=(8, 3))
    else:
        arrow(scene, [tail, (0, 0)], LOAD, width=2, head=11)
    scene.keep_clear(tail, (0, 0))
    if angle:
        reach = [polar((0, 0), each, upright) for each in (radius - 16, radius + 8)]
        centre_line(scene, *reach)
        bow = arc((0, 0), radius, radius, upright, source)
        scene.line(*bow, width=0.8)
        scene.keep_clear(*bow)
        x, y = bow[0]
        is_right = tail[0] < 0  # the side of the vertical that the load leaves free
        scene.label((x + (8 if is_right else -8), y), angle.equation, "start" if is_right else "end")
    label_near(scene, tail, source, row.text("text"), LOAD)
    words = {"load": as_plain(row.text("text")), "angle": direction_in_words(upright + 180, angle, sense)}
    if row.has("plane_only"):
        return _("The plane of {load} is at {angle} counterclockwise from x.", **words)
    return _("The load {load} points {angle} counterclockwise from x.", **words)
