"""An element in plane stress, and a plate under normal stresses."""

import math

from grader.topics import TopicSettings
from grader.topics.stress import SHEAR_SENSE
from sheets.figures.drafting import arrow, centre_line, hatch
from sheets.figures.labels import labels_around
from sheets.figures.scene import INK, LOAD, METAL, PLOT, Point, Scene, arc, circle, rectangle
from sheets.figures.sections.dimensions import fitted, height_dimension, polar, share, span, width_dimension
from sheets.figures.settings import FigureSettings, Measured, draws, draws_sign_rule
from sheets.text import Text, as_plain, plain, symbol
from sheets.translation import _, join_sentences

CENTRE = (0.0, 0.0)
_HALF = 48.0
_SHEAR_GAP = 6.0  # from a face to its shear arrow
_NORMAL = 32.0


def shear_sign(signs: TopicSettings) -> int:
    """+1 if a positive shear stress points up on the right face."""
    return signs.option(SHEAR_SENSE).sign


def size_of(value: Measured) -> Text:
    """For an arrow that shows the sense: a minus beside it could be read as turning it round again."""
    if value.value >= 0 or value.is_letter or not value.symbol:
        return value.equation
    return plain("|") + value.symbol + plain(f"|\u00a0=\u00a0{value.amount}")


def draw_axis(scene: Scene, start: Point, length: float, heading: float, name: str) -> None:
    tip = polar(start, length, heading)
    arrow(scene, [start, tip], width=0.7, head=6)
    scene.keep_clear(start, tip)
    scene.place(labels_around(tip, symbol(name), heading=heading))


def _draw_axes(scene: Scene, origin: Point) -> None:
    for heading, name in ((0, "x"), (90, "y")):
        draw_axis(scene, origin, 26, heading, name)


def _stress_arrow(scene: Scene, tail: Point, tip: Point, sense: float, colour: str) -> None:
    arrow(scene, [tail, tip] if sense > 0 else [tip, tail], colour, width=1.4, head=8)
    scene.keep_clear(tail, tip)


def _draw_square(
    scene: Scene, half: float, turn: float, stresses: tuple[float, float, float], reach: float, colour: str
) -> None:
    """The stresses are σx, σy, and the shear that points up on the right face."""
    corners = [polar(CENTRE, half * math.sqrt(2), turn + 45 + 90 * index) for index in range(4)]
    scene.area(corners, METAL)
    scene.keep_clear(*corners, corners[0])
    for index in range(4):
        face, normal, shear = turn + 90 * index, stresses[index % 2], stresses[2]
        if normal:
            start = polar(CENTRE, half + (_SHEAR_GAP + 4 if shear else 1), face)
            _stress_arrow(scene, start, polar(CENTRE, half + reach, face), normal, colour)
        if shear:
            middle = polar(CENTRE, half + _SHEAR_GAP, face)
            tail, tip = (polar(middle, 0.72 * half, face + side) for side in (-90, 90))
            _stress_arrow(scene, tail, tip, -shear if index % 2 else shear, colour)


@draws("stressed-element")
def draw_stressed_element(settings: FigureSettings) -> Scene:
    stresses = [settings.measured(key) for key in ("sigma_x", "sigma_y", "tau_xy") if settings.has(key)]
    along, across, shear = (*(1 if each.is_letter else each.value for each in stresses), 0)[:3]
    is_turned, shear = settings.has("turned"), shear * shear_sign(settings.variant.signs)
    turn, colour = (math.degrees(settings.number("turned")), PLOT) if is_turned else (0, LOAD)
    scene = Scene(description=_describe(settings, stresses))
    _draw_square(scene, _HALF, turn, (along, across, shear), _NORMAL + 10, colour)
    if is_turned:
        _draw_normal(scene, settings.measured("turned"), "")
    else:
        _draw_axes(scene, (-_HALF - 48, _HALF + 40))
    if settings.is_told("plane"):
        _draw_plane(scene, settings.measured("plane"))
    # The shear is labelled at a corner where two of its arrows meet.
    corner = turn + (45 if shear > 0 else 135)
    places = [
        (_HALF + _NORMAL + 12, turn),
        (_HALF + _NORMAL + 12, turn + 90),
        (_HALF * math.sqrt(2) + 6, corner),
    ]
    for stress, (distance, heading) in zip(stresses, places, strict=False):
        if stress.value or stress.is_letter:
            scene.place(labels_around(polar(CENTRE, distance, heading), size_of(stress), colour, heading))
    for key in filter(settings.is_told, ("turned", "plane")):
        scene.place(labels_around((_HALF + 26, _HALF + 26), settings.measured(key).signed, heading=-45))
    return scene


