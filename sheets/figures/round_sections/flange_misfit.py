"""Two fixed shafts before they are bolted together, and an end view of their mismatched flanges."""

import math

from sheets.figures.drafting import arrow, centre_line, dimension_chain, draw_number, wall
from sheets.figures.round_sections.rings import scale_for, size_of
from sheets.figures.scene import FAINT, LOAD, METAL, PAPER, Point, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import Text, plain
from sheets.translation import _, join_sentences

LENGTH = 380.0
RADIUS = 20.0
FLANGE_RADIUS = 32.0
FLANGE = 7.0
# Neither shaft is drawn shorter than this share of the whole, so that its labels have room.
LEAST_SHARE = 0.35
VIEW_RADIUS = 40.0
VIEW_Y = 140.0
DRAWN_MISFIT = 28.0  # degrees: the true angle would not show
SIDES = ("left", "right")


@draws("flange-misfit")
def draw_flange_misfit(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    left, right = (size_of(settings, f"{side}_length") for side in SIDES)
    joint = LENGTH * min(max(left / ((left + right) or 1), LEAST_SHARE), 1 - LEAST_SHARE)
    sizes = (size_of(settings, f"{side}_{key}") for side in SIDES for key in ("d", "d_fixed"))
    scale = scale_for(RADIUS, sizes)
    for side, fixed_at in zip(SIDES, (0, LENGTH), strict=True):
        _draw_shaft(scene, settings, side, fixed_at, joint, scale)
    lengths = [settings.equation(f"{side}_length") for side in SIDES]
    dimension_chain(scene, (0, joint, LENGTH), lengths, FLANGE_RADIUS + 26)
    _draw_end_view(scene, (LENGTH / 2 - 60, VIEW_Y), settings.equation("angle"))
    return scene


def _draw_shaft(
    scene: Scene, settings: FigureSettings, side: str, fixed_at: float, joint: float, scale: float
) -> None:
    outward = -1 if side == "left" else 1
    face, back = joint + outward * 1.5, joint + outward * (1.5 + FLANGE)
    is_tapered = settings.has(f"{side}_d_fixed")
    near = size_of(settings, f"{side}_d") * scale
    far = size_of(settings, f"{side}_d_fixed") * scale if is_tapered else near
    bore = min(size_of(settings, f"{side}_bore") * scale, near, far)

    scene.area([(fixed_at, -far), (back, -near), (back, near), (fixed_at, far)], METAL)
    scene.area(rectangle(face, -FLANGE_RADIUS, back, FLANGE_RADIUS), METAL)
    for y in (-bore, bore) if bore else ():
        scene.line((fixed_at, y), (face, y), width=0.8, dashes=(5, 3))
    centre_line(scene, (fixed_at, 0), (joint, 0))
    wall(scene, fixed_at, FLANGE_RADIUS, outward)
    middle = (fixed_at + back) / 2
    draw_number(scene, (middle, 0), SIDES.index(side) + 1, radius=7.5)

    def dimension(key: str, x: float, radius: float, tier: int, toward: int) -> None:
        """Across the shaft, and on up to a label that reads toward the right (+1) or the left (−1)."""
        y = -FLANGE_RADIUS - 12 - 19 * tier
        scene.line((x, 0), (x, y + 4), (x + toward * 5, y + 4), width=0.6)
        for tip in (-radius, radius):
            arrow(scene, [(x, 0), (x, tip)], width=0.6, head=min(6, radius))
        text = settings.equation(f"{side}_{key}")
        scene.label((x + toward * 7, y + 8), text, "start" if toward > 0 else "end")

    # Labels read inward from the wall, the outermost highest, so that no leader crosses one.
    if is_tapered:
        dimension("d_fixed", fixed_at - outward * 4, far, 2 if bore else 1, -outward)
        dimension("d", back + outward * 4, near, 0, outward)
    else:
        dimension("d", fixed_at - outward * 10, near, 1 if bore else 0, -outward)
    if bore:
        dimension("bore", fixed_at - outward * 24, bore, 1 if is_tapered else 0, -outward)


def _draw_end_view(scene: Scene, centre: Point, angle: Text) -> None:
    def at(radius: float, degrees: float) -> Point:
        return arc(centre, radius, radius, degrees, degrees)[0]

    bolt_circle, first, second = 0.72 * VIEW_RADIUS, 90.0, 90 - DRAWN_MISFIT
    scene.area(circle(centre, VIEW_RADIUS), METAL)
    scene.line(*circle(centre, bolt_circle), stroke=FAINT, width=0.5)
    for turn in range(0, 360, 90):
        _draw_hole(scene, at(bolt_circle, first + turn), is_hidden=False)
        _draw_hole(scene, at(bolt_circle, second + turn), is_hidden=True)
    for degrees in (first, second):
        scene.line(centre, at(VIEW_RADIUS + 20, degrees), width=0.6)
    reach, halfway = VIEW_RADIUS + 14, (first + second) / 2
    for degrees in (first, second):
        arrow(scene, arc(centre, reach, reach, halfway, degrees), LOAD, head=6)
    x, y = at(reach, second)
    scene.label((x + 10, y + 4), angle, "start", LOAD)

    x = centre[0] + VIEW_RADIUS + 22
    for number, y in enumerate((centre[1] - 6, centre[1] + 14), 1):
        _draw_hole(scene, (x, y), is_hidden=number == 2)
        scene.label((x + 11, y + 4), plain(_("Holes in flange {number}", number=number)), "start", size=12)


def _draw_hole(scene: Scene, centre: Point, is_hidden: bool) -> None:
    radius = 5.0
    if is_hidden:
        dash = math.tau * radius / 14
        scene.line(*circle(centre, radius), dashes=(dash, dash))
    else:
        scene.area(circle(centre, radius), PAPER)


def _describe(settings: FigureSettings) -> str:
    sentences = [_("Shaft 1, on the left, and shaft 2 are fixed at their far ends and meet at two flanges.")]
    for number, side in enumerate(SIDES, 1):
        stated = {
            key: settings.in_words(f"{side}_{key}")
            for key in ("length", "d", "d_fixed", "bore")
            if settings.has(f"{side}_{key}")
        }
        sentences.append(_("Shaft {number} has the length {length}.", number=number, length=stated["length"]))
        if "d_fixed" in stated:
            sentences.append(
                _(
                    "It tapers from {wide} at the wall to {d} at the flange.",
                    wide=stated["d_fixed"],
                    d=stated["d"],
                )
            )
        else:
            sentences.append(_("Outer diameter: {d}.", d=stated["d"]))
        if "bore" in stated:
            sentences.append(_("Inner diameter: {d}.", d=stated["bore"]))
    angle = settings.in_words("angle")
    return join_sentences(
        [*sentences, _("The bolt holes of the flanges miss each other by {angle}.", angle=angle)]
    )
