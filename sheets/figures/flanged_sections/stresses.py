"""The stresses of bending over the height of a tee or an I, in line with the section."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from grader.mechanics.stacked_sections import StackedSection
from grader.units import parse_unit
from sheets.figures.drafting import centre_line, hatch
from sheets.figures.flanged_sections.outline import Plate, draw_outline, plates_of
from sheets.figures.scene import FAINT, PAPER, PLOT, TINT, Label, Path, Point, Scene, circle
from sheets.figures.settings import FigureSettings, draws
from sheets.text import plain, symbol, unit_text
from sheets.translation import _, format_number, join_sentences

_UNIT = parse_unit("MPa")
_SIGMA_START, _SIGMA_WIDTH = 92.0, 96.0
_TAU_AXIS, _TAU_WIDTH = 258.0, 66.0
_SAMPLES = 16  # along each plate
_AT_PEAK = 1 - 1e-9
_STEPS = range(0, 60, 3)  # by which a label gives way


@draws("flanged-stresses")
def draw_stresses(settings: FigureSettings) -> Scene:
    plates = list(plates_of(settings, width=110, height=150).values())
    section = StackedSection(tuple((plate.width.value, plate.height.value) for plate in plates))
    neutral = next(
        plate.top + (plate.bottom - plate.top) * (section.centroid - top) / (bottom - top)
        for plate, (top, bottom) in zip(plates, pairwise(section.levels), strict=True)
        if section.centroid <= bottom
    )
    scene, half = Scene(), max(plate.half for plate in plates)
    draw_outline(scene, plates)
    scene.area(circle((0, neutral), 2.6), PAPER)
    scene.label((-half - 14, neutral + 4), symbol("x"), "end")

    top, bottom = (_UNIT.from_si(settings.number(key)) for key in ("sigma_top", "sigma_bottom"))
    sentences = [_draw_normal(scene, top, bottom, plates[-1].bottom)]
    end = _SIGMA_START + _SIGMA_WIDTH
    if settings.has("tau_max"):
        sentences += _draw_shear(
            scene, plates, section, abs(_UNIT.from_si(settings.number("tau_max"))), neutral
        )
        end = _TAU_AXIS + _TAU_WIDTH
    guides = [[(plate.half, y), (end, y)] for plate in plates for y in (plate.top, plate.bottom)]
    widest = {line[0][1]: line for line in sorted(guides)}
    scene.add_behind(Path(list(widest.values()), FAINT, 0.5, dashes=(3, 3)))
    centre_line(scene, (-half - 10, neutral), (end, neutral))
    scene.description = join_sentences(sentences)
    return scene


def _draw_normal(scene: Scene, top: float, bottom: float, height: float) -> str:
    """Tension is to the right of the diagram's axis. Returns the description."""
    least, greatest = min(top, bottom, 0), max(top, bottom, 0)
    scale = _SIGMA_WIDTH / (greatest - least) if greatest > least else 0
    axis = _SIGMA_START - least * scale
    ends = [(axis + top * scale, 0.0), (axis + bottom * scale, height)]
    _draw_diagram(scene, "σ", axis, ends)
    for (x, y), value, drop in zip(ends, (top, bottom), (-5, 14), strict=True):
        scene.label((x, y + drop), plain(format_number(value)), size=12)
        if top * bottom < 0:
            zero = height * top / (top - bottom)
            _mark_sign(scene, axis, (x - axis, zero - y), y)
    return _(
        "The normal stress is linear over the height: {top} at the top edge, zero on the neutral axis, and "
        "{bottom} at the bottom edge.",
        top=_spoken(top),
        bottom=_spoken(bottom),
    )


def _mark_sign(scene: Scene, axis: float, legs: Point, edge: float) -> None:
    """In the circle inscribed in that triangle of the diagram, or across the axis if it is too small."""
    across, along = legs
    radius = (abs(across) + abs(along) - abs(complex(across, along))) / 2
    side, inward = (1 if across > 0 else -1), (1 if along > 0 else -1)
    x, y = (
        (axis + side * radius, edge + inward * radius)
        if radius > 7
        else (axis - side * 10, edge + inward * 9)
    )
    scene.area(circle((x, y), 6), PAPER, PLOT, 0.8)
    scene.line((x - 3.4, y), (x + 3.4, y), stroke=PLOT, width=1.2)
    if side > 0:
        scene.line((x, y - 3.4), (x, y + 3.4), stroke=PLOT, width=1.2)


def _draw_shear(
    scene: Scene, plates: Sequence[Plate], section: StackedSection, largest: float, neutral: float
) -> list[str]:
    """Returns the description."""
    curves = [
        [
            (
                section.shear_share(index, top + (bottom - top) * share),
                plate.top + (plate.bottom - plate.top) * share,
            )
            for share in (sample / _SAMPLES for sample in range(_SAMPLES + 1))
        ]
        for index, (plate, (top, bottom)) in enumerate(zip(plates, pairwise(section.levels), strict=True))
    ]
    _draw_diagram(
        scene, "τ", _TAU_AXIS, [(_TAU_AXIS + x * _TAU_WIDTH, y) for curve in curves for x, y in curve]
    )

    def label(share: float, levels: Iterable[float]) -> None:
        scene.place(_beside(_TAU_AXIS + share * _TAU_WIDTH, levels, format_number(share * largest)))

    sentences = [
        _("The shear stress is zero at both edges, and at most {largest}.", largest=_spoken(largest))
    ]
    joints = [(above[-1], below[0]) for above, below in pairwise(curves)]
    label(1, [next((y for joint in joints for share, y in joint if share >= _AT_PEAK), neutral) + 4])
    for (upper, y), (lower, _y) in joints:
        # The web's value stands at its corner, and the flange's across the axis, so that the two never crowd.
        if max(upper, lower) < _AT_PEAK:
            label(max(upper, lower), (y + (-3 - step if upper < lower else 12 + step) for step in _STEPS))
        text = plain(format_number(min(upper, lower) * largest))
        levels = (y + 4 + (-step if y < neutral else step) for step in _STEPS)
        scene.place(Label((_TAU_AXIS - 4, level), text, "end", size=12) for level in levels)
        sentences.append(
            _(
                "Where a flange meets the web, it jumps from {above} above to {below} below.",
                above=_spoken(upper * largest),
                below=_spoken(lower * largest),
            )
        )
    return sentences


def _beside(x: float, levels: Iterable[float], text: str) -> Iterator[Label]:
    return (Label((x + shift, y), plain(text), "start", size=12) for y in levels for shift in (4, 8))


def _draw_diagram(scene: Scene, letter: str, axis: float, curve: Sequence[Point]) -> None:
    """`curve` runs from the top edge to the bottom one."""
    top, bottom = curve[0][1], curve[-1][1]
    outline = [(axis, top), *curve, (axis, bottom)]
    scene.area(outline, TINT, stroke=None)
    hatch(scene, [outline], angle=0, colour=PLOT)
    scene.line(*outline, stroke=PLOT, width=1.6)
    scene.keep_clear(*outline)
    scene.line((axis, top - 3), (axis, bottom + 3))
    middle = (min(x for x, _y in outline) + max(x for x, _y in outline)) / 2
    scene.label((middle, top - 26), symbol(letter) + plain(f", {unit_text(_UNIT)}"), colour=PLOT)


def _spoken(stress: float) -> str:
    return f"{format_number(stress)} {unit_text(_UNIT)}"