def _draw_plane(scene: Scene, angle: Measured) -> None:
    degrees = math.degrees(angle.value)
    reach = _HALF / max(abs(math.cos(angle.value)), abs(math.sin(angle.value)))
    ends = [polar(CENTRE, reach, degrees + side) for side in (90, -90)]
    inner = [polar(polar(CENTRE, reach - 7, degrees + side), -6, degrees) for side in (-90, 90)]
    hatch(scene, [[*ends, *inner]], degrees + 45, gap=3.5)
    scene.line(*ends, width=1.6)
    scene.keep_clear(*ends)
    _draw_normal(scene, angle, "n")


def _draw_normal(scene: Scene, angle: Measured, name: str) -> None:
    """From the centre, with its angle to x."""
    degrees = math.degrees(math.remainder(angle.value, math.tau))
    scene.extension(CENTRE, (_HALF - 4, 0))
    tip, sense = polar(CENTRE, _HALF - 4, degrees), math.copysign(1, degrees)
    arrow(scene, [CENTRE, tip], width=0.9, head=7)
    if abs(degrees) > 5:
        arrow(scene, arc(CENTRE, 22, 22, 0, degrees), width=0.6, head=5)
    # In the gap next to the normal, or across x from an angle too narrow to hold it.
    heading = max(abs(degrees) / 2, abs(degrees) - 45) if abs(degrees) >= 40 else -20
    for text, at in ((angle.symbol, heading * sense), (symbol(name), degrees + 17 * sense)):
        x, y = polar(CENTRE, 34, at)
        scene.label((x, y + 4), text)


def _describe(settings: FigureSettings, stresses: list[Measured]) -> str:
    listed = "; ".join(as_plain(each.signed) for each in stresses)
    sentences = [_("An element carries the stresses {stresses}.", stresses=listed)]
    if settings.has("turned"):
        angle = as_plain(settings.measured("turned").signed)
        sentences.append(_("It is turned counterclockwise by {angle}.", angle=angle))
    if settings.is_told("plane"):
        angle = as_plain(settings.measured("plane").signed)
        sentences.append(
            _("The normal n of an inclined plane lies at {angle} counterclockwise from x.", angle=angle)
        )
    return join_sentences(sentences)


@draws_sign_rule("stress")
def draw_positive_stresses(signs: TopicSettings) -> Scene:
    scene, sign = Scene(description=_("An element with all its stresses positive.")), shear_sign(signs)
    _draw_square(scene, 17, 0, (1, 1, sign), 26, LOAD)
    scene.label((47, 4), symbol("σ_x > 0"), "start", LOAD)
    scene.label((-7, -33), symbol("σ_y > 0"), "end", LOAD)
    scene.label((29, 4 - 22 * sign), symbol("τ_xy > 0"), "start", LOAD)
    return scene


@draws("stressed-plate")
def draw_stressed_plate(settings: FigureSettings) -> Scene:
    width, height, d, *stresses = map(settings.measured, ("width", "height", "d", "sigma_x", "sigma_y"))
    right, top = fitted(width, height, size=72, least=40)
    scene = Scene(description=_describe(settings, stresses))
    scene.area(rectangle(-right, -top, right, top), METAL)
    for index, (stress, out, half) in enumerate(zip(stresses, (right, top), (top, right), strict=True)):
        for face in (90 * index, 90 * index + 180) if stress.value else ():
            for offset in (-0.8, -0.4, 0, 0.4, 0.8):
                start = polar(polar(CENTRE, out + 1, face), offset * half, face + 90)
                _stress_arrow(scene, start, polar(start, 20, face), stress.value, LOAD)
    scene.label((right + 26, 4), size_of(stresses[0]), "start", LOAD)
    scene.label((0, -top - 29), size_of(stresses[1]), colour=LOAD)
    if settings.is_told("d"):
        radius = max(12, min(right * share(d, width), top))
        scene.line(*circle(CENTRE, radius), stroke=INK, width=0.9)
        centre_line(scene, (0, -radius - 4), (0, radius + 4))
        span(scene, (-radius, 0), (radius, 0))
        scene.label((8, -6) if radius > 22 else (radius + 7, 4), d.symbol)
    if settings.is_told("width"):
        width_dimension(scene, -right, right, top, top + 32, width)
    if settings.is_told("height"):
        height_dimension(scene, (-right, -top), (-right, top), -right - 32, height)
    for row, key in enumerate(filter(settings.is_told, ("d", "t"))):
        scene.label((right + 26, -top + 16 * row - 10), settings.equation(key), "start")
    _draw_axes(scene, (right + 36, top + 40))
    return scene
