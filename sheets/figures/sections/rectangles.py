"""A solid rectangle: its sides, its stresses and its table of coefficients."""

import math

from grader.mechanics.rectangles import TABLE
from sheets.figures.drafting import arrow, hatch
from sheets.figures.scene import LOAD, METAL, PLOT, TINT, Point, Scene, arc, rectangle
from sheets.figures.sections.dimensions import fitted, height_dimension, width_dimension
from sheets.figures.sections.twisting import add_cantilever
from sheets.figures.settings import FigureSettings, draws
from sheets.text import plain, symbol
from sheets.translation import _, format_number, join_sentences

CELL_WIDTH, CELL_HEIGHT = 50.0, 19.0


@draws("rectangle-section")
def draw_rectangle(settings: FigureSettings) -> Scene:
    width, height = settings.measured("width"), settings.measured("height")
    x, y = fitted(width, height, size=50, least=3)
    scene = Scene(
        description=_(
            "The section is a solid rectangle of width {width} and height {height}.",
            **settings.spoken("width", "height"),
        )
    )
    outline = rectangle(-x, -y, x, y)
    scene.area(outline, METAL)
    hatch(scene, [outline], gap=7)
    width_dimension(scene, -x, x, y, y + 16, width)
    height_dimension(scene, (x, -y), (x, y), x + 18, height)
    add_cantilever(scene, settings)
    return scene


@draws("rectangle-stresses")
def draw_rectangle_stresses(settings: FigureSettings) -> Scene:
    long, short = settings.measured("tau_long"), settings.measured("tau_short")
    x, y = fitted(settings.measured("long_side"), settings.measured("short_side"), size=62, least=15)
    across_long, across_short = fitted(long, short, size=28, least=2)
    scene = Scene(
        description=_(
            "The stress runs along the outline. It is zero at the corners, {tau_long} at the middle of a long "
            "side, and {tau_short} at the middle of a short side.",
            **settings.spoken("tau_long", "tau_short"),
        )
    )
    for side in (-1, 1):
        _draw_lobe(scene, (0, side * y), (x, 0), (0, side * across_long))
        _draw_lobe(scene, (side * x, 0), (0, y), (side * across_short, 0))
    scene.area(rectangle(-x, -y, x, y), METAL)
    for side in (-1, 1):
        arrow(scene, [(-side * x / 2, side * (y - 5)), (side * x / 2, side * (y - 5))], PLOT)
        arrow(scene, [(side * (x - 6), side * y * 0.6), (side * (x - 6), -side * y * 0.6)], PLOT)
    if y > 24:
        arrow(scene, arc((0, 0), 12, 12, -50, 220), LOAD, width=1.4)
    scene.label((0, -y - across_long - 7), long.equation, colour=PLOT)
    scene.label((x + across_short + 5, 4), short.equation, "start", PLOT)
    return scene


def _draw_lobe(scene: Scene, middle: Point, half_side: Point, peak: Point) -> None:
    """A sketch of the stress along one side: only its middle and its ends are to scale."""

    def point(along: float, rise: float) -> Point:
        x, y = (middle[i] + along * half_side[i] + rise * (1 - abs(along) ** 2.5) * peak[i] for i in (0, 1))
        return x, y

    scene.area([point(index / 16, 1) for index in range(-16, 17)], TINT, PLOT, 1.0)
    count = max(2, round(math.hypot(*half_side) / 7))
    for index in range(1 - count, count):
        scene.line(point(index / count, 0), point(index / count, 1), stroke=PLOT, width=0.5)


def _three_decimals(value: float) -> str:
    decimal_mark = format_number(0.5)[1]
    return f"{value:.3f}".replace(".", decimal_mark)


@draws("rectangle-table")
def draw_rectangle_table(settings: FigureSettings) -> Scene:
    """In two bands, which keeps it narrow enough for a phone."""
    columns = [
        ("∞" if math.isinf(ratio) else format_number(ratio), *map(_three_decimals, coefficients))
        for ratio, *coefficients in TABLE
    ]
    scene = Scene(
        description=join_sentences(
            _("For a/b = {ratio}: α = {alpha}; β = {beta}; γ = {gamma}.", ratio=r, alpha=a, beta=b, gamma=g)
            for r, a, b, g in columns
        )
    )
    half = len(columns) // 2
    # The bands share a column, so that any two neighbours stand side by side.
    for number, band in enumerate((columns[: half + 1], columns[half:])):
        top, right = number * (4 * CELL_HEIGHT + 8), CELL_WIDTH * (len(band) + 1)
        bottom = top + 4 * CELL_HEIGHT
        scene.area(rectangle(0, top, right, top + CELL_HEIGHT), METAL, stroke=None)
        for y in (top, top + CELL_HEIGHT, bottom):
            scene.line((0, y), (right, y), width=0.7)
        scene.extension((CELL_WIDTH, top), (CELL_WIDTH, bottom))
        for place, column in enumerate([("a/b", "α", "β", "γ"), *band]):
            for row, cell in enumerate(column):
                at = (CELL_WIDTH * (place + 0.5), top + CELL_HEIGHT * row + 14)
                scene.label(at, plain(cell) if place else symbol(cell))
    return scene
