"""A rigid beam, pinned to a wall and held by a tie."""

import math

from sheets.figures.drafting import arrow, dimension_chain, hatch
from sheets.figures.joints.parts import cut, force, height, size_text, spoken, width
from sheets.figures.scene import LOAD, METAL, PAPER, Point, Scene, arc, circle, rectangle, text_width
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, symbol
from sheets.translation import _, join_sentences

LENGTH = 320.0
TALLEST = 220.0
HALF_DEPTH = 7.0
WALL_X = -20.0
LOAD_HEIGHT = 26.0


@draws("pinned-bracket")
def draw_bracket(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    left, right = (abs(settings.number(key)) for key in ("left", "right"))
    tie_at_end, is_free_body = settings.word("tie") == "end", settings.has("tie_force")
    # To scale as far as stays legible.
    share = min(max(left / (left + right or 1), 0.2 if tie_at_end else 0.4), 0.8)
    angle = min(max(settings.number("angle"), math.radians(20)), math.radians(55))
    length = min(LENGTH, TALLEST / math.tan(angle) / (1 if tie_at_end else share))
    length = 240.0 if is_free_body else length
    b, c = (length, share * length) if tie_at_end else (share * length, length)

    stations, y = (0.0, share * length, length), 100.0 if settings.has("force") else 72.0
    for x in stations:
        scene.extension((x, HALF_DEPTH), (x, y))
    dimension_chain(scene, stations, [size_text(settings, key) for key in ("left", "right")], y)
    if not is_free_body:
        _draw_wall(scene, -b * math.tan(angle))
    scene.area(rectangle(-7, -HALF_DEPTH, length + 7, HALF_DEPTH), METAL)
    if is_free_body:
        _draw_reactions(scene, settings, b, angle)
    else:
        _draw_tie(scene, settings, b, angle)
    for x in (0.0, b):
        scene.area(circle((x, 0), 3), PAPER)
    for name, x in (("A", 0.0), ("B", b), ("C", c)):
        scene.label((x + (12 if name == "A" else -11), 23), symbol(name))
    _draw_angle(scene, settings, b, angle)
    _draw_loads(scene, settings, length, c)
    return scene


def _draw_wall(scene: Scene, top: float) -> None:
    hatch(scene, [rectangle(WALL_X - 11, top - 24, WALL_X, 24)])
    scene.line((WALL_X, top - 24), (WALL_X, 24), width=1.8)
    for y in (top, 0.0):
        scene.area([(WALL_X, y - 17), *arc((0, y), 10, 10, 70, -70), (WALL_X, y + 17)], PAPER)


def _draw_tie(scene: Scene, settings: FigureSettings, b: float, angle: float) -> None:
    top, turn = -b * math.tan(angle), math.degrees(angle)
    ends = [*arc((b, 0), 6, 6, 150 - turn, -150 - turn), *arc((0, top), 6, 6, 330 - turn, 30 - turn)]
    scene.area(ends, METAL)
    scene.area(circle((0, top), 3), PAPER)
    scene.label((14, top - 10), symbol("D"))
    if settings.has("tie_width"):
        x, y = b / 2 + 62, top / 2 - 62
        scene.line((b / 2 + 2, top / 2 - 2), (x - 5, y + 16), width=0.6)
        cut(scene, rectangle(x - 5, y - 16, x + 5, y + 16), gap=3)
        height(scene, y - 16, y + 16, x + 22, x + 5, size_text(settings, "tie_width"))
        width(scene, x - 5, x + 5, y - 28, y - 16, size_text(settings, "tie_thickness", "t"))


def _draw_reactions(scene: Scene, settings: FigureSettings, b: float, angle: float) -> None:
    reach = 72 / math.sin(angle)
    tip = (b - reach * math.cos(angle), -reach * math.sin(angle))
    force(scene, (b, 0), tip, size_text(settings, "tie_force"), (tip[0] + 14, tip[1] - 8), "start")
    arrows: tuple[tuple[str, Point, Point, Point], ...] = (
        ("reaction_x", (-56, 0), (-8, 0), (-18, -12)),
        ("reaction_y", (0, 54), (0, 8), (-8, 44)),
    )
    for key, tail, head, at in arrows:
        if settings.has(key):
            ends = (tail, head) if settings.number(key) >= 0 else (head, tail)
            reaction = settings.measured(key)
            # The arrow shows the true direction, so a negative value is named by its magnitude.
            bar = symbol("|") if reaction.value < 0 and reaction.symbol else ()
            text = bar + reaction.symbol + bar + reaction.equation[len(reaction.symbol) :]
            force(scene, *ends, text, at, "end")


def _draw_angle(scene: Scene, settings: FigureSettings, b: float, angle: float) -> None:
    """The label stands inside the angle, as near to B as there is room."""
    text = size_text(settings, "angle")
    floor = HALF_DEPTH + 5 + (LOAD_HEIGHT if settings.has("distributed") else 0)
    radius = max(30, min((floor + 15) / math.tan(angle), b - text_width(text) + 8))
    lowest = math.degrees(math.asin(HALF_DEPTH / radius))
    scene.line(*arc((b, 0), radius, radius, 180 - math.degrees(angle), 180 - lowest), width=0.7)
    scene.label((b - radius - 4, -floor), text, "end")


def _draw_loads(scene: Scene, settings: FigureSettings, length: float, c: float) -> None:
    if settings.has("force"):
        side = -1 if length / 2 < c < length else 1  # where the label has room
        ends: tuple[Point, Point] = ((c, HALF_DEPTH), (c, 68))
        tail, tip = ends if settings.number("force") >= 0 else ends[::-1]
        at, text = (c + 8 * side, 62), size_text(settings, "force")
        force(scene, tail, tip, text, at, "start" if side > 0 else "end")
    if settings.has("distributed"):
        levels = (-HALF_DEPTH - LOAD_HEIGHT + 6, -HALF_DEPTH)
        start, end = levels if settings.number("distributed") >= 0 else levels[::-1]
        scene.line((0, levels[0]), (length, levels[0]), stroke=LOAD)
        for index in range(15):
            arrow(scene, [(length * index / 14, start), (length * index / 14, end)], LOAD)
        scene.label((length + 30, levels[0] - 7), size_text(settings, "distributed"), "end", LOAD)


def _describe(settings: FigureSettings) -> str:
    sizes = spoken(settings, "left", "right", "angle")
    if settings.word("tie") == "end":
        layout = _("A level beam runs {left} from A to C, and a further {right} to its end B.", **sizes)
    else:
        layout = _("A level beam runs {left} from A to B, and a further {right} to its end C.", **sizes)
    sentences = [
        layout,
        _(
            "It is pinned to a wall at A, its left end. A tie runs from B to the pin D, straight above A, at "
            "{angle} to the beam.",
            **sizes,
        ),
    ]
    keys = ("tie_width", "tie_thickness", "force", "distributed", "tie_force", "reaction_x", "reaction_y")
    return join_sentences([*sentences, *(_describe_part(settings, key) for key in keys if settings.has(key))])


def _describe_part(settings: FigureSettings, key: str) -> str:
    size, is_positive = as_plain(size_text(settings, key)), settings.number(key) >= 0
    if key in ("tie_width", "tie_thickness"):
        return _("One side of the tie's rectangular section is {size}.", size=size)
    if key == "tie_force":
        return _("The tie pulls on B with {size}.", size=size)
    return {
        ("force", True): _("The force {size} acts down at C.", size=size),
        ("force", False): _("The force {size} acts up at C.", size=size),
        ("distributed", True): _("The load {size} acts down along the whole beam.", size=size),
        ("distributed", False): _("The load {size} acts up along the whole beam.", size=size),
        ("reaction_x", True): _("The pin at A pushes the beam to the right with {size}.", size=size),
        ("reaction_x", False): _("The pin at A pushes the beam to the left with {size}.", size=size),
        ("reaction_y", True): _("The pin at A pushes the beam up with {size}.", size=size),
        ("reaction_y", False): _("The pin at A pushes the beam down with {size}.", size=size),
    }[key, is_positive]
