"""Thin-walled sections, closed and open. Walls are drawn thicker than to scale, so that they can be seen."""

import math

from sheets.figures.drafting import arrow
from sheets.figures.scene import INK, METAL, PLOT, Path, Point, Scene, arc, circle, rectangle
from sheets.figures.sections.dimensions import (
    fitted,
    height_dimension,
    level_thickness,
    polar,
    share,
    upright_thickness,
    width_dimension,
)
from sheets.figures.sections.twisting import add_cantilever
from sheets.figures.settings import FigureSettings, Measured, draws
from sheets.text import as_plain, plain
from sheets.translation import _, join_sentences

HALF_SIZE = 56.0
MIDLINE = (5.0, 2.0, 1.0, 2.0)


def _thickness(t: Measured, *sizes: Measured) -> float:
    return min(14, 3 + 2 * HALF_SIZE * min(share(t, size) for size in sizes))


@draws("closed-section")
def draw_closed_section(settings: FigureSettings) -> Scene:
    is_trapezoid = settings.has("bottom_width")
    top, height = settings.measured("width"), settings.measured("height")
    bottom = settings.measured("bottom_width") if is_trapezoid else top
    walls = [
        settings.measured(key if settings.has(key) else "t_top") for key in ("t_top", "t_sides", "t_bottom")
    ]
    t_top, t_sides, t_bottom = (_thickness(t, top, bottom, height) for t in walls)
    x_top, x_bottom, y = fitted(top, bottom, height, size=HALF_SIZE - 4, least=22)
    y = max(y, 30)
    slope = (x_bottom - x_top) / (2 * y)
    slant = math.hypot(1, slope)

    def outline(outward: float) -> list[Point]:
        """Clockwise from the top left, so many thicknesses out from the midline."""
        upper, lower = -y - outward * t_top, y + outward * t_bottom
        first, second = (x_top + slope * (level + y) + outward * t_sides * slant for level in (upper, lower))
        return [(-first, upper), (first, upper), (second, lower), (-second, lower)]

    outer, midline, inner = outline(0.5), outline(0), outline(-0.5)
    scene = Scene(description=_describe_closed(settings, walls[2]))
    scene.add(Path([outer, inner], INK, 1.1, METAL))
    scene.line(*midline, midline[0], width=0.5, dashes=MIDLINE)

    corners = outer if settings.word("measured_on") == "outside" else midline
    reach = max(x for x, _y in outer)
    width_dimension(scene, corners[3][0], corners[2][0], corners[2][1], y + 24, bottom)
    if is_trapezoid:
        width_dimension(scene, corners[0][0], corners[1][0], corners[0][1], -y - 24, top)
    height_dimension(scene, corners[1], corners[2], reach + 14, height)
    level_thickness(scene, outer[0], t_top, -reach - 13, walls[0])
    level_thickness(scene, (outer[3][0], inner[3][1]), t_bottom, -reach - 13, walls[2])
    x, dx, dy = -(x_top + x_bottom) / 2, t_sides / slant / 2, t_sides * slope / slant / 2
    upright_thickness(scene, (x - dx, -dy), (x + dx, dy), -reach - 13, walls[1])
    if settings.has("flow"):
        _draw_flow(scene, midline, settings.measured("flow"))
    add_cantilever(scene, settings)
    return scene


def _draw_flow(scene: Scene, midline: list[Point], flow: Measured) -> None:
    for start, end in zip([*midline[1:], midline[0]], midline, strict=True):
        for shares in ((0.1, 0.42), (0.58, 0.9)):
            points = [
                (start[0] + (end[0] - start[0]) * s, start[1] + (end[1] - start[1]) * s) for s in shares
            ]
            arrow(scene, points, PLOT, width=1.8, head=9)
    scene.label((0, scene.bounds().top - 4), flow.equation, colour=PLOT)


