"""A pulley held by two rods, seen along its shaft."""

import math

from sheets.figures.drafting import arrow, centre_line, dimension_chain, hatch
from sheets.figures.scene import LOAD, METAL, PAPER, Scene, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.shafts.loads import turns_counterclockwise
from sheets.figures.springs.parts import cut_wire, listed, stated
from sheets.translation import _, join_sentences

RADIUS = 42.0
ROD_LENGTH = 150.0
CUT_LENGTH = 50.0


@draws("pulley-with-rods")
def draw_pulley_with_rods(settings: FigureSettings) -> Scene:
    # Turning counterclockwise, the top of the rim moves left, and stretches a rod that runs to the right.
    upper = 1 if turns_counterclockwise(settings.number("torque"), settings.variant.signs) else -1
    scene = Scene(description=_describe(settings, upper))
    scene.area(circle((0, 0), RADIUS), METAL)
    cut_wire(scene, (0, 0), 12)
    for ends in (((-RADIUS - 6, 0), (RADIUS + 6, 0)), ((0, -RADIUS - 6), (0, RADIUS + 6))):
        centre_line(scene, *ends)
    for side, y in ((upper, -RADIUS), (-upper, RADIUS)):
        (_draw_cut_rod if settings.has("force") else _draw_rod)(scene, settings, side, y)
        scene.area(circle((0, y), 4), PAPER)

    x, y = -upper * RADIUS * math.cos(0.6), -RADIUS * math.sin(0.6)
    arrow(scene, [(0, 0), (x, y)], width=0.6)
    scene.line((x, y), (x * 1.4, y * 1.4), (x * 1.4 - upper * 8, y * 1.4), width=0.6)
    radius = settings.equation("radius")
    scene.label((x * 1.4 - upper * 11, y * 1.4 + 4), radius, "end" if upper > 0 else "start")
    return scene


def _draw_rod(scene: Scene, settings: FigureSettings, side: int, y: float) -> None:
    end = side * ROD_LENGTH
    scene.area(rectangle(0, y - 2, end, y + 2), METAL, width=0.9)
    hatch(scene, [rectangle(end, y - 14, end + side * 10, y + 14)])
    scene.line((end, y - 14), (end, y + 14), width=1.8)
    if y > 0:
        for x in (0, end):
            scene.extension((x, y + 6), (x, y + 30))
        dimension_chain(scene, sorted((0, end)), [settings.equation("length")], y + 30)
    else:
        for line, size in enumerate(stated(settings, "d", "area")):
            scene.label((end * 0.56, y - 10 - 17 * line), size)


def _draw_cut_rod(scene: Scene, settings: FigureSettings, side: int, y: float) -> None:
    scene.area(rectangle(0, y - 2, side * CUT_LENGTH, y + 2), METAL, width=0.9)
    tip = side * (CUT_LENGTH + 44)
    arrow(scene, [(side * CUT_LENGTH, y), (tip, y)], LOAD, width=2.1, head=13)
    force = settings.equation("force")
    scene.label((tip + side * 6, y + 4), force, "start" if side > 0 else "end", LOAD)


def _describe(settings: FigureSettings, upper: int) -> str:
    sentences = [
        _(
            "A pulley, {radius}, seen from the right end of the shaft. Two rods are tangent to it.",
            radius=settings.in_words("radius"),
        ),
        _("One runs from its top to a wall on the right, the other from its bottom to a wall on the left.")
        if upper > 0
        else _(
            "One runs from its top to a wall on the left, the other from its bottom to a wall on the right."
        ),
        _("Each rod: {measures}.", measures=listed(stated(settings, "length", "d", "area", "force"))),
    ]
    return join_sentences(sentences)
