"""A section with its dimensions, for a statement, and with its principal axes, for a solution."""

import math

from grader.mechanics.plane_figures import principal_angle
from sheets.figures.drafting import arrow, centre_line
from sheets.figures.labels import label_near
from sheets.figures.plane_sections.body import Body, parts_in
from sheets.figures.plane_sections.description import describe, name_of
from sheets.figures.plane_sections.dimension_lines import draw_dimensions
from sheets.figures.plane_sections.points import describe_points, mark_points
from sheets.figures.scene import INK, LOAD, PLOT, Scene, arc, circle
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings, draws
from sheets.text import plain, symbol
from sheets.translation import _, format_number, join_sentences

_SIZES = (250, 220, 190, 160, 130)  # of the body: the largest that leaves room for its dimensions
_WIDEST = 450


@draws("plane-section")
def draw_section(settings: FigureSettings) -> Scene:
    parts, rows = parts_in(settings), settings.rows("parts")
    for size in _SIZES:
        body = Body(parts, size)
        scene = body.scene
        body.draw_axes()
        body.draw_centre_lines()
        for axis, key in enumerate(("middle_x", "middle_y")):
            if settings.has(key):
                level = body.on_page((settings.number(key),) * 2)[axis]
                body.centre_line(axis, level, body.box[1 - axis] - 12, body.box[3 - axis] + 12)
        draw_dimensions(body, settings.rows("dimensions"))
        scene.add(body.outline)
        mark_points(body, settings.rows("points"))
        body.number_parts()
        if (box := scene.bounds()).right - box.left <= _WIDEST:
            break
    for index, (part, row) in enumerate(zip(parts, rows, strict=True)):
        text = f"{index + 1} – " * (len(parts) > 1) + name_of(part, row)
        scene.label((box.left + 4, box.bottom + 16 + 16 * index), plain(text), "start", size=12)
    scene.description = join_sentences([describe(parts, rows), *describe_points(settings.rows("points"))])
    return scene


@draws("principal-axes")
def draw_principal_axes(settings: FigureSettings) -> Scene:
    body = Body(parts_in(settings), _SIZES[1])
    scene, box = body.scene, body.box
    centre = body.on_page((settings.number("x_C"), settings.number("y_C")))
    about_x, about_y, product = map(settings.number, ("I_x", "I_y", "I_xy"))
    turn = principal_angle(about_x, about_y, product)
    is_greatest = (about_x - about_y) * math.cos(2 * turn) >= 2 * product * math.sin(2 * turn)
    angle, keys = round(math.degrees(turn), 6) + 0.0, ("I_max", "I_min")[:: 1 if is_greatest else -1]
    scene.add(body.outline)
    body.draw_axes()

    def reach(direction: float) -> float:
        dx, dy = polar((0, 0), 1, direction)
        return max((x - centre[0]) * dx + (y - centre[1]) * dy for each in body.outlines for x, y in each)

    for key, direction in zip(keys, (angle, angle + 90), strict=True):
        ends = [
            polar(centre, -reach(direction + 180) - 10, direction),
            polar(centre, reach(direction) + 50, direction),
        ]
        arrow(scene, ends, PLOT, 1.3, 9)
        scene.keep_clear(*ends)
        label_near(scene, ends[1], direction, settings.measured(key).symbol, PLOT)
    if angle:
        radius = reach(angle) + 24
        level = [(box.left - 8, centre[1]), (max(box.right, centre[0] + radius) + 8, centre[1])]
        centre_line(scene, *level)
        scene.keep_clear(*level)
        scene.line(*arc(centre, radius, radius, 0, angle), stroke=PLOT, width=0.8)
        text = plain(format_number(angle, 3) + "°")
        label_near(scene, polar(centre, radius + 12, angle / 2), angle / 2, text, PLOT)
    for part in body.parts:
        x, y = body.on_page(part.centroid)
        scene.area(circle((x, y), 1.8), INK, stroke=None)
        scene.keep_clear((x - 3, y - 3), (x + 3, y + 3))
    scene.area(circle(centre, 3.2), LOAD, stroke=None)
    label_near(scene, centre, angle + 135, symbol("C"), LOAD)
    body.number_parts()
    summary = _(
        "The centroid is at {x}, {y}. The axis of {moment} is turned {angle}° from x.",
        x=("−" if settings.number("x_C") < 0 else "") + settings.distance("x_C"),
        y=("−" if settings.number("y_C") < 0 else "") + settings.distance("y_C"),
        moment=settings.in_words(keys[0]),
        angle=format_number(angle, 3),
    )
    scene.description = join_sentences([describe(body.parts, settings.rows("parts")), summary])
    return scene
