"""A rigid bar on springs, and how it moves."""

from collections.abc import Sequence
from itertools import accumulate

from sheets.figures.drafting import arrow, dimension_chain
from sheets.figures.scene import FAINT, INK, METAL, PAPER, PLOT, Label, Scene, circle, rectangle
from sheets.figures.settings import FigureSettings, Measured, draws
from sheets.figures.springs.parts import FORCE_LENGTH, ground, listed, stated, vertical_force
from sheets.text import plain, symbol
from sheets.translation import _, join_sentences

LENGTH = 325.0
HALF_DEPTH = 6.0
SPRING_HEIGHT = 66.0
SPRING_HALF_WIDTH = 9.0
LARGEST_DROP = 64.0


@draws("bar-on-springs")
def draw_bar_on_springs(settings: FigureSettings) -> Scene:
    scene, springs = Scene(description=_describe(settings)), settings.rows("springs")
    spacings, at = [spring.measured("spacing") for spring in springs], settings.measured("at")
    places = list(accumulate(spacing.value for spacing in spacings))
    left, right = min(0, at.value, *places), max(0, at.value, *places)
    scale, side = LENGTH / (right - left or 1), -1 if settings.has("hanging") else 1
    stations, loaded = [place * scale for place in places], at.value * scale

    base = side * (HALF_DEPTH + SPRING_HEIGHT)
    for x in stations:
        draw_spring(scene, x, side * HALF_DEPTH, base)
        ground(scene, x - 16, x + 16, base, side)
    scene.area(rectangle(left * scale - 7, -HALF_DEPTH, right * scale + 7, HALF_DEPTH), METAL)
    if settings.has("hinged"):
        _draw_hinge(scene, side)
    tail = -HALF_DEPTH - FORCE_LENGTH if side > 0 else HALF_DEPTH
    vertical_force(scene, loaded, tail, tail + FORCE_LENGTH, settings.equation("force"))

    # The springs are dimensioned on their own side of the bar, and the load on the other.
    apart = [(x, spacing) for x, spacing in zip(stations, spacings, strict=True) if spacing.value]
    _dimension(scene, apart, base + side * 11, base + (34 if side > 0 else -22))
    if at.value:
        clear = -side * (HALF_DEPTH + FORCE_LENGTH + 3)
        scene.extension((0, -side * (HALF_DEPTH + 3)), (0, clear))
        _dimension(scene, [(loaded, at)], clear, clear + (-10 if side > 0 else 22))
    if settings.has("hinged"):
        scene.extension((0, side * 38), (0, base + side * 11))
    for number, (x, spring) in enumerate(zip(stations, springs, strict=True), 1):
        _label_spring(scene, x, base / 2 + side * 3, number, spring)
    return scene


def draw_spring(scene: Scene, x: float, start: float, end: float, half: float = SPRING_HALF_WIDTH) -> None:
    shares = [0.14 + 0.06 * index for index in range(13)]
    sways = [0, *((-1) ** index * half for index in range(11)), 0]
    zigzag = [(x + sway, start + (end - start) * share) for share, sway in zip(shares, sways, strict=True)]
    scene.line((x, start), *zigzag, (x, end), width=1.3)
    scene.keep_clear(*zigzag)


def _draw_hinge(scene: Scene, side: int) -> None:
    scene.area([(0, 0), (-12, side * 26), (12, side * 26)], PAPER)
    ground(scene, -18, 18, side * 26, side)
    scene.area(circle((0, 0), 3.5), PAPER)
    scene.label((-13, 4), symbol("A"), "end")


def _dimension(scene: Scene, ends: Sequence[tuple[float, Measured]], start: float, level: float) -> None:
    """A chain from the bar's left end, on extension lines that begin at `start`."""
    if ends:
        stations = [0, *(x for x, _length in ends)]
        for x in stations:
            scene.extension((x, start), (x, level))
            scene.keep_clear((x, start), (x, level))
        dimension_chain(scene, stations, [length.equation for _x, length in ends], level)


def _label_spring(scene: Scene, x: float, y: float, number: int, spring: FigureSettings) -> None:
    """Beside the spring: its symbol over its value, or the symbol alone where neighbours are close."""
    known = [spring.measured(key) for key in ("stiffness", "coils") if spring.has(key)]
    name = known[0].symbol if known and known[0].symbol else plain(str(number))
    right, left = x + SPRING_HALF_WIDTH + 5, x - SPRING_HALF_WIDTH - 5
    for measure in known:
        one_line = [Label((right, y + 4), measure.equation, "start")]
        two_lines = [
            Label((right, y - 4), name, "start"),
            Label((right, y + 13), measure.under_symbol, "start"),
        ]
        lines = two_lines if spring.has("stiffness") else one_line
        if all(scene.is_free(line.box) for line in lines):
            for line in lines:
                scene.write(line)
            return
    scene.place([Label((right, y + 4), name, "start"), Label((left, y + 4), name, "end")])


def _describe(settings: FigureSettings) -> str:
    sentences = [
        _("A level rigid bar hangs from springs.")
        if settings.has("hanging")
        else _("A level rigid bar stands on springs.")
    ]
    if settings.has("hinged"):
        sentences.append(_("Its left end, A, is hinged."))
    for number, spring in enumerate(settings.rows("springs"), 1):
        spacing = spring.in_words("spacing")
        if number > 1:
            place = _("Spring {number} is {spacing} further to the right.", number=number, spacing=spacing)
        elif spring.number("spacing"):
            place = _("Spring 1 is {spacing} from the left end.", spacing=spacing)
        else:
            place = _("Spring 1 is at the left end.")
        sentences.append(place)
        if measures := stated(spring, "stiffness", "coils"):
            sentences.append(_("Its measures: {measures}.", measures=listed(measures)))
    force, at = (settings.in_words(key) for key in ("force", "at"))
    sentences.append(_("{force} acts downward, {distance} from the left end.", force=force, distance=at))
    return join_sentences(sentences)


@draws("displaced-bar")
def draw_displaced_bar(settings: FigureSettings) -> Scene:
    points = sorted(
        ((row.number("at"), row.measured("drop")) for row in settings.rows("points")), key=lambda at: at[0]
    )
    scene = Scene(
        description=_(
            "The bar stays straight. Its points move, from the left, by {drops}.",
            drops=listed([drop.equation for _at, drop in points]),
        )
    )
    across = LENGTH / (max(abs(at) for at, _drop in points) or 1)
    down = LARGEST_DROP / (max(abs(drop.value) for _at, drop in points) or 1)
    moved = [(at * across, drop.value * down) for at, drop in points]
    line = [(0, 0), *moved] if settings.has("hinged") else moved
    scene.line((0, 0), (moved[-1][0], 0), stroke=FAINT, width=1.2, dashes=(6, 4))
    scene.line(*line, stroke=INK, width=3)
    if settings.has("hinged"):
        _draw_hinge(scene, 1)
    top = min(0, *(y for _x, y in moved)) - 8
    for (x, y), (_at, drop) in zip(moved, points, strict=True):
        if abs(y) > 4:
            arrow(scene, [(x, 0), (x, y)], PLOT, head=min(8, abs(y)))
        scene.place(Label((x, top - 17 * row), drop.equation, colour=PLOT) for row in range(len(points)))
    return scene
