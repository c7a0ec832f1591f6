"""Parts that one pin holds together: a clevis, and a crank on its shaft."""

from sheets.figures.drafting import centre_line, hatch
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
from sheets.figures.scene import METAL, PAPER, Point, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.translation import _

PIN = 11.0  # the radius of a clevis's pin
WALL_X = -125.0
FORK_X = 78.0
ROD_END = 195.0
SECTION_Y = 135.0
SHAFT = 36.0  # the radius of a crank's shaft


@draws("clevis")
def draw_clevis(settings: FigureSettings) -> Scene:
    scene = Scene()
    rod = scaled(settings, "rod", "pin", PIN, 6, 17)
    gusset = scaled(settings, "gusset", "pin", PIN, 4, 17)
    cheek = scaled(settings, "cheek", "pin", 2 * PIN, 7, 22)
    pull = settings.equation("force")

    scene.area([(WALL_X, -48), *arc((0, 0), 36, 36, 84, -84), (WALL_X, 48)], PAPER)
    scene.area(rectangle(FORK_X, -rod, ROD_END, rod), METAL)
    scene.area([*arc((0, 0), 26, 26, 90, 270), (FORK_X, 26), (FORK_X, -26)], METAL)
    scene.line(*arc((0, 0), 36, 36, -46, 46), width=0.6, dashes=HIDDEN)
    scene.area(circle((0, 0), PIN), PAPER)
    centre_line(scene, (0, -PIN - 6), (0, PIN + 6))
    thickness(scene, -rod, rod, (140, -rod - 18), size_text(settings, "rod"))

    y, inner, outer = SECTION_Y, gusset + 1.5, gusset + 1.5 + cheek
    cut(scene, rectangle(WALL_X, y - gusset, 36, y + gusset))
    half: list[Point] = [(52, inner), (-26, inner), (-26, outer), (FORK_X, outer), (FORK_X, min(rod, outer))]
    half.append((ROD_END, min(rod, outer)))
    cut(scene, [(x, y - v) for x, v in half] + [(x, y + v) for x, v in reversed(half)], -45)
    scene.area(rectangle(-PIN, y - outer - 7, PIN, y + outer + 7), METAL)
    centre_line(scene, (0, y - outer - 11), (0, y + outer + 11))
    width(scene, -PIN, PIN, y - outer - 24, y - outer - 7, size_text(settings, "pin"))
    thickness(scene, y - gusset, y + gusset, (-74, y + gusset + 20), size_text(settings, "gusset"))
    thickness(scene, y + inner, y + outer, (44, y + outer + 18), size_text(settings, "cheek"))

    for level, reach in ((0.0, 56), (y, 34)):
        hatch(scene, [rectangle(WALL_X - 11, level - reach, WALL_X, level + reach)])
        scene.line((WALL_X, level - reach), (WALL_X, level + reach), width=1.8)
        centre_line(scene, (-42, level), (ROD_END, level))
        force(scene, (ROD_END, level), (ROD_END + 58, level), pull, (ROD_END + 8, level - 10), "start")
    scene.description = _(
        "A round rod of diameter {rod} is pulled along its axis by {force}. It ends in a fork with two "
        "cheeks, each of thickness {cheek}. Between them lies a fixed gusset of thickness {gusset}. One pin "
        "of diameter {pin} passes through both cheeks and the gusset.",
        **spoken(settings, "rod", "force", "cheek", "gusset", "pin"),
    )
    return scene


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
