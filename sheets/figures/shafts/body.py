"""The metal of a shaft: its segments, their sizes, and its bearings."""

from collections.abc import Sequence

from sheets.figures.drafting import arrowhead, hatch
from sheets.figures.scene import FAINT, METAL, PAPER, Label, Path, Point, Scene, arc, rectangle
from sheets.figures.settings import FigureSettings
from sheets.figures.shafts.outline import Stretch
from sheets.text import Text, plain

# How much narrower than tall a cross-section looks.
FORESHORTENING = 0.3
NOTE_SIZE = 12.0
NOTE_SPACING = 15.0


def draw_plain_bar(scene: Scene, stations: Sequence[float], fixed: str, radius: float) -> None:
    """Seen a little from the right."""
    left, right, rx = stations[0], stations[-1], radius * FORESHORTENING
    left_end = arc((left, 0), 0 if fixed in ("left", "both") else rx, radius, 90, 270)
    scene.area([*left_end, (right, radius), (right, -radius)], METAL)
    if fixed not in ("right", "both"):
        scene.area(arc((right, 0), rx, radius), PAPER)
    for x in stations[1:-1]:
        scene.line(*arc((x, 0), rx, radius, 90, 270), width=0.6)


def draw_stretch(scene: Scene, stretch: Stretch) -> None:
    left, right = stretch.left, stretch.right
    outside = [(left, -stretch.start), (right, -stretch.end), (right, stretch.end), (left, stretch.start)]
    scene.area(outside, METAL)
    if stretch.bore:
        hatch(scene, [outside], gap=3.5)
        scene.area(rectangle(left, -stretch.bore, right, stretch.bore), PAPER, width=1.0)


def draw_bearing(scene: Scene, x: float, radius: float) -> None:
    for side in (-1, 1):
        face = side * (radius + 2.5)
        hatch(scene, [rectangle(x - 8, face, x + 8, face + side * 7)], gap=3)
        scene.line((x - 8, face), (x + 8, face), width=1.8)


def draw_section_mark(scene: Scene, x: float, radius: float, bottom: float) -> None:
    """A cutting line across the body, down to the section's name."""
    scene.line((x, -radius - 6), (x, bottom), width=0.8, dashes=(4.0, 2.0))


def annotate(scene: Scene, segment: FigureSettings, stretch: Stretch, top: float) -> None:
    """Writes the segment's diameters and text under it, from `top` down."""
    shown = [] if segment.has("unknown_size") else ["d", "d_end", *(["bore"] if stretch.bore else [])]
    sizes = {key: _diameter_text(segment, key) for key in shown if segment.has(key)}
    text = [segment.text("text")] if segment.has("text") else []
    width = stretch.right - stretch.left
    if "d_end" in sizes:
        inset = min(42, width / 4)
        if "d" in sizes:
            write_note(scene, stretch.left + inset, top, [sizes.pop("d")], (stretch.left, stretch.start))
        write_note(scene, stretch.right - inset, top, [sizes.pop("d_end")], (stretch.right, stretch.end))
    elif segment.has("d") and width > 50:
        _dimension_across(scene, stretch.middle, stretch.radius(stretch.middle))
        if stretch.bore:
            _dimension_across(scene, stretch.middle + 9, stretch.bore)
    if lines := [*sizes.values(), *text]:
        write_note(scene, stretch.middle, top, lines, (stretch.middle, stretch.radius(stretch.middle)))


def _diameter_text(segment: FigureSettings, key: str) -> Text:
    size = segment.measured(key)
    return size.equation if size.symbol else plain("Ø" + size.amount)


def _dimension_across(scene: Scene, x: float, radius: float) -> None:
    scene.line((x, -radius), (x, radius), width=0.6)
    for side in (-1, 1):
        arrowhead(scene, (x, 0), (x, side * radius), length=min(6, 0.7 * radius))


def write_note(scene: Scene, x: float, top: float, lines: Sequence[Text], target: Point) -> None:
    for y in (top + NOTE_SPACING * row for row in range(24)):
        labels = [Label((x, y + NOTE_SPACING * row), line, size=NOTE_SIZE) for row, line in enumerate(lines)]
        if all(scene.is_free(label.box) for label in labels):
            break
    scene.add_behind(Path([[target, (x, y - NOTE_SIZE)]], FAINT, 0.6))
    for label in labels:
        scene.place([label])
