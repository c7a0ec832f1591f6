"""A core inside a tube, cut lengthwise."""

from sheets.figures.drafting import centre_line, dimension_chain, hatch, wall
from sheets.figures.round_sections.rings import Ring, scale_for, size_of
from sheets.figures.scene import FAINT, METAL, PAPER, Scene, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.shafts import loads
from sheets.figures.shafts.loads import turns_counterclockwise
from sheets.translation import _, join_sentences

LENGTH = 320.0
RADIUS = 24.0
RING_RADIUS = 45.0
PLATE = 9.0
# Neither length is drawn shorter than this share of the whole, so that their labels have room.
LEAST_SHARE = 0.28


@draws("tube-and-core")
def draw_tube_and_core(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    tube_d, core_d = size_of(settings, "tube_d"), size_of(settings, "core_d")
    scale = scale_for(RADIUS, (tube_d, core_d))
    tube = Ring(tube_d * scale, min(max(size_of(settings, "tube_bore"), core_d), tube_d) * scale)
    core = Ring(core_d * scale, min(size_of(settings, "core_bore"), core_d) * scale)
    stations, lengths = [0.0, LENGTH], [settings.equation("length")]
    if overhang := size_of(settings, "overhang"):
        share = 1 - overhang / (overhang + size_of(settings, "length"))
        stations.insert(1, LENGTH * min(max(share, LEAST_SHARE), 1 - LEAST_SHARE))
        lengths.append(settings.equation("overhang"))
    joint = stations[1]

    torques = [(joint + (PLATE + 14 if _has_plate(settings) else 0), settings.measured("torque"))]
    if overhang and settings.has("overhang_torque"):
        torques.append((LENGTH, settings.measured("overhang_torque")))
    turns = [
        loads.TorqueRing(x, RING_RADIUS, turns_counterclockwise(torque.value, settings.variant.signs))
        for x, torque in torques
        if torque.value
    ]

    for turn in turns:
        turn.draw_far_side(scene)
    _draw_part(scene, tube, joint, METAL, 45)
    _draw_part(scene, core, LENGTH, PAPER, -45)
    if _has_plate(settings):
        scene.area(rectangle(joint, -RADIUS - 6, joint + PLATE, RADIUS + 6), FAINT)
    centre_line(scene, (-4, 0), (LENGTH + PLATE + 6, 0))
    wall(scene, 0, RING_RADIUS, -1)
    for x in stations[1:]:
        scene.extension((x, RADIUS + 8), (x, RING_RADIUS + 8))
    dimension_chain(scene, stations, lengths, RING_RADIUS + 24)

    for turn in turns:
        turn.draw_near_side(scene)
    for x, torque in torques:
        loads.label_above(scene, [x], -RING_RADIUS - 7, [torque.symbol, torque.under_symbol])
    return scene


def _has_plate(settings: FigureSettings) -> bool:
    return size_of(settings, "tube_bore") > size_of(settings, "core_d")


def _draw_part(scene: Scene, ring: Ring, length: float, colour: str, slant: float) -> None:
    scene.area(rectangle(0, -ring.outer, length, ring.outer), PAPER, width=0.8)
    bands = (
        [(-ring.outer, -ring.inner), (ring.inner, ring.outer)] if ring.inner else [(-ring.outer, ring.outer)]
    )
    for top, bottom in bands:
        outline = rectangle(0, top, length, bottom)
        scene.area(outline, colour)
        hatch(scene, [outline], slant, gap=6)


def _describe(settings: FigureSettings) -> str:
    def stated(key: str) -> str:
        return settings.in_words(key)

    def turning(key: str) -> str:
        if turns_counterclockwise(settings.number(key), settings.variant.signs):
            return _("At its right end, {torque}, counterclockwise seen from the right.", torque=stated(key))
        return _("At its right end, {torque}, clockwise seen from the right.", torque=stated(key))

    sentences = [
        _(
            "A tube around a core, both fixed at the left. The tube's length is {length}.",
            length=stated("length"),
        ),
        turning("torque"),
    ]
    if _has_plate(settings):
        sentences.append(_("A rigid plate joins the tube and the core there. Elsewhere they do not touch."))
    if size_of(settings, "overhang"):
        sentences.append(_("The core stands out of the tube by {length}.", length=stated("overhang")))
        if settings.has("overhang_torque"):
            sentences.append(turning("overhang_torque"))
    return join_sentences(sentences)
