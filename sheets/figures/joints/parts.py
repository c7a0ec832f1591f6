"""Machine parts in section, and the sizes written on them."""

from collections.abc import Sequence

from sheets.figures.drafting import arrow, arrowhead, hatch
from sheets.figures.scene import FAINT, LOAD, PAPER, Anchor, Point, Scene, text_width
from sheets.figures.settings import FigureSettings
from sheets.text import Text, as_plain, plain, symbol

HIDDEN = (4.0, 2.5)
# Across a gap narrower than this, a dimension's arrowheads stand outside.
_NARROW = 22.0


def scaled(
    settings: FigureSettings, key: str, reference: str, drawn: float, least: float, most: float
) -> float:
    """A size on the page, where `reference` is `drawn` long. It is to scale as far as stays legible."""
    if not settings.has(key) or settings.number(reference) <= 0:
        return (least + most) / 2
    return min(max(drawn * settings.number(key) / settings.number(reference), least), most)


def size_text(settings: FigureSettings, key: str, sought: str = "") -> Text:
    """`sought` is the symbol for a size that the file leaves out."""
    return settings.equation(key) if settings.has(key) else symbol(sought) + plain("\u00a0=\u00a0?")


def spoken(settings: FigureSettings, *keys: str) -> dict[str, str]:
    """The sizes by their keys, for a description."""
    return {key: as_plain(size_text(settings, key)) for key in keys}


def cut(scene: Scene, outline: Sequence[Point], angle: float = 45, gap: float = 5) -> None:
    scene.area(outline, PAPER, stroke=None)
    hatch(scene, [outline], angle, gap, FAINT)
    scene.line(*outline, outline[0], width=1.2)


def force(scene: Scene, tail: Point, tip: Point, text: Text, at: Point, anchor: Anchor = "middle") -> None:
    arrow(scene, [tail, tip], LOAD, width=2, head=11)
    scene.label(at, text, anchor, LOAD)


def leader(scene: Scene, start: Point, knee: Point, text: Text) -> None:
    """The text stands on a shelf that runs on from the knee."""
    side = 1 if knee[0] >= start[0] else -1
    scene.line(start, knee, (knee[0] + side * (text_width(text) + 2), knee[1]), width=0.6)
    arrowhead(scene, knee, start)
    scene.label((knee[0] + 2 * side, knee[1] - 5), text, "start" if side > 0 else "end")


def width(scene: Scene, left: float, right: float, y: float, edge: float, text: Text) -> None:
    """Measured along y, with extension lines from the level `edge`. A long text goes to the right."""
    for x in (left, right):
        scene.extension((x, edge), (x, y + (4 if y > edge else -4)))
    _measure(scene, (left, y), (right, y), (1, 0))
    if text_width(text) + 6 < right - left:
        scene.label(((left + right) / 2, y - 5), text)
    else:
        scene.line((right, y), (right + 8 + text_width(text), y), width=0.6)
        scene.label((right + 7, y - 5), text, "start")


def height(scene: Scene, top: float, bottom: float, x: float, edge: float, text: Text) -> None:
    """Measured along x, with extension lines from `edge`, and the text on the far side."""
    side = 1 if x > edge else -1
    for y in (top, bottom):
        scene.extension((edge, y), (x + 4 * side, y))
    _measure(scene, (x, top), (x, bottom), (0, 1))
    scene.label((x + 7 * side, (top + bottom) / 2 + 4), text, "start" if side > 0 else "end")


def thickness(scene: Scene, top: float, bottom: float, at: Point, text: Text) -> None:
    """Measured right across a part. The line runs on to the text, which is `at` a point above or below."""
    x, y = at
    _measure(scene, (x, top), (x, bottom), (0, 1))
    scene.line((x, top), (x, y), width=0.6)
    scene.label((x, y - 5 if y < top else y + 13), text)


def _measure(scene: Scene, start: Point, end: Point, along: Point) -> None:
    if end[0] - start[0] + end[1] - start[1] >= _NARROW:
        before, after = end, start
    else:
        before = (start[0] - 13 * along[0], start[1] - 13 * along[1])
        after = (end[0] + 13 * along[0], end[1] + 13 * along[1])
    scene.line(before, after, width=0.6)
    arrowhead(scene, before, start)
    arrowhead(scene, after, end)
