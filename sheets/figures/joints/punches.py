"""Plates that a part presses on: a punch over its die, a bearing plate, and the pads under a beam."""

from sheets.figures.drafting import centre_line, dimension_chain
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
from sheets.figures.scene import METAL, PAPER, Anchor, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, plain, symbol
from sheets.translation import _, join_sentences

PUNCH = 20.0  # its radius
FACE_X = 158.0
PLAN_X = 185.0
SPAN = 240.0
PAD = 17.0  # half its side


@draws("punch")
def draw_punch(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe_punch(settings))
    is_slot = settings.has("length")
    half = scaled(settings, "length", "d", PUNCH, PUNCH + 4, 48) if is_slot else PUNCH
    plate = scaled(settings, "t", "d", 2 * PUNCH, 7, 34)

    cut(scene, rectangle(-104, 0, 104, plate), gap=4)
    for side in (-1, 1):
        die = [(half + 1, 0), (80, 0), (80, 42), (half + 8, 42), (half + 1, 12)]
        cut(scene, [(side * x, plate + y) for x, y in die], -45, 7)
        scene.line((side * half, 0), (side * half, plate), width=1.2, dashes=HIDDEN)
    scene.area(rectangle(-half, -72, half, 0), METAL)
    centre_line(scene, (0, -72), (0, plate + 48))
    force(scene, (0, -118), (0, -72), size_text(settings, "force"), (9, -102), "start")
    thickness(scene, 0, plate, (-93, -16), size_text(settings, "t"))
    _name(scene, -half - 8, -50, _("Punch"), "end")
    _name(scene, 88, plate + 30, _("Die"), "start")

    y, flat = -72.0, half - PUNCH
    ends = [*arc((FACE_X + flat, y), PUNCH, PUNCH, -90, 90), *arc((FACE_X - flat, y), PUNCH, PUNCH, 90, 270)]
    scene.area(ends, METAL)
    centre_line(scene, (FACE_X - half - 5, y), (FACE_X + half + 5, y))
    centre_line(scene, (FACE_X, y - PUNCH - 5), (FACE_X, y + PUNCH + 5))
    _name(scene, FACE_X, y - PUNCH - 12, _("Face of the punch"), "middle")
    if is_slot:
        height(scene, y - PUNCH, y + PUNCH, FACE_X + half + 12, FACE_X + flat, size_text(settings, "d"))
    across = size_text(settings, "length" if is_slot else "d")
    width(scene, FACE_X - half, FACE_X + half, y + PUNCH + 26, y, across)
    return scene


def _name(scene: Scene, x: float, y: float, name: str, anchor: Anchor) -> None:
    scene.label((x, y), plain(name), anchor)


def _describe_punch(settings: FigureSettings) -> str:
    if settings.has("length"):
        return _(
            "A punch presses with {force} on a plate of thickness {t} that lies on a die. The face of the "
            "punch has the width {d} and the overall length {length}: two straight sides, and a half circle "
            "at each end.",
            **spoken(settings, "force", "t", "d", "length"),
        )
    return _(
        "A round punch of diameter {d} presses with {force} on a plate of thickness {t} that lies on a die.",
        **spoken(settings, "force", "t", "d"),
    )


@draws("bearing-plate")
def draw_bearing_plate(settings: FigureSettings) -> Scene:
    scene = Scene()
    has_head, is_round = settings.has("head"), settings.word("shape") == "round"
    post = 12.0 if has_head else 22.0
    head = scaled(settings, "head", "d", post, post + 4, 28) if has_head else post
    half = scaled(settings, "size", "d", post, head + 12, 62)
    plate = scaled(settings, "t", "d", 2 * post, 6, 18)
    size, t = size_text(settings, "size", "D" if is_round else "a"), size_text(settings, "t", "t")
    load, d = size_text(settings, "force"), size_text(settings, "d")

    cut(scene, rectangle(-80, 0, 80, 44), -45, 9)
    cut(scene, rectangle(-half, -plate, half, 0), gap=3)
    if has_head:
        scene.area(rectangle(-post, -plate, post, 88), METAL)
        scene.area(rectangle(-head, -plate - 16, head, -plate), METAL)
        centre_line(scene, (0, -plate - 21), (0, 88))
        width(scene, -head, head, -plate - 34, -plate - 16, size_text(settings, "head"))
        width(scene, -post, post, 72, 72, d)
        force(scene, (0, 88), (0, 132), load, (9, 120), "start")
    else:
        scene.area(rectangle(-post, -88, post, -plate), METAL)
        centre_line(scene, (0, -88), (0, 6))
        width(scene, -post, post, -56, -56, d)
        force(scene, (0, -132), (0, -88), load, (9, -116), "start")
    height(scene, -plate, 0, -94, -half, t)

    x, centre = PLAN_X, (PLAN_X, 0.0)
    scene.area(circle(centre, half) if is_round else rectangle(x - half, -half, x + half, half), PAPER)
    scene.area(circle(centre, head), METAL)
    if has_head:
        scene.line(*circle(centre, post), width=0.6, dashes=HIDDEN)
    centre_line(scene, (x - half - 5, 0), (x + half + 5, 0))
    centre_line(scene, (x, -half - 5), (x, half + 5))
    width(scene, x - half, x + half, half + 27, 0 if is_round else half, size)

    sizes = {"size": as_plain(size), "t": as_plain(t), **spoken(settings, "force", "d", "head")}
    scene.description = join_sentences(
        (
            _("A round plate of diameter {size} and thickness {t} lies on a support.", **sizes)
            if is_round
            else _("A square plate of side {size} and thickness {t} lies on a support.", **sizes),
            _(
                "A rod of diameter {d} passes through both, and is pulled by {force}. Its round head, of "
                "diameter {head}, bears on the plate.",
                **sizes,
            )
            if has_head
            else _("A round post of diameter {d} stands on its middle, and carries {force}.", **sizes),
        )
    )
    return scene


@draws("beam-on-pads")
def draw_beam_on_pads(settings: FigureSettings) -> Scene:
    scene = Scene(
        description=_(
            "A level beam rests on a square pad at each end, A and B. The force {force} acts down, {left} from "
            "A and {right} from B.",
            **spoken(settings, "force", "left", "right"),
        )
    )
    left, right = (abs(settings.number(key)) for key in ("left", "right"))
    # To scale as far as stays legible.
    loaded = SPAN * min(max(left / (left + right or 1), 0.32), 0.68)
    scene.area(rectangle(-PAD - 8, -24, SPAN + PAD + 8, -6), METAL)
    force(scene, (loaded, -72), (loaded, -24), size_text(settings, "force"), (loaded + 9, -58), "start")
    cut(scene, rectangle(-32, 6, SPAN + 32, 28), -45, 9)
    if settings.is_told("slab"):
        height(scene, 6, 28, SPAN + 44, SPAN + 32, size_text(settings, "slab"))
        slab = _("The pads lie on a slab of thickness {slab}.", **spoken(settings, "slab"))
        scene.description = join_sentences((scene.description, slab))
    dimension_chain(scene, (0, loaded, SPAN), [size_text(settings, key) for key in ("left", "right")], 56)
    for name, x in (("A", 0.0), ("B", SPAN)):
        cut(scene, rectangle(x - PAD, -6, x + PAD, 6), gap=2.5)
        scene.label((x, -32), symbol(name))
        scene.area(rectangle(x - PAD, 76, x + PAD, 76 + 2 * PAD), PAPER)
        side = symbol(f"a_{name}") + plain("\u00a0=\u00a0?")
        width(scene, x - PAD, x + PAD, 98 + 2 * PAD, 76 + 2 * PAD, side)
    return scene
