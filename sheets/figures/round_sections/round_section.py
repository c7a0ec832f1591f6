"""A solid, hollow or composite round cross-section with its dimensions."""

import math
from collections.abc import Sequence

from sheets.figures.drafting import arrow, centre_line, hatch
from sheets.figures.round_sections.rings import (
    Ring,
    dimension_diameters,
    fill_ring,
    rings_of,
    scale_for,
    size_of,
)
from sheets.figures.scene import INK, METAL, PAPER, Scene, circle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import Text, as_plain
from sheets.translation import _, join_sentences

RADIUS = 58.0
DIMENSIONS_AT = RADIUS + 27
SOLID_AT = -2 * RADIUS - 44


@draws("round-section")
def draw_round_section(settings: FigureSettings) -> Scene:
    layers, solid = settings.rows("layers"), size_of(settings, "solid_beside")
    scale = scale_for(RADIUS, [solid, *(size_of(layer, "d") for layer in layers)])
    rings = rings_of(layers, scale)
    scene = Scene(description=_describe(settings, layers))
    for index, ring in enumerate(rings):
        _draw_cut(scene, ring, index)
    _draw_centre(scene, max((ring.outer for ring in rings), default=RADIUS))

    diameters, last_name_at = [], -math.inf
    for index, (layer, ring) in enumerate(zip(layers, rings, strict=True)):
        diameters.append((ring.outer, _label(layer, "d")))
        if ring.inner and layer.has("bore"):
            diameters.append((ring.inner, _label(layer, "bore")))
        if layer.has("wall"):
            _dimension_wall(scene, ring, _label(layer, "wall"), -18.0 * index)
        if layer.has("name"):
            last_name_at = max(last_name_at + 22, -RADIUS + 22 * min(0, 3 - len(layers)))
            _name(scene, ring, layer.text("name"), last_name_at)
    dimension_diameters(scene, list(dict.fromkeys(diameters)), DIMENSIONS_AT)

    if solid:
        _draw_cut(scene, Ring(solid * scale), 0, SOLID_AT)
        _draw_centre(scene, solid * scale, SOLID_AT)
        label = settings.equation("solid_beside")
        dimension_diameters(scene, [(solid * scale, label)], DIMENSIONS_AT, SOLID_AT, side=-1)
    return scene


def _label(layer: FigureSettings, key: str) -> Text:
    return layer.text(f"{key}_label") if layer.has(f"{key}_label") else layer.equation(key)


def _draw_cut(scene: Scene, ring: Ring, index: int, x: float = 0) -> None:
    """Neighbouring materials differ in shade and in the slant of their hatching."""
    if ring.outer:
        fill_ring(scene, ring, PAPER if index % 2 else METAL, x)
        hatch(scene, ring.outlines(x), angle=-45 if index % 2 else 45)


def _draw_centre(scene: Scene, radius: float, x: float = 0) -> None:
    centre_line(scene, (x - radius - 6, 0), (x + radius + 6, 0))
    centre_line(scene, (x, -radius - 6), (x, radius + 6))


def _dimension_wall(scene: Scene, ring: Ring, text: Text, turn: float) -> None:
    """Two arrows that pinch the wall, along a radius."""
    cos, sin = math.cos(math.radians(turn - 14)), math.sin(math.radians(turn - 14))
    inside, inner, outer, outside = (
        (radius * cos, -radius * sin) for radius in (ring.inner - 18, ring.inner, ring.outer, RADIUS + 22)
    )
    arrow(scene, [inside, inner], width=0.6)
    arrow(scene, [outside, outer], width=0.6)
    scene.line(inner, outer, width=0.6)
    scene.label((outside[0] + 4, outside[1] + 5), text, "start")


def _name(scene: Scene, ring: Ring, text: Text, y: float) -> None:
    middle, end = (ring.outer + ring.inner) / 2, (RADIUS + 20, y)
    share = middle / math.hypot(*end)
    spot = (end[0] * share, end[1] * share)
    scene.line(spot, end, width=0.6)
    scene.area(circle(spot, 1.8), INK, stroke=None)
    scene.label((end[0] + 4, y + 4), text, "start")


def _describe(settings: FigureSettings, layers: Sequence[FigureSettings]) -> str:
    sentences = [
        _("A round section of concentric layers, from the outside in.")
        if len(layers) > 1
        else _("A round section.")
    ]
    for layer in layers:
        if layer.has("name"):
            sentences.append(_("Layer: {name}.", name=as_plain(layer.text("name"))))
        sentences.append(_("Outer diameter: {d}.", d=as_plain(_label(layer, "d"))))
        if layer.has("bore"):
            sentences.append(_("Inner diameter: {d}.", d=as_plain(_label(layer, "bore"))))
        if layer.has("wall"):
            sentences.append(_("Wall thickness: {t}.", t=as_plain(_label(layer, "wall"))))
    if settings.has("solid_beside"):
        solid = settings.in_words("solid_beside")
        sentences.append(_("Beside it, a solid section with {d}.", d=solid))
    return join_sentences(sentences)
