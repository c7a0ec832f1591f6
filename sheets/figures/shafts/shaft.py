"""A straight shaft, seen from the side, with its lengths to scale."""

from collections.abc import Sequence

from grader.topics import TopicSettings
from grader.topics.torsion import CUT_SIDE, TORQUE
from sheets.figures.drafting import arrow, centre_line, dimension_chain, draw_number, wall
from sheets.figures.plots import LENGTH
from sheets.figures.scene import LOAD, Label, Scene
from sheets.figures.settings import FigureSettings, draws, draws_sign_rule
from sheets.figures.shafts.body import (
    annotate,
    draw_bearing,
    draw_plain_bar,
    draw_section_mark,
    draw_stretch,
)
from sheets.figures.shafts.description import describe
from sheets.figures.shafts.loads import (
    LABEL_GAP,
    TorqueRing,
    draw_pulley,
    label_above,
    lines_for,
    spreads_of,
    turns_counterclockwise,
)
from sheets.figures.shafts.outline import PLAIN_RADIUS, ShaftOutline, outline_of, sizes_of
from sheets.symbols import usual_symbol
from sheets.text import symbol
from sheets.translation import _

RING_CLEARANCE = 21.0


@draws("shaft")
def draw_shaft(settings: FigureSettings) -> Scene:
    scene = Scene(description=describe(settings))
    outline = outline_of([sizes_of(segment) for segment in settings.rows("segments")])
    spreads = spreads_of(settings, outline)
    # The radius of a torque's ring, which stands clear of everything else.
    reach = outline.largest_radius + RING_CLEARANCE + (10 if spreads else 0)
    torques = [(outline.x(row.number("at")), row) for row in settings.rows("torques")]
    rings = [
        TorqueRing(x, reach, turns_counterclockwise(row.number("value"), settings.variant.signs))
        for x, row in torques
        if row.number("value")
    ]
    rings = [*(ring for spread in spreads for ring in spread.rings(rings)), *rings]

    for spread in spreads:
        spread.draw_graph(scene)
    bearings, cuts = (
        [outline.x(row.number("at")) for row in settings.rows(key)] for key in ("bearings", "sections")
    )
    draw_member(scene, outline, settings.word("fixed"), reach, rings, bearings, cuts)
    for row in settings.rows("pulleys"):
        draw_pulley(scene, row, outline.x(row.number("at")), reach)
    _draw_axis(scene, LENGTH + 16, PLAIN_RADIUS)

    if settings.numbers_segments:
        _number_segments(scene, outline, reach + 6 if spreads else 0)
    for x, row in torques:
        label_above(scene, [x], -reach - 7, lines_for(row, row.measured("value")), gap=LABEL_GAP)
    for spread in spreads:
        spread.label(scene, -reach - 7)
    _write_below(scene, settings, outline, reach)
    lengths = [segment.equation("length") for segment in settings.rows("segments")]
    dimension_chain(scene, outline.stations, lengths, max(reach + 26, scene.bounds(margin=0).bottom + 23))
    return scene


def draw_member(
    scene: Scene,
    outline: ShaftOutline,
    fixed: str,
    reach: float,
    rings: Sequence[TorqueRing],
    bearings: Sequence[float] = (),
    cuts: Sequence[float] = (),
) -> None:
    """The shaft, what holds it, and the torques around it, without labels."""
    for ring in rings:
        ring.draw_far_side(scene)
    if outline.is_plain:
        draw_plain_bar(scene, outline.stations, fixed, PLAIN_RADIUS)
    else:
        for stretch in outline.stretches:
            draw_stretch(scene, stretch)
    _draw_centre_line(scene, (0, LENGTH))
    for end, x, side in (("left", 0, -1), ("right", LENGTH, 1)):
        if fixed in (end, "both"):
            wall(scene, x, reach, side)
    for x in bearings:
        draw_bearing(scene, x, outline.radius(x))
    for x in cuts:
        # The end of a segment is a mark already.
        if all(abs(x - station) > 1 for station in outline.stations):
            draw_section_mark(scene, x, outline.radius(x), reach + 2)
    for ring in rings:
        ring.draw_near_side(scene)


def _number_segments(scene: Scene, outline: ShaftOutline, y: float) -> None:
    if len(outline.stretches) == 1:
        return
    for number, stretch in enumerate(outline.stretches, 1):
        width = stretch.right - stretch.left
        if width > 30:
            # Beside the dimension of the diameter, where there is one.
            shift = 5 if outline.is_plain or width <= 50 else 14
            draw_number(scene, (stretch.middle - (0 if y else shift), y), number)


def _write_below(scene: Scene, settings: FigureSettings, outline: ShaftOutline, reach: float) -> None:
    for row in settings.rows("sections"):
        x = outline.x(row.number("at"))
        scene.place(Label((x, reach + 15 * line), row.text("name")) for line in range(1, 21))
    for segment, stretch in zip(settings.rows("segments"), outline.stretches, strict=True):
        annotate(scene, segment, stretch, reach + (30 if settings.has("sections") else 15))


def _draw_centre_line(scene: Scene, ends: Sequence[float]) -> None:
    centre_line(scene, (ends[0] - 4, 0), (ends[1] + 4, 0))


def _draw_axis(scene: Scene, x: float, size: float) -> None:
    arrow(scene, [(x, 0), (x + 20, 0)], width=0.7)
    scene.label((x + 15, -7), symbol("z"), size=size)


@draws_sign_rule("torques")
def draw_sign_rule(signs: TopicSettings) -> Scene:
    """A positive applied torque, and a positive internal torque on the face of a cut."""
    scene = Scene(description=_("A positive applied torque, and a positive internal torque at a cut."))
    applied = turns_counterclockwise(1, signs)
    internal = applied == (signs.option(CUT_SIDE).sign > 0)
    for ends, x, sense, text in (
        ((0, 56), 30, applied, "M > 0"),
        ((92, 132), 146, internal, usual_symbol(TORQUE) + " > 0"),
    ):
        ring = TorqueRing(x, 24, sense)
        ring.draw_far_side(scene)
        draw_plain_bar(scene, ends, "none", 9)
        _draw_centre_line(scene, ends)
        ring.draw_near_side(scene)
        scene.label((x, -30), symbol(text), colour=LOAD)
    _draw_axis(scene, 158, 12)
    return scene
