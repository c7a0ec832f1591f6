"""A column with its supports in each plane."""

import math
from collections.abc import Callable
from typing import NamedTuple

from grader.messages import Message
from sheets.figures.beams.supports import draw_hinge, draw_support
from sheets.figures.drafting import arrow, hatch
from sheets.figures.scene import LOAD, METAL, PLOT, Scene, rectangle
from sheets.figures.sections.dimensions import height_dimension
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, plain, symbol, with_symbols
from sheets.translation import _, format_number, join_sentences, translate

_HEIGHT, _BETWEEN_VIEWS, _SWAY = 140.0, 160.0, 17.0
_LINK, _SLEEVE, _BESIDE = 22.0, 16.0, 13.0
_FIXED, _PINNED, _FREE = Message("fixed end"), Message("pinned end"), Message("free end")
_PROPPED_ROOT = 4.4934  # of tan x = x


class _Supports(NamedTuple):
    foot: Message
    top: Message
    mode: Callable[[float], float]  # the buckled shape, from the foot at 0 to the top at 1
    is_braced: bool = False


_BY_FACTOR = {
    2.0: _Supports(_FIXED, _FREE, lambda z: 1 - math.cos(math.pi * z / 2)),
    1.0: _Supports(_PINNED, _PINNED, lambda z: math.sin(math.pi * z)),
    0.7: _Supports(
        _FIXED,
        _PINNED,
        lambda z: (math.sin(_PROPPED_ROOT * z) / _PROPPED_ROOT - math.cos(_PROPPED_ROOT * z) + 1 - z) / 1.4,
    ),
    0.5: _Supports(_FIXED, _FIXED, lambda z: math.sin(math.pi * z) ** 2),
}
_BRACED = {0.5: _Supports(_PINNED, _PINNED, lambda z: math.sin(math.tau * z) / 1.8, is_braced=True)}


@draws("column")
def draw_column(settings: FigureSettings) -> Scene:
    mu_x, mu_y = (round(settings.number(key), 6) for key in ("mu_x", "mu_y"))
    about_x, about_y = _BY_FACTOR[mu_x], (_BRACED if settings.has("braced") else _BY_FACTOR)[mu_y]
    views = [
        (_("Plane $yz$"), _("bending about $x$"), about_x, mu_x),
        (_("Plane $xz$"), _("bending about $y$"), about_y, mu_y),
    ]
    if about_x is about_y:
        views = [(_("In every plane"), "", about_x, mu_x)]
    scene = Scene()
    sentences = [_("A column of length {length} carries {force}.", **settings.spoken("length", "force"))]
    for index, (plane, bending, supports, factor) in enumerate(views):
        x = index * _BETWEEN_VIEWS
        _draw_view(scene, x, supports)
        arrow(scene, [(x, -42), (x, -14 if supports.top is _FIXED else -4)], LOAD, 1.8, 9)
        scene.label((x + 8, -31), settings.equation("force"), "start", LOAD)
        for row, text in enumerate(filter(None, (plane, bending))):
            scene.label((x, _HEIGHT + 46 + 15 * row), with_symbols(text), size=12)
        if settings.has("buckled"):
            points = ((x - _SWAY * supports.mode(at / 40), _HEIGHT * (1 - at / 40)) for at in range(41))
            scene.line(*points, stroke=PLOT, width=1.5, dashes=(5.0, 3.0))
            written = symbol("μ") + plain(f"\u00a0=\u00a0{format_number(factor)}")
            scene.label((x + _BESIDE, 0.33 * _HEIGHT), written, "start", PLOT)
        name = as_plain(with_symbols(plane))
        sentences.append(
            _("{plane}: the foot is a {foot}, and the top a {top}.", plane=name, **_ends_of(supports))
        )
        if supports.is_braced:
            sentences.append(_("A brace holds it at mid-height."))
    height_dimension(scene, (-20, 0), (-20, _HEIGHT), -36, settings.measured("length"))
    scene.description = join_sentences(sentences)
    return scene


def _ends_of(supports: _Supports) -> dict[str, str]:
    return {"foot": translate(supports.foot), "top": translate(supports.top)}


def _draw_view(scene: Scene, x: float, supports: _Supports) -> None:
    top = -12 if supports.top is _FIXED else 0
    scene.area(rectangle(x - 2.2, top, x + 2.2, _HEIGHT), METAL)
    if supports.foot is _FIXED:
        hatch(scene, [rectangle(x - 18, _HEIGHT, x + 18, _HEIGHT + 9)], gap=3.5)
        scene.line((x - 18, _HEIGHT), (x + 18, _HEIGHT), width=1.8)
    else:
        draw_support(scene, (x, _HEIGHT - 2.5), "pin")
    if supports.top is _FIXED:
        # A sleeve lets the top move down, but not sideways, and keeps it from turning.
        for side in (-1, 1):
            _draw_wall(scene, x + side * 4.5, -_SLEEVE / 2, side)
    elif supports.top is _PINNED:
        _draw_link(scene, x, 0)
        draw_hinge(scene, (x, 0))
    if supports.is_braced:
        _draw_link(scene, x + 5, _HEIGHT / 2)
        draw_hinge(scene, (x + 5, _HEIGHT / 2), 2.6)
        scene.label((x + _BESIDE, _HEIGHT / 2 + 24), plain(_("brace at mid-height")), "start", size=11)
    ends = _ends_of(supports)
    scene.label((x + _BESIDE, 22), plain(ends["top"]), "start", size=11)
    scene.label((x + _BESIDE, _HEIGHT - 7), plain(ends["foot"]), "start", size=11)


def _draw_link(scene: Scene, x: float, y: float) -> None:
    scene.line((x, y), (x + _LINK, y), width=1.2)
    _draw_wall(scene, x + _LINK + 2.6, y, 1)
    draw_hinge(scene, (x + _LINK, y), 2.6)


def _draw_wall(scene: Scene, x: float, y: float, side: int) -> None:
    hatch(scene, [rectangle(x, y - _SLEEVE / 2, x + side * 7, y + _SLEEVE / 2)], gap=3.5)
    scene.line((x, y - _SLEEVE / 2), (x, y + _SLEEVE / 2), width=1.4)
