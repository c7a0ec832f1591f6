"""A straight shaft, seen from the side and a little from the right, with its lengths to scale."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from grader.conventions import CutSide, Sense, SignRule
from sheets.figures.drafting import CENTRE_LINE, arrow, dimension_chain, wall
from sheets.figures.scene import FAINT, LOAD, METAL, PAPER, Label, Path, Scene, arc
from sheets.figures.settings import Measured, Settings
from sheets.text import as_plain, plain, symbol
from sheets.translation import _

LENGTH = 380.0
RADIUS = 13.0
RING_RADIUS = 34.0
# How much narrower than tall a cross-section looks.
FORESHORTENING = 0.3


def stations_of(settings: Settings) -> list[float]:
    """Where the segments begin and end on the page."""
    lengths = [segment.number("length") for segment in settings.rows("segments")]
    return [LENGTH * z / sum(lengths) for z in accumulate(lengths, initial=0.0)]


def turns_counterclockwise(torque: float, signs: SignRule) -> bool:
    """As seen from the right end."""
    return (torque > 0) == (signs.sense is Sense.COUNTERCLOCKWISE)


def draw_shaft(settings: Settings) -> Scene:
    scene = Scene()
    lengths = [segment.measured("length") for segment in settings.rows("segments")]
    scale = LENGTH / sum(length.value for length in lengths)
    stations = stations_of(settings)
    torques = [(row.number("at") * scale, row.measured("value")) for row in settings.rows("torques")]
    signs, fixed = settings.variant.signs, settings.word("fixed")
    rings = [(x, turns_counterclockwise(torque.value, signs)) for x, torque in torques if torque.value]

    _draw_bar(scene, stations, rings, fixed, RADIUS, RING_RADIUS)
    _draw_axis(scene, LENGTH + 16, RADIUS)
    for number, (left, right) in enumerate(pairwise(stations), 1):
        if right - left > 30:
            centre = (left + right) / 2 - 5
            scene.area(arc((centre, 0), 8.5, 8.5), PAPER, FAINT, 0.6)
            scene.write(Label((centre, 4), plain(str(number)), size=11))
    for x, torque in torques:
        _label_torque(scene, x, torque)
    dimension_chain(scene, stations, [length.equation for length in lengths], RING_RADIUS + 26)
    scene.description = _describe(settings, lengths)
    return scene


def _draw_bar(
    scene: Scene,
    stations: Sequence[float],
    rings: Sequence[tuple[float, bool]],
    fixed: str,
    radius: float,
    ring_radius: float,
) -> None:
    """Each torque is a ring: its far side passes behind the bar, and its near side carries the arrowhead."""
    left, right, rx, ring_rx = (
        stations[0],
        stations[-1],
        radius * FORESHORTENING,
        ring_radius * FORESHORTENING,
    )
    for x, counterclockwise in rings:
        sign = 1 if counterclockwise else -1
        scene.line(*arc((x, 0), ring_rx, ring_radius, -50 * sign, 90 * sign), stroke=LOAD, width=1.1)

    left_fixed, right_fixed = fixed in ("left", "both"), fixed in ("right", "both")
    left_end = arc((left, 0), 0 if left_fixed else rx, radius, 90, 270)
    scene.area([*left_end, (right, radius), (right, -radius)], METAL)
    if not right_fixed:
        scene.area(arc((right, 0), rx, radius), PAPER)
    for x in stations[1:-1]:
        scene.line(*arc((x, 0), rx, radius, 90, 270), width=0.6)
    scene.line((left - 4, 0), (right + 4, 0), stroke=FAINT, width=0.5, dashes=CENTRE_LINE)
    for is_fixed, x, side in ((left_fixed, left, -1), (right_fixed, right, 1)):
        if is_fixed:
            wall(scene, x, ring_radius, side)

    for x, counterclockwise in rings:
        sign = 1 if counterclockwise else -1
        near_side = arc((x, 0), ring_rx, ring_radius, 90 * sign, 243 * sign)
        arrow(scene, near_side, LOAD, width=ring_radius / 16, head=ring_radius / 2.6)


def _draw_axis(scene: Scene, x: float, size: float) -> None:
    arrow(scene, [(x, 0), (x + 20, 0)], width=0.7)
    scene.write(Label((x + 15, -7), symbol("z"), size=size))


def _label_torque(scene: Scene, x: float, torque: Measured) -> None:
    """The symbol over the amount. Where neighbours are close, the label climbs and gets a leader."""
    lowest = -RING_RADIUS - 7
    for y in (lowest - 32 * tier for tier in range(8)):
        lines = [
            Label((x, y), plain(torque.amount), colour=LOAD),
            Label((x, y - 15), torque.symbol, colour=LOAD),
        ]
        if all(scene.is_free(line.box) for line in lines):
            break
    if y != lowest:
        scene.shapes.insert(0, Path([[(x, y + 4), (x, lowest + 5)]], FAINT, 0.6))
    for line in lines:
        scene.place([line])


def _describe(settings: Settings, lengths: Sequence[Measured]) -> str:
    supports = {
        "left": _("A shaft fixed at its left end."),
        "right": _("A shaft fixed at its right end."),
        "both": _("A shaft fixed at both ends."),
        "none": _("A shaft that is free to turn."),
    }
    sentences = [
        supports[settings.word("fixed")],
        _(
            "Its segments, from the left: {lengths}.",
            lengths="; ".join(as_plain(x.equation) for x in lengths),
        ),
    ]
    for row in settings.rows("torques"):
        torque = row.measured("value")
        values = {"torque": as_plain(torque.equation), "distance": row.measured("at").amount}
        if turns_counterclockwise(torque.value, settings.variant.signs):
            sentences.append(
                _("At {distance} from the left, {torque}, counterclockwise seen from the right.", **values)
            )
        else:
            sentences.append(
                _("At {distance} from the left, {torque}, clockwise seen from the right.", **values)
            )
    return " ".join(sentences)


def draw_sign_rule(signs: SignRule) -> Scene:
    """A positive applied torque, and a positive internal torque on the face of a cut."""
    scene = Scene(description=_("A positive applied torque, and a positive internal torque at a cut."))
    applied = turns_counterclockwise(1, signs)
    internal = applied == (signs.cut_side is CutSide.RIGHT)
    for stations, x, sense, text in (((0, 56), 30, applied, "M > 0"), ((92, 132), 146, internal, "T > 0")):
        _draw_bar(scene, stations, [(x, sense)], "none", 9, 24)
        scene.write(Label((x, -30), symbol(text), colour=LOAD))
    _draw_axis(scene, 158, 12)
    return scene
