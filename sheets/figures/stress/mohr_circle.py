"""Mohr's circles of stress and of strain."""

import math
from collections.abc import Sequence
from string import ascii_lowercase

from sheets.figures.drafting import arrow
from sheets.figures.labels import labels_around
from sheets.figures.scene import FAINT, INK, LOAD, PAPER, PLOT, TINT, Scene, arc, circle, rectangle
from sheets.figures.sections.dimensions import polar
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.stress.element import CENTRE, draw_axis, shear_sign
from sheets.text import symbol
from sheets.translation import _

_RADIUS = 88.0
_FARTHEST = 175.0  # the origin from the centre. Beyond it, the axis is broken


@draws("stress-circle")
def draw_stress_circle(settings: FigureSettings) -> Scene:
    shear = settings.number("tau_xy") if settings.has("tau_xy") else 0
    marks = [("N", settings.number("plane"))] if settings.is_told("plane") else []
    state = settings.number("sigma_x"), settings.number("sigma_y"), shear
    return _draw_circle(state, shear_sign(settings.variant.signs), ("σ", "τ"), marks)


@draws("strain-circle")
def draw_strain_circle(settings: FigureSettings) -> Scene:
    gauges = settings.rows("gauges") if settings.has("gauges") else []
    marks = [(name, gauge.number("angle")) for name, gauge in zip(ascii_lowercase, gauges, strict=False)]
    state = settings.number("eps_x"), settings.number("eps_y"), settings.number("gamma_xy") / 2
    return _draw_circle(state, shear_sign(settings.variant.signs), ("ε", "γ/2"), marks)


def _draw_circle(
    state: tuple[float, float, float], sign: int, axes: tuple[str, str], marks: Sequence[tuple[str, float]]
) -> Scene:
    """Clockwise shear is plotted upward, so that a point goes round the circle the way its plane turns."""
    mean, half, shear = (state[0] + state[1]) / 2, (state[0] - state[1]) / 2, state[2] * sign
    radius, first = math.hypot(half, shear), -math.degrees(math.atan2(shear, half))
    scene = Scene(description=_("Mohr's circle, with the points X and Y at the ends of a diameter."))
    if not radius:
        _draw_axes(scene, -math.copysign(_RADIUS, mean) if mean else 0, sign, axes)
        _draw_point(scene, 0, 45, "X, Y", PLOT)
        return scene
    outline = circle(CENTRE, _RADIUS)
    scene.area(outline, TINT, PLOT, 1.4)
    scene.keep_clear(*outline)
    _draw_axes(scene, -mean / radius * _RADIUS, sign, axes)

    # A plane that falls on the point of another shares its label.
    points: dict[int, list[str]] = {}
    for name, angle in (("X", 0), ("Y", math.pi / 2), *marks):
        points.setdefault(round(first + 2 * math.degrees(angle)) % 360, []).append(name)
    for heading, names in points.items():
        end, is_face = polar(CENTRE, _RADIUS, heading), names[0] in "XY"
        scene.line(CENTRE, end, stroke=PLOT if is_face else LOAD, dashes=() if is_face else (4, 3))
        scene.keep_clear(CENTRE, end)
    for heading, names in points.items():
        _draw_point(scene, _RADIUS, heading, ", ".join(names), PLOT if names[0] in "XY" else LOAD)
    for heading, name in ((0, "max"), (180, "min")):
        at = polar(CENTRE, _RADIUS, heading)
        scene.area(circle(at, 2.2), INK, None)
        scene.place(labels_around(at, symbol(f"{axes[0]}_{name}"), heading=225 if heading else -45))
    if first >= 90:
        first -= 360  # the arctangent and a right angle give a direction between −45° and 135°
    if abs(first) > 12:
        curve = arc(CENTRE, 26, 26, first, 0)
        arrow(scene, curve, width=0.7, head=5)
        scene.keep_clear(*curve)
        scene.place(labels_around(polar(CENTRE, 28, first / 2), symbol("2α_0"), heading=first / 2))
    return scene


def _draw_axes(scene: Scene, origin: float, sign: int, names: tuple[str, str]) -> None:
    x = max(-_FARTHEST, min(origin, _FARTHEST))
    left, right = min(x, -_RADIUS) - 16, max(x + 24, _RADIUS + 52)
    draw_axis(scene, (left, 0), right - left, 0, names[0])
    draw_axis(scene, (x, -sign * (_RADIUS + 8)), 2 * _RADIUS + 26, -90 * sign, names[1])
    if x != origin:
        gap = math.copysign(_FARTHEST - 26, x)
        scene.area(rectangle(gap - 2, -2, gap + 2, 2), PAPER, None)
        for edge in (gap - 2, gap + 2):
            scene.line((edge - 2, 6), (edge + 2, -6), stroke=FAINT)


def _draw_point(scene: Scene, radius: float, heading: float, name: str, colour: str) -> None:
    at = polar(CENTRE, radius, heading)
    scene.area(circle(at, 2.8), colour, None)
    scene.place(labels_around(at, symbol(name), colour, heading))
