"""A shaft's pulleys and gears, seen from its right end, with the forces on each."""

import math

from sheets.figures.drafting import arrow
from sheets.figures.labels import label_near
from sheets.figures.plane_sections.points import direction_in_words
from sheets.figures.scene import INK, LOAD, METAL, PAPER, Label, Point, Scene, arc, circle
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings, Measured, draws
from sheets.text import Text, as_plain, symbol
from sheets.translation import _, join_sentences

RADIUS = 48
_CELL = (215, 280)
_IN_A_ROW = 2
_TEETH = 24
_ARC = 18
# For an angle's name: a share of the angle, and degrees more. A narrow angle is named from beside it.
_ANGLE_SPOTS = ((0.5, 0), (0, 45), (1, -45), (1, 30), (0, -45), (0, 135))


@draws("wheels")
def draw_wheels(settings: FigureSettings) -> Scene:
    scene, sentences = Scene(), []
    for index, row in enumerate(settings.rows("wheels")):
        x, y = centre = (index % _IN_A_ROW * _CELL[0], index // _IN_A_ROW * _CELL[1])
        angle = math.degrees(row.number("angle")) % 360
        _draw_wheel(scene, centre, row.word("type") == "gear", angle)
        forces = forces_on(row, centre, angle, index + 1)
        for tail, tip, _text in forces:
            arrow(scene, [tail, tip], LOAD, width=1.8, head=9)
            scene.keep_clear(tail, tip)
        for axis, place in (("x", (x + RADIUS + 22, y)), ("y", (x, y - RADIUS - 22))):
            _label_around(scene, place, centre, symbol(axis), INK)
        spots = (polar(centre, _ARC + 13, angle * share + shift) for share, shift in _ANGLE_SPOTS)
        scene.place(Label((a, b + 4), row.measured("angle").symbol) for a, b in spots)
        for tail, tip, text in forces:
            _label_around(scene, max(tail, tip, key=lambda end: math.dist(end, centre)), centre, text, LOAD)
        scene.label((x, y + 116), row.text("text"))
        stated = [key for key in ("pull", "d", "angle") if row.has(key)]
        for line, key in enumerate(stated):
            scene.label((x, y + 132 + 16 * line), row.measured(key).signed)
        sentences.append(
            f"{as_plain(row.text('text'))}: {'; '.join(as_plain(row.measured(key).signed) for key in stated)}."
        )
        sentences += [_in_words(*force, row.measured("angle")) for force in forces]
    scene.description = join_sentences(sentences)
    return scene


def _draw_wheel(scene: Scene, centre: Point, is_gear: bool, angle: float) -> None:
    x, y = centre
    rim = circle(centre, RADIUS)
    if is_gear:
        shares = ((-0.3, -3), (-0.15, 3), (0.15, 3), (0.3, -3))
        rim = [
            polar(centre, RADIUS + height, angle + (tooth + share) * 360 / _TEETH)
            for tooth in range(_TEETH)
            for share, height in shares
        ]
    scene.area(rim, METAL)
    scene.area(circle(centre, 6), PAPER)
    for ends in (
        ((x - RADIUS - 8, y), (x + RADIUS + 22, y)),
        ((x, y + RADIUS + 8), (x, y - RADIUS - 22)),
    ):
        arrow(scene, ends, width=0.6)
        scene.keep_clear(*ends)
    ray = (centre, polar(centre, RADIUS + (0 if is_gear else 22), angle))
    scene.line(*ray, width=0.7, dashes=(4, 2))
    scene.keep_clear(*ray)
    if angle > 15:
        arrow(scene, arc(centre, _ARC, _ARC, 0, angle), width=0.8, head=5)
    scene.keep_clear(*arc(centre, _ARC, _ARC, 0, angle))


def forces_on(
    row: FigureSettings, centre: Point, angle: float, number: int
) -> list[tuple[Point, Point, Text]]:
    """The tail, the tip and the symbol of each."""
    turn = 90 if row.word("turning") == "counterclockwise" else -90
    if row.has("pull"):
        return [(centre, polar(centre, RADIUS + 30, angle), row.measured("pull").symbol)]
    if row.word("type") == "gear":
        mesh = polar(centre, RADIUS, angle)
        return [
            (mesh, polar(mesh, 56, angle + turn), symbol(f"F_{{t{number}}}")),
            (polar(mesh, 30, angle), mesh, symbol(f"F_{{r{number}}}")),
        ]
    sides = ((polar(centre, RADIUS, angle - turn), 62, "k"), (polar(centre, RADIUS, angle + turn), 42, ""))
    return [
        (start, polar(start, length, angle), symbol(f"{factor}S_{number}")) for start, length, factor in sides
    ]


def _label_around(scene: Scene, point: Point, centre: Point, text: Text, colour: str) -> None:
    outward = math.degrees(math.atan2(centre[1] - point[1], point[0] - centre[0]))
    label_near(scene, point, outward, text, colour)


def _in_words(tail: Point, tip: Point, text: Text, angle: Measured) -> str:
    way = math.atan2(tail[1] - tip[1], tip[0] - tail[0])
    return _(
        "The load {load} points {angle} counterclockwise from x.",
        load=as_plain(text),
        angle=direction_in_words(round(math.degrees(way - angle.value)), angle),
    )
