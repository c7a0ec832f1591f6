"""Pins, rollers and hinges, as they stand under any member."""

from sheets.figures.drafting import hatch
from sheets.figures.scene import PAPER, Point, Scene, circle, rectangle

SUPPORT_HEIGHT = 27.0


def draw_hinge(scene: Scene, centre: Point, radius: float = 3.2) -> None:
    scene.area(circle(centre, radius), PAPER)


def draw_support(scene: Scene, top: Point, kind: str) -> None:
    """A pin stands on the ground, and a roller on two wheels."""
    (x, y), is_roller = top, kind == "roller"
    base, ground = y + (15 if is_roller else 21), y + 21
    scene.area([(x, y + 2), (x - 9, base), (x + 9, base)], PAPER, width=1.1)
    for side in (-1, 1) if is_roller else ():
        scene.area(circle((x + side * 5, base + 3), 3), PAPER, width=1.0)
    hatch(scene, [rectangle(x - 13, ground, x + 13, y + SUPPORT_HEIGHT)], gap=3.5)
    scene.line((x - 13, ground), (x + 13, ground), width=1.4)
    draw_hinge(scene, (x, y + 2.5), 2.6)
    scene.keep_clear(
        *rectangle(x - 13, base - 4, x + 13, y + SUPPORT_HEIGHT),
        (x - 13, base - 4),
        (x, y),
        (x + 13, base - 4),
    )
