"""A cylindrical pressure vessel with a helical weld."""

import math

from sheets.figures.drafting import arrow, centre_line, hatch
from sheets.figures.scene import FAINT, INK, LOAD, METAL, PLOT, Path, Point, Scene, arc, circle
from sheets.figures.sections.dimensions import polar, span, width_dimension
from sheets.figures.sections.surface import draw_gauge
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.stress.element import size_of
from sheets.text import Text, as_plain, symbol
from sheets.translation import _, join_sentences

_RADIUS, _HALF_LENGTH, _HEAD = 44.0, 96.0, 20.0
_WALL = 6.0  # not to scale
_ARC = 27.0


@draws("welded-vessel")
def draw_welded_vessel(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe(settings))
    heads = (arc((side * _HALF_LENGTH, 0), _HEAD, _RADIUS, -90 * side, 180 - 90 * side) for side in (1, -1))
    scene.area([point for head in heads for point in head], METAL)
    for x in (-_HALF_LENGTH, _HALF_LENGTH):
        scene.line((x, -_RADIUS), (x, _RADIUS), width=0.6)
    centre_line(scene, (-_HALF_LENGTH - _HEAD - 4, 0), (_HALF_LENGTH + _HEAD + 4, 0))
    if settings.is_told("pitch"):
        pitch = min(
            max(2 * _RADIUS * settings.number("pitch") / settings.number("D"), 30), 1.2 * _HALF_LENGTH
        )
        _draw_weld(scene, pitch)
        width_dimension(
            scene, -0.75 * pitch, 0.25 * pitch, -_RADIUS, -_RADIUS - 12, settings.measured("pitch")
        )
    elif settings.is_told("angle"):
        _draw_weld_at_angle(scene, settings)
    if settings.is_told("force"):
        force = settings.measured("force")
        for side in (1, -1):
            ends = [(side * (_HALF_LENGTH + _HEAD + gap), 0.0) for gap in (1, 27)]
            arrow(scene, ends if force.value >= 0 else ends[::-1], LOAD, width=1.8, head=9)
        scene.label((-_HALF_LENGTH - _HEAD - 27, _RADIUS + 20), size_of(force), "start", LOAD)
        scene.label((-_HALF_LENGTH - _HEAD - 15, -9), force.symbol, colour=LOAD)
    if settings.is_told("hoop_strain"):
        x = 14 - _HALF_LENGTH
        draw_gauge(scene, (x, 0), 90)
        scene.line((x, 20), (x, _RADIUS + 7), width=0.6)
        scene.label((x, _RADIUS + 20), settings.measured("hoop_strain").signed, colour=PLOT)
    _draw_section(scene, settings, (_HALF_LENGTH + _HEAD + _RADIUS + 40, 0))
    return scene


def _draw_weld(scene: Scene, pitch: float) -> None:
    """On the near side it rises to the right, and crosses the axis in the middle."""
    turns = math.ceil(_HALF_LENGTH / pitch + 0.25)
    for half_turn in range(-2 * turns, 2 * turns + 1):
        start, end = (pitch * (half_turn / 2 + side) for side in (-0.25, 0.25))
        start, end = max(start, -_HALF_LENGTH), min(end, _HALF_LENGTH)
        if start < end:
            places = (start + (end - start) * index / 20 for index in range(21))
            curve = [(x, -_RADIUS * math.sin(math.tau * x / pitch)) for x in places]
            scene.add(Path([curve], FAINT, 0.6, dashes=(3, 3)) if half_turn % 2 else Path([curve], INK, 2))


def _draw_weld_at_angle(scene: Scene, settings: FigureSettings) -> None:
    angle = settings.measured("angle")
    base = 0 if settings.word("measured_from") == "axis" else 90
    slope = min(max(abs(base - math.degrees(angle.value)), 10), 80)
    _draw_weld(scene, math.tau * _RADIUS / math.tan(math.radians(slope)))
    # The angle to a cross-section is narrow, so its sides are carried on above the vessel.
    radius = _RADIUS + 14 if base else _ARC
    for heading in (base, slope) if base else (base,):
        scene.line((0, 0), polar((0, 0), radius + 8, heading), width=0.6)
    scene.line(*arc((0, 0), radius, radius, base, slope), width=0.8)
    x, y = polar((0, 0), radius + 10, (base + slope) / 2)
    scene.label((x, y + 4), angle.symbol)
    scene.label((14, _RADIUS + 20), angle.equation)


def _draw_section(scene: Scene, settings: FigureSettings, centre: Point) -> None:
    x, inner, outer = centre[0], _RADIUS - _WALL / 2, _RADIUS + _WALL / 2
    rings = [circle(centre, outer), circle(centre, inner)]
    scene.add(Path(rings, INK, 1.2, METAL))
    hatch(scene, rings, gap=4)
    for heading in range(0, 360, 45):
        arrow(scene, [polar(centre, inner - 16, heading), polar(centre, inner - 1, heading)], LOAD, head=6)
    pressure = settings.measured("pressure").symbol if settings.has("pressure") else symbol("p")
    scene.label((x, 4), pressure, colour=LOAD)
    width_dimension(scene, x - _RADIUS, x + _RADIUS, 0, outer + 10, settings.measured("D"))
    span(scene, (x, -inner), (x, -outer))
    scene.line((x, -outer), (x, -outer - 8), width=0.6)
    scene.label((x, -outer - 12), _or_sought(settings, "t", "t"))
    if settings.has("pressure"):
        scene.label((x, outer + 43), settings.equation("pressure"), colour=LOAD)


def _or_sought(settings: FigureSettings, key: str, letter: str) -> Text:
    return settings.equation(key) if settings.has(key) else symbol(letter)


def _describe(settings: FigureSettings) -> str:
    sentences = [
        _(
            "A closed cylinder has the mean diameter {D} and the wall {t}, and holds the pressure {p}.",
            D=settings.in_words("D"),
            t=as_plain(_or_sought(settings, "t", "t")),
            p=as_plain(_or_sought(settings, "pressure", "p")),
        )
    ]
    if settings.is_told("pitch"):
        sentences.append(_("Its helical weld has the pitch {pitch}.", **settings.spoken("pitch")))
    elif settings.is_told("angle") and settings.word("measured_from") == "axis":
        sentences.append(_("Its helical weld makes {angle} with the axis.", **settings.spoken("angle")))
    elif settings.is_told("angle"):
        sentences.append(
            _("Its helical weld makes {angle} with a cross-section.", **settings.spoken("angle"))
        )
    return join_sentences(sentences)
