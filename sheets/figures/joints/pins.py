"""Parts that one pin holds together: a clevis, a crank on its shaft, and plates in single or double shear."""

import math

from sheets.figures.drafting import arrow, centre_line, hatch
from sheets.figures.joints.parts import (
    HIDDEN,
    cut,
    force,
    height,
    scaled,
    size_text,
    spoken,
    thickness,
    width,
)
from sheets.figures.scene import LOAD, METAL, PAPER, Point, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, plain
from sheets.translation import _, join_sentences

PIN = 11.0  # the radius of a clevis's pin
WALL_X = -125.0
FORK_X = 78.0
ROD_END = 195.0
SECTION_Y = 135.0
EYE = 30.0  # the outer radius of a second rod's eye
EYE_ROD_END = -112.0
JOINT_PITCH = 138.0
PLATE = 11.0
SHAFT = 36.0  # the radius of a crank's shaft


@draws("clevis")
def draw_clevis(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe_clevis(settings))
    rod = scaled(settings, "rod", "pin", PIN, 6, 17)
    gusset = scaled(settings, "gusset", "pin", PIN, 4, 17)
    cheek = scaled(settings, "cheek", "pin", 2 * PIN, 7, 22)
    pull = settings.equation("force")
    has_eye = settings.has("second_rod")
    reach = EYE if has_eye else 36.0

    (_draw_second_rod if has_eye else _draw_gusset)(scene, settings, gusset)
    scene.area(rectangle(FORK_X, -rod, ROD_END, rod), METAL)
    scene.area([*arc((0, 0), 26, 26, 90, 270), (FORK_X, 26), (FORK_X, -26)], METAL)
    hidden = math.degrees(math.asin(26 / reach))
    scene.line(*arc((0, 0), reach, reach, -hidden, hidden), width=0.6, dashes=HIDDEN)
    scene.area(circle((0, 0), PIN), PAPER)
    centre_line(scene, (0, -PIN - 6), (0, PIN + 6))
    thickness(scene, -rod, rod, (140, -rod - 18), size_text(settings, "rod"))

    y, inner, outer = SECTION_Y, gusset + 1.5, gusset + 1.5 + cheek
    half: list[Point] = [(52, inner), (-26, inner), (-26, outer), (FORK_X, outer), (FORK_X, min(rod, outer))]
    half.append((ROD_END, min(rod, outer)))
    cut(scene, [(x, y - v) for x, v in half] + [(x, y + v) for x, v in reversed(half)], -45)
    scene.area(rectangle(-PIN, y - outer - 7, PIN, y + outer + 7), METAL)
    centre_line(scene, (0, y - outer - 11), (0, y + outer + 11))
    width(scene, -PIN, PIN, y - outer - 24, y - outer - 7, size_text(settings, "pin"))
    thickness(scene, y + inner, y + outer, (44, y + outer + 18), size_text(settings, "cheek"))

    for level in (0.0, y):
        centre_line(scene, (EYE_ROD_END if has_eye else -42, level), (ROD_END, level))
        force(scene, (ROD_END, level), (ROD_END + 58, level), pull, (ROD_END + 8, level - 10), "start")
    return scene


def _draw_gusset(scene: Scene, settings: FigureSettings, half: float) -> None:
    y = SECTION_Y
    scene.area([(WALL_X, -48), *arc((0, 0), 36, 36, 84, -84), (WALL_X, 48)], PAPER)
    cut(scene, rectangle(WALL_X, y - half, 36, y + half))
    thickness(scene, y - half, y + half, (-74, y + half + 20), size_text(settings, "gusset"))
    for level, reach in ((0.0, 56), (y, 34)):
        hatch(scene, [rectangle(WALL_X - 11, level - reach, WALL_X, level + reach)])
        scene.line((WALL_X, level - reach), (WALL_X, level + reach), width=1.8)


def _draw_second_rod(scene: Scene, settings: FigureSettings, half: float) -> None:
    """`half` is half the thickness of its eye."""
    rod, y = scaled(settings, "second_rod", "pin", PIN, 6, 19), SECTION_Y
    neck = 180 - math.degrees(math.asin(rod / EYE))
    scene.area([(EYE_ROD_END, -rod), *arc((0, 0), EYE, EYE, neck, -neck), (EYE_ROD_END, rod)], PAPER)
    thickness(scene, -rod, rod, (-76, -rod - 18), size_text(settings, "second_rod"))
    side: list[Point] = [(EYE_ROD_END, rod), (-76, rod), (-56, half), (EYE, half)]
    cut(scene, [(x, y - v) for x, v in side] + [(x, y + v) for x, v in reversed(side)])
    thickness(scene, y - half, y + half, (-44, y + 46), size_text(settings, "gusset"))
    for level in (0.0, y):
        tip, at = (EYE_ROD_END - 36, level), (EYE_ROD_END - 20, level - 10)
        force(scene, (EYE_ROD_END, level), tip, settings.measured("force").symbol, at)


