"""Pins, rollers and hinges, as they stand under any member."""

from sheets.figures.drafting import hatch
from sheets.figures.scene import PAPER, Point, Scene, circle, rectangle

SUPPORT_HEIGHT = 27.0


def draw_hinge(scene: Scene, centre: Point, radius: float = 3.2) -> None:
    scene.area(circle(centre, radius), PAPER)


def draw_support(scene: Scene, top: Point, kind: str, down: Point = (0, 1)) -> None:
    """A pin stands on the ground, and a roller on two wheels. `down` is the way from the member to the ground."""

    def placed(*points: Point) -> list[Point]:
        return [(top[0] + x * down[1] + y * down[0], top[1] + y * down[1] - x * down[0]) for x, y in points]

    is_roller, ground = kind == "roller", 21
    base = 15 if is_roller else ground
    scene.area(placed((0, 2), (-9, base), (9, base)), PAPER, width=1.1)
    for side in (-1, 1) if is_roller else ():
        scene.area(placed(*circle((side * 5, base + 3), 3)), PAPER, width=1.0)
    hatch(scene, [placed(*rectangle(-13, ground, 13, SUPPORT_HEIGHT))], gap=3.5)
    scene.line(*placed((-13, ground), (13, ground)), width=1.4)
    draw_hinge(scene, placed((0, 2.5))[0], 2.6)
    scene.keep_clear(
        *placed(*rectangle(-13, base - 4, 13, SUPPORT_HEIGHT), (-13, base - 4), (0, 0), (13, base - 4))
    )
