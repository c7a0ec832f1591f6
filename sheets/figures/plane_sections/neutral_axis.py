"""A section's neutral axis with the stress diagram across it, and its core."""

import math
from dataclasses import replace

from grader.mechanics.cores import convex_hull, core_of
from grader.mechanics.plane_figures import Polygon, extent_of
from sheets.figures.drafting import centre_line, hatch
from sheets.figures.plane_sections.body import Body, parts_in
from sheets.figures.plane_sections.points import describe_points, mark_points
from sheets.figures.scene import FAINT, INK, LOAD, PLOT, TINT, Label, Point, Scene, circle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, plain
from sheets.translation import _, format_number, join_sentences

_ORDINATE = 46  # the largest
_GAP = 30  # between the section and the diagram
_NEAR = 90  # a neutral axis that is farther than this from the material is not drawn
_DASHES = (3.0, 3.0)


@draws("neutral-axis")
def draw_neutral_axis(settings: FigureSettings) -> Scene:
    body, (x, y), hull = _section(settings, 170)
    scene, (slope_x, slope_y) = body.scene, map(settings.number, ("slope_x", "slope_y"))
    slope = math.hypot(slope_x, slope_y)
    across = (slope_x / slope, slope_y / slope)
    # The diagram stands to the right of the section, or under it if the axis is steep.
    along = max(((across[1], -across[0]), (-across[1], across[0])), key=lambda each: each[0] - each[1] / 2)

    def at(u: float, v: float) -> Point:
        """From the centroid, in the page's units: u along the neutral axis, and v toward tension."""
        left, top = body.on_page((x, y))
        return left + u * along[0] + v * across[0], top - u * along[1] - v * across[1]

    turned = [
        ((a * along[0] + b * along[1]) * body.scale, (a * across[0] + b * across[1]) * body.scale)
        for a, b in hull
    ]
    ends = [
        pick(turned, key=lambda each: (round(each[1], 6), each[0] * sign))
        for pick, sign in ((min, -1), (max, 1))
    ]
    zero = -_or_zero(settings, "sigma_C") / slope * body.scale
    first, last = extent_of(turned, 0)
    ordinates = [(v - zero) / max(abs(end[1] - zero) for end in ends) * _ORDINATE for _u, v in ends]
    base = last + _GAP - min(0, *ordinates)
    tips = [at(base + ordinate, v) for ordinate, (_u, v) in zip(ordinates, ends, strict=True)]
    feet = [at(base, v) for _u, v in ends]
    outline = [*feet, *tips[::-1]]
    scene.area(outline, TINT, PLOT, 1.4)
    hatch(scene, [outline], math.degrees(math.atan2(along[1], along[0])), colour=PLOT)
    scene.keep_clear(*outline, outline[0])
    for end, foot in zip(ends, feet, strict=True):
        scene.line(at(*end), foot, stroke=FAINT, width=0.6, dashes=_DASHES)
    if ends[0][1] - _NEAR < zero < ends[1][1] + _NEAR:
        axis = [at(first - 22, zero), at(base + _ORDINATE, zero)]
        scene.line(*axis, stroke=LOAD, width=1.6)
        scene.keep_clear(*axis)
    mark_points(body, settings.rows("points"), INK)
    stresses = [settings.measured(key) for key in ("sigma_min", "sigma_max")]
    for stress, tip, foot, side in zip(stresses, tips, feet, (-1, 1), strict=True):
        text = plain(("−" if stress.value < 0 else "+") + stress.amount)
        middle = ((tip[0] + foot[0]) / 2, (tip[1] + foot[1]) / 2)
        scene.place(
            Label(
                (middle[0] + side * reach * across[0], middle[1] + 4 - side * reach * across[1]),
                text,
                colour=PLOT,
            )
            for reach in range(10, 120, 4)
        )
    summary = _(
        "The neutral axis is at {angle}° counterclockwise from x. The stress runs from {least} to {greatest}.",
        angle=format_number(round(math.degrees(math.atan2(along[1], along[0])), 6) % 180, 3),
        least=as_plain(stresses[0].signed),
        greatest=as_plain(stresses[1].signed),
    )
    scene.description = join_sentences([summary, *describe_points(settings.rows("points"))])
    return scene


@draws("section-core")
def draw_core(settings: FigureSettings) -> Scene:
    body, (x, y), hull = _section(settings, 230)
    area, about_x, about_y = map(settings.number, ("A", "I_x", "I_y"))
    core = core_of(hull, area, about_x, about_y, _or_zero(settings, "I_xy"))
    around, within = ([body.on_page((x + a, y + b)) for a, b in each] for each in (hull, core))
    scene = body.scene
    scene.line(*around, around[0], stroke=PLOT, width=0.7, dashes=_DASHES)
    scene.area(within, TINT, PLOT, 1.6)
    scene.keep_clear(*within, within[0])
    scene.area(circle(body.on_page((x, y)), 2), INK, stroke=None)
    mark_points(body, settings.rows("points"), PLOT)
    scene.description = join_sentences(
        [_("The core of the section."), *describe_points(settings.rows("points"))]
    )
    return scene


def _section(settings: FigureSettings, size: float) -> tuple[Body, Point, Polygon]:
    """The problem's section with its centroidal axes, its centroid, and its hull measured from there."""
    drawn = [
        each for each in settings.variant.layout.figures if each.kind in ("plane-section", "loaded-section")
    ]
    body = Body(parts_in(replace(settings, bound=drawn[0].settings)), size)
    x, y = _or_zero(settings, "x_C"), _or_zero(settings, "y_C")
    (left, top), box = body.on_page((x, y)), body.box
    for ends in (
        ((box.left - 10, top), (box.right + 10, top)),
        ((left, box.top - 10), (left, box.bottom + 10)),
    ):
        centre_line(body.scene, *ends)
    body.scene.add(body.outline)
    # Rounded, or a corner that two edges reach a hair apart would give the hull a side in any direction.
    corners = ((round(a, 2), round(b, 2)) for line in body.outline.lines for a, b in line)
    return body, (x, y), convex_hull((a / body.scale - x, -b / body.scale - y) for a, b in corners)


def _or_zero(settings: FigureSettings, key: str) -> float:
    return settings.number(key) if settings.has(key) else 0.0