def _describe_clevis(settings: FigureSettings) -> str:
    if settings.has("second_rod"):
        return _(
            "Two round rods in line are pulled apart by {force}. One, of diameter {rod}, ends in a fork with "
            "two cheeks, each of thickness {cheek}. The other, of diameter {second_rod}, ends in an eye of "
            "thickness {gusset}, which lies between them. One pin of diameter {pin} passes through all three.",
            **spoken(settings, "rod", "second_rod", "force", "cheek", "gusset", "pin"),
        )
    return _(
        "A round rod of diameter {rod} is pulled along its axis by {force}. It ends in a fork with two "
        "cheeks, each of thickness {cheek}. Between them lies a fixed gusset of thickness {gusset}. One pin "
        "of diameter {pin} passes through both cheeks and the gusset.",
        **spoken(settings, "rod", "force", "cheek", "gusset", "pin"),
    )


@draws("sheared-pins")
def draw_sheared_pins(settings: FigureSettings) -> Scene:
    # A pin whose steps were dropped has only stand-ins for its size and its planes.
    pins = [pin for pin in settings.rows("pins") if pin.is_told("d")] or settings.rows("pins")
    scene = Scene(description=join_sentences(map(_describe_pin, pins)))
    widest = max(abs(pin.number("d")) for pin in pins) or 1
    for index, pin in enumerate(pins):
        _draw_joint(scene, pin, index * JOINT_PITCH, max(PIN * abs(pin.number("d")) / widest, 4))
    return scene


def _is_double(pin: FigureSettings) -> bool:
    return pin.number("planes") > 1.5


def _draw_joint(scene: Scene, pin: FigureSettings, x: float, radius: float) -> None:
    """The plates are pulled to the left and to the right in turn."""
    sides = (-1, 1, -1) if _is_double(pin) else (-1, 1)
    half = PLATE * len(sides) / 2
    for layer, side in enumerate(sides):
        top = layer * PLATE - half
        cut(scene, rectangle(x - 22 * side, top, x + 38 * side, top + PLATE), 45 * side, 4)
        middle = top + PLATE / 2
        arrow(scene, [(x + 38 * side, middle), (x + 58 * side, middle)], LOAD, width=1.6, head=9)
    scene.area(rectangle(x - radius, -half - 6, x + radius, half + 6), METAL)
    centre_line(scene, (x, -half - 10), (x, half + 10))
    scene.label((x, -38), pin.text("name"))
    scene.label((x, 46), size_text(pin, "d"))
    scene.label((x, 64), plain(_("double shear") if _is_double(pin) else _("single shear")))


def _describe_pin(pin: FigureSettings) -> str:
    told = {"name": as_plain(pin.text("name")), **spoken(pin, "d")}
    if _is_double(pin):
        return _("The pin {name}, of diameter {d}, joins one plate to two: it is in double shear.", **told)
    return _("The pin {name}, of diameter {d}, joins two plates: it is in single shear.", **told)


@draws("pinned-crank")
def draw_crank(settings: FigureSettings) -> Scene:
    scene = Scene()
    hub = SHAFT + scaled(settings, "hub", "shaft", 2 * SHAFT, 10, 30)
    pin = scaled(settings, "pin", "shaft", SHAFT, 3, 14)
    arm = scaled(settings, "arm", "shaft", SHAFT / 2, 150, 220)

    scene.area([(0, -26), *arc((arm, 0), 13, 13, 90, -90), (0, 26)], METAL)
    scene.area(circle((arm, 0), 4), PAPER)
    cut(scene, circle((0, 0), hub))
    cut(scene, circle((0, 0), SHAFT), -45, 4)
    scene.area(rectangle(-pin, -hub - 5, pin, hub + 5), METAL)
    centre_line(scene, (-hub - 6, 0), (arm + 18, 0))
    centre_line(scene, (0, -hub - 9), (0, hub + 9))

    width(scene, -pin, pin, -hub - 22, -hub - 5, size_text(settings, "pin"))
    height(scene, -SHAFT, SHAFT, -hub - 14, -pin, size_text(settings, "shaft"))
    height(scene, -hub, -SHAFT, -hub - 28, -pin, size_text(settings, "hub"))
    width(scene, 0, arm, hub + 30, hub + 9, size_text(settings, "arm"))
    centre_line(scene, (arm, 0), (arm, hub + 9))
    force(scene, (arm, -62), (arm, -4), settings.equation("force"), (arm, -69))
    scene.description = _(
        "A crank sits on a shaft of diameter {shaft}. Its hub has a wall of thickness {hub}. A pin of "
        "diameter {pin} runs along a diameter, through the shaft and through the hub on both sides. The "
        "force {force} acts square to the crank, at {arm} from the axis of the shaft.",
        **spoken(settings, "shaft", "hub", "pin", "force", "arm"),
    )
    return scene
