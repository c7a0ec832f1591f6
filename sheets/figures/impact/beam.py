"""A beam under a falling load, on rigid supports or on springs, with its lengths to scale."""

from collections.abc import Iterator
from dataclasses import replace

from sheets.figures.beams.beam import HALF_DEPTH
from sheets.figures.beams.description import describe
from sheets.figures.beams.supports import draw_hinge, draw_support
from sheets.figures.drafting import dimension_chain, wall
from sheets.figures.impact.fall import CUSHION, describe_fall, draw_fall
from sheets.figures.plots import LENGTH, stations_of
from sheets.figures.scene import FAINT, INK, METAL, Label, Path, Scene, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.springs.bars import SPRING_HALF_WIDTH, draw_spring
from sheets.figures.springs.parts import ground
from sheets.text import Text, as_plain, plain
from sheets.translation import _, join_sentences

_SPRING_FOOT = 54.0
_ROOM_FOR_LABELS = 120.0


@draws("struck-beam")
def draw_struck_beam(settings: FigureSettings) -> Scene:
    scene, segments = Scene(description=join_sentences(_sentences(settings))), settings.rows("segments")
    lengths = [row.number("length") for row in segments]

    def place(row: FigureSettings) -> float:
        return min(max(row.number("at") * LENGTH / sum(lengths), 0), LENGTH)

    scene.area(rectangle(0, -HALF_DEPTH, LENGTH, HALF_DEPTH), METAL)
    struck, level = place(settings), -HALF_DEPTH
    side = 1 if struck < LENGTH - _ROOM_FOR_LABELS else -1
    if settings.has("cushion"):
        level -= CUSHION
        draw_spring(scene, struck, level + 4, -HALF_DEPTH)
        scene.area(rectangle(struck - 16, level, struck + 16, level + 4), METAL)
        _label_spring(scene, struck, level + 25, side, settings.text("spring"))
    draw_fall(scene, settings, (struck, level), side)
    scene.area(circle((struck, level), 2), INK, stroke=None)
    scene.label((struck - side * 10, level - 4), plain("C"))

    for row in settings.rows("supports"):
        _draw_held_place(scene, row, place(row), settings.text("spring"))
    for row in settings.rows("points"):
        scene.area(circle((place(row), 0), 2), INK, stroke=None)
    for row in (*settings.rows("supports"), *settings.rows("points")):
        at = place(row)
        inward = 1 if at < LENGTH / 2 else -1
        spots = ((at + inward * shift, 17) for shift in (9, 20, -20))
        scene.place(Label(spot, row.text("name")) for spot in spots)

    stations, y = stations_of(lengths), scene.bounds(margin=0).bottom + 24
    scene.add_behind(Path([[(each, HALF_DEPTH), (each, y - 20)] for each in stations], FAINT, 0.4))
    dimension_chain(scene, stations, [row.equation("length") for row in segments], y)
    return scene


def _draw_held_place(scene: Scene, row: FigureSettings, x: float, spring: Text) -> None:
    inward = 1 if x < LENGTH / 2 else -1
    if row.has("is_spring"):
        draw_spring(scene, x, HALF_DEPTH + 5, _SPRING_FOOT)
        draw_hinge(scene, (x, HALF_DEPTH + 2.5), 2.6)
        ground(scene, x - 14, x + 14, _SPRING_FOOT)
        _label_spring(scene, x, _SPRING_FOOT - 12, inward, spring)
    elif row.word("kind") == "fixed":
        wall(scene, x, 24, -inward)
    else:
        draw_support(scene, (x, HALF_DEPTH), row.word("kind"))


def _label_spring(scene: Scene, x: float, y: float, side: int, text: Text) -> None:
    scene.label((x + side * (SPRING_HALF_WIDTH + 6), y), text, "start" if side > 0 else "end")


def _sentences(settings: FigureSettings) -> Iterator[str]:
    unloaded = dict.fromkeys(("hinges", "forces", "couples", "distributed"), ())
    yield describe(replace(settings, bound={**settings.bound, **unloaded}))
    for row in (each for each in settings.rows("supports") if each.has("is_spring")):
        name, spring = as_plain(row.text("name")), as_plain(settings.text("spring"))
        yield _("The support {name} is a spring: {spring}.", name=name, spring=spring)
    yield _("Section {name} is {distance} from the left.", name="C", distance=settings.distance("at"))
    yield from describe_fall(settings)
