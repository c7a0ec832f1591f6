"""One helical spring: whole, and cut free."""

from sheets.figures.drafting import arrow, centre_line, dimension_chain
from sheets.figures.scene import LOAD, METAL, Point, Scene, arc, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.springs.parts import (
    FORCE_LENGTH,
    coils_in_section,
    cut_wire,
    ground,
    listed,
    proportion,
    stated,
    vertical_force,
    wire,
)
from sheets.text import Text, as_plain, plain, symbol
from sheets.translation import _, join_sentences

HALF_WIDTH = 56.0
HEIGHT = 124.0


@draws("helical-spring")
def draw_helical_spring(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    D = settings.number("D") if settings.has("D") else 0
    radius = min(max(HALF_WIDTH * proportion(settings, "d", D, 1 / 8), 3), 15)
    centres = coils_in_section(scene, HALF_WIDTH, radius, (0, HEIGHT), max(3.2 * radius, 22))
    force, edge = settings.equation("force"), HALF_WIDTH + radius
    diameter = (stated(settings, "D") or [symbol("D")])[0]
    if settings.word("loading") == "compression":
        scene.area(rectangle(-edge - 6, -8, edge + 6, 0), METAL)
        ground(scene, -edge - 14, edge + 14, HEIGHT)
        vertical_force(scene, 0, -8 - FORCE_LENGTH, -8, force)
        level = HEIGHT + 36
    else:
        top, bottom = -radius - 12, HEIGHT + radius + 12
        for centre, y, end in ((centres[0], -3, top), (centres[-1], HEIGHT + 3, bottom)):
            _lead_to_axis(scene, centre, y, end, radius)
        ground(scene, -30, 30, top, side=-1)
        vertical_force(scene, 0, bottom, bottom + FORCE_LENGTH, force)
        level = top - 20
    centre_line(scene, (0, -4), (0, HEIGHT + 4))
    for x in (-HALF_WIDTH, HALF_WIDTH):
        reach = (min(level, -4), max(level, HEIGHT + 4))
        centre_line(scene, *((x, y) for y in reach))
    dimension_chain(scene, (-HALF_WIDTH, HALF_WIDTH), [diameter], level)
    _dimension_wire(scene, centres[3], radius, (stated(settings, "d") or [symbol("d")])[0])
    for coils in stated(settings, "coils"):
        scene.label((-edge - 10, HEIGHT / 2 + 4), coils, "end")
    return scene


def _lead_to_axis(scene: Scene, centre: Point, y: float, end: float, radius: float) -> None:
    """The wire's end, bent to the axis and then along it."""
    scene.area(rectangle(-radius, y, radius, end), METAL, width=0.8)
    wire(scene, centre, (0, y), radius)
    cut_wire(scene, centre, radius)


def _dimension_wire(scene: Scene, centre: Point, radius: float, text: Text) -> None:
    x = centre[0] + radius + 14
    for side in (-1, 1):
        y = centre[1] + side * radius
        scene.extension((centre[0], y), (x + 4, y))
        arrow(scene, [(x, y + side * 15), (x, y)], width=0.6)
    scene.line((x, centre[1] - radius), (x, centre[1] + radius), width=0.6)
    scene.label((x + 8, centre[1] + 4), text, "start")


def _describe(settings: FigureSettings) -> str:
    force = settings.in_words("force")
    sentences = [
        _("A helical spring, compressed along its axis by {force}.", force=force)
        if settings.word("loading") == "compression"
        else _("A helical spring, stretched along its axis by {force}.", force=force)
    ]
    if sizes := stated(settings, "D", "d", "coils"):
        sentences.append(_("Its measures: {measures}.", measures=listed(sizes)))
    return join_sentences(sentences)


@draws("cut-spring")
def draw_cut_spring(settings: FigureSettings) -> Scene:
    force, torque = settings.measured("force"), settings.measured("torque")
    scene = Scene(
        description=_(
            "The end of a spring, with {force} on its axis. On the cut wire, half a coil's diameter from the "
            "axis, an equal shear force and the torque {torque} hold it in balance.",
            force=as_plain(force.equation),
            torque=as_plain(torque.equation),
        )
    )
    radius, cut, compressed = 8.0, (HALF_WIDTH, 62.0), settings.word("loading") == "compression"
    wire(scene, (-HALF_WIDTH, 14), (HALF_WIDTH, 30), radius)
    wire(scene, (-HALF_WIDTH, 46), cut, radius)
    wire(scene, (HALF_WIDTH, 30), (-HALF_WIDTH, 46), radius)
    wire(scene, (0, radius), (-HALF_WIDTH, 14), radius)
    cut_wire(scene, cut, radius)
    centre_line(scene, (0, 0), (0, 136))

    # Compression pushes down on the axis and up on the cut: a counterclockwise couple, which the torque opposes.
    order = 1 if compressed else -1
    tail, tip = (-FORCE_LENGTH, 0)[::order]
    vertical_force(scene, 0, tail, tip, force.equation)
    tail, tip = (cut[1] + radius + FORCE_LENGTH, cut[1] + radius)[::order]
    arrow(scene, [(cut[0], tail), (cut[0], tip)], LOAD, width=2.1, head=13)
    scene.label((cut[0] + 9, cut[1] + 46), symbol("V") + plain(" = " + force.amount), "start", LOAD)
    start, end = (60, -55)[::order]
    arrow(scene, arc(cut, 24, 24, start, end), LOAD, width=1.8, head=11)
    scene.label((cut[0] + 32, cut[1] + 4), torque.equation, "start", LOAD)
    dimension_chain(scene, (0, HALF_WIDTH), [symbol("D/2")], 136)
    return scene
