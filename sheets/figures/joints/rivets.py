"""A riveted joint, in section and from above."""

from collections.abc import Sequence

from sheets.figures.drafting import centre_line
from sheets.figures.joints.parts import (
    HIDDEN,
    cut,
    force,
    leader,
    scaled,
    size_text,
    spoken,
    thickness,
    width,
)
from sheets.figures.scene import LOAD, METAL, PAPER, Scene, arc, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain
from sheets.translation import _

END = 158.0
PLAN_Y = 134.0
MOST_RIVETS_DRAWN = 10
# A row of unknown length has this many places, and a break in the last but one.
BROKEN_ROW = 4


@draws("riveted-joint")
def draw_riveted_joint(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    is_butt = settings.word("joint") == "butt"
    reach = 128.0 if is_butt else 100.0
    rows = [(-reach, -1.0), (1.0, reach)] if is_butt else [(-reach, reach)]
    count = settings.number("rivets") if settings.has("rivets") else 0
    is_whole = 1 <= count <= MOST_RIVETS_DRAWN
    places = round(count) if is_whole else BROKEN_ROW
    pitch = (rows[0][1] - rows[0][0]) / places
    rivets = [left + pitch * (index + 0.5) for left, _right in rows for index in range(places)]
    breaks = [] if is_whole else rivets[BROKEN_ROW - 2 :: BROKEN_ROW]
    rivets = [x for x in rivets if x not in breaks]
    radius, half_width = min(6.5, pitch / 3.6), scaled(settings, "width", "d", 6.5, 20, 36)

    top, bottom = (_draw_butt if is_butt else _draw_lap)(scene, settings, reach)
    _draw_rivets(scene, rivets, radius, top, bottom)
    leader(
        scene, (rivets[0] + radius, top - radius * 0.8), (rivets[0] + 24, top - 22), size_text(settings, "d")
    )

    upper, lower = PLAN_Y - half_width, PLAN_Y + half_width
    scene.area(rectangle(-END, upper, END, lower), METAL)
    scene.line((reach, upper), (reach, lower), width=1.2)
    scene.line((-reach, upper), (-reach, lower), dashes=() if is_butt else HIDDEN)
    if is_butt:
        scene.line((0, upper), (0, lower), dashes=HIDDEN)
    for x in rivets:
        scene.area(circle((x, PLAN_Y), radius * 1.5), PAPER)
    centre_line(scene, (-END, PLAN_Y), (END, PLAN_Y))
    for x in breaks:
        _draw_break(scene, x, top - 5, bottom + 5)
        _draw_break(scene, x, upper - 5, lower + 5)
    thickness(scene, upper, lower, (-END + 16, upper - 10), size_text(settings, "width"))
    for left, right in rows:
        width(scene, left, right, lower + 26, lower, size_text(settings, "rivets", "n"))
    _draw_pull(scene, settings, PLAN_Y, PLAN_Y)
    return scene


def _draw_lap(scene: Scene, settings: FigureSettings, reach: float) -> tuple[float, float]:
    """Gives the levels of the joint's top and bottom."""
    first, second = (scaled(settings, key, "d", 22, 6, 18) for key in ("t1", "t2"))
    cut(scene, rectangle(-END, -first, reach, 0))
    cut(scene, rectangle(-reach, 0, END, second), -45)
    thickness(scene, -first, 0, (-END + 16, 18), size_text(settings, "t1"))
    thickness(scene, 0, second, (END - 24, second + 18), size_text(settings, "t2"))
    _draw_pull(scene, settings, -first / 2, second / 2)
    return -first, second


def _draw_butt(scene: Scene, settings: FigureSettings, reach: float) -> tuple[float, float]:
    """Gives the levels of the joint's top and bottom."""
    plate = scaled(settings, "t1", "d", 11, 4, 11)
    outer = plate + scaled(settings, "t2", "d", 22, 5, 14)
    for side in (-1, 1):
        cut(scene, rectangle(side * 1.5, -plate, side * END, plate))
        cut(scene, rectangle(-reach, side * plate, reach, side * outer), -45)
    thickness(scene, -plate, plate, (END - 14, outer + 16), size_text(settings, "t1"))
    scene.extension((-reach, outer), (-reach - 16, outer))
    thickness(scene, plate, outer, (-reach - 12, outer + 16), size_text(settings, "t2"))
    _draw_pull(scene, settings, 0, 0)
    return -outer, outer


def _draw_rivets(scene: Scene, rivets: Sequence[float], radius: float, top: float, bottom: float) -> None:
    for x in rivets:
        upper_head = arc((x, top), radius * 1.5, radius * 1.1, 0, 180)
        lower_head = arc((x, bottom), radius * 1.5, radius * 1.1, 180, 360)
        left, right = x - radius, x + radius
        scene.area(
            [*upper_head, (left, top), (left, bottom), *lower_head, (right, bottom), (right, top)], METAL
        )


def _draw_break(scene: Scene, x: float, top: float, bottom: float) -> None:
    middle = (top + bottom) / 2
    zigzag = [(0, top), (0, middle - 5), (-3, middle - 2), (3, middle + 2), (0, middle + 5), (0, bottom)]
    left, right = ([(x + side + u, y) for u, y in zigzag] for side in (-5, 5))
    scene.area([*left, *reversed(right)], PAPER, stroke=None)
    scene.line(*left, width=0.6)
    scene.line(*right, width=0.6)


def _draw_pull(scene: Scene, settings: FigureSettings, left_y: float, right_y: float) -> None:
    pull = settings.measured("force")
    for side, y in ((-1, left_y), (1, right_y)):
        x = side * (END + 31)
        force(scene, (side * END, y), (side * (END + 46), y), pull.symbol, (x, y - 25))
        scene.label((x, y - 10), pull.under_symbol, colour=LOAD)


def _describe(settings: FigureSettings) -> str:
    sizes = spoken(settings, "force", "d", "t1", "t2", "width")
    sizes["rivets"] = as_plain(size_text(settings, "rivets", "n"))
    if settings.word("joint") == "butt":
        return _(
            "Two plates of thickness {t1} meet end to end between two covers, each of thickness {t2}. All "
            "have the width {width}. The plates are pulled apart by {force}. On each side of the butt, "
            "rivets ({rivets}) of diameter {d} pass through the plate and both covers, in one row along the "
            "force.",
            **sizes,
        )
    return _(
        "Two plates of thicknesses {t1} and {t2} and of width {width} overlap, and are pulled apart by "
        "{force}. Rivets ({rivets}) of diameter {d} pass through both, in one row along the force.",
        **sizes,
    )