def _describe_closed(settings: FigureSettings, t_bottom: Measured) -> str:
    if settings.has("bottom_width"):
        shape = _(
            "The section is a thin-walled symmetric trapezoid: top {width}, bottom {bottom_width}, height {height}.",
            **settings.spoken("width", "bottom_width", "height"),
        )
    else:
        shape = _(
            "The section is a thin-walled box of width {width} and height {height}.",
            **settings.spoken("width", "height"),
        )
    is_outside = settings.word("measured_on") == "outside"
    sentences = [
        shape,
        _("These are outside sizes.") if is_outside else _("These are the sizes of the walls' midline."),
        _(
            "The walls' thicknesses: top {t_top}, both sides {t_sides}, bottom {t_bottom}.",
            t_bottom=as_plain(t_bottom.equation),
            **settings.spoken("t_top", "t_sides"),
        ),
    ]
    if settings.has("flow"):
        sentences.append(_("The shear flow {flow} runs round the midline.", **settings.spoken("flow")))
    return join_sentences(sentences)


@draws("open-section")
def draw_open_section(settings: FigureSettings) -> Scene:
    shape, width, height = settings.word("shape"), settings.measured("width"), settings.measured("height")
    flange, web = settings.measured("t_flange"), settings.measured("t_web")
    t_flange, t_web = _thickness(flange, width, height), _thickness(web, width, height)
    x, y = fitted(width, height, size=HALF_SIZE, least=16)
    y = max(y, 34)
    has_top, has_bottom = shape != "angle", shape != "tee"
    web_left = -t_web / 2 if shape in ("I", "tee") else -x
    web_right = web_left + t_web

    scene = Scene(description=_describe_open(settings))
    scene.area(rectangle(web_left, -y, web_right, y), METAL, width=1.1)
    levels = [level for level, has in ((-y, has_top), (y - t_flange, has_bottom)) if has]
    for level in levels:
        scene.area(rectangle(-x, level, x, level + t_flange), METAL, width=1.1)
    level_thickness(scene, (-x, levels[0]), t_flange, -x - 13, flange)
    upright_thickness(scene, (web_left, 0), (web_right, 0), -x - 13, web)
    side = 1 if has_bottom else -1
    width_dimension(scene, -x, x, side * y, side * (y + 18), width)
    corners = (x if has_top else web_right, -y), (x if has_bottom else web_right, y)
    height_dimension(scene, *corners, x + 16, height)
    add_cantilever(scene, settings)
    return scene


def _describe_open(settings: FigureSettings) -> str:
    shapes = {
        "I": _("The section is an I: a web between the middles of two equal flanges."),
        "channel": _("The section is a channel: a web between the edges of two equal flanges."),
        "tee": _("The section is a T: a web under the middle of one flange."),
        "angle": _("The section is an L: a web that stands on the edge of one flange."),
    }
    sizes = _(
        "The overall height is {height}. A flange has the width {width} and the thickness {t_flange}. "
        "The web has the thickness {t_web}.",
        **settings.spoken("height", "width", "t_flange", "t_web"),
    )
    return f"{shapes[settings.word('shape')]} {sizes}"


@draws("slit-tube")
def draw_slit_tube(settings: FigureSettings) -> Scene:
    radius, t = settings.measured("radius"), settings.measured("t")
    mean = 44.0
    half = min(7, 1.5 + mean * share(t, radius) / 2)
    scene = Scene(
        description=_(
            "Two thin round tubes have the midline radius {radius} and the thickness {t}. "
            "One has a narrow slit along its whole length, and the other is closed.",
            **settings.spoken("radius", "t"),
        )
    )
    for x, gap, name in ((0.0, 4, _("Slit tube")), (2 * mean + 36, 0, _("Closed tube"))):
        outer, midline, inner = (arc((x, 0), r, r, gap, 360 - gap) for r in (mean + half, mean, mean - half))
        scene.add(Path([outer + inner[::-1]] if gap else [outer, inner], INK, 1.1, METAL))
        scene.line(*midline, width=0.5, dashes=MIDLINE)
        scene.area(circle((x, 0), 1.3), INK)
        arrow(scene, [(x, 0), polar((x, 0), mean, 50)], width=0.6)
        scene.label((x - 6, 2), radius.symbol, "end")
        scene.label((x, 19), radius.under_symbol)
        for side in (-1, 1):
            face = -mean + side * half
            arrow(scene, [(x, face + 13 * side), (x, face)], width=0.6, head=6)
        scene.label((x, -mean - half - 18), t.equation)
        scene.label((x, mean + half + 17), plain(name))
    add_cantilever(scene, settings)
    return scene
