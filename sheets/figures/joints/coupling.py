"""A flange coupling: a section along it, the face of one flange, and the key enlarged."""

import math

from grader.topics.torsion import TORQUE
from sheets.figures.drafting import arrow, centre_line
from sheets.figures.joints.parts import (
    cut,
    height,
    leader,
    scaled,
    size_text,
    spoken,
    thickness,
    width,
)
from sheets.figures.scene import INK, LOAD, METAL, PAPER, Path, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.symbols import usual_symbol
from sheets.text import as_plain, plain, symbol
from sheets.translation import _

BOLT_CIRCLE = 56.0  # its radius
RIM = 72.0
FLANGE = 13.0
SHAFT_END = 112.0
FACE_X = 208.0
MOST_BOLTS_DRAWN = 24


@draws("flange-coupling")
def draw_coupling(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    shaft = scaled(settings, "d", "bolt_circle", BOLT_CIRCLE, 14, 26)
    bolt = scaled(settings, "bolt_diameter", "bolt_circle", BOLT_CIRCLE, 2.5, 6)
    if _has_key(settings):
        key_depth = scaled(settings, "key_height", "d", shaft, 3, 6)
        _draw_keyed_flanges(scene, settings, shaft, key_depth)
        _draw_key(scene, settings)
    else:
        key_depth = 0
        _draw_forged_flanges(scene, shaft)
    _draw_bolts_and_sizes(scene, settings, shaft, bolt)
    _draw_face(scene, settings, shaft, bolt, key_depth)
    return scene


def _has_key(settings: FigureSettings) -> bool:
    has_sides = settings.has("key_width") and settings.has("key_height")
    return has_sides and settings.is_told("key_width", "key_height", "key_length")


def _draw_torques(scene: Scene, shaft: float) -> None:
    """The far side of each ring goes behind the shaft."""
    for side in (-1, 1):
        centre = (side * 98, 0)
        scene.add_behind(Path([arc(centre, 9, shaft + 12, -50 * side, 90 * side)], LOAD, 1.1))
        arrow(scene, arc(centre, 9, shaft + 12, 90 * side, 243 * side), LOAD, width=2, head=11)
        scene.label((centre[0], -shaft - 18), symbol(usual_symbol(TORQUE)), colour=LOAD)


def _draw_forged_flanges(scene: Scene, shaft: float) -> None:
    fillet = arc((FLANGE + 6, -shaft - 6), 6, 6, 180, 270)
    upper = [(0, -RIM), (FLANGE, -RIM), *fillet, (SHAFT_END, -shaft)]
    outline = [*upper, *((x, -y) for x, y in reversed(upper))]
    for side in (-1, 1):
        cut(scene, [(side * x, y) for x, y in outline], 45 * side)


def _draw_keyed_flanges(scene: Scene, settings: FigureSettings, shaft: float, key_depth: float) -> None:
    length, hub = scaled(settings, "key_length", "bolt_circle", 2 * BOLT_CIRCLE, 36, 62), shaft + 15
    end = length + 3
    for side in (-1, 1):
        outline = [(0, shaft), (0, RIM), (FLANGE, RIM), (FLANGE, hub), (end, hub), (end, shaft)]
        for half in (-1, 1):
            cut(scene, [(side * x, half * y) for x, y in outline], 45 * side)
        scene.area(rectangle(side * 1.5, -shaft, side * SHAFT_END, shaft), METAL)
        scene.area(rectangle(side * 3, -shaft - key_depth, side * end, -shaft + key_depth), PAPER)
    scene.extension((end, -shaft - key_depth), (end, -RIM))
    width(scene, 3, end, -RIM - 14, -RIM, size_text(settings, "key_length", "l"))


def _draw_bolts_and_sizes(scene: Scene, settings: FigureSettings, shaft: float, bolt: float) -> None:
    _draw_torques(scene, shaft)
    for y in (-BOLT_CIRCLE, BOLT_CIRCLE):
        scene.area(rectangle(-FLANGE, y - bolt, FLANGE + 10, y + bolt), METAL)
        for x in (-FLANGE - 6, FLANGE):
            scene.area(rectangle(x, y - bolt - 3, x + 6, y + bolt + 3), METAL)
        centre_line(scene, (-FLANGE - 10, y), (FLANGE + 14, y))
    centre_line(scene, (-116, 0), (116, 0))
    thickness(scene, -shaft, shaft, (-77, shaft + 35), size_text(settings, "d"))
    leader(
        scene,
        (FLANGE + 8, BOLT_CIRCLE + bolt),
        (FLANGE + 22, RIM + 18),
        size_text(settings, "bolt_diameter", "d_b"),
    )


def _draw_face(scene: Scene, settings: FigureSettings, shaft: float, bolt: float, key_depth: float) -> None:
    centre, half_key = (FACE_X, 0.0), scaled(settings, "key_width", "d", shaft, 3, shaft / 2)
    scene.area(circle(centre, RIM), METAL)
    cut(scene, circle(centre, shaft), gap=4)
    if key_depth:
        key = rectangle(FACE_X - half_key, -shaft - key_depth, FACE_X + half_key, -shaft + key_depth)
        scene.area(key, PAPER)
    centre_line(scene, *circle(centre, BOLT_CIRCLE))
    count = round(min(max(settings.number("bolts"), 1), MOST_BOLTS_DRAWN))
    for index in range(count):
        angle = math.tau * index / count
        at = (FACE_X + BOLT_CIRCLE * math.sin(angle), -BOLT_CIRCLE * math.cos(angle))
        scene.area(circle(at, bolt), PAPER)
    leader(scene, (FACE_X, -BOLT_CIRCLE - bolt), (FACE_X + 16, -RIM - 14), size_text(settings, "bolts"))
    left, right = FACE_X - BOLT_CIRCLE, FACE_X + BOLT_CIRCLE
    width(scene, left, right, RIM + 24, 0, size_text(settings, "bolt_circle"))


def _draw_key(scene: Scene, settings: FigureSettings) -> None:
    x, y, half_width = 84.0, RIM + 84, 20.0
    depth = scaled(settings, "key_height", "key_width", half_width, 8, 20)
    # The shaft's surface passes through the middle of the key's sides.
    surface = [(x + u, y + (u**2 - half_width**2) / 260) for u in range(-52, 53, 4)]
    cut(scene, [*surface, (x + 52, y - 30), (x - 52, y - 30)], -45)
    cut(scene, [*surface, (x + 52, y + 32), (x - 52, y + 32)], gap=4)
    scene.area(rectangle(x - half_width, y - depth, x + half_width, y + depth), PAPER)
    width(scene, x - half_width, x + half_width, y + 52, y + depth, size_text(settings, "key_width"))
    height(scene, y - depth, y + depth, x + 68, x + half_width, size_text(settings, "key_height"))
    for name, tip, row in (
        (_("Hub"), (x - 42, y - 20), y - 20),
        (_("Parallel key"), (x - 8, y - 2), y - 2),
        (_("Shaft"), (x - 40, y + 22), y + 22),
    ):
        scene.line((x - 66, row), tip, width=0.6)
        scene.area(circle(tip, 1.6), INK, stroke=None)
        scene.label((x - 70, row + 4), plain(name), "end")


def _describe(settings: FigureSettings) -> str:
    bolt_diameter = as_plain(size_text(settings, "bolt_diameter", "d_b"))
    if not _has_key(settings):
        return _(
            "Two shafts of diameter {d} end in flanges, and carry the torque T. Bolts ({bolts}) of diameter "
            "{bolt_diameter} pass through both flanges, evenly spaced on a circle of diameter {bolt_circle}.",
            bolt_diameter=bolt_diameter,
            **spoken(settings, "d", "bolts", "bolt_circle"),
        )
    return _(
        "Two shafts of diameter {d} are joined by two flanges, and carry the torque T. Each flange is held "
        "on its shaft by one key of width {key_width}, height {key_height} and length {key_length}, sunk "
        "half in the shaft and half in the hub. Bolts ({bolts}) of diameter {bolt_diameter} pass through "
        "both flanges, evenly spaced on a circle of diameter {bolt_circle}.",
        key_length=as_plain(size_text(settings, "key_length", "l")),
        bolt_diameter=bolt_diameter,
        **spoken(settings, "d", "key_width", "key_height", "bolts", "bolt_circle"),
    )
