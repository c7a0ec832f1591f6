"""The diagram τ(ρ) on a solid, hollow or composite round cross-section."""

from collections.abc import Sequence

from grader.topics.torsion import TORQUE
from sheets.figures.drafting import arrow, centre_line
from sheets.figures.round_sections.rings import (
    Ring,
    dimension_diameters,
    fill_ring,
    rings_of,
    scale_for,
    size_of,
)
from sheets.figures.scene import LOAD, METAL, PLOT, TINT, Point, Scene, arc, circle
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.shafts.loads import turns_counterclockwise
from sheets.symbols import usual_symbol
from sheets.text import Text, symbol
from sheets.translation import _, join_sentences

RADIUS = 54.0
HOLLOW_RADIUS = 72.0  # larger, to leave room for arrows in a wall
ORDINATE = 62.0
ARROW_GAP = 10.0
SECOND_METAL = "#c9d0da"


@draws("stress-section")
def draw_stress_section(settings: FigureSettings) -> Scene:
    layers = [settings, *settings.rows("inner_layers")]
    is_solid = len(layers) == 1 and not size_of(settings, "bore")
    radius = RADIUS if is_solid else HOLLOW_RADIUS
    rings = rings_of(layers, scale_for(radius, (size_of(layer, "d") for layer in layers)))
    scene = Scene(description=_describe(layers, rings))
    for index, ring in enumerate(rings):
        fill_ring(scene, ring, SECOND_METAL if index % 2 else METAL)
    centre_line(scene, (-radius - 6, 0), (radius + 6, 0))

    diameters = [
        (size, layer.equation(key))
        for layer, ring in zip(layers, rings, strict=True)
        for key, size in zip(("d", "bore"), ring, strict=True)
        if size and layer.has(key)
    ]
    dimension_diameters(scene, list(dict.fromkeys(diameters)), radius + 26)

    # At the top of the section, a counterclockwise torque pushes to the left.
    side = -1 if turns_counterclockwise(settings.number("torque"), settings.variant.signs) else 1
    stress_scale = side * scale_for(ORDINATE, (size_of(layer, "tau") for layer in layers))
    ordinates = []
    for layer, ring in zip(layers, rings, strict=True):
        if ring.outer:
            reach = size_of(layer, "tau") * stress_scale
            _draw_stresses(scene, ring, reach)
            ordinates.append(((reach, -ring.outer), layer.equation("tau")))
            if ring.inner and layer.has("tau_bore"):
                tip = (reach * ring.inner / ring.outer, -ring.inner)
                ordinates.append((tip, layer.equation("tau_bore")))
    if is_solid:
        scene.label((side * ORDINATE / 2, -radius - 8), settings.equation("tau"), colour=PLOT)
    else:
        _label_ordinates(scene, ordinates, side)
    _draw_torque(scene, radius + 22, side)
    return scene


def _draw_stresses(scene: Scene, ring: Ring, reach: float) -> None:
    """On both halves of the vertical diameter. `reach` is the ordinate at the top."""
    count = max(1, round((ring.outer - ring.inner) / ARROW_GAP))
    radii = [ring.outer - (ring.outer - ring.inner) * index / count for index in range(count + 1)]
    for half in (-1, 1):
        tips = [(-half * reach * radius / ring.outer, half * radius) for radius in radii]
        scene.area([(0, tips[0][1]), tips[0], tips[-1], (0, tips[-1][1])], TINT, PLOT, 1.0)
        for x, y in tips:
            if abs(x) > 8:
                arrow(scene, [(0, y), (x, y)], PLOT, width=0.8, head=6)


def _label_ordinates(scene: Scene, ordinates: Sequence[tuple[Point, Text]], side: int) -> None:
    """In a column beside the section, each with a leader to its ordinate's tip."""
    x, y = side * (HOLLOW_RADIUS + 22), -HOLLOW_RADIUS - 34
    for tip, text in ordinates:
        y = max(y + 20, tip[1] - 14)
        scene.line(tip, (x, y), stroke=PLOT, width=0.5)
        scene.area(circle(tip, 1.6), PLOT, stroke=None)
        scene.label((x + side * 4, y + 4), text, "start" if side > 0 else "end", PLOT)


def _draw_torque(scene: Scene, radius: float, side: int) -> None:
    """Opposite the stresses' labels."""
    start, end = (-35, 35) if side < 0 else (215, 145)
    arrow(scene, arc((0, 0), radius, radius, start, end), LOAD, width=1.8, head=11)
    scene.label((-side * (radius + 6), 4), symbol(usual_symbol(TORQUE)), "start" if side < 0 else "end", LOAD)


def _describe(layers: Sequence[FigureSettings], rings: Sequence[Ring]) -> str:
    sentences = [_("A round section. Within a material, the stress grows in proportion to the radius.")]
    for layer, ring in zip(layers, rings, strict=True):
        d, tau = (layer.in_words(key) for key in ("d", "tau"))
        sentences.append(_("At the outer surface with {d}, it is {tau}.", d=d, tau=tau))
        if ring.inner and layer.has("tau_bore"):
            tau = layer.in_words("tau_bore")
            sentences.append(_("At that material's inner surface, it is {tau}.", tau=tau))
    return join_sentences(sentences)
